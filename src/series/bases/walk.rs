//! One pass over the bases of a shard, on all threads, from a checkpoint if there is one.

use std::marker::PhantomData;
use std::ops::RangeInclusive;

use super::Bases;
use super::search::{Basis, Search};
use super::tally::Tally;
use super::wander::Wanderer;
use super::worker::{Task, Worker};
use crate::control::{Jobs, Shard, Tree};
use crate::exact::{Halt, Int, widen};
use crate::store::{Digest, digest, stored_fields};
use crate::{Control, Error};

/// The skeleton has one random basis for so many of a shard's own, within bounds for each shard.
const BASES_PER_SAMPLE: f64 = 80.0;
const SAMPLES_PER_SHARD: RangeInclusive<usize> = 12..=200;

struct SearchTree<'a, T>(&'a Search, PhantomData<T>);

pub(super) struct Walked {
    pub tally: Tally,
    pub smallest_prime: u64,
    pub deal: Digest,
}

impl<T: Int> Tree for SearchTree<'_, T> {
    type Node = Basis<T>;

    fn root(&self) -> Result<Basis<T>, Halt> {
        self.0.root()
    }

    fn children(&self, basis: Basis<T>) -> Result<Vec<Basis<T>>, Halt> {
        let mut children = Vec::new();
        self.0.instructions.run_on::<T, _>(
            #[inline(always)]
            || self.0.children(&basis, &mut Vec::new(), &mut children),
        )?;
        Ok(children)
    }
}

struct State {
    primes: Vec<u64>,
    jobs: Jobs,
    tally: Option<Tally>,
}
stored_fields!(State { primes, jobs, tally });

impl Bases {
    /// A resumed walk keeps the primes it began with.
    pub(super) fn walk(
        &self,
        task: Task,
        seed: u64,
        shard: Shard,
        control: &Control,
    ) -> Result<Walked, Error> {
        let (search, start) = (
            Search::new(&self.polytope, (seed, self.objective_bits), control),
            &self.polytope.dictionary,
        );
        let key = || {
            let (name, rows) = ("bases".to_owned(), &start.rows);
            digest!(
                &name,
                &start.determinant,
                rows,
                &start.basic,
                &start.nonbasic,
                &task.only,
                &task.orders.0,
                &seed,
                &shard,
                &task.centre
            )
        };
        let start = || {
            let jobs = widen!(T in i64 => deal::<T>(&search, self.survey.bases, shard, control))?;
            Ok(State { primes: task.primes.clone(), jobs, tally: None })
        };
        let advance = |state: &mut State, _| {
            let task = Task { primes: state.primes.clone(), ..task.clone() };
            let jobs = &mut state.jobs;
            for tally in widen!(T in i64, i128 => sum::<T>(jobs, &search, &task, control))? {
                match &mut state.tally {
                    Some(total) => total.add(tally),
                    none => *none = Some(tally),
                }
            }
            Ok(!state.jobs.is_empty())
        };
        let State { primes, jobs, tally } = control.slot(key).run(start, advance)?;
        let smallest_prime = primes.last().copied().unwrap_or(0);
        Ok(Walked {
            tally: tally.unwrap_or_default(),
            smallest_prime,
            deal: digest!(&jobs.deal, &task.centre),
        })
    }
}

/// One shard's jobs in a tree of about so many bases.
fn deal<T: Int>(
    search: &Search,
    bases: f64,
    shard: Shard,
    control: &Control,
) -> Result<Jobs, Halt> {
    let shards = shard.count();
    let each = (bases / BASES_PER_SAMPLE / (shards * shards) as f64) as usize;
    let each = each.clamp(*SAMPLES_PER_SHARD.start(), *SAMPLES_PER_SHARD.end());
    let samples = if shard == Shard::WHOLE { 0 } else { each * shards };
    let skeleton = Wanderer::<T>::new(search)?.skeleton(samples, control)?;
    let mark = |basis: &Basis<T>| search.fingerprint(basis);
    Jobs::by_skeleton(&SearchTree(search, PhantomData), (&skeleton, mark), bases, shard, control)
}

/// The sums of each thread over some jobs.
fn sum<T: Int>(
    jobs: &mut Jobs,
    search: &Search,
    task: &Task,
    control: &Control,
) -> Result<Vec<Tally>, Halt> {
    let new_worker = || Worker::<T>::new(search, task, control);
    let visit = |worker: &mut Worker<'_, T>, basis, children: &mut Vec<Basis<T>>| {
        control.instructions.run_on::<T, _>(
            #[inline(always)]
            || worker.visit(basis, children),
        )
    };
    let tree = SearchTree(search, PhantomData);
    let workers = jobs.advance(&tree, "bases", new_worker, visit, control)?;
    Ok(workers.into_iter().map(Worker::finish).collect())
}
