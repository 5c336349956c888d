//! The methods for one polytope. What each needs is made on first use, and kept.

use std::sync::OnceLock;

use super::bases::Bases;
use super::descent::Descent;
use super::share::Summand;
use super::triangulation;
use super::vertices::Vertices;
use crate::cone::{Cone, Generated, cached};
use crate::exact::Rational;
use crate::method::Method;
use crate::placed::Estimate;
use crate::{Control, Error, Options, Shard, series};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VolumeMethod {
    Bases,
    Descent,
    Triangulation,
    Averaging,
}

impl Method for VolumeMethod {
    const ALL: &'static [(Self, &'static str)] = &[
        (Self::Bases, "bases"),
        (Self::Descent, "descent"),
        (Self::Triangulation, "triangulation"),
        (Self::Averaging, "averaging"),
    ];
}

type Presolve<'a> = dyn Fn(&Control) -> Result<&'a Cone, Error> + 'a;

/// A positively graded cone of a dimension above 1.
pub(crate) struct Routes<'a> {
    pub(super) generators: Option<&'a Generated>,
    pub(super) cone: Box<Presolve<'a>>,
    vertices: OnceLock<Vertices<'a>>,
    simplices: OnceLock<Estimate>,
    bases: OnceLock<Bases>,
}

impl<'a> Routes<'a> {
    /// With generators, the cone is asked for only if a method needs it.
    pub fn new(
        generators: Option<&'a Generated>,
        cone: impl Fn(&Control) -> Result<&'a Cone, Error> + 'a,
    ) -> Self {
        let (vertices, simplices, bases) = Default::default();
        Self { generators, cone: Box::new(cone), vertices, simplices, bases }
    }

    pub(super) fn vertices(&self, control: &Control) -> Result<&Vertices<'a>, Error> {
        cached(&self.vertices, || match self.generators {
            Some(generators) => Ok(Vertices::given(generators)),
            None => Vertices::of((self.cone)(control)?, control),
        })
    }

    pub(super) fn simplices(&self, control: &Control) -> Result<&Estimate, Error> {
        let vertices = self.vertices(control)?;
        cached(&self.simplices, || {
            control.phase("estimates", || triangulation::estimate(vertices, control))
        })
    }

    pub(super) fn bases(&self, control: &Control) -> Result<&Bases, Error> {
        let cone = (self.cone)(control)?;
        cached(&self.bases, || control.phase("estimates", || Bases::new(cone, control)))
    }

    /// A shard's share by one method.
    pub(super) fn by(
        &self,
        method: VolumeMethod,
        shard: Shard,
        control: &Control,
    ) -> Result<Summand, Error> {
        let exactly = |number| Summand::Exact(method.name().into(), number);
        Ok(match method {
            VolumeMethod::Bases => {
                Summand::Corners(self.bases(control)?.corners(0, shard, control)?)
            }
            // No other method can run short of primes.
            _ if shard.top_up() > 0 => exactly(Rational::ZERO),
            VolumeMethod::Descent => {
                exactly(Descent::new(self.vertices(control)?, shard).run(control)?)
            }
            VolumeMethod::Triangulation => {
                let expected = (self.simplices(control)?, shard);
                exactly(triangulation::volume(self.vertices(control)?, expected, control)?)
            }
            VolumeMethod::Averaging => {
                let options = Options::default().with_method("averaging");
                Summand::Series(series::share(
                    (self.cone)(control)?,
                    None,
                    shard,
                    &options,
                    control,
                )?)
            }
        })
    }

    /// The name of another way for a method to the whole answer, which [`Routes::again`] takes.
    pub(super) fn other_way(method: VolumeMethod) -> &'static str {
        match method {
            VolumeMethod::Bases => "a sum over other bases, along another direction",
            VolumeMethod::Descent => "a descent from other apexes",
            VolumeMethod::Triangulation => "a triangulation in another order",
            VolumeMethod::Averaging => "averaging modulo other primes",
        }
    }

    pub(super) fn again(&self, method: VolumeMethod, control: &Control) -> Result<Rational, Error> {
        let shuffled = || self.vertices(control).map(Vertices::shuffled);
        match method {
            VolumeMethod::Bases => {
                self.bases(control)?.corners(1, Shard::WHOLE, control)?.total(control)
            }
            VolumeMethod::Descent => {
                Descent::new(&shuffled()?, Shard::WHOLE).elsewhere().run(control)
            }
            VolumeMethod::Triangulation => {
                let expected = (self.simplices(control)?, Shard::WHOLE);
                triangulation::volume(&shuffled()?, expected, control)
            }
            VolumeMethod::Averaging => {
                Summand::Series(series::averaged_again((self.cone)(control)?, control)?)
                    .total(control)
            }
        }
    }
}
