//! The volume as a sum over the feasible bases (Lawrence), modulo primes.
//!
//! Take a generic objective with the value v at the vertex of a basis and the losses c_j along its
//! edges, and let D be the determinant. Then d! times the volume is the sum of v^d / (D c_1 ... c_d).
//! The [periods](super::periods) of the vertices give a multiple of its denominator, a simplex around the
//! polytope bounds its size, and the Chinese remainder theorem does the rest.

mod kernel;
mod limit;
mod members;
mod orbits;
mod tables;
mod terms;

use super::periods::Periods;
use crate::cone::{Cone, Polytope};
use crate::control::{Shard, Threshold};
use crate::corners::{
    Choices, Classes, RandomWalk, ReverseSearch, Spread, Term, VertexOrbit, Walk, Walked,
};
use crate::exact::primes::{self, Remainders};
use crate::exact::{Halt, Int, Integer, Rational, widen};
use crate::group::Permutation;
use crate::simd::MAX_LANES;
use crate::store::{Digest, stored_fields};
use crate::{Control, Error};
use kernel::SHORT_BITS;
use orbits::Orbits;
use terms::{Lawrence, PartialSum, TABLES};

/// Costs are then mostly short, and seldom 0.
const OBJECTIVE_BITS: Threshold<u32> = Threshold::new("edges without cost", 19, 3);
/// The steps for each dimension of the random walks in a first estimate, and about the least in all.
const EFFORT: usize = 3;
const FIRST_STEPS: f64 = 800.0;
/// A further estimate takes at most this many steps for each basis, and writes this many entries.
const SAMPLE_SHARE: f64 = 0.006;
const SAMPLE_ENTRIES: f64 = 2e8;
/// No run has this many bases, so the estimate may stop here.
const ENDLESS: f64 = 1e16;
/// Beyond this guess at the primes, the walk is the lesser part of the work. A first one then only
/// finds the periods.
const MOST_GUESSED: Threshold<usize> = Threshold::new("a walk for the periods", 160, 0);
/// From this many bases on, symmetries are worth their search. Past the second number, the vertices
/// may take too much room.
const SYMMETRIC_FROM: Threshold<f64> = Threshold::new("bases by orbits", 5e4, 0.0);
const SYMMETRIC_UP_TO: f64 = 3e7;
/// The least order of a group that pays, and the most elements that are listed.
const LEAST_ORDER: Threshold<usize> = Threshold::new("a small group of vertices", 12, 2);
const MOST_ELEMENTS: f64 = 5e4;
/// A top-up of shards takes its primes from below here, and the first round from above.
const TOP_UP_PRIMES: u64 = 3 << (SHORT_BITS - 1);

/// The sum over the bases of one polytope, whose dimension is positive.
pub(super) struct Bases {
    /// With equal columns merged.
    polytope: Polytope,
    term: Lawrence,
    /// A number above d! times the volume.
    bound: Integer,
    estimate: Estimate,
    /// The elements of a group of symmetries, if it is of use.
    elements: Option<Vec<Permutation>>,
}

#[derive(Default)]
struct Estimate {
    bases: f64,
    /// The number of terms, which is larger where columns are equal.
    terms: f64,
    /// The nanoseconds of the walk on one core.
    time: f64,
    /// The binary digits of the denominator.
    bits: f64,
}

impl Bases {
    pub fn new(cone: &Cone, control: &Control) -> Result<Self, Error> {
        let polytope = &Polytope::new(cone, control)?;
        // The non-basic coordinates map the lattice into Z^d, and the polytope into a simplex.
        let dimension = polytope.dimension();
        let mut weights = vec![Integer::ZERO; polytope.coordinates];
        polytope.dictionary.nonbasic[..dimension].iter().for_each(|&x| weights[x] = Integer::ONE);
        let side = polytope.clone().maximise(&weights, control)?.bound;
        let below = side.denominator().pow(dimension) * &polytope.dictionary.determinant;
        let bound = side.numerator().pow(dimension).over(&below) + Integer::ONE;
        let (polytope, classes) = Classes::merge(polytope);
        let search = ReverseSearch::new(&polytope, choices(0, &classes), control);
        let estimate = widen!(T in i64 => Estimate::new::<T>(&search, &classes, control))?;
        let mut elements = None;
        if classes.merged == 0
            && polytope.coordinates <= VertexOrbit::MOST_COORDINATES
            && estimate.bases <= SYMMETRIC_UP_TO
            && SYMMETRIC_FROM.is_reached_by(estimate.bases)
        {
            let most = (estimate.bases / 30.0).clamp(50.0, MOST_ELEMENTS) as usize;
            let all = cone.graded_symmetries(control)?.elements(most);
            elements = all.filter(|all| LEAST_ORDER.is_reached_by(all.len()));
        }
        Ok(Self { polytope, term: Lawrence { classes }, bound, estimate, elements })
    }

