//! The choice of a method. The sum over bases and a triangulation can tell their time beforehand.
//! A descent cannot, so it gets a share of theirs.

use super::descent::Descent;
use super::measure::Volume;
use super::routes::Routes;
use super::routes::VolumeMethod::{self, Averaging, Bases, Triangulation};
use super::share::{Share, Summand};
use super::triangulation;
use crate::cone::Generated;
use crate::exact::Rational;
use crate::method::{Choice, Method, VERIFY_TIME, about};
use crate::{Control, Error, Options, Shard, series};

/// Below so many nanoseconds, looking for a better method costs more than it could save.
const QUICK_TRIANGULATION: f64 = 1.5e6;
const QUICK_SUM: f64 = 5e5;
/// The same where there is no sign of a better one: few facets, or vertices without symmetry.
const QUICK_WITHOUT_SIGN: f64 = 2e8;
/// The sample of a triangulation is often this much too low.
const CAUTION: f64 = 3.0;
/// With many facets for its dimension, a polytope's vertices get this time and this share. Its
/// bases may be far more than a small sample shows.
const FEW_VERTICES: f64 = 1e6;
const MANY_FACETS_SHARE: f64 = 0.25;
/// With fewer bases for each vertex the polytope is nearly simple, and nothing beats their sum.
const DEGENERATE: f64 = 4.0;
/// The share of the best estimate that goes into a trial, for each symmetry, and the most.
const SHARE: f64 = 0.04;
const SYMMETRIC_SHARE: f64 = 2.0;
/// The first trial of a descent, where the bases may be few.
const SHORT_TRIAL: f64 = 2e7;
/// Past this budget a trial is as good as the run, and saves all its states.
const ENDLESS: f64 = 1e13;

/// With more facets, a polytope that is given by its vertices is not verified by its bases.
const FEW_FACETS: usize = 200;

/// The method to take, or the answer that a trial of the descent came to.
enum Plan {
    Take(Choice<VolumeMethod>),
    Descended(Rational),
}

/// The quickest method that can tell its time.
struct Best {
    choice: Choice<VolumeMethod>,
    time: f64,
}

impl Best {
    fn or(self, other: Self) -> Self {
        if other.time < self.time { other } else { self }
    }
}

