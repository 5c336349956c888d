//! Lenstra-Lenstra-Lovász reduction in integers, after de Weger.

use crate::exact::{Integer, Matrix, add_multiple, dot};
use crate::{Control, Error};

/// Gram-Schmidt data without fractions: `volumes[i]` is the Gram determinant of the first i rows,
/// and `projections[i][j]` is `volumes[j + 1]` times the coefficient of row i along direction j.
struct Orthogonal {
    volumes: Vec<Integer>,
    projections: Matrix,
}

/// A basis with entries of more binary digits is worth reducing.
const SHORT_BITS: u32 = 8;

/// A basis of the same lattice with small entries.
pub(crate) fn short(basis: &Matrix, control: &Control) -> Result<Matrix, Error> {
    let mut basis = basis.clone();
    let measured = basis.width();
    shorten(&mut basis, measured, control).map(|()| basis)
}

/// As [`reduce`], unless the measured entries are small already.
pub(crate) fn shorten(basis: &mut Matrix, measured: usize, control: &Control) -> Result<(), Error> {
    let is_long = basis.rows().any(|row| row[..measured].iter().any(|x| x.bits() > SHORT_BITS));
    if is_long { reduce(basis, measured, control) } else { Ok(()) }
}

/// Reduces independent rows, measuring length by the first `measured` columns.
pub(crate) fn reduce(basis: &mut Matrix, measured: usize, control: &Control) -> Result<(), Error> {
    let mut gram = Orthogonal::of(basis, measured, control)?;
    let mut k = 1;
    while k < basis.height() {
        control.check()?;
        gram.shorten(basis, k, k - 1);
        let (volumes, along) = (&gram.volumes, &gram.projections[k][k - 1]);
        let swapped = &volumes[k + 1] * &volumes[k - 1] + along * along;
        if &swapped * &Integer::from(4) < &volumes[k] * &volumes[k] * Integer::from(3) {
            basis.swap_rows(k - 1, k);
            gram.swap(k, &swapped);
            k = (k - 1).max(1);
        } else {
            (0..k - 1).rev().for_each(|j| gram.shorten(basis, k, j));
            k += 1;
        }
    }
    Ok(())
}

impl Orthogonal {
    fn of(basis: &Matrix, measured: usize, control: &Control) -> Result<Self, Error> {
        let size = basis.height();
        let mut volumes = vec![Integer::ONE];
        let mut projections: Matrix = Matrix::zeros(size, size);
        for i in 0..size {
            control.check()?;
            for j in 0..=i {
                let mut product = dot(&basis[i][..measured], &basis[j][..measured]);
                for k in 0..j {
                    let shared = &projections[i][k] * &projections[j][k];
                    product = (&volumes[k + 1] * &product - shared).over(&volumes[k]);
                }
                if j < i {
                    projections[i][j] = product;
                } else {
                    volumes.push(product);
                }
            }
        }
        Ok(Self { volumes, projections })
    }

    /// Subtracts from row k the nearest multiple of row j.
    fn shorten(&mut self, basis: &mut Matrix, k: usize, j: usize) {
        let factor = -self.projections[k][j].over_rounded(&self.volumes[j + 1]);
        let (target, source) = basis.row_pair(k, j);
        add_multiple(target, &factor, source);
        let (target, source) = self.projections.row_pair(k, j);
        add_multiple(&mut target[..j], &factor, source);
        target[j] += &(&factor * &self.volumes[j + 1]);
    }

    /// Follows an exchange of rows k - 1 and k.
    fn swap(&mut self, k: usize, swapped: &Integer) {
        let (upper, lower) = self.projections.row_pair(k - 1, k);
        upper[..k - 1].swap_with_slice(&mut lower[..k - 1]);
        let along = lower[k - 1].clone();
        let volume = swapped.over(&self.volumes[k]);
        for i in k + 1..self.projections.height() {
            let row = &mut self.projections[i];
            let old = row[k].clone();
            row[k] = (&self.volumes[k + 1] * &row[k - 1] - &along * &old).over(&self.volumes[k]);
            row[k - 1] = (&volume * &old + &along * &row[k]).over(&self.volumes[k + 1]);
        }
        self.volumes[k] = volume;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::Random;

    #[test]
    fn a_scrambled_unit_basis_becomes_short_again() {
        let control = Control::unlimited();
        for seed in 0..50 {
            let mut random = Random::new(seed);
            let mut basis: Matrix = Matrix::identity(4);
            for step in 0..60 {
                let (target, source) = basis.row_pair(step % 4, (step + 1 + random.below(3)) % 4);
                add_multiple(target, &random.between(-9, 9).into(), source);
            }
            reduce(&mut basis, 4, &control).unwrap();
            assert!(
                Orthogonal::of(&basis, 4, &control).unwrap().volumes[4].is_one(),
                "seed {seed}"
            );
            assert!(basis.rows().all(|row| dot(row, row) <= Integer::from(8)), "seed {seed}");
        }
    }

    #[test]
    fn a_reduction_can_be_interrupted() {
        let control = Control::unlimited();
        control.interrupt();
        assert_eq!(reduce(&mut Matrix::identity(2), 2, &control), Err(Error::Interrupted));
    }
}