    pub fn estimated_bases(&self) -> f64 {
        self.estimate.terms
    }

    /// Estimated nanoseconds on one core.
    pub fn estimated_time(&self) -> f64 {
        let vectors = self.guessed_primes().div_ceil(MAX_LANES) as f64;
        let factors = (self.polytope.dimension() + self.term.classes.merged + 10) as f64;
        // Tables make a term far quicker, by how much the sample cannot tell.
        let Estimate { bases, terms, time, .. } = self.estimate;
        let (time, vectors) =
            if self.elements.is_some() { (0.0, vectors / 4.0) } else { (time, vectors) };
        let single = terms.min(bases * TABLES.get());
        time + (single + (terms - single) / 20.0) * factors * (1.0 + vectors)
    }

    fn guessed_primes(&self) -> usize {
        ((self.estimate.bits + f64::from(self.bound.bits())) / 30.0).min(1e6) as usize + 1
    }

    /// A shard's corners. Different seeds lead through different bases.
    pub fn corners(&self, seed: u64, shard: Shard, control: &Control) -> Result<CornerSum, Error> {
        let guess = self.guessed_primes();
        if shard != Shard::WHOLE {
            // A shard cannot know how many primes the answer needs, so it takes some to spare.
            let primes = match shard.top_up() {
                0 => (u64::MAX, guess + guess / 2 + MAX_LANES),
                further => (TOP_UP_PRIMES, further),
            };
            return Ok(self.walk(primes, (seed, shard), control)?.0);
        }
        // A checkpoint holds the state of a walk, and a second route takes no symmetry.
        if let Some(elements) =
            self.elements.as_ref().filter(|_| seed == 0 && !control.has_checkpoint())
        {
            match self.by_orbits(elements, control) {
                Ok(corners) if corners.missing_primes() == 0 => return Ok(corners),
                Err(Halt::Error(error)) => return Err(error),
                Ok(_) | Err(Halt::Overflow) => {}
            }
        }
        let first = if MOST_GUESSED.is_exceeded_by(guess) { 1 } else { guess };
        let (mut corners, mut below) = self.walk((u64::MAX, first), (seed, shard), control)?;
        for round in 1.. {
            let missing @ 1.. = corners.missing_primes() else { break };
            control.tell(format_args!("the periods of the vertices ask for {missing} more primes"));
            let (more, last) =
                self.walk((below, missing), (seed + (round << 32), shard), control)?;
            corners.top_up(&more).expect("it is the same sum");
            below = last;
        }
        Ok(corners)
    }

    /// The whole sum, in machine words. A prime that drops out can leave it short.
    fn by_orbits(&self, elements: &[Permutation], control: &Control) -> Result<CornerSum, Halt> {
        let choices = choices(0, &self.term.classes);
        let search = ReverseSearch::new(&self.polytope, choices, control);
        let orbits = Orbits::new(&search, elements, choices.objective_bits, control)?;
        let wanted =
            (orbits.periods.denominator() * &self.bound).bits().div_ceil(SHORT_BITS) as usize;
        let primes = primes_below(u64::MAX, wanted)?;
        control.tell(format_args!("{} symmetries and {} primes", elements.len(), primes.len()));
        Ok(CornerSum {
            bound: self.bound.clone(),
            partition: Digest::of(&[]),
            sum: orbits.sum(&primes, control)?,
        })
    }

    /// One walk, modulo the `wanted` primes next `below` a number. Also returns the last in use.
    fn walk(
        &self,
        (below, wanted): (u64, usize),
        (seed, shard): (u64, Shard),
        control: &Control,
    ) -> Result<(CornerSum, u64), Error> {
        let primes = primes_below(below, wanted)?;
        let walk = Walk {
            polytope: &self.polytope,
            choices: choices(seed, &self.term.classes),
            shard,
            term: &self.term,
        };
        let Walked { sum, primes, partition } = walk.run(primes, self.estimate.bases, control)?;
        let sum = sum.expect("there is one at the end");
        Ok((CornerSum { bound: self.bound.clone(), partition, sum }, primes[primes.len() - 1]))
    }
}

/// Whole vectors of the primes next below a number.
fn primes_below(below: u64, wanted: usize) -> Result<Vec<u64>, Error> {
    let wanted = wanted.next_multiple_of(MAX_LANES);
    let primes = primes::below(below).take_while(|prime| prime >> SHORT_BITS != 0);
    let primes = Vec::from_iter(primes.take(wanted));
    if primes.len() < wanted {
        return Err(Error::limit("the volume has more digits than there are primes for"));
    }
    Ok(primes)
}

