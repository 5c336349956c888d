//! Where the methods that impose one inequality at a time begin.

use super::Cone;
use crate::control::Threshold;
use crate::exact::{Integer, Matrix};
use crate::program::{Dictionary, pivot};
use crate::{Control, Error};

/// Trying every exchange costs the square of the dictionary's size. Above this size that is more
/// than a good start saves.
const LARGEST_TUNED: Threshold<usize> = Threshold::new("a start that is not tuned", 4096, 40);

/// A dictionary of [`Cone::with_congruences`] whose simplicial cone is close to the cone: it has a
/// small determinant, and its edges violate few inequalities. Found by descent over exchanges.
pub(crate) fn simplicial_cone(cone: &Cone, control: &Control) -> Result<Dictionary, Error> {
    let dictionary = Dictionary::new(&cone.with_congruences(), &cone.pivots);
    descend(dictionary, cone.coordinates() - cone.dimension(), None, control)
}

/// The same with the degree, in steps, as a further coordinate that is among the non-basic ones.
/// Some degree must be other than 0.
pub(crate) fn simplicial_cone_with_degree(
    cone: &Cone,
    control: &Control,
) -> Result<Dictionary, Error> {
    let mut extended = cone.graded_by_norm();
    extended.lattice = cone.lattice.beside(&cone.degrees_in_steps());
    let mut dictionary = Dictionary::new(&extended.with_congruences(), &cone.pivots);
    let row = cone.coordinates() - cone.dimension();
    let usable = (0..cone.dimension()).filter(|&column| !dictionary.rows[row][column].is_zero());
    let column = usable.min_by_key(|&column| dictionary.rows[row][column].abs());
    dictionary.exchange(row, column.expect("some degree is not 0"));
    descend(dictionary, row + 1, column, control)
}

/// The first `height` rows are the inequalities. The column `fixed` is not exchanged.
fn descend(
    mut dictionary: Dictionary,
    height: usize,
    fixed: Option<usize>,
    control: &Control,
) -> Result<Dictionary, Error> {
    let inequalities = dictionary.rows.select_rows(&Vec::from_iter(0..height));
    let small = |entry: &Integer| entry.to_i64().filter(|_| entry.bits() < 24).ok_or(());
    let (Ok(mut rows), Ok(mut determinant)) =
        (inequalities.try_map(small), small(&dictionary.determinant))
    else {
        return Ok(dictionary);
    };
    if LARGEST_TUNED.is_exceeded_by(rows.entries().len()) {
        return Ok(dictionary);
    }
    let mut trial = rows.clone();
    let mut least = badness(&rows, determinant);
    let mut improved = true;
    while improved {
        improved = false;
        for row in 0..height {
            control.check()?;
            for column in (0..rows.width()).filter(|&column| Some(column) != fixed) {
                if rows[row][column] == 0 || rows[row][column].abs() > determinant {
                    continue;
                }
                let mut new_determinant = determinant;
                (0..height).for_each(|i| trial[i].copy_from_slice(&rows[i]));
                pivot(&mut trial, &mut new_determinant, row, column);
                let score = badness(&trial, new_determinant);
                if score < least && trial.entries().iter().all(|entry| entry.abs() < 1 << 24) {
                    std::mem::swap(&mut rows, &mut trial);
                    (least, determinant, improved) = (score, new_determinant, true);
                    dictionary.exchange(row, column);
                }
            }
        }
    }
    Ok(dictionary)
}

fn badness(rows: &Matrix<i64>, determinant: i64) -> (i64, i64) {
    (determinant, rows.entries().iter().map(|entry| entry.abs()).sum())
}
