//! The choice of a method. The work of a triangulation can be estimated and that of cuts cannot, so
//! cuts begin, and give way once they have taken as long as the triangulation would.

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use super::facets::Cover;
use super::parallelepiped::effective_points;
use super::{BasisMethod, Question};
use crate::cone::Cone;
use crate::cone::triangulation::{Size, Triangulation};
use crate::exact::Table;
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
/// The first try of a triangulation, and each later one, may take this many times the time so far.
const FIRST_TRY: f64 = 2.0 * PATIENCE;
const LATER_TRY: f64 = 2.0;
/// After a triangulation has run out of time, its estimate counts this many times as much.
const DISTRUST: f64 = 12.0;
/// The nanoseconds of cuts before a list of all points of small sums is tried.
const LISTING_START: f64 = 5e7;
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
    let whole = || Triangulation::new(cone, control);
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

type Answer = (BasisMethod, Table);

/// Watches the time that cuts take, and now and then lets another method try for as long. An
/// estimate can be far too low, so that try has a limit. The clock never touches the answer.
pub(super) struct Rival<'a> {
    question: &'a Question<'a>,
    started: Instant,
    state: Mutex<Rivalry>,
}

struct Rivalry {
    /// Nanoseconds after the start.
    next_look: f64,
    patience: f64,
    try_length: f64,
    winner: Option<Answer>,
}

impl<'a> Rival<'a> {
    pub fn new(question: &'a Question<'a>) -> Self {
        let state =
            Rivalry { next_look: QUICK, patience: PATIENCE, try_length: FIRST_TRY, winner: None };
        Self { question, started: Instant::now(), state: Mutex::new(state) }
    }

    pub fn has_won(&self) -> Result<bool, Error> {
        let Question { cone, truncation, control, .. } = *self.question;
        let spent = self.started.elapsed().as_nanos() as f64;
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if spent < state.next_look {
            return Ok(false);
        }
        let rays_time = RAYS_SHARE * spent + QUICK / 3.0;
        let is_due = primal_time(cone, state.patience * spent, rays_time, control)?.is_some();
        if is_due {
            state.winner = self.try_method(BasisMethod::Primal, state.try_length * spent)?;
            (state.patience, state.try_length) = (state.patience / DISTRUST, LATER_TRY);
        } else if truncation.is_some() && spent > LISTING_START {
            state.winner = self.try_method(BasisMethod::Sums, spent)?;
        }
        // On a slow processor a sound estimate can just miss, so the second try follows soon.
        state.next_look = if is_due { 2.0 } else { 3.0 } * self.started.elapsed().as_nanos() as f64;
        Ok(state.winner.is_some())
    }

    fn try_method(&self, method: BasisMethod, time: f64) -> Result<Option<Answer>, Error> {
        let attempt = |control: &Control| Question { control, ..*self.question }.by(method);
        match self.question.control.attempt(time, attempt) {
            Err(Error::Limit(_) | Error::Input(_)) => Ok(None),
            found => Ok(found?.map(|elements| (method, elements))),
        }
    }

    pub fn winner(self) -> Option<Answer> {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner).winner
    }
}
