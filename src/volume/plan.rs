//! The choice of a method, from estimates and from trials of counted work.

use std::sync::OnceLock;

use super::bases::Bases;
use super::descent::Descent;
use super::share::Summand;
use super::{Vertices, triangulation};
use crate::cone::{Cone, Polytope, cached};
use crate::exact::{Matrix, Rational, dot};
use crate::method::{Method, VERIFY_TIME, about};
use crate::{Control, Error, Options, Shard, series};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VolumeMethod {
    Bases,
    Descent,
    Triangulation,
    Averaging,
}
use VolumeMethod::Averaging;

impl Method for VolumeMethod {
    const ALL: &'static [(Self, &'static str)] = &[
        (Self::Bases, "bases"),
        (Self::Descent, "descent"),
        (Self::Triangulation, "triangulation"),
        (Self::Averaging, "averaging"),
    ];
}

/// Below this many nanoseconds, looking for a better method costs more than it could save.
const QUICK: f64 = 2e7;
/// The share of the time of the sum over bases that may go into a trial of the descent.
const TRIAL_SHARE: f64 = 0.05;

pub(super) struct Plan<'a> {
    cone: &'a Cone,
    asked: Option<VolumeMethod>,
    is_square: bool,
    polytope: Polytope,
    bases: OnceLock<Bases>,
}

impl<'a> Plan<'a> {
    pub fn new(cone: &'a Cone, options: &Options, control: &Control) -> Result<Self, Error> {
        let asked = options.method.as_deref().map(VolumeMethod::named).transpose()?;
        let (polytope, is_square) =
            (Polytope::new(cone, control)?, series::can_average(cone, control)?);
        Ok(Self { cone, asked, is_square, polytope, bases: OnceLock::new() })
    }

    fn bases(&self, control: &Control) -> Result<&Bases, Error> {
        cached(&self.bases, || control.phase("estimates", || Bases::new(&self.polytope, control)))
    }

    pub fn summand(
        &self,
        shard: Shard,
        control: &Control,
    ) -> Result<(VolumeMethod, Summand), Error> {
        let by = |method: VolumeMethod, why: &str, control: &Control| {
            control.tell(format_args!("measuring by `{}`: {why}", method.name()));
            let name = format_args!("`{}`", method.name());
            Ok((method, control.phase(name, || self.by(method, (0, shard), control))?))
        };
        if let Some(method) = self.asked {
            return by(method, "it was asked for", control);
        }
        if self.is_square {
            return by(
                Averaging,
                "the equations are those of the rows and columns of a square",
                control,
            );
        }
        if self.cone.has_few_known_rays() {
            return by(VolumeMethod::Descent, "there are no more vertices than facets", control);
        }
        let bases = self.bases(control)?;
        if bases.estimated_time() > QUICK && shard == Shard::WHOLE {
            let trial = |control: &Control| by(VolumeMethod::Descent, "it may be quicker", control);
            if let Some(found) = control.within(TRIAL_SHARE * bases.estimated_time(), trial)? {
                return Ok(found);
            }
        }
        let why = format!("there are {} feasible bases", about(bases.estimated_bases()));
        by(VolumeMethod::Bases, &why, control)
    }

    fn by(
        &self,
        method: VolumeMethod,
        (seed, shard): (u64, Shard),
        control: &Control,
    ) -> Result<Summand, Error> {
        let exactly = |number| Summand::Exact(method.name().into(), number);
        Ok(match method {
            VolumeMethod::Bases => {
                Summand::Corners(self.bases(control)?.corners(seed, shard, control)?)
            }
            // No other method can run short of primes.
            _ if shard.top_up() > 0 => exactly(Rational::ZERO),
            VolumeMethod::Descent => {
                let (cone, step) = (self.cone, self.cone.degree_step());
                let rays = cone.rays(control)?;
                let mut facets = Matrix::zeros(rays.width(), rays.height().div_ceil(64));
                let mut generators = Matrix::new(cone.dimension());
                for (place, ray) in rays.rows().enumerate() {
                    generators.push(&cone.coefficients(&ray));
                    for facet in (0..ray.len()).filter(|&facet| ray[facet].is_zero()) {
                        facets[facet][place / 64] |= 1 << (place % 64);
                    }
                }
                let degrees =
                    generators.rows().map(|ray| dot(ray, cone.grading()).over(&step)).collect();
                let (vertices, facets) = (&Vertices { generators, degrees }, &facets);
                exactly(Descent { vertices, facets, uses_symmetries: true, shard }.run(control)?)
            }
            VolumeMethod::Triangulation => {
                exactly(triangulation::volume(self.cone, shard, control)?)
            }
            Averaging => {
                let options = Options::default().with_method("averaging");
                Summand::Series(series::share(self.cone, None, shard, &options, control)?)
            }
        })
    }

    pub fn total(&self, options: &Options, control: &Control) -> Result<Rational, Error> {
        let (first, summand) = self.summand(Shard::WHOLE, control)?;
        let found = control.found_by(first.name(), summand.total(control)?);
        if !options.verify {
            return Ok(found);
        }
        let agrees = |method, control: &Control| {
            Ok(self.by(method, (1, Shard::WHOLE), control)?.total(control)? == found)
        };
        let other = if first == VolumeMethod::Descent {
            VolumeMethod::Triangulation
        } else {
            VolumeMethod::Descent
        };
        if !control.verify_within(VERIFY_TIME, other.route(), |control| agrees(other, control))? {
            control.verify("a sum over other bases, along another direction", |control| {
                agrees(VolumeMethod::Bases, control)
            })?;
        }
        Ok(found)
    }
}
