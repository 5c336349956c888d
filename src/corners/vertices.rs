//! The bases of a symmetric polytope at one vertex of each orbit.
//!
//! The corners at a vertex add up to its cone, whatever the perturbation. So those at one vertex serve
//! for all its images, each with the objective moved.

use rustc_hash::FxHashSet;

use super::reverse_search::{Basis, ReverseSearch};
use crate::Control;
use crate::exact::Halt;
use crate::group::Permutation;

/// A set of coordinates, as bits.
type Set = u128;

pub(crate) struct VertexOrbit {
    /// One basis at one vertex, and how many there are.
    pub first: Basis<i64>,
    pub bases: usize,
    /// For each vertex of the orbit, the place of an element that takes that one there.
    pub elements: Vec<usize>,
}

impl VertexOrbit {
    pub const MOST_COORDINATES: usize = Set::BITS as usize;

    /// All orbits under the elements of a group, each found along an edge from an earlier one.
    pub fn all(
        search: &ReverseSearch,
        elements: &[Permutation],
        control: &Control,
    ) -> Result<Vec<Self>, Halt> {
        let mut known = FxHashSet::<Set>::default();
        let orbit = |first: Basis<i64>, known: &mut FxHashSet<Set>| {
            let rows = 0..search.coordinates() - search.dimension;
            let positive = rows.filter(|&row| search.row(&first, row)[search.dimension] != 0);
            let support =
                Vec::from_iter(positive.map(|row| first.coordinate(search.dimension + row)));
            let is_new = |&g: &usize| {
                known.insert(support.iter().fold(0, |set, &x| set | 1 << elements[g][x]))
            };
            Self { elements: (0..elements.len()).filter(is_new).collect(), first, bases: 0 }
        };
        let (mut pending, mut orbits) = (vec![orbit(search.root()?, &mut known)], Vec::new());
        while let Some(mut own) = pending.pop() {
            let leave = |basis: &Basis<i64>, row, column| {
                if !known.contains(&support_after(search, basis, row, column)) {
                    let mut first = Basis::default();
                    search.follow_edge(basis, column, &mut first)?;
                    pending.push(orbit(first, &mut known));
                }
                Ok(())
            };
            own.bases = own.explore(search, |_| Ok(control.check()?), leave)?;
            orbits.push(own);
        }
        Ok(orbits)
    }

    /// Visits each basis at the vertex, and tells the row and column of each exchange that leaves it.
    /// Returns their number. They are the cells of a triangulation, and so connected.
    pub fn explore(
        &self,
        search: &ReverseSearch,
        mut visit: impl FnMut(&Basis<i64>) -> Result<(), Halt>,
        mut leave: impl FnMut(&Basis<i64>, usize, usize) -> Result<(), Halt>,
    ) -> Result<usize, Halt> {
        let (dimension, mut rows, mut spare) = (search.dimension, Vec::new(), Vec::new());
        let tight =
            (0..dimension).fold(0, |set: Set, column| set | 1 << self.first.coordinate(column));
        let (mut seen, mut pending) =
            (FxHashSet::from_iter([tight]), vec![(self.first.clone(), tight)]);
        while let Some((basis, tight)) = pending.pop() {
            visit(&basis)?;
            search.leaving_rows(&basis, &mut rows);
            for (column, &row) in rows.iter().enumerate() {
                let next =
                    tight ^ 1 << basis.coordinate(column) ^ 1 << basis.coordinate(dimension + row);
                if search.row(&basis, row)[dimension] != 0 {
                    leave(&basis, row, column)?;
                } else if seen.insert(next) {
                    let mut neighbour = spare.pop().unwrap_or_default();
                    search.follow_edge(&basis, column, &mut neighbour)?;
                    pending.push((neighbour, next));
                }
            }
            spare.push(basis);
        }
        Ok(seen.len())
    }
}

/// The coordinates that are not 0 after an exchange that moves the vertex.
fn support_after(search: &ReverseSearch, basis: &Basis<i64>, row: usize, column: usize) -> Set {
    let (k, pivot) = (search.dimension, search.row(basis, row));
    let rows = search.rows(basis).take(search.coordinates() - k).enumerate();
    rows.fold(1 << basis.coordinate(column), |set, (i, own)| {
        set | Set::from(own[column] * pivot[k] != own[k] * pivot[column]) << basis.coordinate(k + i)
    })
}
