//! The choice of a method, from estimates of each one's work.

use std::sync::OnceLock;

use super::averaging::Averaging;
use super::bases::Bases;
use super::share::Summand;
use super::{Series, ideal, placing, triangulation};
use crate::cone::triangulation::{RAYS_TIME, Triangulation};
use crate::cone::{Cone, Generated, Polytope, cached};
use crate::exact::Integer;
use crate::method::{Choice, Method, VERIFY_TIME, about};
use crate::{Control, Error, Options, Shard};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SeriesMethod {
    Bases,
    Triangulation,
    Averaging,
    Ideal,
    Placing,
}

impl Method for SeriesMethod {
    const ALL: &'static [(Self, &'static str)] = &[
        (Self::Bases, "bases"),
        (Self::Triangulation, "triangulation"),
        (Self::Averaging, "averaging"),
        (Self::Ideal, "ideal"),
        (Self::Placing, "placing"),
    ];
}

/// Below this many nanoseconds, looking for a better method costs more than it could save.
const QUICK: f64 = 1e6;
/// The share of the best time so far that may go into finding the rays for a triangulation.
const RAYS_SHARE: f64 = 0.02;
/// The entries of dictionaries that a second look at the bases may write, for each nanosecond of a
/// triangulation that seems quicker.
const SAMPLE_SHARE: f64 = 0.05;
/// `--verify` also takes a method that needs this many times as long as the chosen one.
const VERIFY_FACTOR: f64 = 20.0;
/// Rays whose degrees have this many bits, in steps, keep a series short.
const LOW_DEGREE_BITS: u32 = 3;

/// The facets are sought for another method, within this fraction of the time of placing.
const FACETS_FACTOR: f64 = 12.0;
/// Placing gives way once it has taken this many times its estimate.
const ESTIMATE_FACTOR: f64 = 200.0;
/// Against other methods an estimate for placing counts this many times, as it is mostly too low.
const CAUTION: f64 = 3.0;
/// With more rays than this for each dimension, a tableau is too large to carry.
const MOST_PLACED: usize = 50;

pub(super) struct Plan<'a> {
    cone: &'a Cone,
    averaging: Option<Averaging>,
    bases: OnceLock<Bases>,
    generated: OnceLock<Generated>,
    /// Whether it is one process that began in this version, and so is free in its choice.
    is_whole: bool,
    pub choice: Choice<SeriesMethod>,
    /// Estimated nanoseconds on one core.
    pub time: f64,
    /// The work after which a triangulation, whose estimate can be far too low, gives way to the
    /// sum over bases. One that was asked for never does.
    patience: Option<f64>,
}

/// The series in k by placing, if that is quick, or if the facets are too many to be of use.
pub(super) fn by_generators(cone: &Generated, control: &Control) -> Result<Option<Series>, Error> {
    let estimate = control.phase("estimates", || placing::estimate(cone, f64::MAX, control))?;
    if estimate.time > FACETS_FACTOR * QUICK {
        let allowed = estimate.time / FACETS_FACTOR;
        let (dimension, facets) =
            (cone.dimension() as f64, control.within(allowed, |control| cone.facets(control))?);
        if facets
            .is_some_and(|facets| sample_work(facets.count().approximate(), dimension) < allowed)
        {
            return Ok(None);
        }
    }
    let simplices = about(estimate.simplices);
    control.tell(format_args!(
        "counting by `placing`: it has {simplices} simplicial cones, and needs no facet"
    ));
    let count = |control: &Control| {
        control.phase("`placing`", || placing::series(cone, estimate.simplices, control))
    };
    let series = control.within(ESTIMATE_FACTOR * (estimate.time + 1e7), count)?;
    Ok(series.map(|series| control.found_by(SeriesMethod::Placing.name(), series)))
}

/// The nanoseconds of a sample of the feasible bases.
fn sample_work(facets: f64, dimension: f64) -> f64 {
    facets * dimension * (200.0 * dimension + 5.0 * facets)
}

/// A triangulation with its time and its number of simplices.
type Simplices = (SeriesMethod, f64, f64);