/// The more members there are, the more costs could be 0, and the more work that would lose.
fn choices(seed: u64, classes: &Classes) -> Choices {
    Choices { seed, objective_bits: OBJECTIVE_BITS.get() + (classes.merged / 10).min(12) as u32 }
}

impl Estimate {
    fn new<T: Int>(
        search: &ReverseSearch,
        classes: &Classes,
        control: &Control,
    ) -> Result<Self, Halt> {
        // Short walks can be far too high, so they grow while that costs little beside the run.
        let (mut effort, steps) = (EFFORT, (search.dimension + 1).pow(2) as f64 / 2.0);
        effort = effort.max((FIRST_STEPS / steps) as usize).min(2 * search.dimension + 2);
        let bases = loop {
            let bases = RandomWalk::<T>::new(search)?.estimate(effort, ENDLESS, control)?;
            effort *= 3;
            if effort as f64 * steps
                > (SAMPLE_SHARE * bases).min(SAMPLE_ENTRIES / search.size() as f64)
            {
                break bases;
            }
        };
        let (mut walk, mut spread) = (RandomWalk::<T>::new(search)?, Spread::default());
        let vertices = search.dimension + classes.merged + 1;
        let samples = 1 + (bases.sqrt().min(2000.0) as usize).max(2 * search.dimension);
        let (mut terms, mut periods) = (0.0, Vec::new());
        for _ in 0..samples {
            control.check()?;
            walk.walk(2)?;
            classes.spread(search, &walk.basis, &mut spread);
            terms += spread.count() * bases / samples as f64;
            periods.push(search.period(&walk.basis));
        }
        // Where most periods are met once, each basis is taken to bring one of its own.
        periods.sort_unstable();
        let alike = Vec::from_iter(periods.chunk_by(T::eq));
        let size = |period: &T| f64::from(period.widen().bits());
        let bits = if 4 * alike.len() > samples && size(&periods[samples / 2]) > 10.0 {
            terms * size(&periods[samples / 2])
        } else {
            let mut bound = Periods::new(1);
            alike.iter().for_each(|alike| bound.include(&alike[0].widen(), 1));
            1.5 * vertices as f64 * f64::from(bound.denominator().bits() - 1)
        };
        let per_entry = if T::BITS < 64 { 0.5 } else { 30.0 };
        Ok(Self { bases, terms, time: bases * (60.0 + per_entry * search.size() as f64), bits })
    }
}

/// A sum of corners, with all that is needed to get the answer from it once none is missing.
#[derive(Clone, Debug)]
pub(super) struct CornerSum {
    bound: Integer,
    /// Shards fit together only if they divided the tree alike.
    partition: Digest,
    sum: PartialSum,
}
stored_fields!(CornerSum { bound, partition, sum });

impl CornerSum {
    /// Adds another shard's corners, if they are of the same sum.
    pub fn add(&mut self, other: &Self) -> Option<()> {
        (self.bound == other.bound && self.partition == other.partition)
            .then(|| Lawrence::add(&mut self.sum, other.sum.clone()))
    }

    /// Takes in the same whole sum modulo further primes.
    pub fn top_up(&mut self, other: &Self) -> Option<()> {
        (self.bound == other.bound).then_some(())?;
        self.sum.residues.extend(&other.sum.residues);
        self.sum.residues.sort_unstable();
        self.sum.residues.dedup();
        Some(())
    }

    /// How many more primes the answer needs at most.
    pub fn missing_primes(&self) -> usize {
        let primes = self.sum.residues.iter().map(|&(prime, _)| Integer::from(prime));
        let largest = self.sum.periods.denominator() * &self.bound;
        largest.over(&primes.product()).bits().div_ceil(SHORT_BITS) as usize
    }

    /// d! times the volume. No prime may be missing.
    pub fn total(&self, control: &Control) -> Result<Rational, Error> {
        let (residues, denominator) = (&self.sum.residues, self.sum.periods.denominator());
        let remainders = Remainders::new(residues.iter().map(|&(prime, _)| prime));
        control.check()?;
        let cleared =
            |&(p, residue): &(u64, u64)| denominator.residue(p as usize) as u64 * residue % p;
        let numerator = remainders.recover(residues.iter().map(cleared));
        if numerator.is_zero() || numerator > &denominator * &self.bound {
            return Err(Error::Disagreement("the sum over the bases is no volume".into()));
        }
        Ok(Rational::new(numerator, denominator))
    }
}
