//! The elements of small degree, from a list of all points of those degrees.

use super::primal::irreducible;
use crate::cone::Cone;
use crate::cone::points::Points;
use crate::exact::{Integer, Matrix, Table};
use crate::{Control, Error};

/// The grading must be positive.
pub(super) fn basis(cone: &Cone, max_sum: &Integer, control: &Control) -> Result<Table, Error> {
    let (itself, step) = (cone.in_own_coordinates(), cone.degree_step());
    let (mut points, mut degree) = (Matrix::<i16>::new(cone.coordinates()), step.clone());
    let too_large = || Error::limit("the method `sums` needs entries below 32768");
    while degree <= *max_sum {
        let mut listed = Points::new(&itself, &degree, control)?;
        while let Some(point) = listed.next(control)? {
            let narrow = point.iter().map(|entry| i16::try_from(entry.to_i64()?).ok());
            points.push(&narrow.collect::<Option<Vec<_>>>().ok_or_else(too_large)?);
        }
        degree += &step;
    }
    irreducible(&points.map(|&entry| i64::from(entry)), control)
}
