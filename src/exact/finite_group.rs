//! Subgroups of (Z/m)^n. They describe the lattice points of a parallelepiped, and the characters
//! that pick a lattice out of Z^n.

use super::{Int, Matrix};

/// The lattice that some vectors generate together with m Z^n, as a triangular basis.
///
/// `T` must hold 2 m^2.
pub(crate) struct FiniteGroup<T> {
    modulus: T,
    /// Row i is 0 before column i, and has a divisor of m there. It is not stored while that is m.
    rows: Matrix<T>,
    pivots: Vec<T>,
    order: T,
    incoming: Vec<T>,
}

impl<T: Int> FiniteGroup<T> {
    pub fn new(width: usize) -> Self {
        let one = T::from_i64(1);
        Self {
            rows: Matrix::zeros(width, width),
            pivots: vec![one.clone(); width],
            incoming: vec![T::default(); width],
            modulus: one.clone(),
            order: one,
        }
    }

    /// Becomes the group that `vectors` generate modulo `modulus`, whose order must be known to be
    /// `modulus` too: the rows of an adjugate matrix modulo its determinant, for one.
    #[inline(always)]
    pub fn generate<V>(&mut self, modulus: T, vectors: impl Iterator<Item = V>)
    where
        V: Iterator<Item = T>,
    {
        self.start(modulus);
        for vector in vectors {
            if self.order == self.modulus {
                return;
            }
            self.add(vector);
        }
        debug_assert_eq!(self.order, self.modulus);
    }

    /// Becomes the trivial group, on its way to one whose order is `modulus`.
    #[inline(always)]
    pub fn start(&mut self, modulus: T) {
        self.pivots.fill(modulus.clone());
        self.order = T::from_i64(1);
        self.modulus = modulus;
    }

    /// Adds a generator, and tells whether it was new.
    #[inline(always)]
    pub fn add(&mut self, vector: impl Iterator<Item = T>) -> bool {
        let before = self.order.clone();
        if before != self.modulus {
            for (slot, entry) in self.incoming.iter_mut().zip(vector) {
                *slot = entry.modulo(&self.modulus);
            }
            self.absorb_incoming();
        }
        self.order != before
    }

    #[inline(always)]
    fn absorb_incoming(&mut self) {
        let Self { modulus, rows, pivots, order, incoming } = self;
        for (i, pivot) in pivots.iter_mut().enumerate() {
            if incoming[i].is_zero() {
                continue;
            }
            let row = &mut rows[i][i..];
            let vector = &mut incoming[i..];
            if pivot == modulus {
                row.fill(T::default());
                row[0] = modulus.clone();
            }
            // Euclid's algorithm on the leading entries, carrying the rest along.
            while !vector[0].is_zero() {
                let quotient = row[0].over(&vector[0]);
                for (kept, entry) in row.iter_mut().zip(vector.iter_mut()) {
                    let rest = kept.minus(&quotient.times(entry)).modulo(modulus);
                    *kept = std::mem::replace(entry, rest);
                }
            }
            *order = order.times(&pivot.over(&row[0]));
            *pivot = row[0].clone();
            if order == modulus {
                return;
            }
        }
    }

    pub fn order(&self) -> T {
        self.order.clone()
    }

    /// Each element is a sum of `0..count` copies of each generator, in exactly one way.
    pub fn generators(&self) -> impl Iterator<Item = (usize, &[T], T)> {
        let used = self.pivots.iter().enumerate().filter(|(_, pivot)| **pivot != self.modulus);
        used.map(|(i, pivot)| (i, &self.rows[i], self.modulus.over(pivot)))
    }

    /// A basis of the lattice.
    pub fn basis(&self) -> Matrix<T> {
        let size = self.pivots.len();
        let mut basis = Matrix::zeros(size, size);
        (0..size).for_each(|i| basis[i][i] = self.modulus.clone());
        self.generators().for_each(|(i, row, _)| basis[i].clone_from_slice(row));
        basis
    }

    /// Visits every element once, 0 first, until `visit` fails.
    #[inline(always)]
    pub fn for_each<E>(&mut self, mut visit: impl FnMut(&[T]) -> Result<(), E>) -> Result<(), E> {
        // An odometer that never turns back: from any start, the faster wheels run through a
        // whole coset of the group that their generators span.
        let mut wheels: Vec<_> =
            self.generators().map(|(row, _, count)| (row, count.saturate(), 0)).collect();
        let element = &mut self.incoming;
        element.fill(T::default());
        loop {
            visit(element)?;
            let turned = wheels.iter_mut().rev().find_map(|(row, count, position)| {
                *position = if *position + 1 == *count { 0 } else { *position + 1 };
                (*position != 0).then_some(*row)
            });
            let Some(row) = turned else { return Ok(()) };
            for (entry, step) in element.iter_mut().zip(&self.rows[row]) {
                let sum = entry.plus(step);
                *entry = if sum >= self.modulus { sum.minus(&self.modulus) } else { sum };
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::exact::Random;

    fn closure(generators: &[Vec<i64>], modulus: i64) -> BTreeSet<Vec<i64>> {
        let mut elements = BTreeSet::from([vec![0; 3]]);
        let mut pending = vec![vec![0; 3]];
        while let Some(element) = pending.pop() {
            for step in generators {
                let sum: Vec<i64> = (0..3).map(|i| (element[i] + step[i]) % modulus).collect();
                if elements.insert(sum.clone()) {
                    pending.push(sum);
                }
            }
        }
        elements
    }

    #[test]
    fn visits_each_element_of_the_closure_once() {
        let mut group = FiniteGroup::new(3);
        let mut tested = 0;
        for seed in 0..3000 {
            let mut random = Random::new(seed);
            let modulus = [4, 8, 12, 16, 18, 36][random.below(6)];
            let mut vector = || {
                let scale = [1, 2, 3, 4, 6][random.below(5)];
                (0..3).map(|_| scale * random.between(0, 40) % modulus).collect()
            };
            let generators: Vec<Vec<i64>> = vec![vector(), vector()];
            let expected = closure(&generators, modulus);
            if expected.len() as i64 == modulus {
                group.generate(modulus, generators.iter().map(|row| row.iter().copied()));
                let mut found = Vec::new();
                let _ = group.for_each(|element| {
                    found.push(element.to_vec());
                    Ok::<(), ()>(())
                });
                found.sort();
                assert_eq!(found, Vec::from_iter(expected), "seed {seed}");
                tested += 1;
            }
        }
        assert!(tested > 100);
    }
}
