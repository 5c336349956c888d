//! One pass over the bases of a shard, on all threads, from a checkpoint if there is one.

use std::marker::PhantomData;

use rustc_hash::FxHashMap;

use super::Bases;
use super::search::{Basis, Search};
use super::tally::Tally;
use super::wander::Wanderer;
use super::worker::{Task, Worker};
use crate::control::{Jobs, Shard, Tree};
use crate::exact::{Halt, Int, widen};
use crate::store::{Digest, digest, stored_fields};
use crate::{Control, Error};

/// Random bases for each shard, and for a checkpoint one for so many bases up to a limit, whose ways
/// to the root show the large subtrees.
const SAMPLES_PER_SHARD: usize = 6;
const BASES_PER_SAMPLE: f64 = 4000.0;
const MOST_SAMPLES: usize = 10_000;

/// With the result of [`Wanderer::traffic`], if the nodes are to be ranked.
struct SearchTree<'a, T>(&'a Search, FxHashMap<u64, u32>, PhantomData<T>);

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
        self.0.children(&basis, &mut Vec::new(), &mut children).map(|()| children)
    }

    fn rank(&self, basis: &Basis<T>) -> u64 {
        let traffic = self.1.get(&self.0.fingerprint(basis)).copied().unwrap_or(0);
        u64::from(traffic) << 16 | self.0.descents(basis) as u64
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
        let (search, start) = (Search::new(&self.polytope, seed), &self.polytope.dictionary);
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
                &shard
            )
        };
        let start = || {
            let nodes = self.survey.bases;
            let own = nodes / shard.count() as f64;
            let for_size = ((own / BASES_PER_SAMPLE) as usize + 4).min(MOST_SAMPLES);
            let samples = match shard.count() {
                1 if !control.has_checkpoint() => 0,
                shards => for_size.max(SAMPLES_PER_SHARD * shards),
            };
            let jobs = widen!(T in i64 => Wanderer::<T>::new(&search).and_then(|wanderer| {
                let tree = SearchTree::<T>(&search, wanderer.traffic(samples, control)?, PhantomData);
                Jobs::new(&tree, nodes, shard, control)
            }))?;
            Ok(State { primes: task.primes.clone(), jobs, tally: None })
        };
        let advance = |state: &mut State, count: usize| {
            let task = Task { primes: state.primes.clone(), ..task.clone() };
            let jobs = &mut state.jobs;
            for tally in widen!(T in i64, i128 => sum::<T>((jobs, count), &search, &task, control))?
            {
                match &mut state.tally {
                    Some(total) => total.add(tally),
                    none => *none = Some(tally),
                }
            }
            Ok(!state.jobs.is_empty())
        };
        let State { primes, jobs, tally } = control.slot(key).run(start, advance)?;
        let smallest_prime = primes.last().copied().unwrap_or(0);
        Ok(Walked { tally: tally.unwrap_or_default(), smallest_prime, deal: jobs.deal })
    }
}

/// The sums of each thread over some jobs.
fn sum<T: Int>(
    (jobs, count): (&mut Jobs, usize),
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
    let tree = SearchTree(search, FxHashMap::default(), PhantomData);
    let workers = jobs.advance((&tree, count), "bases", new_worker, visit, control)?;
    Ok(workers.into_iter().map(Worker::finish).collect())
}
