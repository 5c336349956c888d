//! The choice of a method, from estimates of each one's work.

use std::sync::OnceLock;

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
/// Rays whose degrees have this many bits, in steps, keep a series short.
const LOW_DEGREE_BITS: u32 = 3;

/// A method, and a seed for its random choices.
#[derive(Clone, Copy)]
pub(super) struct Route(SeriesMethod, u64);

pub(super) struct Plan<'a> {
    cone: &'a Cone,
    polytope: Polytope,
    bases: OnceLock<Bases>,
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
    let size = Triangulation::survey(cone, limit, rays_time, &|points| points, control)?;
    let time = size.map(|size| (size.time + size.points * per_point, size.simplices));
    Ok(time.filter(|(time, _)| *time < limit))
}

/// As [`triangulation_time`], for a cone with so many facets, and rays of such low degrees, that
/// triangulating it is quicker than even a sample of its feasible bases.
fn evident_triangulation(cone: &Cone, control: &Control) -> Result<Option<(f64, f64)>, Error> {
    let (facets, dimension) = (cone.coordinates() as f64, cone.dimension() as f64);
    if !cone.has_few_known_rays() || facets < 4.0 * dimension {
        return Ok(None);
    }
    let degrees = cone.degrees(cone.rays(control)?, control)?;
    if degrees.largest_bits() > cone.degree_step().bits() + LOW_DEGREE_BITS {
        return Ok(None);
    }
    triangulation_time(cone, facets * dimension * (200.0 * dimension + 5.0 * facets), 0.0, control)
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
        let polytope = Polytope::new(cone, control)?;
        if asked.is_none()
            && let Some((time, simplices)) = evident_triangulation(cone, control)?
        {
            let why = format!("it has {} simplicial cones, and many facets", about(simplices));
            let choice = Choice::new(SeriesMethod::Triangulation, why);
            return Ok(Some(Self { cone, polytope, bases: OnceLock::new(), choice, time }));
        }
        let mut bases = Bases::new(&polytope, control)?;
        let time = |bases: &Bases| bases.estimated_time(only).min(bases.estimated_time(None));
        let choice = Choice::new(asked.unwrap_or(SeriesMethod::Bases), "it was asked for");
        let mut plan = Self { cone, polytope, time: time(&bases), bases: OnceLock::new(), choice };
        let may_triangulate = plan.time > QUICK && !(only.is_some() && bases.seems_too_long());
        if asked.is_none()
            && may_triangulate
            && let Some((time, simplices)) =
                triangulation_time(cone, plan.time, QUICK / 2.0 + RAYS_SHARE * plan.time, control)?
        {
            let why = format!(
                "it has {} simplicial cones, against {} feasible bases",
                about(simplices),
                about(bases.estimated_bases())
            );
            (plan.choice, plan.time) = (Choice::new(SeriesMethod::Triangulation, why), time);
        }
        if plan.choice.method == SeriesMethod::Bases {
            bases.refine_estimate(control)?;
            plan.time = time(&bases);
            if asked.is_none() {
                plan.choice.why = format!(
                    "there are {} feasible bases, and a triangulation would not be quicker",
                    about(bases.estimated_bases())
                );
            }
        }
        Ok(Some(Self { bases: bases.into(), ..plan }))
    }

    fn bases(&self, control: &Control) -> Result<&Bases, Error> {
        if let Some(bases) = self.bases.get() {
            return Ok(bases);
        }
        let bases = Bases::new(&self.polytope, control)?;
        Ok(self.bases.get_or_init(|| bases))
    }

    /// The series in k.
    pub fn series(&self, Route(method, seed): Route, control: &Control) -> Result<Series, Error> {
        match method {
            SeriesMethod::Bases => self.bases(control)?.series(seed, control),
            SeriesMethod::Triangulation => triangulation::series(self.cone, control),
            SeriesMethod::Ideal => ideal::series(self.cone, control),
        }
    }

    pub fn count(&self, k: &Integer, route: Route, control: &Control) -> Result<Integer, Error> {
        let Route(method, seed) = route;
        if method != SeriesMethod::Bases {
            return Ok(self.series(route, control)?.term(k));
        }
        let bases = self.bases(control)?;
        let is_quicker = bases.estimated_time(Some(k)) < bases.estimated_time(None);
        if is_quicker || bases.seems_too_long() {
            return bases.count(k, seed, control);
        }
        match self.series(route, control) {
            Err(Error::Limit(_)) => bases.count(k, seed, control),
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
            && !self.bases(control)?.seems_too_long()
            && triangulation_time(self.cone, limit, limit / 4.0, control)?.is_some();
        let other = if triangulate { SeriesMethod::Triangulation } else { SeriesMethod::Bases };
        if answer(Route(other, 1))? == first {
            Ok(first)
        } else {
            Err(self.choice.method.disagrees_with(other))
        }
    }
}
