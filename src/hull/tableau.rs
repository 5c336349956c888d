//! A cone in the values of its forms, and the smaller cone at one of its rays.

use super::description::{Description, Rule};
use crate::Control;
use crate::exact::look::tally;
use crate::exact::{Halt, Int, Integer, Matrix, Table, make_primitive, negate, require_bits};
use crate::lattice::primitive_product;
use crate::program::Frame;
use crate::simd::padded;
use crate::store::{Input, Stored};

/// Vectors by the values of all forms on them, padded to whole vectors.
#[derive(Clone)]
pub(super) struct Tableau<T> {
    pub forms: usize,
    /// Edge i is positive on the form `first[i]`, and 0 on the other first forms.
    pub edges: Matrix<T>,
    pub first: Vec<usize>,
}

impl<T: Int> Input for Tableau<T> {
    fn identify(&self, bytes: &mut Vec<u8>) {
        let Self { forms, edges, first } = self;
        (*forms, Table::of(edges)).put(bytes);
        first.put(bytes);
    }
}

impl<T: Int> Tableau<T> {
    pub fn new(forms: &Matrix, frame: &Frame, control: &Control) -> Result<Self, Halt> {
        let edges = primitive_product(&frame.edges().into(), &forms.transposed(), control)?;
        let edges = padded(&edges.convert()?);
        let tableau = Self { forms: forms.height(), edges, first: frame.chosen() };
        tableau.require_room(tableau.edges.entries()).map(|()| tableau)
    }

    pub fn dimension(&self) -> usize {
        self.first.len()
    }

    /// Entries must leave room for a sum of products of two of them.
    #[inline(always)]
    pub fn require_room(&self, entries: &[T]) -> Result<(), Halt> {
        require_bits(entries, (T::BITS - 2 - (self.dimension() + 1).ilog2()) / 2)
    }

    /// Some of the forms, by their values on the edges.
    pub fn rows(&self, forms: impl Iterator<Item = usize>) -> Matrix<T> {
        let forms = Vec::from_iter(forms);
        Matrix::from_fn(forms.len(), self.dimension(), |i, j| self.edges[j][forms[i]].clone())
    }

    /// The space modulo a ray, with the first independent ones of its `tight` forms as first forms.
    #[inline(always)]
    pub fn modulo_ray(&self, tight: &[usize]) -> Result<Self, Halt> {
        let (mut edges, mut first) = (self.edges.clone(), Vec::with_capacity(self.dimension()));
        for &form in tight {
            if first.len() + 1 == self.dimension() {
                break;
            }
            let free = (first.len()..edges.height()).filter(|&i| !edges[i][form].is_zero());
            let Some(chosen) = free.min_by_key(|&i| edges[i][form].magnitude()) else { continue };
            let pivot = first.len();
            edges.swap_rows(pivot, chosen);
            if edges[pivot][form].is_negative() {
                negate(&mut edges[pivot]);
            }
            for i in (0..edges.height()).filter(|&i| i != pivot) {
                let (target, source) = edges.row_pair(i, pivot);
                let (kept, taken) = (source[form].clone(), target[form].clone());
                if !taken.is_zero() {
                    tally(target.len() / 8);
                    for (entry, other) in target.iter_mut().zip(&*source) {
                        *entry = kept.times(entry).minus(&taken.times(other));
                    }
                    if kept != T::from_i64(1) {
                        make_primitive(target);
                    }
                    self.require_room(target)?;
                }
            }
            first.push(form);
        }
        edges.truncate(first.len());
        Ok(Self { forms: self.forms, edges, first })
    }

    /// The cone that only some of the forms cut out, the first ones among them.
    pub fn restricted(&self, forms: &[usize]) -> Self {
        let edges = padded(&self.edges.select_columns(forms.iter().copied()));
        Self { forms: forms.len(), edges, first: self.places_of_first(forms) }
    }

    fn places_of_first(&self, forms: &[usize]) -> Vec<usize> {
        self.first.iter().map(|form| forms.partition_point(|other| other < form)).collect()
    }

    /// The double description of that cone, whose rays come as coefficients of the edges.
    pub fn description(&self, forms: &[usize]) -> Description {
        let start = (self.places_of_first(forms), &Matrix::identity(self.dimension()));
        Description::new(&self.rows(forms.iter().copied()), start, (0..forms.len(), Rule::InOrder))
    }

    /// The coefficients of the edges, up to a factor, in vectors with these values on some forms.
    pub fn coefficients(
        &self,
        values: &Table,
        forms: &[usize],
        control: &Control,
    ) -> Result<Table, Halt> {
        let own = |i: usize| self.edges[i][self.first[i]].widen();
        let size = self.dimension();
        let multiple = (0..size).fold(Integer::ONE, |multiple, i| multiple.lcm(&own(i)));
        let scale = |i, j| if i == j { multiple.over(&own(i)) } else { Integer::ZERO };
        let known = values.select_columns(self.places_of_first(forms));
        Ok(primitive_product(&known, &Matrix::from_fn(size, size, scale), control)?)
    }
}
