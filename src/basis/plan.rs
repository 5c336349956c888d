//! The choice of a method. The work of a triangulation can be estimated and that of cuts cannot, so
//! cuts begin, and give way once they have taken as long as the triangulation would.

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use super::BasisMethod;
use super::facets::Cover;
use super::parallelepiped::effective_points;
use crate::cone::Cone;
use crate::cone::triangulation::{Size, Triangulation};
use crate::method::{Choice, about};
use crate::{Control, Error};

/// With fewer rays or more facets, looking for a cover by facets takes longer than it saves.
const FEW_RAYS: usize = 400;
const MANY_FACETS: usize = 256;
/// A cover by facets is used if it promises at most this share of the work.
const COVER_WORK: f64 = 0.9;
/// Nanoseconds: a triangulation that takes less is used at once.
const QUICK: f64 = 3e5;
/// The share of the time spent on cuts that may go into finding rays.
const RAYS_SHARE: f64 = 0.05;
/// Cuts give way to a triangulation that needs at most this many times what they have taken.
const PATIENCE: f64 = 3.0;
/// With more facets than this, and no more rays than facets, cuts are not tried.
const FACETS_FOR_EACH_DIMENSION: usize = 8;

/// Estimated nanoseconds on one core and lattice points of the primal method, if finding the rays
/// takes at most `rays_time` and the rest may take less than `limit`.
pub(super) fn primal_time(
    cone: &Cone,
    limit: f64,
    rays_time: f64,
    control: &Control,
) -> Result<Option<(f64, f64)>, Error> {
    let weigh = |points| effective_points(points, cone.dimension());
    let size = Triangulation::survey(cone, limit, rays_time, &weigh, control)?;
    Ok(size.map(|size| (time_of(&size, cone), size.points)).filter(|(time, _)| *time < limit))
}

fn time_of(size: &Size, cone: &Cone) -> f64 {
    let per_point = 40.0 + (cone.coordinates() * (8 + cone.dimension())) as f64 / 4.0;
    size.time + (size.points - size.simplices) * per_point
}

/// Whether there are too many inequalities for cuts to be worth a try.
pub(super) fn has_many_facets(cone: &Cone) -> bool {
    cone.coordinates() > FACETS_FOR_EACH_DIMENSION * cone.dimension()
}

/// The partial triangulation or the whole one, and the nanoseconds that cuts may take before it.
pub(super) fn quicker_triangulation(
    cone: &Cone,
    control: &Control,
) -> Result<(BasisMethod, Triangulation, f64), Error> {
    let whole = || Ok::<_, Error>(Triangulation::new(cone, cone.rays(control)?));
    let partial = whole()?.partial(control)?;
    let weigh = |points| effective_points(points, cone.dimension());
    let time = time_of(&partial.estimate(f64::MAX, &weigh, control)?, cone);
    let share = if has_many_facets(cone) { 0.0 } else { 1.0 / PATIENCE };
    Ok(match primal_time(cone, time, 0.0, control)? {
        Some((time, _)) => (BasisMethod::Primal, whole()?, share * time),
        None => (BasisMethod::Pyramids, partial, share * time),
    })
}

/// The method to begin with. The rays cost little beside the basis, and guide the choice if they
/// take at most `rays_time` nanoseconds. The cone must not be the zero cone.
pub(super) fn first_choice(
    cone: &Cone,
    is_truncated: bool,
    rays_time: f64,
    control: &Control,
) -> Result<(Choice<BasisMethod>, Option<Cover>), Error> {
    let is_given_by_rays = cone.has_few_known_rays();
    let rays = cone.rays_within(if is_truncated { 0.0 } else { rays_time }, control)?;
    if rays.is_some_and(|rays| rays.largest_bits() <= 1) {
        return Ok((
            Choice::new(BasisMethod::Rays, "all rays are 0/1, so they are the basis"),
            None,
        ));
    }
    if let Some((_, points)) = primal_time(cone, QUICK, 0.0, control)? {
        let why = format!("a triangulation has only {} points to try", about(points));
        return Ok((Choice::new(BasisMethod::Primal, why), None));
    }
    if is_given_by_rays {
        let why = "there are no more rays than facets, so the rays are placed one after another";
        return Ok((Choice::new(BasisMethod::Pyramids, why), None));
    }
    if is_truncated {
        let why = "they can leave out the larger sums on the way";
        return Ok((Choice::new(BasisMethod::Cuts, why), None));
    }
    if rays.is_some_and(|rays| rays.height() >= FEW_RAYS && rays.width() <= MANY_FACETS)
        && let Some(cover) = Cover::new(cone, control)?.filter(|cover| cover.work < COVER_WORK)
    {
        let (needed, all) = (cover.facets.len(), cone.coordinates());
        let why = format!("up to symmetry, {needed} of the {all} facets hold all elements but one");
        return Ok((Choice::new(BasisMethod::Facets, why), Some(cover)));
    }
    let why = format!(
        "{} of the {} inequalities are left to impose; a triangulation takes over if it proves quicker",
        cone.coordinates() - cone.dimension(),
        cone.coordinates()
    );
    Ok((Choice::new(BasisMethod::Cuts, why), None))
}

/// Watches the time that cuts take. The clock only picks the method, never the answer.
pub(super) struct Rival<'a> {
    cone: &'a Cone,
    started: Instant,
    /// Nanoseconds after the start.
    next_look: Mutex<f64>,
}

impl<'a> Rival<'a> {
    pub fn new(cone: &'a Cone) -> Self {
        Self { cone, started: Instant::now(), next_look: Mutex::new(QUICK) }
    }

    pub fn is_quicker(&self, control: &Control) -> Result<bool, Error> {
        let spent = self.started.elapsed().as_nanos() as f64;
        let mut next_look = self.next_look.lock().unwrap_or_else(PoisonError::into_inner);
        if spent < *next_look {
            return Ok(false);
        }
        *next_look = 3.0 * spent;
        let rays_time = RAYS_SHARE * spent + QUICK / 3.0;
        Ok(primal_time(self.cone, PATIENCE * spent, rays_time, control)?.is_some())
    }
}
