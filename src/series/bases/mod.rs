//! Counting by a sum over the feasible bases (Brion, Vergne and Szenes), modulo primes.
//!
//! The generating function of a simple polytope's points is the sum of those of its corners. Along
//! a generic direction each is a Laurent series, and the count is the sum of the constant terms.
//! The work grows with the number of bases, and not with the number of rays.

mod corner;
mod expansion;
mod kernel;
mod pole;
mod search;
mod survey;
mod tally;
mod walk;
mod wander;
mod worker;

use super::{MAX_DEGREE, Series, too_long};
use crate::cone::Polytope;
use crate::control::Shard;
use crate::exact::Integer;
use crate::simd::MAX_LANES;
use crate::store::{Digest, stored_fields};
use crate::{Control, Error};
use corner::Orders;
use search::{OBJECTIVE_BITS, Search};
use survey::Survey;
use tally::{Hull, Residues, Tally};
use walk::Walked;
use worker::Task;

/// The steps for each dimension of the random walks in a first estimate.
const FIRST_EFFORT: usize = 6;
/// A further estimate takes this many steps for each basis, and writes at most this many entries.
const SURVEY_SHARE: f64 = 0.02;
const SURVEY_ENTRIES: f64 = 2e8;
/// With more primes than this, those for [`Orders::MANY`] could run out.
const MANY_PRIMES: usize = 200;

/// Nanoseconds. In a run this short, spare primes cost nothing that anyone notices.
const SHORT_RUN: f64 = 1e8;

/// The sum over the bases of one polytope.
pub(super) struct Bases {
    polytope: Polytope,
    hull: Hull,
    survey: Survey,
    effort: usize,
    /// Tests lower this, so that the objective is constant on many edges.
    pub objective_bits: u32,
}

impl Bases {
    pub fn new(polytope: &Polytope, control: &Control) -> Result<Self, Error> {
        let dimension = polytope.dimension();
        let mut weights = vec![Integer::ZERO; polytope.coordinates];
        polytope.dictionary.nonbasic[..dimension].iter().for_each(|&x| weights[x] = Integer::ONE);
        let reach = polytope.clone().maximise(&weights, control)?.bound;
        let survey = Survey::new(
            &Search::new(polytope, (0, OBJECTIVE_BITS), control),
            FIRST_EFFORT,
            control,
        )?;
        Ok(Self {
            polytope: polytope.clone(),
            hull: Hull { dimension, reach },
            survey,
            effort: FIRST_EFFORT,
            objective_bits: OBJECTIVE_BITS,
        })
    }

    /// Samples ever more widely, while that costs next to nothing beside the run, and writes at
    /// most `entries` entries of dictionaries.
    pub fn refine_estimate(
        &mut self,
        shards: f64,
        entries: f64,
        control: &Control,
    ) -> Result<(), Error> {
        let steps = (self.hull.dimension + 1).pow(2) as f64 / 2.0;
        let search = Search::new(&self.polytope, (0, OBJECTIVE_BITS), control);
        let most = entries.min(SURVEY_ENTRIES) / search.size() as f64;
        loop {
            let affordable =
                ((SURVEY_SHARE * self.survey.bases / shards).min(most) / steps) as usize;
            if affordable < 2 * self.effort {
                return Ok(());
            }
            self.effort = affordable.min(8 * self.effort);
            self.survey = Survey::new(&search, self.effort, control)?;
        }
    }

    pub fn estimated_bases(&self) -> f64 {
        self.survey.bases
    }

    fn primes_for(&self, k: &Integer) -> usize {
        self.hull.bound(k).bits().div_ceil(29) as usize
    }

    fn guessed_window(&self) -> Integer {
        Integer::from(self.survey.degree.min(MAX_DEGREE as f64) as usize + 1)
    }

    /// Estimated nanoseconds on one core for the count at one k, or for the series.
    pub fn estimated_time(&self, only: Option<&Integer>) -> f64 {
        let vectors = |k: &Integer| self.primes_for(k).div_ceil(MAX_LANES) as f64;
        let Survey { search, one, all, degree, .. } = self.survey;
        match only {
            Some(k) => search + one * vectors(k) * (1.0 + f64::from(k.bits()) / 256.0),
            None => search + all * vectors(&self.guessed_window()) + 1000.0 * degree,
        }
    }

