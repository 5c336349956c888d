//! Lattice vectors as rules that rewrite monomials.

use std::ops::Range;

use super::index::{Index, Probe};
use crate::exact::{Halt, Int, Matrix, require_bits};
use crate::simd::Bits;

/// The move u replaces the factor x^(u+), its lead, by x^(u-), its tail. The first columns are
/// the exponents of the variables, and any others are carried along.
pub(super) struct Moves<T> {
    pub rows: Matrix<T>,
    pub variables: usize,
    pub leads: Index,
    supports: Lists,
}

/// Short lists of variables, end to end.
pub(super) struct Lists {
    starts: Vec<usize>,
    items: Vec<u32>,
}

impl Lists {
    pub fn new() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }

    /// Adds the list of the variables that have a property.
    pub fn push(&mut self, variables: usize, is_listed: impl Fn(usize) -> bool) -> &[u32] {
        let (start, mut end) = (self.items.len(), self.items.len());
        self.items.resize(start + variables, 0);
        for variable in 0..variables {
            self.items[end] = variable as u32;
            end += usize::from(is_listed(variable));
        }
        self.items.truncate(end);
        self.starts.push(end);
        &self.items[start..]
    }

    #[inline(always)]
    pub fn get(&self, number: usize) -> &[u32] {
        &self.items[self.starts[number]..self.starts[number + 1]]
    }
}

/// Fails unless two such vectors can be added without overflow.
#[inline(always)]
pub(super) fn require_room<T: Int>(vector: &[T]) -> Result<(), Halt> {
    require_bits(vector, T::BITS - 1)
}

impl<T: Int> Moves<T> {
    pub fn new(width: usize, variables: usize) -> Self {
        let leads = Index::new(variables);
        Self { rows: Matrix::new(width), variables, leads, supports: Lists::new() }
    }

    pub fn push(&mut self, vector: &[T]) {
        self.rows.push(vector);
        let support = self.supports.push(self.variables, |j| vector[j].is_positive());
        self.leads.push(support.iter().map(|&j| (j as usize, &vector[j as usize])));
    }

    /// The variables of the lead.
    #[inline(always)]
    pub fn support(&self, number: usize) -> &[u32] {
        self.supports.get(number)
    }

    /// The variables of the lead with their exponents.
    #[inline(always)]
    pub fn lead(&self, number: usize) -> impl Iterator<Item = (usize, &T)> + Clone {
        let row = &self.rows[number];
        self.support(number).iter().map(move |&j| (j as usize, &row[j as usize]))
    }

    /// The first of the moves `among` whose lead divides the positive part of `monomial` and that
    /// `accept` takes.
    #[inline(always)]
    pub fn find(
        &self,
        monomial: &[T],
        among: Range<usize>,
        question: &mut Probe,
        mut accept: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        self.leads.ask_for_divisors(&monomial[..self.variables], question);
        for block in among.start / Bits::LENGTH..among.end.div_ceil(Bits::LENGTH) {
            let found = self.leads.in_none(block, question);
            if found.is_empty() {
                continue;
            }
            for position in found.sparse_positions() {
                let number = block * Bits::LENGTH + position;
                let divides = || self.lead(number).all(|(j, exponent)| *exponent <= monomial[j]);
                if among.contains(&number) && (question.exact || divides()) && accept(number) {
                    return Some(number);
                }
            }
        }
        None
    }

    /// How often in a row a move that applies to `monomial` can be applied.
    #[inline(always)]
    pub fn repeats(&self, number: usize, monomial: &[T]) -> T {
        if self.lead(number).any(|(j, exponent)| monomial[j].minus(exponent) < *exponent) {
            return T::from_i64(1);
        }
        let quotients = self.lead(number).map(|(j, exponent)| monomial[j].over(exponent));
        quotients.min().expect("under a term order no lead is 1")
    }

    #[inline(always)]
    pub fn subtract(&self, number: usize, times: &T, vector: &mut [T]) -> Result<(), Halt> {
        let row = &self.rows[number];
        if *times == T::from_i64(1) {
            vector.iter_mut().zip(row).for_each(|(entry, step)| *entry = entry.minus(step));
        } else {
            require_bits(row, T::BITS - 1 - T::largest_bits(std::slice::from_ref(times)))?;
            let steps = vector.iter_mut().zip(row);
            steps.for_each(|(entry, step)| *entry = entry.minus(&step.times(times)));
        }
        require_room(vector)
    }
}