impl Plan<'_> {
    fn generated(&self, control: &Control) -> Result<&Generated, Error> {
        cached(&self.generated, || Generated::of(self.cone, control))
    }

    /// The pulling triangulation, if it may take less than `limit`.
    fn pulling(
        &self,
        limit: f64,
        rays_time: f64,
        control: &Control,
    ) -> Result<Option<Simplices>, Error> {
        let dimension = self.cone.dimension();
        let work = |points: f64| match self.is_whole {
            true => triangulation::work(points, dimension),
            false => points * triangulation::point_work(dimension),
        };
        let size = Triangulation::size_within(self.cone, limit, rays_time, &work, control)?;
        let found =
            size.map(|size| (SeriesMethod::Triangulation, size.time + size.points, size.simplices));
        Ok(found.filter(|(_, time, _)| *time < limit))
    }

    /// The quicker triangulation, if one may take less than `limit`.
    fn simplices(
        &self,
        limit: f64,
        rays_time: f64,
        control: &Control,
    ) -> Result<Option<Simplices>, Error> {
        let (rays, dimension) =
            (self.cone.rays_within(rays_time.min(RAYS_TIME), control)?, self.cone.dimension());
        let is_few = |count: usize| {
            count <= MOST_PLACED * dimension && ((count * count * 20 * dimension) as f64) < limit
        };
        let mut placed = None;
        if self.is_whole && rays.is_some_and(|rays| is_few(rays.height())) {
            let estimate = placing::estimate(self.generated(control)?, limit, control)?;
            let time = CAUTION * estimate.time;
            placed = (time < limit).then_some((SeriesMethod::Placing, time, estimate.simplices));
        }
        match placed {
            Some((_, time, _)) if time < 10.0 * QUICK => Ok(placed),
            _ => Ok(self
                .pulling(placed.map_or(limit, |(_, time, _)| time), 0.0, control)?
                .or(placed)),
        }
    }

    /// The same for a cone with so many facets, and rays of such low degrees, that triangulating it is
    /// quicker than even a sample of its feasible bases.
    fn evident_simplices(&self, control: &Control) -> Result<Option<Simplices>, Error> {
        let cone = self.cone;
        let (facets, dimension) = (cone.coordinates() as f64, cone.dimension() as f64);
        if !cone.has_few_known_rays() || facets < 4.0 * dimension {
            return Ok(None);
        }
        let degrees = cone.degrees(cone.rays(control)?, control)?;
        if degrees.largest_bits() > cone.degree_step().bits() + LOW_DEGREE_BITS {
            return Ok(None);
        }
        self.simplices(sample_work(facets, dimension), 0.0, control)
    }
}

impl<'a> Plan<'a> {
    /// For the count at one k, or for the series. The zero cone needs no plan.
    pub fn new(
        cone: &'a Cone,
        only: Option<&Integer>,
        options: &Options,
        control: &Control,
    ) -> Result<Option<Self>, Error> {
        Self::for_shards(cone, only, (1, f64::INFINITY), options, control)
    }

    /// `effort` is the number of shards, which all make the same plan and so have that much less
    /// time for estimates, and the most nanoseconds for finding rays.
    pub fn for_shards(
        cone: &'a Cone,
        only: Option<&Integer>,
        effort: (usize, f64),
        options: &Options,
        control: &Control,
    ) -> Result<Option<Self>, Error> {
        let asked = options.method.as_deref().map(SeriesMethod::named).transpose()?;
        if cone.dimension() == 0 {
            return Ok(None);
        }
        let choice = Choice::new(asked.unwrap_or(SeriesMethod::Bases), "it was asked for");
        let averaging = Averaging::recognise(cone, control)?;
        let mut plan = Self {
            cone,
            bases: OnceLock::new(),
            generated: OnceLock::new(),
            is_whole: effort.0 == 1 && control.may_place(),
            averaging,
            choice,
            time: 0.0,
            patience: asked.is_none().then_some(f64::INFINITY),
        };
        match (asked, averaging) {
            (None | Some(SeriesMethod::Averaging), Some(averaging)) => {
                let why = "the equations are those of the rows and columns of a square";
                plan.choice = Choice::new(SeriesMethod::Averaging, why);
                plan.time = averaging.estimated_time(only);
            }
            (Some(SeriesMethod::Averaging), None) => {
                let cause = "the method `averaging` needs a square with equal row and column sums and no other rule";
                return Err(Error::input(cause));
            }
            _ => control
                .phase("estimates", || plan.weigh_bases(only, effort, asked.is_none(), control))?,
        }
        Ok(Some(plan))
    }

