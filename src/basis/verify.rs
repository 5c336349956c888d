//! Second routes to a Hilbert basis.

use super::cuts::{self, Variant};
use super::{BasisMethod, Question, plan, primal};
use crate::cone::triangulation::Triangulation;
use crate::control::Threshold;
use crate::exact::Table;
use crate::method::{Method, VERIFY_TIME};
use crate::{Control, Error};

/// The work of a try by a method that has no estimate.
const TRY: Threshold<f64> = Threshold::new("a second route without a try", 2e9, 0.0);

impl Question<'_> {
    /// Holds the elements that the `first` method found against a method that shares no algorithm
    /// with it. If none is within reach, the same one runs in a way that no symmetry maps to the
    /// first run: with another order of the rays, or with another norm.
    pub(super) fn verify(
        &self,
        first: BasisMethod,
        elements: &Table,
        control: &Control,
    ) -> Result<(), Error> {
        let (cone, sorted) = (self.cone, elements.sorted_until(&|| control.check())?);
        let is_same = |again: Table, control: &Control| {
            Ok(self.wanted(again, control)?.sorted_until(&|| control.check())? == sorted)
        };
        let tries = |method: BasisMethod, budget: f64| {
            let agrees = |control: &Control| is_same(self.by(method, control)?, control);
            control.verify_within(budget, method.route(), agrees)
        };
        let suits_cuts = !(cone.has_few_known_rays() && plan::has_many_facets(cone));
        let is_triangulation =
            matches!(first, BasisMethod::Primal | BasisMethod::Pyramids | BasisMethod::Placing);
        let is_cuts = matches!(first, BasisMethod::Cuts | BasisMethod::PlainCuts);
        let rests_on_rays = is_triangulation || first == BasisMethod::Rays;

        if rests_on_rays && suits_cuts && tries(BasisMethod::Cuts, TRY.get())? {
            return Ok(());
        }
        let limit = VERIFY_TIME.min(10.0 * TRY.get());
        if !rests_on_rays
            && plan::primal_time(cone, limit, limit / 4.0, control)?.is_some()
            && tries(BasisMethod::Primal, 2.0 * limit)?
        {
            return Ok(());
        }
        if is_cuts && self.listable_sum(control)?.is_some() && tries(BasisMethod::Sums, TRY.get())?
        {
            return Ok(());
        }
        // A simplicial cone has but one triangulation.
        let may_reorder = is_triangulation && cone.rays(control)?.height() > cone.dimension();
        if may_reorder || !suits_cuts {
            if rests_on_rays && !cone.is_given_by_rays() {
                cone.verify_rays(control)?;
            }
            return control.verify("a triangulation with the rays in another order", |control| {
                let whole = Triangulation::new(cone, control)?.shuffled();
                let is_partial = first != BasisMethod::Primal || cone.has_few_known_rays();
                let pieces = if is_partial { whole.partial(control)? } else { whole };
                let again = primal::basis(&pieces, self.truncation, control)?;
                is_same(again, control)
            });
        }
        if !is_cuts {
            let agrees = |control: &Control| is_same(self.by(BasisMethod::Cuts, control)?, control);
            return control.verify(BasisMethod::Cuts.route(), agrees);
        }
        control.verify("cuts without symmetries, in another order and by another norm", |control| {
            let (other, places) = cone.shuffled(control)?;
            let again = cuts::alone(&other, self.truncation, Variant::Weighted, control)?;
            is_same(again.select_columns(places), control)
        })
    }
}
