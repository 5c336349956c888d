//! Rows of small integers, in whole vectors.

use crate::exact::look::tally;
use crate::exact::{Int, Matrix, add_multiple};

/// Loops over so many entries at a time become vector instructions.
pub(crate) const LANES: usize = 16;

/// The same rows, filled up with zeros to whole vectors.
pub(crate) fn padded<T: Clone + Default>(rows: &Matrix<T>) -> Matrix<T> {
    let entry = |i: usize, j: usize| rows[i].get(j).cloned().unwrap_or_default();
    Matrix::from_fn(rows.height(), rows.width().next_multiple_of(LANES), entry)
}

/// Writes the sum of the rows, each times its coefficient. It is quickest for [`padded`] rows.
#[inline(always)]
pub(crate) fn combine<T: Int>(sum: &mut [T], coefficients: &[T], rows: &Matrix<T>) {
    if T::BITS > 64 || !rows.width().is_multiple_of(LANES) {
        sum.fill(T::default());
        for (factor, row) in coefficients.iter().zip(rows.rows()) {
            add_multiple(sum, factor, row);
        }
        return;
    }
    tally(rows.entries().len() / LANES);
    let (vectors, stride) = (rows.entries().as_chunks::<LANES>().0, rows.width() / LANES);
    for (place, target) in sum.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
        let mut total = <[T; LANES]>::default();
        for (i, factor) in coefficients.iter().enumerate() {
            super::keep_turns_apart();
            let vector = &vectors[i * stride + place];
            for lane in 0..LANES {
                total[lane] = total[lane].plus(&factor.times(&vector[lane]));
            }
        }
        *target = total;
    }
}

/// Writes the places of the zeros of a padded row as bits.
#[inline(always)]
pub(crate) fn zeros_of<T: Int>(row: &[T], set: &mut [u64]) {
    set.fill(0);
    for (place, vector) in row.as_chunks::<LANES>().0.iter().enumerate() {
        super::keep_turns_apart();
        let mut bits = 0_u32;
        for (lane, entry) in vector.iter().enumerate() {
            bits |= u32::from(entry.is_zero()) << lane;
        }
        set[place * LANES / 64] |= u64::from(bits) << (place * LANES % 64);
    }
}
