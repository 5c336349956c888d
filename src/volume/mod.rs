//! The volume of the polytope of a cone, without its series.
//!
//! Every method finds d! times the volume of the slice at the least sum of a lattice point.

mod bases;
mod descent;
mod measure;
mod plan;
mod share;
#[cfg(test)]
mod tests;
mod triangulation;

pub use measure::Volume;
pub(crate) use plan::VolumeMethod;
pub(crate) use share::Share;

use crate::cone::Cone;
use crate::exact::{Integer, Matrix};
use crate::store::input_fields;
use crate::{Control, Error, Options, Shard};
use plan::Plan;

/// Generators of a cone in a basis of its lattice, and their degrees in steps.
struct Vertices {
    generators: Matrix,
    degrees: Vec<Integer>,
}
input_fields!(for Vertices { generators, degrees });

/// The grading must be positive, and the dimension above 1. `unit` is the [`Volume::unit`].
pub(crate) fn volume(
    cone: &Cone,
    unit: &Volume,
    options: &Options,
    control: &Control,
) -> Result<Volume, Error> {
    Ok(unit.times(&Plan::new(cone, options, control)?.total(options, control)?))
}

/// One shard's share of the same.
pub(crate) fn share(
    cone: &Cone,
    unit: Volume,
    shard: Shard,
    options: &Options,
    control: &Control,
) -> Result<Share, Error> {
    Ok(Share { unit, summand: Plan::new(cone, options, control)?.summand(shard, control)?.1 })
}
