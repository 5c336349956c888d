//! The extreme rays of a cone, in the values of its facets.

use super::Cone;
use crate::control::Threshold;
use crate::exact::{Matrix, Table};
use crate::hull::{self, RayMethod, Rays, lists};
use crate::lattice::lll;
use crate::store::{Input, Stored, stored_fields};
use crate::{Control, Error};

/// The work that beneath-beyond may take as a second route.
const LISTS_WORK: Threshold<f64> = Threshold::new("rays in another order", 2e9, 0.0);

#[derive(Debug)]
pub(super) struct Found(Table, RayMethod);
stored_fields!(Found { 0, 1 });

impl Stored for RayMethod {
    fn put(&self, bytes: &mut Vec<u8>) {
        (*self as u32).put(bytes);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let number = u32::take(bytes)?;
        let methods = [Self::DoubleDescription, Self::Adjacency, Self::BeneathBeyond];
        methods.into_iter().find(|&method| method as u32 == number)
    }
}

impl Cone {
    /// The extreme rays as primitive lattice points, in lexicographic order.
    pub fn rays(&self, control: &Control) -> Result<&Table, Error> {
        Ok(&self.found_rays(control)?.0)
    }

    /// The rays, unless finding them takes more work than `budget`.
    pub fn rays_within(&self, budget: f64, control: &Control) -> Result<Option<&Table>, Error> {
        control.within(budget, |control| self.rays(control))
    }

    /// Whether the rays are known already, and are no more than the facets.
    pub fn has_few_known_rays(&self) -> bool {
        self.rays.get().is_some_and(|found| found.0.height() <= self.coordinates())
    }

    /// For a cone that was made of generators. The rays are as [`Cone::rays`] gives them.
    pub(super) fn set_rays(&self, rays: Table) {
        self.rays.get_or_init(|| Found(rays, RayMethod::Generators));
    }

    pub fn is_given_by_rays(&self) -> bool {
        self.rays.get().is_some_and(|found| found.1 == RayMethod::Generators)
    }

    fn found_rays(&self, control: &Control) -> Result<&Found, Error> {
        super::cached(&self.rays, || {
            let slot = control.slot_unless_on_budget(|| self.lattice.key("rays"));
            if let Some(found) = slot.recall()? {
                return Ok(found);
            }
            let rays = hull::rays(self.short_forms(control)?, control)?;
            let values = rays.values(control)?.sorted_until(&|| control.check())?;
            let found = Found(control.found_by(rays.method.name(), values), rays.method);
            slot.keep(|| found.to_bytes()).map(|()| found)
        })
    }

    /// The coordinates as forms on a basis of the lattice with small entries.
    fn short_forms(&self, control: &Control) -> Result<Matrix, Error> {
        Ok(lll::short(&self.lattice, control)?.transposed())
    }

    /// Finds the rays again from the shuffled facets, by a method that did not find them before.
    pub fn verify_rays(&self, control: &Control) -> Result<(), Error> {
        let Found(rays, first) = self.found_rays(control)?;
        let (other, places) = self.shuffled(control)?;
        let forms = other.short_forms(control)?;
        let agrees = |again: Rays, control: &Control| {
            Ok(again.values(control)?.select_columns(places.iter().copied()).sorted() == *rays)
        };
        let by_cutting = |control: &Control| agrees(hull::rays_again(&forms, control)?, control);
        match first {
            RayMethod::Generators => control
                .verify("finding the rays from the facets", |control| {
                    agrees(hull::rays(forms.clone(), control)?, control)
                }),
            RayMethod::DoubleDescription if self.dimension() > 0 => {
                let by_lists = |control: &Control| agrees(lists::rays(&forms, control)?, control);
                if control.verify_within(
                    LISTS_WORK.get(),
                    RayMethod::BeneathBeyond.name(),
                    by_lists,
                )? {
                    return Ok(());
                }
                control.verify("the double description method in another order", by_cutting)
            }
            _ => control.verify(RayMethod::DoubleDescription.name(), by_cutting),
        }
    }
}
