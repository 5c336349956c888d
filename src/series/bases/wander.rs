//! Random walks over the bases. The graph of a simple polytope is regular, so a long walk is equally
//! likely to end at each of them.

use super::search::{Basis, Search};
use crate::Control;
use crate::control::Skeleton;
use crate::exact::{Halt, Int, Random};

pub(super) struct Wanderer<'a, T> {
    search: &'a Search,
    pub basis: Basis<T>,
    next: Basis<T>,
    /// The columns that may enter. The others hold the walk in a face.
    free: Vec<usize>,
    random: Random,
}

impl<'a, T: Int> Wanderer<'a, T> {
    pub fn new(search: &'a Search) -> Result<Self, Halt> {
        let (basis, free) = (search.root()?, (0..search.dimension).collect());
        Ok(Self { search, basis, next: Basis::default(), free, random: Random::new(0) })
    }

    pub fn walk(&mut self, steps: usize) -> Result<(), Halt> {
        for _ in 0..if self.free.is_empty() { 0 } else { steps } {
            let column = self.free[self.random.below(self.free.len())];
            self.search.follow_edge(&self.basis, column, &mut self.next)?;
            std::mem::swap(&mut self.basis, &mut self.next);
        }
        Ok(())
    }

    /// About how many bases there are, or more than `enough`. The walk measures which share of a
    /// face's vertices lie on one facet, and goes on in that facet, down to a single vertex.
    pub fn estimate(mut self, effort: usize, enough: f64, control: &Control) -> Result<f64, Halt> {
        let (mut bases, mut visits) = (1.0, vec![0_usize; self.search.coordinates()]);
        while bases <= enough && !self.free.is_empty() {
            control.check()?;
            // The last face's visits pick a large facet, and do not bias this face's measure of it.
            let tight = self.free.iter().map(|&column| self.basis.coordinate(column));
            let facet = tight.max_by_key(|&x| visits[x]).expect("a column is free");
            let (mut inside, steps) = (self.basis.clone(), effort * self.free.len());
            visits.fill(0);
            self.walk(2 * self.free.len())?;
            for _ in 0..steps {
                self.walk(1)?;
                let before = visits[facet];
                self.free.iter().for_each(|&column| visits[self.basis.coordinate(column)] += 1);
                if visits[facet] > before && before.is_power_of_two() {
                    inside.clone_from(&self.basis);
                }
            }
            bases *= (steps + 1) as f64 / (visits[facet] + 1) as f64;
            self.free.retain(|&column| inside.coordinate(column) != facet);
            self.basis = inside;
        }
        Ok(bases)
    }

    /// The ways up from some random bases, which are marked by their fingerprints.
    pub fn skeleton(mut self, samples: usize, control: &Control) -> Result<Skeleton, Halt> {
        let (search, mut skeleton, mut climber) = (self.search, Skeleton::new(), Basis::default());
        for _ in 0..samples {
            control.check()?;
            self.walk(1 + search.dimension / 2)?;
            climber.clone_from(&self.basis);
            skeleton.grow(std::iter::from_fn(|| {
                let (column, mark) = (search.way_up(&climber)?, search.fingerprint(&climber));
                let step = search.follow_edge(&climber, column, &mut self.next);
                std::mem::swap(&mut climber, &mut self.next);
                Some(step.map(|()| mark))
            }))?;
        }
        Ok(skeleton)
    }
}
