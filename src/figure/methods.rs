//! How the costly questions about a figure would be answered.

use super::Figure;
use crate::basis::{self, BasisMethod};
use crate::method::{Choice, Method};
use crate::series::{self, SeriesMethod};
use crate::{Control, Error, Options};

/// Beyond these products of the dimension with the cells and with the facets, presolving and the
/// estimates behind a choice are computations of their own. `magic:7` is within, `magic:8` is not.
const PRESOLVED_SIZE: usize = 7000;
const SURVEYED_SIZE: usize = 7000;
/// Up to this order, a square with the dimension of the semimagic ones is quick to recognise.
const LARGEST_SEMIMAGIC: usize = 16;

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
    /// The methods that `basis` and `series` would begin with. The series is left out where the
    /// figure has none. For a large cone no estimates are made, and the reasons say so.
    pub fn methods(&self, control: &Control) -> Result<Vec<MethodChoice>, Error> {
        let order = self.cells().isqrt();
        let seems_semimagic = self.general().is_none()
            && (1..=LARGEST_SEMIMAGIC).contains(&order)
            && order * order == self.cells()
            && self.span(control)?.dimension() == (order - 1).pow(2) + 1;
        let presolved = match self.general() {
            None if seems_semimagic => Some(self.presolved(control)?),
            Some(general) => Some(&general.reduced(control)?.presolved),
            None if self.cells() * self.span(control)?.dimension() > PRESOLVED_SIZE => None,
            None => Some(self.presolved(control)?),
        };
        let cone = presolved.map(|presolved| &presolved.cone);
        let Some(cone) = cone.filter(|cone| {
            seems_semimagic || cone.coordinates() * cone.dimension() <= SURVEYED_SIZE
        }) else {
            let why = "it is the usual one for a large cone; a run looks for a quicker one first";
            return Ok(vec![
                MethodChoice::new("basis", Choice::new(BasisMethod::Cuts, why)),
                MethodChoice::new("series", Choice::new(SeriesMethod::Bases, why)),
            ]);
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
