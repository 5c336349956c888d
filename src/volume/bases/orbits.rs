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
            let mut costs = vec![0; (dimension + 1).next_multiple_of(GROUP)];
            for orbit in self.orbits[task.start..].iter().step_by(TASKS) {
                let visit = |basis: &Basis<i64>| {
                    control.instructions.run(
                        #[inline(always)]
                        || self.add(basis, &orbit.elements, &mut costs, &mut batch),
                    );
                    Ok(control.check()?)
                };
                orbit.explore(self.search, visit, |_, _, _| Ok(()))?;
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
    fn add(&self, basis: &Basis<i64>, elements: &[usize], costs: &mut [i64], batch: &mut Batch) {
        for &element in elements {
            let [first, second] = &self.weights[element];
            self.write_costs(basis, first, costs);
            if !batch.take_short(&basis.determinant, costs) {
                let (mut secondary, k) = (costs.to_vec(), self.search.dimension);
                self.write_costs(basis, second, &mut secondary);
                batch.take_long(&basis.determinant, &costs[..=k], &secondary[..=k]);
            }
        }
    }

    /// Entries have at most 30 binary digits, weights 24 and the number of rows 8, so nothing wraps.
    #[inline(always)]
    fn write_costs(&self, basis: &Basis<i64>, weights: &[i64], costs: &mut [i64]) {
        let (dimension, (columns, rows)) =
            (self.search.dimension, basis.coordinates(self.search.dimension));
        for (cost, &x) in costs.iter_mut().zip(columns) {
            // Without these the compiler vectorises by gathers.
            black_box(());
            *cost = weights[x as usize] * basis.determinant;
        }
        costs[dimension] = 0;
        let (entries, step) =
            (self.search.padded_rows(basis).as_chunks::<GROUP>().0, costs.len() / GROUP);
        for (group, costs) in costs.as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
            let mut sums = [0; GROUP];
            for (i, &x) in rows.iter().enumerate() {
                black_box(());
                let (weight, row) = (weights[x as usize], &entries[i * step + group]);
                sums = std::array::from_fn(|lane| sums[lane] + weight * row[lane]);
            }
            *costs = std::array::from_fn(|lane| costs[lane] + sums[lane]);
        }
    }
}
