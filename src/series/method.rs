//! The names of the methods for a series.

use crate::method::Method;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SeriesMethod {
    Bases,
    Triangulation,
    Averaging,
    Ideal,
    Placing,
}

impl Method for SeriesMethod {
    const ALL: &'static [(Self, &'static str)] = &[
        (Self::Bases, "bases"),
        (Self::Triangulation, "triangulation"),
        (Self::Averaging, "averaging"),
        (Self::Ideal, "ideal"),
        (Self::Placing, "placing"),
    ];
}
