//! From a basis of a lattice to generators of its ideal.

use super::buchberger::Ring;
use super::recession::{Alternative, Growth, Recession, short_positive, shorten};
use crate::exact::{Integer, Matrix, Table};
use crate::lattice::hermite;
use crate::{Control, Error};

fn chosen(flags: &[bool]) -> Vec<usize> {
    (0..flags.len()).filter(|&j| flags[j]).collect()
}

/// The cost under which the lead has less of one column.
fn scarcity(column: usize, width: usize) -> Matrix {
    Matrix::from_fn(1, width, |_, j| Integer::from(-i32::from(j == column)))
}

/// Brings a basis to triangular form, and returns the pivots. The other variables can be put in an
/// order in which each is bounded above once the pivots and those before it are >= 0.
///
/// The variables stand for generators of a pointed cone. Those that are no pivots are taken one
/// from each step of a complete flag of its faces, so each lift shrinks the face of units by one.
fn pivots_along_a_flag(
    basis: &mut Matrix,
    variables: usize,
    control: &Control,
) -> Result<Vec<usize>, Error> {
    let pivots = hermite::reduce(basis, 0..variables, control)?;
    let mut gradings = Recession::of_gradings(&basis.select_columns(0..variables), &pivots);
    let (mut rest, mut pivots) = (basis.clone(), Vec::new());
    basis.truncate(0);
    loop {
        let face = gradings.signed.clone();
        let Growth::Along(facet) = gradings.growth(|j| u32::from(face[j]).into(), control)? else {
            return Ok(pivots);
        };
        let outside = Vec::from_iter((0..variables).filter(|&j| face[j] && facet[j].is_positive()));
        outside.iter().for_each(|&j| gradings.signed[j] = false);
        let found = hermite::reduce(&mut rest, outside, control)?;
        basis.append(&rest.select_rows(&Vec::from_iter(0..found.len())));
        rest = rest.select_rows(&Vec::from_iter(found.len()..rest.height()));
        pivots.extend(found);
    }
}

/// Hemmecke and Malkin's project-and-lift. The lattice is positively graded on the first
/// `variables` columns.
///
/// While only the pivots must stay >= 0, a basis and a vector that is positive on them connect every
/// fibre. A Groebner basis that makes a further column largest joins any two points by a path on
/// which that stays >= 0 too.
pub(super) fn by_lifting(
    lattice: &Matrix,
    variables: usize,
    control: &Control,
) -> Result<Table, Error> {
    let (mut basis, width) = (lattice.clone(), lattice.width());
    if basis.height() == 0 {
        return Ok(basis.into());
    }
    let pivots = pivots_along_a_flag(&mut basis, variables, control)?;
    let mut cone = Recession::of_pivots(&basis, &pivots);
    shorten(&mut basis, control)?;
    let direction = cone.alternative(control)?.direction;
    let positive = short_positive(&basis, &direction, &pivots, control)?;
    basis.push(&basis.combine(&positive));

    let mut generators = Table::from(basis);
    let mut waiting = Vec::from_iter((0..variables).filter(|&j| !cone.signed[j]));
    while !waiting.is_empty() {
        let mut candidates = waiting.iter();
        let (column, urgency) = loop {
            let &column = candidates.next().expect("the next column of the flag is bounded");
            let growth = cone.growth(|j| u32::from(j == column).into(), control)?;
            if let Growth::Bounded { combination, .. } = growth {
                break (column, combination);
            }
        };
        let Alternative { grading, .. } = cone.alternative(control)?;
        let mut costs = scarcity(column, width);
        let is_unbounded = |j: usize| cone.signed[j] && grading[j].is_zero();
        costs.append(&Matrix::from_fn(1, width, |_, j| u32::from(is_unbounded(j)).into()));
        let variables = chosen(&cone.signed);
        let ring = Ring { variables, costs, grading, urgency, saturated: true };
        generators = ring.groebner(&generators, control)?;
        // A column that no reduction lowers stays >= 0 on the way to a normal form.
        let mut lowered = vec![0; width];
        for i in 0..generators.height() {
            waiting
                .iter()
                .for_each(|&j| lowered[j] += usize::from(generators.get(i, j).is_positive()));
        }
        waiting.iter().for_each(|&j| cone.signed[j] = lowered[j] == 0);
        waiting.retain(|&j| !cone.signed[j]);
        waiting.sort_by_key(|&j| lowered[j]);
    }
    Ok(generators)
}

