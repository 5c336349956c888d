//! Generators of the ideal of a lattice, by saturation and by elimination.

use super::buchberger::Ring;
use super::recession::shorten;
use crate::exact::{Integer, Matrix, Table};
use crate::{Control, Error};

/// The cost under which the lead has less of one column.
pub(super) fn scarcity(column: usize, width: usize) -> Matrix {
    Matrix::from_fn(1, width, |_, j| Integer::from(-i32::from(j == column)))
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
