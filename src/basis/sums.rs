//! The elements of small degree, from a list of the points of those degrees up to symmetry.

use super::orbits::Orbits;
use super::reducers::{Order, Reducers, Room};
use crate::cone::points::{Points, Slice, Step};
use crate::cone::{Cone, symmetry};
use crate::exact::{Int, Integer, Matrix};
use crate::group::Group;
use crate::{Control, Error};

/// The inequalities that the walk evaluates between two looks at the control.
const BATCH: u64 = 1 << 12;

/// The grading must be positive.
pub(super) fn basis(
    cone: &Cone,
    max_sum: &Integer,
    control: &Control,
) -> Result<Matrix<i16>, Error> {
    let mut elements = Matrix::new(cone.coordinates());
    if *max_sum < cone.degree_step() {
        return Ok(elements);
    }
    control.spend(symmetry::search_work(cone.coordinates()))?;
    let group = cone.graded_symmetries(control)?;
    let leaders = leaders(cone, (cone.lattice(), &group), max_sum, control)?;
    let mut orbits = Orbits::new(group.generators(), &elements, leaders.height());
    for leader in leaders.rows() {
        let before = elements.entries().len();
        orbits.push(leader, &mut elements, control)?;
        control.spend(((elements.entries().len() - before) * group.generators().len()) as f64)?;
    }
    Ok(elements)
}

/// At least one element of each orbit, and few more. The group permutes some linear forms, which
/// are given by their values on the rows of [`Cone::lattice`].
pub(crate) fn leaders(
    cone: &Cone,
    (forms, group): (&Matrix, &Group),
    max_sum: &Integer,
    control: &Control,
) -> Result<Matrix<i16>, Error> {
    // A reducible point lies above an element of at most half its degree.
    let parts = basis(cone, &max_sum.over(&2.into()), control)?;
    let degrees = cone.degrees(&parts.clone().into(), control)?;
    let (presolved, leading) = (cone.with_variables(&forms.beside(cone.lattice())), leading(group));
    let (mut leaders, mut degree) = (Matrix::new(cone.coordinates()), cone.degree_step());
    let (mut point, mut tests) = (Vec::new(), Room::default());
    while degree <= *max_sum {
        let is_small = |&row: &usize| degrees.get(row, 0) * &2.into() <= degree;
        let small = Vec::from_iter((0..parts.height()).filter(is_small));
        let small = Matrix::from_fn(small.len(), parts.width(), |i, j| parts[small[i]][j].into());
        let order = Order::by_all(small.width());
        let reducers = Reducers::<i64>::among(&small, &order, control)?;
        let slice = Slice::new(&presolved, &degree, control)?;
        let mut listed = slice.map_or_else(Points::none, |slice| Points::of(&slice, &leading));
        let mut steps = BATCH;
        loop {
            let entries = match listed.advance(&mut steps) {
                Step::Found => listed.point(),
                Step::Finished => break,
                Step::Paused => {
                    steps = BATCH;
                    control.spend(BATCH as f64 * (10.0 + cone.dimension() as f64))?;
                    control.check()?;
                    continue;
                }
            };
            control.spend(10.0 * entries.len() as f64)?;
            point.clear();
            point.extend(entries[forms.width()..].iter().map(Integer::saturate));
            if i64::largest_bits(&point) >= i16::BITS {
                return Err(
                    control.withdraw(Error::limit("the method `sums` needs entries below 32768"))
                );
            }
            let is_reducible = control.instructions.run(
                #[inline(always)]
                || reducers.reduce(&point, &i64::MAX, &mut tests),
            );
            if !is_reducible {
                leaders.push(&Vec::from_iter(point.iter().map(|&entry| entry as i16)));
            }
        }
        degree += &cone.degree_step();
    }
    Ok(leaders)
}

/// Sparse forms that are >= 0 at the lexicographically largest vector of each orbit.
fn leading(group: &Group) -> Vec<Vec<(usize, Integer)>> {
    let mut forms = Vec::new();
    for orbit in group.basic_orbits() {
        let above = |&other: &usize| vec![(orbit[0], Integer::ONE), (other, -Integer::ONE)];
        forms.extend(orbit[1..].iter().map(above));
    }
    forms
}