impl Routes<'_> {
    /// `unit` is the [`Volume::unit`].
    pub fn volume(
        &self,
        unit: &Volume,
        options: &Options,
        control: &Control,
    ) -> Result<Volume, Error> {
        let (first, summand) = self.summand(Shard::WHOLE, options, control)?;
        let found = control.found_by(first.name(), summand.total(control)?);
        if options.verify {
            self.verify(first, &found, control)?;
        }
        Ok(unit.times(&found))
    }

    pub fn share(
        &self,
        unit: Volume,
        shard: Shard,
        options: &Options,
        control: &Control,
    ) -> Result<Share, Error> {
        Ok(Share { unit, summand: self.summand(shard, options, control)?.1 })
    }

    fn summand(
        &self,
        shard: Shard,
        options: &Options,
        control: &Control,
    ) -> Result<(VolumeMethod, Summand), Error> {
        let plan = match options.method.as_deref() {
            Some(name) => Plan::Take(Choice::new(VolumeMethod::named(name)?, "it was asked for")),
            None if self.generators.is_some() => self.plan_by_generators(shard, control)?,
            None => self.plan_by_constraints(shard, control)?,
        };
        match plan {
            Plan::Take(Choice { method, why }) => {
                control.tell(format_args!("measuring by `{}`: {why}", method.name()));
                let name = format_args!("`{}`", method.name());
                Ok((method, control.phase(name, || self.by(method, shard, control))?))
            }
            Plan::Descended(whole) => {
                control.tell("measured by `descent`, within its share of the others' time");
                let own = if shard.owns(0) { whole } else { Rational::ZERO };
                Ok((VolumeMethod::Descent, Summand::Exact(String::new(), own)))
            }
        }
    }

    fn by_bases(&self, control: &Control) -> Result<Best, Error> {
        if series::can_average((self.cone)(control)?, control)? {
            let why = "the equations are those of the rows and columns of a square";
            return Ok(Best { choice: Choice::new(Averaging, why), time: 0.0 });
        }
        let bases = self.bases(control)?;
        let why = format!("there are {} feasible bases", about(bases.estimated_bases()));
        Ok(Best { choice: Choice::new(Bases, why), time: bases.estimated_time() })
    }

    fn by_simplices(&self, control: &Control) -> Result<Best, Error> {
        let estimate = self.simplices(control)?;
        let why = format!("it has {} simplicial cones", about(estimate.simplices));
        Ok(Best { choice: Choice::new(Triangulation, why), time: CAUTION * estimate.time })
    }

    /// All shards make the same trials, so each has that much less time, and none saves a state.
    fn trial(&self, budget: f64, shard: Shard, control: &Control) -> Result<Option<Plan>, Error> {
        let descend = |control: &Control| {
            let descent = Descent::new(self.vertices(control)?, Shard::WHOLE);
            if shard == Shard::WHOLE { descent } else { descent.unsaved() }.run(control)
        };
        let found =
            control.phase("`descent`", || control.within(allowed(budget, shard), descend))?;
        Ok(found.map(Plan::Descended))
    }

    fn plan_by_constraints(&self, shard: Shard, control: &Control) -> Result<Plan, Error> {
        let (mut best, cone) = (self.by_bases(control)?, (self.cone)(control)?);
        let (quick, share) = match cone.coordinates() >= 2 * cone.dimension() {
            true => (QUICK_SUM, MANY_FACETS_SHARE),
            false => (2.0 * QUICK_WITHOUT_SIGN, SHARE / 2.0),
        };
        if best.time < quick {
            return Ok(Plan::Take(best.choice));
        }
        let (budget, bases) =
            (allowed(FEW_VERTICES + share * best.time, shard), self.bases(control)?);
        let few_vertices = |control: &Control| {
            let count = cone.rays(control)?.height() as f64;
            (DEGENERATE * count < bases.estimated_bases())
                .then(|| self.vertices(control))
                .transpose()
        };
        let Some(vertices) = control.within(budget, few_vertices)?.flatten() else {
            return Ok(Plan::Take(best.choice));
        };
        if triangulation::sample_work(vertices) < budget {
            best = best.or(self.by_simplices(control)?);
        }
        self.after_trial(best, share, shard, control)
    }

    fn plan_by_generators(&self, shard: Shard, control: &Control) -> Result<Plan, Error> {
        let (mut best, vertices) = (self.by_simplices(control)?, self.vertices(control)?);
        if best.time < QUICK_TRIANGULATION {
            return Ok(Plan::Take(best.choice));
        }
        let order = vertices.symmetries(control)?.map_or(1.0, |group| group.order().approximate());
        if order == 1.0 && best.time < QUICK_WITHOUT_SIGN {
            return Ok(Plan::Take(best.choice));
        }
        let share = (SHARE * order).min(SYMMETRIC_SHARE);
        let facets = |control: &Control| vertices.cone().facets(control);
        let Some(facets) = control.within(allowed(share * best.time, shard), facets)? else {
            return Ok(Plan::Take(best.choice));
        };
        if facets.count() <= vertices.degrees.len().into() {
            if let Some(plan) = self.trial(SHORT_TRIAL.min(share * best.time), shard, control)? {
                return Ok(plan);
            }
            best = best.or(self.by_bases(control)?);
        }
        self.after_trial(best, share, shard, control)
    }

    /// The facets and the vertices are known.
    fn after_trial(
        &self,
        best: Best,
        share: f64,
        shard: Shard,
        control: &Control,
    ) -> Result<Plan, Error> {
        if best.time < QUICK_TRIANGULATION {
            return Ok(Plan::Take(best.choice));
        }
        if best.time > ENDLESS && best.choice.method == Triangulation {
            let why = "no triangulation and no sum over the bases is within reach";
            return Ok(Plan::Take(Choice::new(VolumeMethod::Descent, why)));
        }
        Ok(self.trial(share * best.time, shard, control)?.unwrap_or(Plan::Take(best.choice)))
    }

    /// By another method if one is within reach, and otherwise by the same in another way.
    fn verify(
        &self,
        first: VolumeMethod,
        found: &Rational,
        control: &Control,
    ) -> Result<(), Error> {
        let by = |method: VolumeMethod, budget: f64| {
            let agrees = |control: &Control| {
                Ok(self.by(method, Shard::WHOLE, control)?.total(control)? == *found)
            };
            Ok::<_, Error>(
                method != first && control.verify_within(budget, method.route(), agrees)?,
            )
        };
        // Only the sum over bases tells its time well enough for the whole allowance.
        let limit = VERIFY_TIME / 20.0;
        let few_facets = |generators: &Generated| {
            let facets = control.within(limit, |control| generators.facets(control))?;
            Ok::<_, Error>(facets.is_some_and(|facets| facets.count() <= FEW_FACETS.into()))
        };
        let mut others = Vec::new();
        if self.generators.map_or(Ok(true), few_facets)? {
            others.push((Bases, self.bases(control)?.estimated_time()));
            others.extend(
                series::can_average((self.cone)(control)?, control)?.then_some((Averaging, 0.0)),
            );
        }
        others.retain(|&(method, time)| method != first && time < VERIFY_TIME);
        let has_vertices =
            others.is_empty() && control.within(limit, |control| self.vertices(control))?.is_some();
        if has_vertices
            && first != Triangulation
            && triangulation::sample_work(self.vertices(control)?) < limit
        {
            let time = self.by_simplices(control)?.time;
            others.extend((time < limit).then_some((Triangulation, time)));
        }
        let quickest = others
            .into_iter()
            .filter(|other| other.1 < VERIFY_TIME)
            .min_by(|a, b| a.1.total_cmp(&b.1));
        if quickest.map_or(Ok(false), |(method, _)| by(method, 2.0 * VERIFY_TIME))?
            || has_vertices && by(VolumeMethod::Descent, limit)?
        {
            return Ok(());
        }
        control.verify(Self::other_way(first), |control| Ok(self.again(first, control)? == *found))
    }
}

/// A shard's budget for work that every shard repeats. For a whole run a huge one is no limit.
fn allowed(budget: f64, shard: Shard) -> f64 {
    match shard == Shard::WHOLE && budget > ENDLESS {
        true => f64::INFINITY,
        false => budget.min(ENDLESS) / shard.count() as f64,
    }
}
