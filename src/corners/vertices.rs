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
        let orbit = |mut first: Basis<i64>, known: &mut FxHashSet<Set>| {
            search.make_root(&mut first)?;
            let rows = 0..search.coordinates() - search.dimension;
            let positive = rows.filter(|&row| search.row(&first, row)[search.dimension] != 0);
            let support =
                Vec::from_iter(positive.map(|row| first.coordinate(search.dimension + row)));
            let is_new = |&g: &usize| {
                known.insert(support.iter().fold(0, |set, &x| set | 1 << elements[g][x]))
            };
            Ok::<_, Halt>(Self {
                elements: (0..elements.len()).filter(is_new).collect(),
                first,
                bases: 0,
            })
        };
        let (mut pending, mut orbits) = (vec![orbit(search.root()?, &mut known)?], Vec::new());
        let (mut rows, mut spare) = (Vec::new(), Vec::new());
        while let Some(own) = pending.pop() {
            let mut bases = 0;
            own.explore(search, &mut spare, |basis| {
                bases += 1;
                search.leaving_rows(basis, &mut rows);
                for (column, &row) in rows.iter().enumerate() {
                    if search.row(basis, row)[search.dimension] != 0
                        && !known.contains(&support_after(search, basis, row, column))
                    {
                        let mut first = Basis::default();
                        search.follow_edge(basis, column, &mut first)?;
                        pending.push(orbit(first, &mut known)?);
                    }
                }
                Ok(control.check()?)
            })?;
            orbits.push(Self { bases, ..own });
        }
        Ok(orbits)
    }

    /// Visits each basis at the vertex. The vertex is the best for the objective of the first, so the
    /// simplex method never leaves it, and its bases are the top of the tree.
    pub fn explore(
        &self,
        search: &ReverseSearch,
        spare: &mut Vec<Basis<i64>>,
        mut visit: impl FnMut(&Basis<i64>) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let mut pending = vec![self.first.clone()];
        while let Some(basis) = pending.pop() {
            if search.objective(&basis)[search.dimension] == 0 {
                visit(&basis)?;
                search.instructions.run(
                    #[inline(always)]
                    || search.children(&basis, spare, &mut pending),
                )?;
            }
            spare.push(basis);
        }
        spare.pop();
        Ok(())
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
