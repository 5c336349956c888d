//! A long list of vectors times one matrix.

use crate::exact::{Halt, Int, Integer, Matrix, Table, Wide, make_primitive, widen};
use crate::simd::{LANES, combine, padded};
use crate::{Control, Error};

/// The products of entries in one task.
const TASK: usize = 1 << 20;

/// Each of the `points` as the coefficients of a combination of the rows of `basis`.
pub(crate) fn product(points: &Table, basis: &Matrix, control: &Control) -> Result<Table, Error> {
    if basis.height() == basis.width() && *basis == Matrix::identity(basis.width()) {
        return Ok(points.clone());
    }
    combinations(points, basis, false, control)
}

/// The same, with each combination divided by the greatest common divisor of its entries.
pub(crate) fn primitive_product(
    points: &Table,
    basis: &Matrix,
    control: &Control,
) -> Result<Table, Error> {
    combinations(points, basis, true, control)
}

fn combinations(
    points: &Table,
    basis: &Matrix,
    is_primitive: bool,
    control: &Control,
) -> Result<Table, Error> {
    let weight = |j: usize| basis.rows().map(|row| row[j].abs()).sum::<Integer>().bits();
    let bits = points.largest_bits() + (0..basis.width()).map(weight).max().unwrap_or(0) + 1;
    let (width, size) = (basis.width(), basis.height() * basis.width().next_multiple_of(LANES));
    let parts = widen!(T in i32, i64, i128, Wide<4> => match T::holds(bits) {
        false => Err(Halt::Overflow),
        true => basis.convert::<T>().and_then(|basis| {
            // Without vectors, padding is only more work.
            let basis = if T::holds(64) { basis } else { padded(&basis) };
            control.map_chunks(points.height(), TASK.div_ceil(size.max(1)), |range| {
                let points = points.convert_rows::<T>(range)?;
                let (mut images, mut image) = (Matrix::new(width), vec![T::default(); basis.width()]);
                control.instructions.run_on::<T, _>(
                    #[inline(always)]
                    || for point in points.rows() {
                        combine(&mut image, point, &basis);
                        if is_primitive {
                            make_primitive(&mut image[..width]);
                        }
                        images.push(&image[..width]);
                    },
                );
                Ok(Table::from(images))
            })
        }),
    })?;
    Ok(Table::stacked(width, parts))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::Random;

    #[test]
    fn every_width_and_instruction_set_gives_the_plain_product() {
        for (seed, control) in (0..60).zip(Control::variants().iter().cycle()) {
            let mut random = Random::new(seed);
            let bound = Integer::from(2).pow([2, 13, 14, 29, 60, 100, 200][seed as usize % 7]);
            let (inner, width) = (random.below(6), random.below(40));
            let mut entry = |_, _| random.integer_below(&(&bound * 2)) - &bound;
            let (points, basis) =
                (Matrix::from_fn(5, inner, &mut entry), Matrix::from_fn(inner, width, entry));
            let expected = Matrix::from_rows(width, points.rows().map(|row| basis.combine(row)));
            assert_eq!(product(&points.into(), &basis, control), Ok(expected.into()));
        }
    }
}
