//! A large tree as a list of jobs, for shards and checkpoints.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::atomic::AtomicU64;

use super::tree::{Meter, Start};
use super::{Control, Shard};
use crate::exact::Halt;
use crate::store::{Digest, digest, stored_fields};

/// Every shard opens this many of the largest subtrees for each shard there is.
const OPENED_PER_SHARD: usize = 32;
/// With a checkpoint, one node in this many is opened, up to a limit.
const NODES_PER_OPENED: f64 = 500.0;
const MOST_OPENED: usize = 20_000;

/// A tree whose children always come in the same order.
pub(crate) trait Tree: Sync {
    type Node: Send;

    fn root(&self) -> Result<Self::Node, Halt>;
    fn children(&self, node: Self::Node) -> Result<Vec<Self::Node>, Halt>;
    /// It tends to grow with the size of the subtree.
    fn rank(&self, node: &Self::Node) -> u64;
}

#[derive(Clone, Debug)]
struct Job {
    /// The place of each child on the way down.
    path: Vec<u32>,
    /// The node without its subtree.
    is_alone: bool,
}
stored_fields!(Job { path, is_alone });

/// What is left of a walk.
pub(crate) struct Jobs {
    /// They are taken from the end.
    jobs: Vec<Job>,
    visited: u64,
    expected: u64,
    /// The digest of what was dealt out among the shards.
    pub deal: Digest,
}
stored_fields!(Jobs { jobs, visited, expected, deal });

/// Subtrees by falling rank, and then by depth and path.
type Frontier<N> = BTreeMap<(Reverse<u64>, usize, Vec<u32>), N>;

fn open_largest<T: Tree>(
    tree: &T,
    frontier: &mut Frontier<T::Node>,
    count: usize,
    control: &Control,
) -> Result<Vec<Job>, Halt> {
    let mut opened = Vec::new();
    while opened.len() < count
        && let Some(((_, depth, path), node)) = frontier.pop_first()
    {
        control.check()?;
        for (child, place) in tree.children(node)?.into_iter().zip(0..) {
            let key = (Reverse(tree.rank(&child)), depth + 1, [&path[..], &[place]].concat());
            frontier.insert(key, child);
        }
        opened.push(Job { path, is_alone: true });
    }
    Ok(opened)
}

impl Jobs {
    /// One shard's share of a tree of about `nodes` nodes.
    pub fn new<T: Tree>(
        tree: &T,
        nodes: f64,
        shard: Shard,
        control: &Control,
    ) -> Result<Self, Halt> {
        let mut frontier = Frontier::from([((Reverse(0), 0, Vec::new()), tree.root()?)]);
        let shared = if shard == Shard::WHOLE { 0 } else { OPENED_PER_SHARD * shard.count() };
        let mut jobs = open_largest(tree, &mut frontier, shared, control)?;
        let deal = digest!(&jobs, &Vec::from_iter(frontier.keys().map(|key| key.2.clone())));
        let mut turns = 0..;
        let mut is_own = || turns.next().is_some_and(|turn| shard.owns(turn));
        jobs.retain(|_| is_own());
        frontier.retain(|_, _| is_own());
        let expected = nodes / shard.count() as f64;
        if control.has_checkpoint() {
            let count = ((expected / NODES_PER_OPENED) as usize + 1).min(MOST_OPENED);
            jobs.extend(open_largest(tree, &mut frontier, count, control)?);
        }
        jobs.extend(frontier.into_keys().map(|(_, _, path)| Job { path, is_alone: false }));
        // Then each slice of the list is about as much work as the last.
        crate::exact::Random::new(0).shuffle(&mut jobs);
        Ok(Self { jobs, visited: 0, expected: expected as u64, deal })
    }

    pub fn is_empty(&self) -> bool {
        self.jobs.is_empty()
    }

    /// Does up to `count` jobs, as [`Control::walk_forest`] does, and strikes them off if it succeeds.
    pub fn advance<T: Tree, S: Send>(
        &mut self,
        (tree, count): (&T, usize),
        stage: &'static str,
        new_state: impl Fn() -> S + Sync,
        visit: impl Fn(&mut S, T::Node, &mut Vec<T::Node>) -> Result<(), Halt> + Sync,
        control: &Control,
    ) -> Result<Vec<S>, Halt> {
        let left = self.jobs.len().saturating_sub(count);
        let mut starts = Vec::new();
        for Job { path, is_alone } in &self.jobs[left..] {
            let step = |node, &place: &u32| {
                Ok::<_, Halt>(tree.children(node)?.swap_remove(place as usize))
            };
            starts.push(Start {
                node: path.iter().try_fold(tree.root()?, step)?,
                is_alone: *is_alone,
            });
        }
        let meter = Meter { stage, done: AtomicU64::new(self.visited), total: self.expected };
        let states = control.walk_forest(&meter, starts, new_state, visit)?;
        self.jobs.truncate(left);
        self.visited = meter.done.into_inner();
        Ok(states)
    }
}
