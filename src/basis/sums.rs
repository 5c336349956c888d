//! The elements of small degree, from a list of the points of those degrees up to symmetry.

use super::norm;
use super::orbits::Orbits;
use super::reducers::Reducers;
use crate::cone::Cone;
use crate::cone::points::{Points, Slice};
use crate::exact::{Int, Integer, Matrix, Table};
use crate::group::Group;
use crate::{Control, Error};

/// The grading must be positive.
pub(super) fn basis(cone: &Cone, max_sum: &Integer, control: &Control) -> Result<Table, Error> {
    let (itself, step) = (cone.in_own_coordinates(), cone.degree_step());
    let (mut elements, mut degree) = (Matrix::<i16>::new(cone.coordinates()), step.clone());
    let group = cone.graded_symmetries(control)?;
    let leading = leading_forms(&group);
    let too_large = || Error::limit("the method `sums` needs entries below 32768");
    // Each degree that has elements, and how many there are up to it.
    let mut layers: Vec<(Integer, usize)> = Vec::new();
    let (mut point, mut tests) = (Vec::new(), Vec::new());
    while degree <= *max_sum {
        // A part of a point leaves at least the lowest degree for the rest.
        let is_part = |(part, _): &&(Integer, usize)| part + &layers[0].0 <= degree;
        let parts = layers.iter().rfind(is_part).map_or(0, |layer| layer.1);
        let parts = Matrix::from_fn(parts, elements.width(), |i, j| i64::from(elements[i][j]));
        let (reducers, known) = (Reducers::among(&parts, control)?, elements.height());
        let slice = Slice::new(&itself, &degree, control)?;
        let mut listed = slice.map_or_else(Points::none, |slice| Points::of(&slice, &leading));
        let mut orbits = Orbits::new(group.generators(), &elements, 1);
        while let Some(entries) = listed.next(control)? {
            point.clear();
            point.extend(entries.iter().map(Integer::saturate));
            if i64::largest_bits(&point) >= i16::BITS {
                return Err(too_large());
            }
            let is_reducible = control.instructions.run(
                #[inline(always)]
                || reducers.reduce(&point, &norm(&point), &mut tests),
            );
            if !is_reducible {
                orbits
                    .push(&Vec::from_iter(point.iter().map(|&entry| entry as i16)), &mut elements);
            }
        }
        layers.extend((elements.height() > known).then(|| (degree.clone(), elements.height())));
        degree += &step;
    }
    Ok(elements.into())
}

/// Forms that are >= 0 at the lexicographically largest point of each orbit.
fn leading_forms(group: &Group) -> Vec<Vec<(usize, Integer)>> {
    let mut forms = Vec::new();
    for orbit in group.basic_orbits() {
        let above = |&other: &usize| vec![(orbit[0], Integer::ONE), (other, -Integer::ONE)];
        forms.extend(orbit[1..].iter().map(above));
    }
    forms
}
