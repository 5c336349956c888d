//! The choice of a method, from estimates of each one's work.

use super::bases::Bases;
use super::{Series, SeriesMethod, ideal, triangulation};
use crate::cone::triangulation::Triangulation;
use crate::cone::{Cone, Polytope};
use crate::exact::Integer;
use crate::method::{Choice, Method, VERIFY_TIME, about};
use crate::{Control, Error, Options};

/// Below this many nanoseconds, looking for a better method costs more than it could save.
const QUICK: f64 = 1e6;
/// The share of the best time so far that may go into finding the rays for a triangulation.
const RAYS_SHARE: f64 = 0.03;
/// `--verify` also takes a method that needs this many times as long as the chosen one.
const VERIFY_FACTOR: f64 = 20.0;

/// A method, and a seed for its random choices.
#[derive(Clone, Copy)]
pub(super) struct Route(SeriesMethod, u64);

pub(super) struct Plan<'a> {
    cone: &'a Cone,
    bases: Bases,
    pub choice: Choice<SeriesMethod>,
    /// Estimated nanoseconds on one core.
    pub time: f64,
}

/// The time and the number of simplices of a triangulation, if it may take less than `limit`.
fn triangulation_time(
    cone: &Cone,
    limit: f64,
    rays_time: f64,
    control: &Control,
) -> Result<Option<(f64, f64)>, Error> {
    let per_point = 5.0 + cone.dimension() as f64;
    let size = Triangulation::survey(cone, limit, rays_time, control)?;
    let time = size.map(|size| (size.time + size.points * per_point, size.simplices));
    Ok(time.filter(|(time, _)| *time < limit))
}

impl<'a> Plan<'a> {
    /// For the count at one k, or for the series. The zero cone needs no plan.
    pub fn new(
        cone: &'a Cone,
        only: Option<&Integer>,
        options: &Options,
        control: &Control,
    ) -> Result<Option<Self>, Error> {
        let asked = options.method.as_deref().map(SeriesMethod::named).transpose()?;
        if cone.dimension() == 0 {
            return Ok(None);
        }
        let bases = Bases::new(&Polytope::new(cone, control)?, control)?;
        let time = |bases: &Bases| bases.estimated_time(only).min(bases.estimated_time(None));
        let choice = Choice::new(asked.unwrap_or(SeriesMethod::Bases), "it was asked for");
        let mut plan = Self { cone, time: time(&bases), bases, choice };
        let may_triangulate = plan.time > QUICK && !(only.is_some() && plan.bases.seems_too_long());
        if asked.is_none()
            && may_triangulate
            && let Some((time, simplices)) =
                triangulation_time(cone, plan.time, QUICK / 2.0 + RAYS_SHARE * plan.time, control)?
        {
            let why = format!(
                "it has {} simplicial cones, against {} feasible bases",
                about(simplices),
                about(plan.bases.estimated_bases())
            );
            (plan.choice, plan.time) = (Choice::new(SeriesMethod::Triangulation, why), time);
        }
        if plan.choice.method == SeriesMethod::Bases {
            plan.bases.refine_estimate(control)?;
            plan.time = time(&plan.bases);
            if asked.is_none() {
                plan.choice.why = format!(
                    "there are {} feasible bases, and a triangulation would not be quicker",
                    about(plan.bases.estimated_bases())
                );
            }
        }
        Ok(Some(plan))
    }

    /// The series in k.
    pub fn series(&self, Route(method, seed): Route, control: &Control) -> Result<Series, Error> {
        match method {
            SeriesMethod::Bases => self.bases.series(seed, control),
            SeriesMethod::Triangulation => triangulation::series(self.cone, control),
            SeriesMethod::Ideal => ideal::series(self.cone, control),
        }
    }

    pub fn count(&self, k: &Integer, route: Route, control: &Control) -> Result<Integer, Error> {
        let Route(method, seed) = route;
        let bases = &self.bases;
        let is_quicker = bases.estimated_time(Some(k)) < bases.estimated_time(None);
        if method == SeriesMethod::Bases && (is_quicker || bases.seems_too_long()) {
            return bases.count(k, seed, control);
        }
        match self.series(route, control) {
            Err(Error::Limit(_)) if method == SeriesMethod::Bases => bases.count(k, seed, control),
            series => Ok(series?.term(k)),
        }
    }

    /// Answers by the chosen method and, if the options ask for it, by a second route. Where no
    /// other method is within reach, that is a sum over other bases along another direction.
    pub fn verified<A: PartialEq>(
        &self,
        options: &Options,
        control: &Control,
        answer: impl Fn(Route) -> Result<A, Error>,
    ) -> Result<A, Error> {
        let first = answer(Route(self.choice.method, 0))?;
        if !options.verify {
            return Ok(first);
        }
        let limit = VERIFY_TIME.max(VERIFY_FACTOR * self.time);
        let triangulate = self.choice.method == SeriesMethod::Bases
            && !self.bases.seems_too_long()
            && triangulation_time(self.cone, limit, limit / 4.0, control)?.is_some();
        let other = if triangulate { SeriesMethod::Triangulation } else { SeriesMethod::Bases };
        if answer(Route(other, 1))? == first {
            Ok(first)
        } else {
            Err(self.choice.method.disagrees_with(other))
        }
    }
}
