//! The choice of a method for a cone that is given by its generators.

use super::placing;
use super::plan::FACETS_FOR_EACH_DIMENSION;
use crate::cone::Generated;
use crate::control::Threshold;
use crate::exact::{Integer, Table};
use crate::method::about;
use crate::{Control, Error};

/// The time of placing from which cuts get a turn first.
const CUTS_START: Threshold<f64> = Threshold::new("cuts before placing", 2e8, 1e5);
/// They get this share of its time.
const CUTS_SHARE: f64 = 1.0 / 3.0;

/// What [`of_generators`] comes to.
pub(crate) enum Outcome<A> {
    /// The elements, on the basis of the lattice.
    Placed(Table),
    ByCuts(A),
    /// A simplicial cone is too large to list.
    Withdrawn,
}

/// The Hilbert basis of a cone by its extreme generators. If it has few facets, `by_cuts` gets a turn
/// first. With `max_sum`, no degree may be negative, and larger elements are not to be trusted.
pub(crate) fn of_generators<A>(
    cone: &Generated,
    max_sum: Option<&Integer>,
    by_cuts: impl FnOnce(&Control) -> Result<A, Error>,
    control: &Control,
) -> Result<Outcome<A>, Error> {
    let facets = cone.facets_and_pyramids(control)?;
    let is_few = facets.count() <= (FACETS_FOR_EACH_DIMENSION * cone.dimension()).into();
    if is_few && facets.values(control)?.largest_bits() <= 1 {
        control.tell("by `rays`: all rays are 0/1, so they are the basis");
        return Ok(Outcome::Placed(Table::of(&cone.generators)));
    }
    let plan = control.phase("estimates", || placing::Plan::new(cone, control))?;
    if is_few
        && CUTS_START.is_reached_by(plan.estimate.time)
        && let Some(answer) = control.within(CUTS_SHARE * plan.estimate.time, by_cuts)?
    {
        return Ok(Outcome::ByCuts(answer));
    }
    control.tell(format_args!(
        "by `placing`: {}, with {} simplicial cones",
        plan.pieces(),
        about(plan.estimate.simplices)
    ));
    let place = |control: &Control| control.phase("`placing`", || plan.basis(max_sum, control));
    let found = control.within(f64::INFINITY, place)?;
    Ok(found
        .map_or(Outcome::Withdrawn, |found| Outcome::Placed(control.found_by("placing", found))))
}