    fn weigh_bases(
        &mut self,
        only: Option<&Integer>,
        (shards, most): (usize, f64),
        is_free: bool,
        control: &Control,
    ) -> Result<(), Error> {
        let polytope = Polytope::new(self.cone, control)?;
        if is_free && let Some((method, time, simplices)) = self.evident_simplices(control)? {
            let why = format!("it has {} simplicial cones, and many facets", about(simplices));
            (self.choice, self.time) = (Choice::new(method, why), time);
            return Ok(());
        }
        let mut bases = Bases::new(&polytope, control)?;
        let time = |bases: &Bases| bases.estimated_time(only).min(bases.estimated_time(None));
        self.time = time(&bases);
        let may_triangulate = self.time > QUICK && !(only.is_some() && bases.seems_too_long());
        let rays_time = most.min(QUICK / 2.0 + RAYS_SHARE * self.time / shards as f64);
        let by_simplices = match is_free && may_triangulate {
            true => self.simplices(self.time, rays_time, control)?,
            false => None,
        };
        let entries = by_simplices.map_or(f64::INFINITY, |(_, time, _)| SAMPLE_SHARE * time);
        bases.refine_estimate(shards as f64, entries, control)?;
        self.time = time(&bases);
        if let Some((method, time, simplices)) =
            by_simplices.filter(|(_, time, _)| *time < self.time)
        {
            if !bases.seems_too_long() {
                self.patience = Some(2.0 * self.time);
            }
            let (simplices, bases) = (about(simplices), about(bases.estimated_bases()));
            let why =
                format!("it has {simplices} simplicial cones, against {bases} feasible bases");
            (self.choice, self.time) = (Choice::new(method, why), time);
        }
        if is_free && self.choice.method == SeriesMethod::Bases {
            let bases = about(bases.estimated_bases());
            self.choice.why = format!(
                "there are {bases} feasible bases, and no quicker triangulation is in sight"
            );
        }
        self.bases = bases.into();
        Ok(())
    }

    fn bases(&self, control: &Control) -> Result<&Bases, Error> {
        if let Some(bases) = self.bases.get() {
            return Ok(bases);
        }
        let bases = Bases::new(&Polytope::new(self.cone, control)?, control)?;
        Ok(self.bases.get_or_init(|| bases))
    }

    /// One shard's share of the count at k, or of the series in k, and the method that found it.
    pub fn summand(
        &self,
        k: Option<&Integer>,
        shard: Shard,
        control: &Control,
    ) -> Result<(SeriesMethod, Summand), Error> {
        let by = |method: SeriesMethod, control: &Control| {
            let name = format_args!("`{}`", method.name());
            Ok((method, control.phase(name, || self.by(method, k, (0, shard), control))?))
        };
        let Choice { method, why } = &self.choice;
        control.tell(format_args!("counting by `{}`: {why}", method.name()));
        match self.patience {
            Some(budget)
                if matches!(method, SeriesMethod::Triangulation | SeriesMethod::Placing)
                    && shard == Shard::WHOLE =>
            {
                control.within(budget, |control| by(*method, control))?.map_or_else(
                    || {
                        control.tell(
                            "counting by `bases`: the triangulation is larger than it seemed",
                        );
                        by(SeriesMethod::Bases, control)
                    },
                    Ok,
                )
            }
            _ => by(*method, control),
        }
    }