/// The reduced Groebner basis in which the lead has less of the first variable that differs, for a
/// lattice that is positively graded on all its columns. That basis is the lift of the first column,
/// which can come last if the others have a positive grading by themselves.
pub(super) fn by_lifting_the_first_last(
    lattice: &Matrix,
    control: &Control,
) -> Result<Option<Table>, Error> {
    let width = lattice.width();
    if lattice.height() == 0 {
        return Ok(None);
    }
    let mut grading =
        Recession::of(&lattice.select_columns(1..width), control)?.alternative(control)?.grading;
    if grading.iter().any(Integer::is_zero) {
        return Ok(None);
    }
    grading.insert(0, Integer::ZERO);
    let lifted = by_lifting(&lattice.select_columns((1..width).chain([0])), width - 1, control)?;
    let generators = lifted.select_columns([width - 1].into_iter().chain(0..width - 1));
    let (variables, costs) = ((1..width).collect(), scarcity(0, width));
    let ring = Ring { variables, costs, urgency: grading.clone(), grading, saturated: true };
    ring.groebner(&generators, control).map(Some)
}

/// Saturates the ideal of a basis by one variable after another (Sturmfels, "Gröbner bases and
/// convex polytopes", Algorithm 12.3). The `grading` is positive on the first `variables` columns.
///
/// Under an order in which a variable is cheapest, it divides no lead of a vector, so the ideal of
/// a Groebner basis is saturated by it.
pub(super) fn by_saturation(
    lattice: &Matrix,
    variables: usize,
    grading: &[Integer],
    control: &Control,
) -> Result<Table, Error> {
    let mut basis = lattice.clone();
    shorten(&mut basis, control)?;
    // Each ideal holds the basis's ideal saturated by the variables so far, but may be larger and
    // not saturated itself. So only the basis can show that a variable may be passed over.
    let (mut generators, mut is_unit) = (Table::from(basis.clone()), vec![false; variables]);
    while let Some(column) = is_unit.iter().position(|unit| !unit) {
        let ring = Ring {
            variables: (0..variables).collect(),
            costs: scarcity(column, lattice.width()),
            grading: grading.to_vec(),
            urgency: grading.to_vec(),
            saturated: false,
        };
        generators = ring.groebner(&generators, control)?;
        invert(column, &basis, &mut is_unit);
    }
    Ok(generators)
}

/// Makes a variable a unit. Where one term of a binomial is a unit, so are the variables of the other.
fn invert(variable: usize, binomials: &Matrix, is_unit: &mut [bool]) {
    is_unit[variable] = true;
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for row in binomials.rows() {
            let inverted = |side: fn(&Integer) -> bool| {
                row.iter().zip(&*is_unit).all(|(entry, &unit)| unit || !side(entry))
            };
            if inverted(Integer::is_positive) != inverted(Integer::is_negative) {
                is_unit.iter_mut().zip(row).for_each(|(unit, entry)| *unit |= !entry.is_zero());
                has_grown = true;
            }
        }
    }
}

/// The reduced Groebner basis of the relations among non-negative `points` other than 0, by
/// eliminating t from the binomials x_i - t^(point i) (Sturmfels, Algorithm 4.5).
pub(super) fn by_elimination(points: &Matrix, control: &Control) -> Result<Table, Error> {
    let (count, width) = (points.height(), points.height() + points.width());
    let powers = Matrix::from_fn(count, points.width(), |i, j| -&points[i][j]);
    let sizes = points.rows().map(|point| point.iter().cloned().sum());
    let grading: Vec<Integer> = sizes.chain(vec![Integer::ONE; points.width()]).collect();
    let ring = Ring {
        variables: (0..width).collect(),
        costs: Matrix::from_fn(1, width, |_, j| u32::from(j >= count).into()),
        urgency: grading.clone(),
        grading,
        saturated: true,
    };
    let all = ring.groebner(&Matrix::identity(count).beside(&powers).into(), control)?;
    let free_of_t = all.rows().filter(|row| row[count..].iter().all(Integer::is_zero));
    Ok(Matrix::from_rows(count, free_of_t.map(|row| row[..count].to_vec())).into())
}
