//! Counting by a sum over the feasible bases (Brion, Vergne and Szenes), modulo primes.
//!
//! The generating function of a simple polytope's points is the sum of those of its corners. Along
//! a generic direction each is a Laurent series, and the count is the sum of the constant terms.
//! The work grows with the number of bases, and not with the number of rays.

mod corner;
mod kernel;
mod search;
mod survey;
mod tally;
mod worker;

use super::{MAX_DEGREE, Series, too_long};
use crate::cone::Polytope;
use crate::exact::{Integer, primes, widen};
use crate::simd::MAX_LANES;
use crate::{Control, Error};
use corner::Orders;
use search::Search;
use survey::Survey;
use tally::{Hull, Residues, Tally};
use worker::{Task, Worker};

/// The share of a run's estimated time that a second, wider sample may take.
const SURVEY_SHARE: f64 = 0.002;
/// With more primes than this, those for [`Orders::MANY`] could run out.
const MANY_PRIMES: usize = 200;

/// The sum over the bases of one polytope.
pub(super) struct Bases {
    polytope: Polytope,
    hull: Hull,
    survey: Survey,
}

impl Bases {
    pub fn new(polytope: &Polytope, control: &Control) -> Result<Self, Error> {
        let dimension = polytope.dimension();
        let mut weights = vec![Integer::ZERO; polytope.coordinates];
        polytope.dictionary.nonbasic[..dimension].iter().for_each(|&x| weights[x] = Integer::ONE);
        let reach = polytope.clone().maximise(&weights, control)?.bound;
        let survey = Survey::new(&Search::new(polytope, 0), 4, control)?;
        Ok(Self { polytope: polytope.clone(), hull: Hull { dimension, reach }, survey })
    }

    /// Samples more widely, if the run is long enough for that to cost next to nothing.
    pub fn refine_estimate(&mut self, control: &Control) -> Result<(), Error> {
        let depth = 2.0 * (self.hull.dimension + 1) as f64;
        let search = Search::new(&self.polytope, 0);
        let widest = 1e6 / search.size() as f64;
        let beam = (SURVEY_SHARE * self.survey.bases / depth).min(widest) as usize;
        if beam > 8 {
            self.survey = Survey::new(&search, beam, control)?;
        }
        Ok(())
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

    /// The series in k. Different seeds lead through different bases.
    pub fn series(&self, seed: u64, control: &Control) -> Result<Series, Error> {
        let (residues, tally) = self.residues(None, seed, control)?;
        self.hull.series(&residues, tally.bounds.poles(), control)
    }

    pub fn count(&self, k: &Integer, seed: u64, control: &Control) -> Result<Integer, Error> {
        Ok(Hull::count(&self.residues(Some(k), seed, control)?.0))
    }

    /// Sums the corners modulo new primes until there are enough. One round nearly always does.
    fn residues(
        &self,
        only: Option<&Integer>,
        seed: u64,
        control: &Control,
    ) -> Result<(Vec<Residues>, Tally), Error> {
        let mut largest = only.cloned().unwrap_or_else(|| self.guessed_window());
        let orders =
            if self.primes_for(&largest) > MANY_PRIMES { Orders::FEW } else { Orders::MANY };
        let mut unused = primes::with_roots_of_unity(orders.0);
        let mut residues = Vec::new();
        for round in 0.. {
            let missing = self.primes_for(&largest).saturating_sub(residues.len()).max(1);
            let wanted = missing.next_multiple_of(control.instructions.lanes());
            let task = Task {
                only: only.cloned(),
                orders,
                primes: unused.by_ref().take(wanted).collect(),
            };
            if task.primes.len() < wanted {
                break;
            }
            let search = Search::new(&self.polytope, seed.wrapping_add(round << 32));
            let mut tally = self.sum(&search, &task, control)?;
            residues.append(&mut tally.residues);
            if only.is_none() {
                let poles = tally.bounds.poles();
                if poles.degree() > MAX_DEGREE {
                    return Err(too_long());
                }
                largest = Hull::window(&poles).into();
            }
            if let Some(enough) = self.hull.enough(&residues, &largest) {
                residues.truncate(enough.len());
                return Ok((residues, tally));
            }
        }
        Err(Error::limit("the counts have more digits than the sum over bases has primes for"))
    }

    fn sum(&self, search: &Search, task: &Task, control: &Control) -> Result<Tally, Error> {
        let expected = ("bases", self.survey.bases as u64);
        widen!(T in i64, i128 => search.root::<T>().and_then(|root| {
            let new_worker = || Worker::new(search, task, control);
            let workers = control.walk_tree(expected, root, new_worker, |worker, basis, children| {
                control.instructions.run_on::<T, _>(#[inline(always)] || worker.visit(basis, children))
            })?;
            let mut tallies = workers.into_iter().map(Worker::finish);
            let mut total = tallies.next().expect("there is a thread");
            tallies.for_each(|tally| total.add(tally));
            Ok(total)
        }))
    }
}
