//! How a question is to be answered.

use crate::Integer;

/// How a question is to be answered. The default chooses the method from the input.
///
/// ```
/// let options = loshu::Options::default().with_method("triangulation").with_verify(true);
/// assert_ne!(options, loshu::Options::default());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub(crate) method: Option<String>,
    pub(crate) verify: bool,
    pub(crate) max_sum: Option<Integer>,
}

impl Options {
    /// Uses the named method. A question that has no such method fails and lists its own.
    #[must_use]
    pub fn with_method(self, name: &str) -> Self {
        Self { method: Some(name.to_owned()), ..self }
    }

    /// Computes the answer again by an independent route, and fails if the two differ.
    #[must_use]
    pub fn with_verify(self, verify: bool) -> Self {
        Self { verify, ..self }
    }

    /// Keeps a Hilbert basis to its elements of at most this sum.
    #[must_use]
    pub fn with_max_sum(self, sum: impl Into<Integer>) -> Self {
        Self { max_sum: Some(sum.into()), ..self }
    }
}
