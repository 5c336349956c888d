//! What a basis adds to the volume, modulo primes.

use std::hint::black_box;

use super::kernel::{ABREAST, Kernels, SHORT_BITS, kernels};
use super::limit::Corner;
use super::members::Members;
use crate::control::Threshold;
use crate::corners::{Basis, Classes, Costs, GROUP, ReverseSearch, Spread, Term, Visitor};
use crate::exact::Int;
use crate::store::{input_fields, stored_fields};
use crate::volume::periods::Periods;
use crate::{Control, Error};

/// Short terms that go to the kernels together.
const BATCH: usize = 8 * ABREAST;
/// Vertices are counted by period below this, so that a frequent period is soon passed over.
const COUNTED_PERIODS: usize = 1 << 10;

/// From this many choices of members on, tables are quicker than a term for each.
pub(super) const TABLES: Threshold<f64> = Threshold::new("tables for members", 150.0, 2.0);

pub(super) struct Lawrence {
    pub classes: Classes,
}
input_fields!(for Lawrence { classes });

/// The sum over some of the corners.
#[derive(Clone, Debug)]
pub(super) struct PartialSum {
    /// Pairs of a prime and a residue.
    pub residues: Vec<(u64, u64)>,
    pub periods: Periods,
}
stored_fields!(PartialSum { residues, periods });

impl Term for Lawrence {
    const NAME: &'static str = "volumes of corners";
    type Sum = PartialSum;

    fn visitor<'a, T: Int>(
        &'a self,
        search: &'a ReverseSearch,
        primes: &[u64],
        control: &'a Control,
    ) -> impl Visitor<T, Sum = PartialSum> {
        let dimension = search.dimension + self.classes.merged;
        Evaluator {
            search,
            classes: &self.classes,
            control,
            batch: Batch::new(dimension, kernels(control.instructions, primes, dimension)),
            spread: Spread::default(),
            costs: Costs::default(),
            periods: Periods::new(dimension + 1),
            vertices: vec![0; COUNTED_PERIODS],
        }
    }

    /// Keeps the primes that served both.
    fn add(sum: &mut PartialSum, other: PartialSum) {
        sum.periods.include_all(&other.periods);
        let others = rustc_hash::FxHashMap::from_iter(other.residues);
        sum.residues.retain_mut(|(prime, own)| {
            others.get(prime).map(|other| *own = (*own + other) % *prime).is_some()
        });
    }
}

/// Terms that wait for the kernels.
pub(super) struct Batch {
    dimension: usize,
    /// All bits for the columns of edges, and none for that of k and the padding.
    edges: Vec<[u64; GROUP]>,
    terms: Vec<[u64; GROUP]>,
    determinants: Vec<i64>,
    kernels: Box<dyn Kernels>,
}

impl Batch {
    pub fn new(dimension: usize, kernels: Box<dyn Kernels>) -> Self {
        let group = |group| {
            std::array::from_fn(|lane| u64::MAX * u64::from(group * GROUP + lane < dimension))
        };
        let edges = Vec::from_iter((0..=dimension / GROUP).map(group));
        let terms = vec![[0; GROUP]; BATCH * edges.len()];
        Self { dimension, edges, terms, determinants: Vec::new(), kernels }
    }

    /// Takes a term if its numbers are short, and none of its costs is 0. The objective is padded.
    #[inline(always)]
    pub fn take_short<T: Int>(&mut self, determinant: &T, objective: &[T]) -> bool {
        let term = &mut self.terms[self.determinants.len() * self.edges.len()..];
        let (value, determinant) = (objective[self.dimension].saturate(), determinant.saturate());
        // A cost of 0 sets the high bits. Each factor v / -c_j has its sign in the highest.
        let (mut bits, mut signs) = ([0; GROUP], [0; GROUP]);
        for ((factors, costs), edges) in
            term.iter_mut().zip(objective.as_chunks::<GROUP>().0).zip(&self.edges)
        {
            // Without this the compiler vectorises across the groups, by gathers.
            black_box(());
            let costs: [i64; GROUP] = std::array::from_fn(|lane| costs[lane].saturate());
            for lane in 0..GROUP {
                let size = costs[lane].unsigned_abs();
                bits[lane] |= size | size.wrapping_add(edges[lane]);
                signs[lane] ^= !(costs[lane] ^ value) as u64 & edges[lane];
            }
            *factors = costs.map(i64::unsigned_abs);
        }
        if bits.iter().fold(determinant as u64, |all, bits| all | bits) >> SHORT_BITS != 0 {
            return false;
        }
        let sign = signs.iter().fold(0, |all, sign| all ^ sign) as i64 >> 63 | 1;
        self.determinants.push(sign * determinant);
        if self.determinants.len() == BATCH {
            self.flush();
        }
        true
    }

