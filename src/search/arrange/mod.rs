//! Exhaustive search for figures whose entries come from a limited stock of numbers.
//!
//! The equations leave a few cells free, and each of the others is forced as soon as enough free
//! ones are filled. A symmetry moves every figure with distinct entries, so the search meets one
//! figure of each orbit, and a count is a multiple of the group's order.

mod backtrack;
mod layout;
mod plan;
mod sieve;
mod tune;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use backtrack::{Backtrack, State};
pub(super) use layout::{Layout, Stock};
use plan::Plan;
use sieve::Sieve;

use crate::cone::points::Step;
use crate::exact::Integer;
use crate::group::Group;
use crate::{Control, Error};

/// Nodes between two checks of the control.
const BATCH: u64 = 1 << 16;
/// A count is split into at least this many subtrees, if it takes at least so many nanoseconds.
const SUBTREES: f64 = 256.0;
const SPLIT_TIME: f64 = 2e6;
/// The most nanoseconds that go into the order of the cells, for a count and for a first figure.
const COUNT_TUNING: f64 = 1.2e10;
const FIRST_TUNING: f64 = 2e8;

/// A depth-first search through the tree of a plan.
trait Engine: Send + Sync {
    /// Starts again, below one node.
    fn restart(&mut self, depth: usize, state: State);
    /// Goes to the next leaf, taking the nodes that it meets from `work`.
    fn advance(&mut self, work: &mut u64) -> Step;
    /// The y that led from the root to the leaf just found.
    fn path(&self) -> Vec<i64>;
    /// Passes over leaves that are at hand, and returns their number with the one just found.
    fn skip_leaves(&mut self) -> u64;
}

/// How to search.
#[derive(Clone, Copy)]
pub(super) struct Route<'a> {
    /// Symmetries of the problem. They must be trivial unless the entries are distinct.
    pub group: &'a Group,
    /// Whether the sieve may be used where it fits.
    pub sieve: bool,
    /// Varies the order of the cells.
    pub seed: u64,
}

fn engine(plan: &Arc<Plan>, route: Route, control: &Control) -> Box<dyn Engine> {
    if route.sieve && plan.fits_sieve() {
        Box::new(Sieve::new(plan.clone(), control.instructions))
    } else {
        Box::new(Backtrack::new(plan.clone()))
    }
}

impl Layout {
    /// The number of figures. `None` if machine words are too narrow for the search.
    pub fn count(&self, route: Route, control: &Control) -> Result<Option<Integer>, Error> {
        let mut total = Integer::ZERO;
        for (part, weight) in self.halves(route.group) {
            let Some((plan, estimate)) = tune::best(&part, route, COUNT_TUNING, control)? else {
                return Ok(None);
            };
            let wide = estimate.nodes.iter().position(|&nodes| nodes >= SUBTREES);
            let depth = wide.filter(|_| estimate.time > SPLIT_TIME).unwrap_or(0);
            let subtrees = estimate.nodes[depth] as u64;
            total += &(leaves(Arc::new(plan), route, (depth, subtrees), control)? * &weight.into());
        }
        Ok(Some(total * route.group.order()))
    }

    /// One figure of each orbit. `None` if machine words are too narrow for the search.
    pub fn search(&self, route: Route, control: &Control) -> Result<Option<Search>, Error> {
        let Some((plan, _)) = tune::best(self, route, FIRST_TUNING, control)? else {
            return Ok(None);
        };
        let plan = Arc::new(plan);
        let mut engine = engine(&plan, route, control);
        plan.root.iter().for_each(|root| engine.restart(0, root.clone()));
        Ok(Some(Search { plan, engine }))
    }
}

/// Counts on all threads, which share out the subtrees at one depth.
fn leaves(
    plan: Arc<Plan>,
    route: Route,
    (split, subtrees): (usize, u64),
    control: &Control,
) -> Result<Integer, Error> {
    let Some(root) = plan.root.clone() else { return Ok(Integer::ZERO) };
    let done = AtomicU64::new(0);
    let new_worker = || (engine(&plan, route, control), plan.stock.supply.clone(), 0_u128);
    let workers = control.walk_tree(("subtrees", subtrees), (0, root), new_worker, {
        |(engine, supply, found), (depth, state): (usize, State), stack| {
            if depth < split {
                let options = plan.options(depth, &state, supply, true).values;
                stack
                    .extend(options.into_iter().map(|y| (depth + 1, plan.child(depth, &state, y))));
                return Ok::<(), Error>(());
            }
            engine.restart(depth, state);
            let mut work = BATCH;
            loop {
                match engine.advance(&mut work) {
                    Step::Found => *found += u128::from(engine.skip_leaves()),
                    Step::Paused => {
                        control.check()?;
                        work = BATCH;
                    }
                    Step::Finished => {
                        return control.report("subtrees", done.fetch_add(1, Relaxed), subtrees);
                    }
                }
            }
        }
    })?;
    Ok(workers.iter().map(|(_, _, found)| Integer::from(*found)).sum())
}

/// A search that can pause.
pub(super) struct Search {
    plan: Arc<Plan>,
    engine: Box<dyn Engine>,
}

impl Search {
    /// Goes to the next figure, unless that takes more than `work`, which is used up.
    pub fn advance(&mut self, work: &mut u64) -> Step {
        self.engine.advance(work)
    }

    /// The entries of the figure just found.
    pub fn entries(&self) -> Vec<Integer> {
        self.plan.entries(&self.engine.path())
    }
}
