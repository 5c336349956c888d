//! The generators of a face, in a basis of the lattice that they generate.
//!
//! As many of them as can be are themselves in the basis, and only the others have a row. So the work
//! is small both in low dimension and where there are few generators beyond the dimension.

use crate::exact::{Halt, Int, Integer, Matrix, require_bits};

#[derive(Clone)]
pub(super) struct Coordinates<T> {
    /// For each column, the generator that is its unit vector, if there is one.
    units: Vec<Option<u32>>,
    /// The generator of each row.
    others: Vec<u32>,
    /// The rows, one after another.
    entries: Vec<T>,
}

/// One thread's working room.
#[derive(Default)]
pub(super) struct Room<T> {
    /// The columns whose unit vector is not in the present set.
    open: Vec<usize>,
    /// The rows of the set in those columns.
    entries: Vec<T>,
}

#[inline(always)]
fn holds(set: &[u64], generator: u32) -> bool {
    set[generator as usize / 64] >> (generator % 64) & 1 == 1
}

/// Subtracts a multiple of `source`. All numbers stay so small that two can be multiplied.
#[inline(always)]
fn subtract<T: Int>(target: &mut [T], factor: &T, source: &[T]) -> Result<(), Halt> {
    for (target, source) in target.iter_mut().zip(source) {
        *target = target.minus(&factor.times(source));
    }
    require_bits(target, T::BITS / 2 - 1)
}

impl<T: Int> Room<T> {
    /// Brings the rows to echelon form by Euclid's algorithm, and tells each pivot's column.
    #[inline(always)]
    fn reduce(&mut self, mut found: impl FnMut(usize, &T)) -> Result<(), Halt> {
        let (width, mut rest) = (self.open.len(), &mut self.entries[..]);
        for column in 0..width {
            loop {
                let (mut least, mut live) = (None::<(T, usize)>, 0);
                for (row, entry) in rest.iter().skip(column).step_by(width).enumerate() {
                    if !entry.is_zero() {
                        live += 1;
                        if least.as_ref().is_none_or(|(least, _)| entry.magnitude() < *least) {
                            least = Some((entry.magnitude(), row));
                        }
                    }
                }
                let Some((size, row)) = least else { break };
                let (pivot, below) = rest.split_at_mut(width);
                if row > 0 {
                    pivot.swap_with_slice(&mut below[(row - 1) * width..][..width]);
                }
                let (pivot, is_unit) = (&mut pivot[column..], size == T::from_i64(1));
                if pivot[0].is_negative() {
                    pivot.iter_mut().for_each(|entry| *entry = entry.negated());
                }
                for target in below.chunks_exact_mut(width).filter(|row| !row[column].is_zero()) {
                    let factor = match is_unit {
                        true => target[column].clone(),
                        false => target[column].plus(&size.over(&T::from_i64(2))).over(&size),
                    };
                    subtract(&mut target[column..], &factor, pivot)?;
                }
                if is_unit || live == 1 {
                    found(column, &size);
                    rest = &mut std::mem::take(&mut rest)[width..];
                    break;
                }
            }
        }
        Ok(())
    }
}

impl<T: Int> Coordinates<T> {
    /// Vectors in a lattice that may be finer than their own.
    pub fn new(vectors: &Matrix) -> Result<Self, Halt> {
        let entries = vectors.convert::<T>()?.entries().to_vec();
        require_bits(&entries, T::BITS / 2 - 1)?;
        let others = (0..vectors.height() as u32).collect();
        Ok(Self { units: vec![None; vectors.width()], others, entries })
    }

    pub fn rank(&self) -> usize {
        self.units.len()
    }

    #[inline(always)]
    fn rows<'a>(&'a self, set: &'a [u64]) -> impl Iterator<Item = (u32, &'a [T])> {
        let rows = self.others.iter().copied().zip(self.entries.chunks_exact(self.rank()));
        rows.filter(|&(generator, _)| holds(set, generator))
    }

    #[inline(always)]
    fn project(&self, set: &[u64], room: &mut Room<T>) {
        let is_open = |&column: &usize| self.units[column].is_none_or(|unit| !holds(set, unit));
        room.open.clear();
        room.open.extend((0..self.rank()).filter(is_open));
        room.entries.clear();
        for (_, row) in self.rows(set) {
            room.entries.extend(room.open.iter().map(|&column| row[column].clone()));
        }
    }

    /// The index of the lattice of a set of generators that span the space.
    #[inline(always)]
    pub fn index(&self, set: &[u64], room: &mut Room<T>) -> Result<Integer, Halt> {
        let mut index = Integer::ONE;
        self.project(set, room);
        room.reduce(|_, pivot| index *= &pivot.widen())?;
        Ok(index)
    }

    /// A set of generators, in their own lattice.
    #[inline(always)]
    pub fn restricted(&self, set: &[u64], room: &mut Room<T>) -> Result<Self, Halt> {
        let mut pivots = Vec::new();
        self.project(set, room);
        room.reduce(|column, _| pivots.push(column))?;
        let is_kept = |&column: &usize| self.units[column].is_some_and(|unit| holds(set, unit));
        let kept = Vec::from_iter((0..self.rank()).filter(is_kept));
        let units =
            pivots.iter().map(|_| None).chain(kept.iter().map(|&column| self.units[column]));
        let mut face = Self { units: units.collect(), others: Vec::new(), entries: Vec::new() };
        face.entries.reserve(self.rows(set).count() * face.rank());
        let mut rest = Vec::new();
        for (generator, row) in self.rows(set) {
            rest.clear();
            rest.extend(room.open.iter().map(|&column| row[column].clone()));
            for (&column, basis) in pivots.iter().zip(room.entries.chunks(rest.len().max(1))) {
                let factor = rest[column].over(&basis[column]);
                if !factor.is_zero() {
                    subtract(&mut rest[column..], &factor, &basis[column..])?;
                }
                face.entries.push(factor);
            }
            face.entries.extend(kept.iter().map(|&column| row[column].clone()));
            face.others.push(generator);
        }
        for column in 0..pivots.len() {
            face.take_into_basis(column)?;
        }
        Ok(face)
    }

    /// Lets a generator replace the basis vector of a column, if one can.
    #[inline(always)]
    fn take_into_basis(&mut self, column: usize) -> Result<(), Halt> {
        let (width, one) = (self.rank(), T::from_i64(1));
        let is_unit = |row: &[T]| row[column].magnitude() == one;
        let Some(row) = self.entries.chunks_exact(width).position(is_unit) else { return Ok(()) };
        self.units[column] = Some(self.others.swap_remove(row));
        let (rows, unit) = self.entries.split_at_mut(self.others.len() * width);
        if let Some(own) = rows.chunks_exact_mut(width).nth(row) {
            own.swap_with_slice(unit);
        }
        for target in rows.chunks_exact_mut(width).filter(|row| !row[column].is_zero()) {
            let factor = target[column].times(&unit[column]);
            subtract(target, &factor, unit)?;
            target[column] = factor;
        }
        self.entries.truncate(self.others.len() * width);
        Ok(())
    }

    /// Gives the generators other numbers.
    pub fn renumber(&mut self, number: impl Fn(u32) -> u32) {
        let generators = self.units.iter_mut().flatten().chain(&mut self.others);
        generators.for_each(|generator| *generator = number(*generator));
    }
}
