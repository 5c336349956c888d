//! How the costly questions about a figure would be answered.

use super::Figure;
use crate::method::{Choice, Method};
use crate::{Control, Error, Options, basis, series};

/// Above this dimension the estimates behind a choice are a computation of their own.
const LARGEST_DIMENSION: usize = 64;

/// The method that a question would take, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MethodChoice {
    question: &'static str,
    method: &'static str,
    reason: String,
}

impl MethodChoice {
    fn new(question: &'static str, choice: Choice<impl Method>) -> Self {
        Self { question, method: choice.method.name(), reason: choice.why }
    }

    /// `basis` or `series`.
    pub fn question(&self) -> &str {
        self.question
    }

    /// The name that [`Options::with_method`] takes.
    pub fn method(&self) -> &str {
        self.method
    }

    /// Why the method suits the figure, as a clause.
    pub fn reason(&self) -> &str {
        &self.reason
    }
}

impl Figure {
    /// The methods that `basis` and `series` would begin with. A question that the figure does not
    /// allow is left out, and so are both for a cone of more than 64 dimensions.
    pub fn methods(&self, control: &Control) -> Result<Vec<MethodChoice>, Error> {
        let span = match self.general() {
            Some(general) => &general.reduced(control)?.span,
            None => self.span(control)?,
        };
        if span.dimension() > LARGEST_DIMENSION {
            return Ok(Vec::new());
        }
        let cone = match self.general() {
            Some(general) => &general.reduced(control)?.presolved.cone,
            None => &self.presolved(control)?.cone,
        };
        let options = Options::default();
        let mut methods = vec![MethodChoice::new("basis", basis::choose(cone, &options, control)?)];
        match series::choose(cone, &options, control) {
            Ok(choice) => methods.push(MethodChoice::new("series", choice)),
            Err(Error::Input(_) | Error::Limit(_)) => {}
            Err(stop) => return Err(stop),
        }
        Ok(methods)
    }
}
