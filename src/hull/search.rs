//! Extreme rays by adjacency decomposition (Christof and Reinelt; Bremner, Dutour Sikirić and
//! Schürmann).
//!
//! The rays form a connected graph, so it is enough to find the neighbours of one ray in each orbit.
//! They are the rays of a smaller cone, on which the ray's stabiliser acts in turn.

use std::cell::Cell;

use super::bank::{Bank, Orbits};
use super::description::Description;
use super::inner::{self, Programs};
use super::known::{Known, Met};
use super::tableau::Tableau;
use crate::Control;
use crate::control::{Pause, Slot, Threshold};
use crate::exact::{Halt, Int, Integer, Matrix, Table};
use crate::group::{Group, SetAction};
use crate::store::{Input, Stored};

/// With fewer symmetries adjacency decomposition does not pay.
const SMALLEST_USEFUL_GROUP: Threshold<u32> = Threshold::new("adjacency decomposition", 8, 2);
/// The most orbits that are explored side by side.
const BATCH: Threshold<usize> = Threshold::new("batches of orbits", 256, 2);
/// A ray is hard if the double description at it takes this many times the work of finding its
/// stabiliser. That is less for a stabiliser above a large order, which saves more.
const HARD: Threshold<f64> = Threshold::new("a hard ray", 6.0, 0.0);
const LARGE_ORDER: f64 = 300.0;
/// Without a stabiliser, it may take so many nanoseconds before the race hears of it.
const LONG: Threshold<f64> = Threshold::new("a long description", 5e7, 2e3);
/// The most directions that one task follows.
const CHUNK: usize = 512;
/// The inner cone gets this many times the work so far.
const INNER_SHARE: f64 = 2.0;
/// It is tried if there are more forms at each unexplored ray than this many times those rays.
const INNER_FORMS: Threshold<f64> = Threshold::new("the inner cone", 1.0, 0.7);

pub(super) fn is_useful(order: &Integer) -> bool {
    SMALLEST_USEFUL_GROUP.is_reached_by(order.saturate().try_into().unwrap_or(u32::MAX))
}

/// The nanoseconds of finding a stabiliser among so many forms, and of setting it to work.
fn stabiliser_work(forms: usize) -> f64 {
    1e5 + 60.0 * (forms as f64).powi(2)
}

/// What the searches at all depths share.
struct Course<'a, 'b> {
    bank: Bank<'a>,
    pause: &'a mut Pause<'b, Halt>,
    /// How many rays of the whole cone are known.
    known: &'a Cell<f64>,
    control: &'a Control,
}

/// The search in one cone: the whole one, or that at a face.
struct Search<'a, T> {
    known: Known<'a, T>,
    group: &'a Group,
    /// The number of each form in the whole cone.
    names: &'a [usize],
    is_explored: Vec<bool>,
    programs: Programs,
    /// The work when the search began, and the budget on which the inner cone last failed.
    began: f64,
    failed: f64,
}

/// What one try at the neighbours of a ray comes to.
enum Tried<T> {
    Done(Vec<Met<T>>),
    Hard(Tableau<T>, Box<Description>),
}

