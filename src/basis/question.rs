//! A Hilbert basis by one named method.

use super::cuts::{self, Variant};
use super::{facets, groebner, placing, primal, sums};
use crate::cone::triangulation::Triangulation;
use crate::cone::{Cone, Generated};
use crate::exact::{Integer, Table};
use crate::lattice::product;
use crate::method::Method;
use crate::{Control, Error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BasisMethod {
    Cuts,
    PlainCuts,
    Primal,
    Pyramids,
    Facets,
    Rays,
    Sums,
    Groebner,
    Placing,
}

impl Method for BasisMethod {
    const ALL: &'static [(Self, &'static str)] = &[
        (Self::Cuts, "cuts"),
        (Self::PlainCuts, "plain-cuts"),
        (Self::Primal, "primal"),
        (Self::Pyramids, "pyramids"),
        (Self::Facets, "facets"),
        (Self::Rays, "rays"),
        (Self::Sums, "sums"),
        (Self::Groebner, "groebner"),
        (Self::Placing, "placing"),
    ];
}

#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    pub cone: &'a Cone,
    pub max_sum: Option<&'a Integer>,
    /// The same, if the parts of a point never have a larger degree than it has.
    pub truncation: Option<&'a Integer>,
}

impl<'a> Question<'a> {
    pub fn new(
        cone: &'a Cone,
        max_sum: Option<&'a Integer>,
        control: &Control,
    ) -> Result<Self, Error> {
        let may_truncate = max_sum.is_some_and(|sum| !sum.is_negative())
            && !cone.degree_step().is_zero()
            && !cone.has_negative_degree(control)?;
        Ok(Self { cone, max_sum, truncation: max_sum.filter(|_| may_truncate) })
    }

    /// The largest sum, if the points up to it are finitely many.
    pub fn listable_sum(&self, control: &Control) -> Result<Option<&'a Integer>, Error> {
        let is_finite = self.truncation.is_some() && self.cone.is_positively_graded(control)?;
        Ok(self.truncation.filter(|_| is_finite))
    }

    pub fn by(&self, method: BasisMethod, control: &Control) -> Result<Table, Error> {
        let Self { cone, truncation, .. } = *self;
        let needs =
            |what: &str| Error::input(format!("the method `{}` needs {what}", method.name()));
        self.answer(method, control, || match method {
            BasisMethod::Cuts => cuts::alone(cone, truncation, Variant::Symmetric, control),
            BasisMethod::PlainCuts => cuts::alone(cone, truncation, Variant::Plain, control),
            BasisMethod::Primal => {
                primal::basis(&Triangulation::new(cone, control)?, truncation, control)
            }
            BasisMethod::Placing => {
                let generated = Generated::of(cone, control)?;
                let elements =
                    placing::Plan::new(&generated, control)?.basis(truncation, control)?;
                product(&elements, &generated.basis.select_columns(1..=cone.coordinates()), control)
            }
            BasisMethod::Groebner => groebner::basis(cone.lattice(), control),
            BasisMethod::Pyramids => {
                let pyramids = Triangulation::new(cone, control)?.partial(control)?;
                primal::basis(&pyramids, truncation, control)
            }
            BasisMethod::Facets => match facets::Cover::new(cone, control)? {
                Some(cover) => cover.basis(cone, control),
                None => Err(needs("a 0/1 ray or interior point")),
            },
            BasisMethod::Sums => match self.listable_sum(control)? {
                Some(max_sum) => Ok(sums::basis(cone, max_sum, control)?.into()),
                None => Err(needs("--max-sum and a positive grading")),
            },
            // A point's support holds that of some ray, so it lies above that ray if that is 0/1.
            BasisMethod::Rays => match cone.rays(control)? {
                rays if rays.largest_bits() <= 1 => Ok(rays.clone()),
                _ => Err(needs("rays that are all 0/1")),
            },
        })
    }

    /// The wanted ones among the elements that a method finds.
    pub fn answer(
        &self,
        method: BasisMethod,
        control: &Control,
        find: impl FnOnce() -> Result<Table, Error>,
    ) -> Result<Table, Error> {
        let elements = control.phase(format_args!("`{}`", method.name()), find)?;
        Ok(control.found_by(method.name(), self.wanted(elements, control)?))
    }

    pub fn wanted(&self, elements: Table, control: &Control) -> Result<Table, Error> {
        let Some(max_sum) = self.max_sum else { return Ok(elements) };
        let degrees = self.cone.degrees(&elements, control)?;
        let rows = (0..elements.height()).filter(|&row| degrees.get(row, 0) <= *max_sum);
        Ok(elements.select_rows(&Vec::from_iter(rows)))
    }
}