    #[inline(never)]
    pub fn take_long<T: Int>(&mut self, determinant: &T, costs: &[T], secondary: &[T]) {
        let [costs, secondary_costs] =
            [costs, secondary].map(|row| row.iter().map(T::widen).collect());
        self.kernels.add(&Corner { determinant: determinant.widen(), costs, secondary_costs });
    }

    /// Each prime that is still of use, with the sum.
    pub fn finish(mut self) -> Vec<(u64, u64)> {
        self.flush();
        self.kernels.finish()
    }

    fn flush(&mut self) {
        let width = self.edges.len() * GROUP;
        while !self.determinants.len().is_multiple_of(ABREAST) {
            let zero = &mut self.terms.as_flattened_mut()[self.determinants.len() * width..];
            zero[..self.dimension].fill(1);
            zero[self.dimension] = 0;
            self.determinants.push(1);
        }
        self.kernels.add_short(self.terms.as_flattened(), width, &self.determinants);
        self.determinants.clear();
    }
}

/// One thread's share of the sum.
struct Evaluator<'a, T> {
    search: &'a ReverseSearch,
    classes: &'a Classes,
    control: &'a Control,
    batch: Batch,
    spread: Spread,
    costs: Costs<T>,
    periods: Periods,
    /// For each short period, at least how many vertices of it `periods` has.
    vertices: Vec<usize>,
}

impl<T: Int> Visitor<T> for Evaluator<'_, T> {
    type Sum = PartialSum;

    #[inline(always)]
    fn visit(&mut self, basis: &Basis<T>) -> Result<(), Error> {
        let (search, determinant) = (self.search, &basis.determinant);
        if self.classes.merged == 0 {
            self.count_vertices(basis, 1);
            if !self.batch.take_short(determinant, search.padded_objective(basis)) {
                self.add_long(
                    determinant,
                    search.objective(basis),
                    search.secondary_objective(basis),
                )?;
            }
            return Ok(());
        }
        self.classes.spread(search, basis, &mut self.spread);
        self.count_vertices(basis, self.spread.count() as usize);
        let (products, look) =
            (self.spread.count() * (self.batch.dimension + 10) as f64, &|| self.control.check());
        if TABLES.is_reached_by(self.spread.count())
            && let Some(members) = Members::new(search, basis, &self.spread, products + 200.0)
            && self.batch.kernels.add_members(&members, look)?
        {
            return Ok(());
        }
        self.costs.begin(search, basis, &self.spread);
        for step in 1_u64.. {
            if !self.batch.take_short(determinant, &self.costs.padded) {
                let costs = self.costs.padded[..=self.batch.dimension].to_vec();
                let secondary =
                    Vec::from_iter(self.spread.widened(search.secondary_objective(basis)));
                self.add_long(determinant, &costs, &secondary)?;
            }
            if !self.costs.advance() {
                break;
            }
            if step.is_multiple_of(1024) {
                self.control.check()?;
            }
        }
        Ok(())
    }

    fn finish(self) -> PartialSum {
        PartialSum { residues: self.batch.finish(), periods: self.periods }
    }
}

impl<T: Int> Evaluator<'_, T> {
    #[inline(always)]
    fn count_vertices(&mut self, basis: &Basis<T>, count: usize) {
        let enough = self.batch.dimension + 1;
        let is_full = |period: &T| {
            self.vertices.get(period.saturate() as usize).is_some_and(|&known| known >= enough)
        };
        // The period divides the determinant.
        if is_full(&basis.determinant) {
            return;
        }
        let period = self.search.period(basis);
        if !is_full(&period) {
            self.periods.include(&period.widen(), count);
            if let Some(known) = self.vertices.get_mut(period.saturate() as usize) {
                *known += count.min(enough);
            }
        }
    }

    fn add_long(&mut self, determinant: &T, costs: &[T], secondary: &[T]) -> Result<(), Error> {
        self.batch.take_long(determinant, costs, secondary);
        self.control.check()
    }
}