/// The rays of a cone that spans its space, up to a group that permutes its forms.
pub(super) fn orbits<T: Int>(
    (tableau, group): (&Tableau<T>, &Group),
    slot: &Slot<'_>,
    (pause, known): (&mut Pause<'_, Halt>, &Cell<f64>),
    control: &Control,
) -> Result<Orbits, Halt> {
    let (action, names) = (SetAction::new(group, control)?, Vec::from_iter(0..tableau.forms));
    let mut course = Course { bank: Bank::new(group, &action), pause, known, control };
    Search::new(tableau, (group, &action), &names, control)?.run(slot, &mut course)
}

impl<'a, T: Int> Search<'a, T> {
    fn new(
        tableau: &'a Tableau<T>,
        (group, action): (&'a Group, &'a SetAction<'a>),
        names: &'a [usize],
        control: &Control,
    ) -> Result<Self, Halt> {
        let (known, began) = (Known::new(tableau, action, group.order()), control.spent());
        let programs =
            Programs::new(&tableau.rows(0..tableau.forms).widen(), &tableau.first, control)?;
        Ok(Self { known, group, names, is_explored: Vec::new(), programs, began, failed: 0.0 })
    }

    fn orbits_that(&self, are_explored: bool) -> Vec<usize> {
        let is_explored = |orbit: usize| self.is_explored.get(orbit) == Some(&true);
        (0..self.known.sizes.len()).filter(|&orbit| is_explored(orbit) == are_explored).collect()
    }

    fn count(&self, orbits: &[usize]) -> Integer {
        orbits.iter().map(|&orbit| self.known.sizes[orbit].clone()).sum()
    }

    fn run(mut self, slot: &Slot<'_>, course: &mut Course<'_, '_>) -> Result<Orbits, Halt> {
        let (control, forms) = (course.control, self.known.tableau.forms);
        if let Some((explored, pending)) = slot.recall::<(Table, Table)>()? {
            self.known.add_rays(&explored, control)?;
            self.is_explored = vec![true; self.known.sizes.len()];
            self.known.add_rays(&pending, control)?;
        } else {
            let ray = self.programs.ray(|_| Integer::ONE, control)?.expect("the cone is not 0");
            self.known.add_rays(&Matrix::from_rows(forms, [ray]).into(), control)?;
        }
        let (mut pending, mut seen) = (self.orbits_that(false), self.known.sizes.len());
        loop {
            let outcome = (course.pause)().and_then(|()| self.step(&mut pending, course));
            pending.extend(seen..self.known.sizes.len());
            if self.names.len() == course.bank.forms() {
                let new = self.known.sizes[seen..].iter().map(Integer::approximate);
                course.known.set(course.known.get() + new.sum::<f64>());
            }
            seen = self.known.sizes.len();
            let values = |are_explored| self.known.values(&self.orbits_that(are_explored));
            let state = || (values(true), values(false)).to_bytes();
            if slot.after(outcome, state)? {
                slot.keep(state)?;
                let (group, values) =
                    (self.group.clone(), self.known.values(&Vec::from_iter(0..seen)));
                return Ok(Orbits { group, values, sizes: self.known.sizes });
            }
        }
    }

    /// Explores some of the easiest orbits, and tells whether all rays are known.
    fn step(
        &mut self,
        pending: &mut Vec<usize>,
        course: &mut Course<'_, '_>,
    ) -> Result<bool, Halt> {
        let (control, dimension) = (course.control, self.known.tableau.dimension());
        let (found, incidences) = (self.known.sizes.len(), &self.known.incidences);
        if self.names.len() == course.bank.forms() {
            control.report("orbits", (found - pending.len()) as u64, found as u64)?;
        }
        // The graph of a polytope of dimension k stays connected without any k - 1 of its vertices
        // (Balinski), so that many may be left unexplored: the hardest ones.
        let is_few = || self.count(pending) + Integer::from(2) <= dimension.max(2).into();
        if pending.len() < found && pending.len() <= dimension && is_few() {
            return Ok(true);
        }
        pending.sort_by_key(|&orbit| std::cmp::Reverse(incidences[orbit]));
        let easiest = pending.chunk_by(|&a, &b| incidences[a] == incidences[b]).next_back();
        let count = easiest.map_or(0, <[usize]>::len).min(BATCH.get());
        let batch = pending.split_off(pending.len() - count);
        let tries =
            control.map_chunks(count, 1, |range| self.try_at(batch[range.start], control))?;
        let mut hard = Vec::new();
        for (orbit, tried) in batch.into_iter().zip(tries) {
            match tried {
                Tried::Done(met) => self.finish(orbit, &met, control)?,
                Tried::Hard(at, description) => hard.push((orbit, at, *description)),
            }
        }
        if !hard.is_empty() && found == self.known.sizes.len() && self.try_inner_cone(control)? {
            pending.extend(hard.iter().map(|(orbit, ..)| orbit));
            return Ok(found == self.known.sizes.len());
        }
        for (orbit, at, description) in hard {
            let directions = self.hard_directions(orbit, (&at, description), course)?;
            self.finish(orbit, &self.follow(orbit, &at, &directions, control)?, control)?;
        }
        Ok(false)
    }

    fn finish(&mut self, orbit: usize, met: &[Met<T>], control: &Control) -> Result<(), Halt> {
        met.iter().try_for_each(|met| self.known.add(met, control))?;
        self.is_explored.resize(self.known.sizes.len(), false);
        self.is_explored[orbit] = true;
        Ok(())
    }

    fn stabiliser_order(&self, orbit: usize) -> Integer {
        self.group.order().over(&self.known.sizes[orbit])
    }

    fn try_at(&self, orbit: usize, control: &Control) -> Result<Tried<T>, Halt> {
        let (tableau, tight) = (self.known.tableau, self.known.tight(orbit));
        control.spend((500 + tableau.edges.entries().len() * tableau.dimension() / 16) as f64)?;
        let at = control.instructions.run_on::<T, _>(
            #[inline(always)]
            || tableau.modulo_ray(&tight),
        )?;
        if tight.len() == at.dimension() {
            let edges = Matrix::identity(at.dimension());
            return Ok(Tried::Done(vec![self.known.neighbours(orbit, (&at, &edges), control)?]));
        }
        let (mut description, order) = (at.description(&tight), self.stabiliser_order(orbit));
        let share = HARD.get() * (LARGE_ORDER / order.approximate()).clamp(0.1, 1.0);
        let limit =
            if is_useful(&order) { share * stabiliser_work(tableau.forms) } else { LONG.get() };
        if !description.run_until(limit, control)? {
            return Ok(Tried::Hard(at, Box::new(description)));
        }
        self.follow(orbit, &at, &description.rays(), control).map(Tried::Done)
    }

    fn follow(
        &self,
        orbit: usize,
        at: &Tableau<T>,
        directions: &Table,
        control: &Control,
    ) -> Result<Vec<Met<T>>, Halt> {
        control.map_chunks(directions.height(), CHUNK, |range| {
            self.known.neighbours(orbit, (at, &directions.convert_rows(range)?), control)
        })
    }

    /// Directions from a hard ray to at least one of its neighbours in each orbit of its stabiliser.
    fn hard_directions(
        &self,
        orbit: usize,
        (at, mut description): (&Tableau<T>, Description),
        course: &mut Course<'_, '_>,
    ) -> Result<Table, Halt> {
        let (control, tight) = (course.control, self.known.tight(orbit));
        let face = Vec::from_iter(tight.iter().map(|&form| self.names[form]));
        if let Some(values) = course.bank.withdraw(&face, control)? {
            return at.coefficients(&values, &tight, control);
        }
        if !is_useful(&self.stabiliser_order(orbit)) || at.dimension() < 3 {
            while !description.is_done() {
                (course.pause)()?;
                description.step(control)?;
            }
            return Ok(description.rays());
        }
        drop(description);
        let (began, forms) = (control.spent(), self.known.tableau.forms);
        control.spend(stabiliser_work(forms))?;
        let is_tight = Vec::from_iter(self.known.rays[orbit][..forms].iter().map(T::is_zero));
        let group = self.group.stabiliser(&is_tight, control)?.on_points(&tight, control)?;
        let (cone, action) = (at.restricted(&tight), SetAction::new(&group, control)?);
        let input = || (group.generators().key("group"), cone.key("cone"));
        let slot = control.slot_unless_on_budget(|| input().key("rays at a face"));
        let rays = Search::new(&cone, (&group, &action), &face, control)?.run(&slot, course)?;
        slot.clear();
        course.bank.deposit((&face, &rays), control.spent() - began, control)?;
        at.coefficients(&rays.values, &tight, control)
    }

    /// Adds the rays beyond the inner cone, and tells whether it could find them.
    fn try_inner_cone(&mut self, control: &Control) -> Result<bool, Halt> {
        let (tableau, unexplored) = (self.known.tableau, self.orbits_that(false));
        let fewest = unexplored.iter().map(|&orbit| self.known.incidences[orbit]).min();
        let work = control.spent() - self.began + stabiliser_work(tableau.forms);
        let budget = INNER_SHARE * work;
        let forms_for_each = fewest.unwrap_or(0) as f64 / self.count(&unexplored).approximate();
        if budget < 8.0 * self.failed || !INNER_FORMS.is_exceeded_by(forms_for_each) {
            return Ok(false);
        }
        let rays = Orbits::expand((self.group, &self.known.values(&unexplored)), Ok, control)?;
        let rays =
            (&Table::stacked(tableau.forms, rays), unexplored.len() < self.known.sizes.len());
        let beyond = |control: &Control| {
            let mut programs = self.programs.clone();
            inner::rays_beyond(rays, (&tableau.first, &mut programs), self.group, control)
        };
        let Some(rays) = control.within(budget, beyond)? else {
            self.failed = budget;
            return Ok(false);
        };
        self.known.add_rays(&rays.into(), control).map(|()| true)
    }
}
