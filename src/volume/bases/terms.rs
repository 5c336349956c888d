//! What a basis adds to the volume, modulo primes.

use super::kernel::{ABREAST, Kernels, SHORT_BITS, kernels};
use super::limit::Corner;
use super::members::Members;
use super::periods::Periods;
use crate::control::Threshold;
use crate::corners::{Basis, Classes, ReverseSearch, Spread, Term, Visitor};
use crate::exact::Int;
use crate::store::{input_fields, stored_fields};
use crate::{Control, Error};

/// Short terms that go to the kernels together.
const BATCH: usize = 16 * ABREAST;
/// Vertices are counted by period below this, so that a frequent period is soon passed over.
const COUNTED_PERIODS: usize = 1 << 10;

/// From this many choices of members on, tables are quicker than a term for each.
pub(super) const TABLES: Threshold<f64> = Threshold::new("tables for members", 48.0, 2.0);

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
            batch: Batch {
                width: dimension + 3,
                terms: vec![0; BATCH * (dimension + 3)],
                waiting: 0,
                kernels: kernels(control.instructions, primes, dimension),
            },
            spread: Spread::default(),
            objective: Vec::new(),
            costs: Vec::new(),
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
struct Batch {
    width: usize,
    terms: Vec<u64>,
    waiting: usize,
    kernels: Box<dyn Kernels>,
}

impl Batch {
    /// Takes a term if its numbers are short, and none of its costs is 0.
    #[inline(always)]
    fn take_short<T: Int>(&mut self, determinant: &T, objective: &[T]) -> bool {
        let term = &mut self.terms[self.waiting * self.width..][..self.width];
        let (value, costs) = objective.split_last().expect("k has a column");
        let (value, determinant) = (value.saturate(), determinant.saturate() as u64);
        // A cost of 0 sets the high bits.
        let (mut bits, mut sign) = (value.unsigned_abs() | determinant, 0);
        for (factor, cost) in term[3..].iter_mut().zip(costs) {
            *factor = cost.saturate().unsigned_abs();
            bits |= *factor | factor.wrapping_sub(1);
            sign ^= !(cost.saturate() ^ value) as u64;
        }
        (term[0], term[1], term[2]) = (sign >> 63, value.unsigned_abs(), determinant);
        if bits >> SHORT_BITS != 0 {
            return false;
        }
        self.waiting += 1;
        if self.waiting == BATCH {
            self.kernels.add_short(&self.terms);
            self.waiting = 0;
        }
        true
    }

    fn finish(mut self) -> Vec<(u64, u64)> {
        self.terms.truncate(self.waiting * self.width);
        while !self.terms.len().is_multiple_of(ABREAST * self.width) {
            self.terms.extend([0, 0].into_iter().chain(vec![1; self.width - 2]));
        }
        self.kernels.add_short(&self.terms);
        self.kernels.finish()
    }
}

/// One thread's share of the sum.
struct Evaluator<'a, T> {
    search: &'a ReverseSearch,
    classes: &'a Classes,
    control: &'a Control,
    batch: Batch,
    spread: Spread,
    /// The objective in the merged coordinates and in all, for the present choice of members.
    objective: Vec<T>,
    costs: Vec<T>,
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
            if !self.batch.take_short(determinant, search.objective(basis)) {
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
        let (products, look) = (self.spread.count() * self.batch.width as f64, &|| self.control.check());
        if TABLES.is_reached_by(self.spread.count())
            && let Some(members) = Members::new(search, basis, &self.spread, products + 200.0)
            && self.batch.kernels.add_members(&members, look)?
        {
            return Ok(());
        }
        self.objective.clear();
        self.objective.extend_from_slice(search.objective(basis));
        for step in 1_u64.. {
            self.spread.write_costs(&self.objective, determinant, &mut self.costs);
            if !self.batch.take_short(determinant, &self.costs) {
                let (costs, mut secondary) = (self.costs.clone(), Vec::new());
                let no_step = &T::default();
                self.spread.write_costs(search.secondary_objective(basis), no_step, &mut secondary);
                self.add_long(determinant, &costs, &secondary)?;
            }
            if !self.spread.advance(search, basis, &mut self.objective) {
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
        let enough = self.batch.width - 2;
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

    #[inline(never)]
    fn add_long(&mut self, determinant: &T, costs: &[T], secondary: &[T]) -> Result<(), Error> {
        let [costs, secondary_costs] =
            [costs, secondary].map(|row| row.iter().map(T::widen).collect());
        self.batch.kernels.add(&Corner {
            determinant: determinant.widen(),
            costs,
            secondary_costs,
        });
        self.control.check()
    }
}