    /// Whether the series seems too long to write down.
    pub fn seems_too_long(&self) -> bool {
        self.survey.degree > MAX_DEGREE as f64
    }

    /// A shard's corners, for one k or for all. Different seeds lead through different bases.
    pub fn corners(
        &self,
        only: Option<&Integer>,
        seed: u64,
        shard: Shard,
        control: &Control,
    ) -> Result<Corners, Error> {
        if shard == Shard::WHOLE {
            self.whole(only, seed, control)
        } else {
            self.share(only, shard, control)
        }
    }

    fn orders(&self, largest: &Integer) -> Orders {
        if self.primes_for(largest) > MANY_PRIMES { Orders::FEW } else { Orders::MANY }
    }

    /// Sums the corners modulo new primes until there are enough. One round nearly always does.
    fn whole(
        &self,
        only: Option<&Integer>,
        seed: u64,
        control: &Control,
    ) -> Result<Corners, Error> {
        let mut largest = only.cloned().unwrap_or_else(|| self.guessed_window());
        let (orders, mut below) = (self.orders(&largest), u64::MAX);
        let mut corners = Corners {
            hull: self.hull.clone(),
            only: only.cloned(),
            deal: None,
            tally: Tally::default(),
        };
        for round in 0_u64.. {
            let missing = self.primes_for(&largest).saturating_sub(corners.tally.residues.len());
            let wanted = missing.max(1).next_multiple_of(control.instructions.lanes());
            let task = Task::new(only, &self.polytope, orders, below, wanted)?;
            let Walked { mut tally, smallest_prime, .. } =
                self.walk(task, seed + (round << 32), Shard::WHOLE, control)?;
            corners.tally.residues.append(&mut tally.residues);
            (corners.tally.bounds, below) = (tally.bounds, smallest_prime);
            largest = corners.largest()?;
            if self.hull.enough(&corners.tally.residues, &largest).is_some() {
                break;
            }
        }
        Ok(corners)
    }

    /// One shard's corners. There can be no second round, so it takes primes to spare.
    fn share(
        &self,
        only: Option<&Integer>,
        shard: Shard,
        control: &Control,
    ) -> Result<Corners, Error> {
        let largest = only.cloned().unwrap_or_else(|| self.guessed_window());
        let spare = if self.estimated_time(only) < SHORT_RUN { 4 * MAX_LANES } else { 1 };
        let wanted = self.primes_for(&largest) + spare;
        let task = Task::new(
            only,
            &self.polytope,
            self.orders(&largest),
            u64::MAX,
            wanted.next_multiple_of(control.instructions.lanes()),
        )?;
        let Walked { tally, deal, .. } = self.walk(task, 0, shard, control)?;
        Ok(Corners { hull: self.hull.clone(), only: only.cloned(), deal: Some(deal), tally })
    }
}

/// A sum of corners, with all that is needed to get the answer from it once none is missing.
#[derive(Clone, Debug)]
pub(super) struct Corners {
    hull: Hull,
    pub only: Option<Integer>,
    /// Shards fit together only if they dealt out the same jobs.
    deal: Option<Digest>,
    tally: Tally,
}
stored_fields!(Corners { hull, only, deal, tally });

impl Corners {
    /// Adds another shard's corners, if they are of the same sum.
    pub fn add(&mut self, other: &Self) -> Option<()> {
        (self.hull == other.hull && self.only == other.only && self.deal == other.deal)
            .then(|| self.tally.add(other.tally.clone()))
    }

    /// The largest k whose count the answer needs.
    fn largest(&self) -> Result<Integer, Error> {
        match (&self.only, self.tally.bounds.poles()) {
            (Some(k), _) => Ok(k.clone()),
            (None, poles) if poles.degree() > MAX_DEGREE => Err(too_long()),
            (None, poles) => Ok(Hull::window(&poles).into()),
        }
    }

    fn residues(&self) -> Result<&[Residues], Error> {
        self.hull.enough(&self.tally.residues, &self.largest()?).ok_or_else(|| {
            Error::limit("the parts hold too few primes to fix the answer; run it without --shard")
        })
    }

    pub fn series(&self, control: &Control) -> Result<Series, Error> {
        self.hull.series(self.residues()?, self.tally.bounds.poles(), control)
    }

    pub fn count(&self) -> Result<Integer, Error> {
        self.residues().map(Hull::count)
    }
}
