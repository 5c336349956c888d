//! The size of a placing triangulation, from a sample.
//!
//! Simplices with the same latest vertex have subtrees of like size, so a few stand for all of them
//! (Chen's stratified form of Knuth's estimator). It is right in the mean, but mostly too low.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::tableau::exchange_work;
use super::{Placement, Tableau};
use crate::exact::{Halt, Int, Integer, Random, widen};
use crate::{Control, Error};

/// The simplices that are sampled for each latest vertex, and the pieces.
const BEAM: usize = 6;
const PIECES: usize = 12;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Estimate {
    pub simplices: f64,
    /// The sum of the determinants.
    pub points: f64,
    /// Nanoseconds on one core, with what the visitor does.
    pub time: f64,
}

/// The nanoseconds of finding the first simplex of a piece.
pub(super) fn start_work(dimension: usize, generators: usize) -> f64 {
    (3000 + dimension.pow(3) + 30 * dimension * generators) as f64
}

/// A guess of the relative size of a subtree.
fn promise<T: Int>(simplex: &Tableau<T>) -> f64 {
    1.6_f64.powi(simplex.exits().count().min(40) as i32)
}

/// At most `count` of the items, with new weights that keep every weighted sum in the mean. The chance
/// of each goes with its weight times its `size`.
fn resampled<A>(
    items: Vec<(f64, A)>,
    count: usize,
    size: impl Fn(&A) -> f64,
    random: &mut Random,
) -> Vec<(f64, A)> {
    if items.len() <= count {
        return items;
    }
    let share = items.iter().map(|(weight, item)| weight * size(item)).sum::<f64>() / count as f64;
    let mut reached = random.below(1024) as f64 / 1024.0;
    let chosen = |(weight, item): (f64, A)| {
        let chance = (weight * size(&item) / share).min(1.0);
        reached += chance;
        let is_hit = reached >= 1.0;
        reached -= f64::from(is_hit);
        is_hit.then_some((weight / chance, item))
    };
    items.into_iter().filter_map(chosen).collect()
}

impl Placement<'_> {
    /// A visitor takes `work(D)` nanoseconds for a determinant D. The sampling ends once the time is
    /// over `enough`.
    pub fn estimate(
        &self,
        work: &dyn Fn(f64) -> f64,
        enough: f64,
        control: &Control,
    ) -> Result<Estimate, Error> {
        let (mut total, mut random) = (Estimate::default(), Random::new(0));
        let size = |&piece: &usize| {
            ((self.pieces[piece].generators.len() + 1 - self.cone.dimension()) as f64).powi(3)
        };
        let pieces = (0..self.pieces.len()).map(|piece| (1.0, piece)).collect();
        let beam = if self.pieces.len() == 1 { BEAM } else { BEAM / 2 };
        for (weight, piece) in resampled(pieces, PIECES, size, &mut random) {
            let start = (piece, weight, beam);
            total = widen!(T in i64 => self.sample::<T>(start, total, (work, enough), control))?;
        }
        Ok(total)
    }

    fn sample<T: Int>(
        &self,
        (piece, weight, beam): (usize, f64, usize),
        mut total: Estimate,
        (work, enough): (&dyn Fn(f64) -> f64, f64),
        control: &Control,
    ) -> Result<Estimate, Halt> {
        let (dimension, count) = (self.cone.dimension(), self.pieces[piece].generators.len());
        total.time += weight * start_work(dimension, count);
        let (mut strata, mut random) = (BTreeMap::<usize, Vec<_>>::new(), Random::new(0));
        let mut level = vec![(weight, self.first_simplex::<T>(piece, control)?)];
        loop {
            control.check()?;
            for (weight, simplex) in level.drain(..) {
                let (determinant, simplex) = (simplex.determinant.widen(), Rc::new(simplex));
                total.simplices += weight;
                total.points += weight * determinant.approximate();
                let exchange = exchange_work(dimension, count - dimension) * slowness(&determinant);
                total.time += weight * (exchange + work(determinant.approximate()));
                for (vertex, rank) in simplex.exits() {
                    strata.entry(rank).or_default().push((weight, (simplex.clone(), vertex)));
                }
            }
            let Some((_, arrivals)) = strata.pop_first().filter(|_| total.time <= enough) else {
                return Ok(total);
            };
            let mut children = Vec::new();
            for (weight, (parent, vertex)) in resampled(
                arrivals,
                3 * beam,
                |(parent, _): &(Rc<Tableau<T>>, _)| promise(parent),
                &mut random,
            ) {
                let mut child = Tableau::default();
                control.instructions.run_on::<T, _>(
                    #[inline(always)]
                    || parent.exchange(vertex, &mut child),
                )?;
                children.push((weight, child));
            }
            level = resampled(children, beam, promise, &mut random);
        }
    }
}

/// How many times as long an exchange takes in the integers that such a determinant calls for.
fn slowness(determinant: &Integer) -> f64 {
    match determinant.bits() {
        ..10 => 1.0,
        10..46 => 2.0,
        46..100 => 12.0,
        _ => 300.0,
    }
}