    /// The seed is for the method's random choices.
    fn by(
        &self,
        method: SeriesMethod,
        k: Option<&Integer>,
        (seed, shard): (u64, Shard),
        control: &Control,
    ) -> Result<Summand, Error> {
        Ok(match method {
            SeriesMethod::Bases => {
                let bases = self.bases(control)?;
                let corners = |only, control: &Control| bases.corners(only, seed, shard, control);
                let is_quicker = bases.estimated_time(k) < bases.estimated_time(None);
                let only = k.filter(|_| is_quicker || bases.seems_too_long());
                Summand::Corners(if only != k && shard == Shard::WHOLE {
                    // The series withdraws if it is longer than it seemed.
                    let series = control.within(f64::INFINITY, |control| corners(None, control))?;
                    series.map_or_else(|| corners(k, control), Ok)?
                } else {
                    corners(only, control)?
                })
            }
            SeriesMethod::Averaging => {
                let averaging = self.averaging.expect("it was recognised");
                Summand::Averages(averaging.averages(k, seed, shard, control)?)
            }
            SeriesMethod::Triangulation => {
                Summand::Series(triangulation::series(self.cone, shard, control)?)
            }
            SeriesMethod::Ideal if shard == Shard::WHOLE => {
                Summand::Series(ideal::series(self.cone, control)?)
            }
            SeriesMethod::Placing if shard == Shard::WHOLE => {
                let cone = self.generated(control)?;
                let simplices = placing::estimate(cone, f64::MAX, control)?.simplices;
                Summand::Series(placing::series(cone, simplices, control)?)
            }
            SeriesMethod::Ideal | SeriesMethod::Placing => {
                return Err(Error::input(format!("{} has no shards", method.route())));
            }
        })
    }

    /// The series in k.
    pub fn series(&self, options: &Options, control: &Control) -> Result<Series, Error> {
        self.verified(None, options, control, |method, summand, control| {
            Ok(control.found_by(method.name(), summand.series(control)?))
        })
    }

    pub fn count(
        &self,
        k: &Integer,
        options: &Options,
        control: &Control,
    ) -> Result<Integer, Error> {
        self.verified(Some(k), options, control, |method, summand, control| {
            Ok(control.found_by(method.name(), summand.count(k, control)?))
        })
    }

    /// Answers by the chosen method and, if the options ask for it, by a second route: another
    /// method if one is within reach, and otherwise the same with other random choices.
    fn verified<A: PartialEq>(
        &self,
        k: Option<&Integer>,
        options: &Options,
        control: &Control,
        answer: impl Fn(SeriesMethod, Summand, &Control) -> Result<A, Error>,
    ) -> Result<A, Error> {
        let (first, summand) = self.summand(k, Shard::WHOLE, control)?;
        let found = answer(first, summand, control)?;
        if !options.verify {
            return Ok(found);
        }
        let agrees = |method, control: &Control| {
            Ok(answer(method, self.by(method, k, (1, Shard::WHOLE), control)?, control)? == found)
        };
        let limit = VERIFY_TIME.max(VERIFY_FACTOR * self.time);
        if first == SeriesMethod::Placing && self.pulling(limit, limit, control)?.is_some() {
            let by_pulling = |control: &Control| agrees(SeriesMethod::Triangulation, control);
            if control.verify_within(
                2.0 * limit,
                SeriesMethod::Triangulation.route(),
                by_pulling,
            )? {
                return Ok(found);
            }
        }
        let bases = self.bases(control)?;
        let (second, route) = match first {
            SeriesMethod::Averaging if bases.estimated_time(k) > limit => {
                (first, "averaging modulo other primes")
            }
            SeriesMethod::Bases if self.averaging.is_some() => {
                (SeriesMethod::Averaging, "the method `averaging`")
            }
            SeriesMethod::Bases => {
                let by_simplices = |control: &Control| agrees(SeriesMethod::Triangulation, control);
                if !bases.seems_too_long()
                    && self.pulling(limit, limit / 4.0, control)?.is_some()
                    && control.verify_within(
                        2.0 * limit,
                        "the method `triangulation`",
                        by_simplices,
                    )?
                {
                    return Ok(found);
                }
                (first, "a sum over other bases, along another direction")
            }
            _ => (SeriesMethod::Bases, "the method `bases`"),
        };
        control.verify(route, |control| agrees(second, control)).map(|()| found)
    }
}
