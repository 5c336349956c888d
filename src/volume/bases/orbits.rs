//! The sum over the bases of a symmetric polytope. Only those at one vertex of each orbit are found,
//! and each is measured along every image of the objective. The periods are known before the sum.

use std::hint::black_box;

use super::kernel::kernels;
use super::terms::{Batch, Lawrence, PartialSum};
use crate::Control;
use crate::corners::{Basis, GROUP, ReverseSearch, Term, VertexOrbit};
use crate::exact::{Halt, Random};
use crate::group::Permutation;
use crate::volume::periods::Periods;

/// The orbits are dealt out to so many tasks.
const TASKS: usize = 64;

/// Images whose weights are looked up together, long enough before they are read as vectors.
const IMAGES: usize = 16;

/// One thread's working room.
#[derive(Default)]
struct Room {
    /// For each image, the weights of the non-basic coordinates, padded, and of the basic ones.
    weights: Vec<i64>,
    costs: Vec<i64>,
}

pub(super) struct Orbits<'a> {
    search: &'a ReverseSearch,
    /// The one with most terms first.
    orbits: Vec<VertexOrbit>,
    /// For each element of the group, the weight of each coordinate in the two objectives.
    weights: Vec<[Vec<i64>; 2]>,
    pub periods: Periods,
}

impl<'a> Orbits<'a> {
    /// The weights of the objective have so many binary digits.
    pub fn new(
        search: &'a ReverseSearch,
        elements: &[Permutation],
        bits: u32,
        control: &Control,
    ) -> Result<Self, Halt> {
        let mut orbits = VertexOrbit::all(search, elements, control)?;
        orbits.sort_by_key(|orbit| std::cmp::Reverse(orbit.bases * orbit.elements.len()));
        let (mut periods, mut counts) =
            (Periods::new(search.dimension + 1), std::collections::BTreeMap::new());
        for orbit in &orbits {
            *counts.entry(search.period(&orbit.first)).or_default() += orbit.elements.len();
        }
        for (period, vertices) in counts {
            control.check()?;
            periods.include(&period.into(), vertices);
        }
        let (mut random, coordinates) = (Random::new(0), elements[0].degree());
        let objectives = [bits, 24].map(|bits| {
            Vec::from_iter(
                (0..coordinates).map(|_| random.between(-(1 << (bits - 1)), 1 << (bits - 1))),
            )
        });
        let weights =
            elements.iter().map(|g| objectives.each_ref().map(|own| g.pull(own))).collect();
        Ok(Self { search, orbits, weights, periods })
    }

    pub fn sum(&self, primes: &[u64], control: &Control) -> Result<PartialSum, Halt> {
        let dimension = self.search.dimension;
        let sums = control.map_chunks(TASKS.min(self.orbits.len()), 1, |task| {
            let mut batch = Batch::new(dimension, kernels(control.instructions, primes, dimension));
            let (mut room, mut spare) = (Room::default(), Vec::new());
            for orbit in self.orbits[task.start..].iter().step_by(TASKS) {
                let visit = |basis: &Basis<i64>| {
                    control.instructions.run(
                        #[inline(always)]
                        || self.add(basis, &orbit.elements, &mut room, &mut batch),
                    );
                    Ok(control.check()?)
                };
                orbit.explore(self.search, &mut spare, visit)?;
            }
            Ok::<_, Halt>(PartialSum { residues: batch.finish(), periods: Periods::new(0) })
        })?;
        let add = |mut sum: PartialSum, other| {
            Lawrence::add(&mut sum, other);
            sum
        };
        let residues = sums.into_iter().reduce(add).expect("there is a vertex").residues;
        Ok(PartialSum { residues, periods: self.periods.clone() })
    }

    #[inline(always)]
    fn add(&self, basis: &Basis<i64>, elements: &[usize], room: &mut Room, batch: &mut Batch) {
        let (k, Room { weights, costs }) = (self.search.dimension, room);
        let stride = (k + 1).next_multiple_of(GROUP);
        let width = stride + basis.coordinates(k).1.len();
        costs.resize(stride, 0);
        weights.resize(IMAGES * width, 0);
        for elements in elements.chunks(IMAGES) {
            for (&element, own) in elements.iter().zip(weights.chunks_exact_mut(width)) {
                self.look_up(basis, &self.weights[element][0], own);
            }
            for (&element, own) in elements.iter().zip(weights.chunks_exact_mut(width)) {
                self.write_costs(basis, own, costs);
                if !batch.take_short(&basis.determinant, costs) {
                    let mut secondary = costs.clone();
                    self.look_up(basis, &self.weights[element][1], own);
                    self.write_costs(basis, own, &mut secondary);
                    batch.take_long(&basis.determinant, &costs[..=k], &secondary[..=k]);
                }
            }
        }
    }

    #[inline(always)]
    fn look_up(&self, basis: &Basis<i64>, weights: &[i64], own: &mut [i64]) {
        let (columns, rows) = basis.coordinates(self.search.dimension);
        let (first, last) = own.split_at_mut(own.len() - rows.len());
        for (own, coordinates) in [(first, columns), (last, rows)] {
            for (own, &x) in own.iter_mut().zip(coordinates) {
                *own = weights[x as usize];
            }
        }
    }

    /// Entries have at most 30 binary digits, weights 24 and the number of rows 8, so nothing wraps.
    #[inline(always)]
    fn write_costs(&self, basis: &Basis<i64>, weights: &[i64], costs: &mut [i64]) {
        let ((columns, rows), step) = (weights.split_at(costs.len()), costs.len() / GROUP);
        let entries = self.search.padded_rows(basis).as_chunks::<GROUP>().0;
        let groups =
            costs.as_chunks_mut::<GROUP>().0.iter_mut().zip(columns.as_chunks::<GROUP>().0);
        for (group, (costs, columns)) in groups.enumerate() {
            let mut sums = columns.map(|weight| weight * basis.determinant);
            for (i, &weight) in rows.iter().enumerate() {
                // Without this the compiler vectorises across the rows, by gathers.
                black_box(());
                let row = &entries[i * step + group];
                sums = std::array::from_fn(|lane| sums[lane] + weight * row[lane]);
            }
            *costs = sums;
        }
    }
}
