//! Counting the lattice points of a problem's polytope, by whichever engine gets there first.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::merging::Merging;
use super::method::CountMethod::{self, Dynamic, Series};
use crate::cone::kernel;
use crate::exact::{Integer, Matrix};
use crate::fill::{Programme, Schedule, Walk};
use crate::method::{Method, VERIFY_TIME};
use crate::model::{Problem, Terms};
use crate::series::PlannedCount;
use crate::store::Input;
use crate::{Control, Error, Options};

/// Nanoseconds, for each cube of the number of cells, to estimate the time of the series.
const PLANNING_TIME: f64 = 40.0;
/// The nanoseconds of a turn are at least these.
const SHORTEST_TURN: f64 = 1e6;
/// Nanoseconds for each choice of cells in a guess at the time of the series, and the most in all.
const CHOICE_TIME: f64 = 1e-4;
const LONGEST_GUESS: f64 = 2e10;
/// Above this many cells, the rank of the equations is guessed too.
const RANKED_CELLS: usize = 1024;
/// Nanoseconds for each entry of each figure that a walk meets.
const ENTRY_TIME: f64 = 20.0;
/// The most states that `dynamic` holds, and bytes that `merging` does, unless asked for by name.
const STATES: usize = 1 << 24;
const MERGING_BYTES: usize = 1 << 30;

/// The engines that get a turn before the series, each with its share of the series' time.
type Shares = [(CountMethod, f64); 3];
const FOR_LINES: Shares = [(Dynamic, 0.3), (CountMethod::Merging, 0.03), (CountMethod::Walk, 0.03)];
const FOR_MANY_LINES: Shares =
    [(CountMethod::Merging, 0.3), (Dynamic, 0.03), (CountMethod::Walk, 0.03)];
const WITHOUT_LINES: Shares =
    [(CountMethod::Walk, 0.12), (Dynamic, 0.05), (CountMethod::Merging, 0.01)];

/// Counts each polytope by the method that was asked for, with its options for the series engines.
pub(super) fn count(
    polytopes: &Terms<Problem>,
    (asked, for_series): (Option<CountMethod>, &Options),
    verify: bool,
    control: &Control,
) -> Result<Terms<Integer>, Error> {
    let (mut routes, mut agrees) = (BTreeSet::new(), true);
    let counts = polytopes.map(|problem| {
        let mut engines = Engines::new(problem, for_series, control);
        let (count, method) = control.phase("counting", || match asked {
            Some(method) => engines.complete(method).map(|count| (count, method)),
            None => engines.quickest(),
        })?;
        control.tell(format_args!("count by `{}`", method.name()));
        if verify {
            let (again, route) = engines.again(method, &count)?;
            routes.extend(route);
            agrees &= again == count;
        }
        Ok(count)
    })?;
    if !routes.is_empty() || !agrees {
        control.verify(Vec::from_iter(routes).join(" and "), |_| Ok(agrees))?;
    }
    Ok(counts)
}

/// A form of the problem for the dynamic programme. Its schedule, if it has one, becomes the
/// programme on first use.
struct Lines<'a> {
    problem: Cow<'a, Problem>,
    spread: u64,
    schedule: Option<Schedule>,
    programme: Option<Box<dyn Programme>>,
}

impl<'a> Lines<'a> {
    fn new(problem: Cow<'a, Problem>) -> Self {
        let schedule = Schedule::new(&problem);
        let spread = schedule.as_ref().map_or(u64::MAX, |schedule| schedule.spread);
        Self { problem, spread, schedule, programme: None }
    }

    fn forget(&mut self, control: &Control) {
        self.programme.take().into_iter().for_each(|programme| programme.forget(control));
    }
}

/// The four ways to count a polytope. Each is set up on first use, and keeps what it has done.
struct Engines<'a> {
    problem: &'a Problem,
    for_series: &'a Options,
    control: &'a Control,
    /// The form with the narrowest states so far, and whether a better one may yet be found.
    lines: Lines<'a>,
    may_find_lines: bool,
    merging: Option<Merging>,
    may_merge: bool,
    walk: Option<Walk>,
    series: Option<PlannedCount<'a>>,
}

impl<'a> Engines<'a> {
    fn new(problem: &'a Problem, for_series: &'a Options, control: &'a Control) -> Self {
        Self {
            problem,
            for_series,
            control,
            lines: Lines::new(Cow::Borrowed(problem)),
            may_find_lines: !problem.has_lines(),
            merging: None,
            may_merge: true,
            walk: None,
            series: None,
        }
    }

    fn seek_lines(&mut self) -> Result<(), Error> {
        if std::mem::take(&mut self.may_find_lines)
            && let Some(found) = self.problem.in_facets(self.control)?
            && let found = Lines::new(Cow::Owned(found))
            && found.spread <= self.lines.spread
        {
            std::mem::replace(&mut self.lines, found).forget(self.control);
        }
        Ok(())
    }

    /// Only the series can tell its time beforehand, so the others get shares of that, by turns.
    fn quickest(&mut self) -> Result<(Integer, CountMethod), Error> {
        let (control, problem) = (self.control, self.problem);
        let planning = PLANNING_TIME * (problem.cells as f64).powi(3);
        // Setting up a walk or a merging costs as much as the planning does.
        let first_to_finish = |engines: &mut Self, turns: &[(CountMethod, f64)]| {
            for &(method, time) in
                turns.iter().filter(|(m, time)| *m == Dynamic || *time > planning / 4.0)
            {
                if let Some(count) = engines.within(method, time)? {
                    return Ok::<_, Error>(Some((count, method)));
                }
            }
            Ok(None)
        };
        if self.may_find_lines {
            // A small polytope is counted sooner than its lines are found.
            let turns = [
                (Dynamic, planning + SHORTEST_TURN / 8.0),
                (CountMethod::Walk, SHORTEST_TURN / 4.0),
            ];
            if let Some(found) = first_to_finish(self, &turns)? {
                return Ok(found);
            }
            self.seek_lines()?;
        }
        let shares = match &*self.lines.problem {
            lines if lines.is_mostly_determined() && lines.has_lines() => FOR_MANY_LINES,
            lines if lines.has_lines() => FOR_LINES,
            _ => WITHOUT_LINES,
        };
        let first = planning.max(self.guess_from_size()?);
        // This state only picks the method.
        let slot = control.slot(|| (problem.rows.clone(), problem.bounds.clone()).key("turns"));
        let mut turns = slot.recall()?.unwrap_or(0_u32);
        let found = slot.repeat(&mut turns, |turns| {
            let times = match turns.checked_sub(1) {
                None if shares == WITHOUT_LINES => {
                    vec![(Dynamic, first), (CountMethod::Merging, first / 8.0)]
                }
                None => {
                    let first = first.max(SHORTEST_TURN);
                    vec![(Dynamic, first.min(4.0 * planning)), (shares[0].0, first)]
                }
                Some(doublings) => {
                    let turn = (planning + SHORTEST_TURN) * f64::from(doublings).exp2();
                    if turn >= self.series()?.time() {
                        return Ok(Some(None));
                    }
                    shares.map(|(method, share)| (method, share * turn)).into()
                }
            };
            let found = first_to_finish(self, &times)?;
            *turns += u32::from(found.is_none());
            Ok(found.map(Some))
        })?;
        if let Some(found) = found {
            return Ok(found);
        }
        self.lines.forget(control);
        self.merging.take().into_iter().for_each(|merging| merging.forget(control));
        Ok((self.by_series(false)?, Series))
    }

    /// A low guess at the time of the series, from the number of ways to choose as many cells as there
    /// are independent equations. In a high dimension, even its proper estimate is slow.
    fn guess_from_size(&self) -> Result<f64, Error> {
        let problem = &*self.lines.problem;
        let (cells, equations) = (problem.cells, problem.rows.iter().filter(|row| row.equal));
        let mut rank = equations.clone().count().min(cells / 2);
        if problem.is_mostly_determined() && cells <= RANKED_CELLS {
            let mut forms = Matrix::zeros(equations.clone().count(), cells);
            for (i, row) in equations.enumerate() {
                row.terms
                    .iter()
                    .filter(|(j, _)| *j < cells)
                    .for_each(|(j, a)| forms[i][*j] = a.clone());
            }
            rank = cells - kernel(&forms, self.control)?.height();
        }
        let choices: f64 =
            (0..rank.min(cells - rank)).map(|i| (cells - i) as f64 / (i + 1) as f64).product();
        Ok((CHOICE_TIME * choices).min(LONGEST_GUESS))
    }

    fn complete(&mut self, method: CountMethod) -> Result<Integer, Error> {
        match method {
            Series => return self.by_series(false),
            Dynamic => {
                self.seek_lines()?;
                // Without lines it is seldom the quickest, so only now are bounds worth programs.
                if self.lines.spread == u64::MAX {
                    let mut bounded = self.problem.clone();
                    bounded.complete_bounds(self.control)?;
                    self.lines = Lines::new(Cow::Owned(bounded));
                }
            }
            _ => {}
        }
        self.within(method, f64::INFINITY)?.ok_or_else(|| match method {
            Dynamic => Schedule::refusal(),
            _ => Error::limit("the method `merging` needs small bounded entries"),
        })
    }

    /// The count, if the method gets there in about `time` more nanoseconds.
    fn within(&mut self, method: CountMethod, time: f64) -> Result<Option<Integer>, Error> {
        let Self { problem, control, .. } = *self;
        let room = |most: usize| if time.is_finite() { most } else { usize::MAX };
        let count = match method {
            Series => {
                let is_in_reach = self.guess_from_size()? <= time && self.series()?.time() <= time;
                return is_in_reach.then(|| self.by_series(false)).transpose();
            }
            Dynamic => {
                if let Some(schedule) = self.lines.schedule.take() {
                    self.lines.programme = Some(schedule.start(false, control)?);
                }
                let Some(programme) = &mut self.lines.programme else { return Ok(None) };
                control.within(time, |control| programme.count(room(STATES), control))?
            }
            CountMethod::Merging => {
                if self.merging.is_none() && self.may_merge {
                    let Some(slice) = problem.slice(control)? else {
                        return Ok(Some(Integer::ZERO));
                    };
                    self.merging = Merging::new(&slice, control)?;
                    self.may_merge = self.merging.is_some();
                }
                let Some(merging) = &mut self.merging else { return Ok(None) };
                control.within(time, |control| merging.count(room(MERGING_BYTES), control))?
            }
            _ => {
                let walk = match &mut self.walk {
                    Some(begun) => begun,
                    none => none.insert(Walk::new(problem, control)?),
                };
                control.within(time, |control| walk.count(control))?
            }
        };
        Ok(count.map(|count| control.found_by(method.name(), count)))
    }

    fn series(&mut self) -> Result<&PlannedCount<'a>, Error> {
        let (presolved, degree) = self.problem.cone(self.control)?;
        Ok(match &mut self.series {
            Some(planned) => planned,
            none => none.insert(PlannedCount::new(
                &presolved.cone,
                degree,
                self.for_series,
                self.control,
            )?),
        })
    }

    fn by_series(&mut self, verify: bool) -> Result<Integer, Error> {
        let (options, control) = (self.for_series.clone().with_verify(verify), self.control);
        self.series()?.count(&options, control)
    }

    /// The count by a second route, with its name unless the series engines have told that.
    fn again(
        &mut self,
        first: CountMethod,
        count: &Integer,
    ) -> Result<(Integer, Option<String>), Error> {
        let walking = count.approximate() * self.problem.cells as f64 * ENTRY_TIME;
        let mut others = vec![Dynamic, Series, CountMethod::Walk, CountMethod::Merging];
        others.retain(|&other| {
            other != first && (other != CountMethod::Walk || walking < VERIFY_TIME)
        });
        self.seek_lines()?;
        for other in others {
            if let Some(count) = self.within(other, VERIFY_TIME / 2.0)? {
                return Ok((count, Some(format!("the method `{}`", other.name()))));
            }
        }
        if first == Series {
            return Ok((self.by_series(true)?, None));
        }
        let parts =
            if first == Dynamic { self.lines.problem.as_ref() } else { self.problem }.recast();
        let count = |part| Engines::new(part, self.for_series, self.control).complete(first);
        let route = format!("the method `{}`, in other coordinates and in two parts", first.name());
        Ok((parts.iter().map(count).sum::<Result<_, _>>()?, Some(route)))
    }
}

impl Problem {
    /// With so many equations, most are dependent and few cells may be free.
    fn is_mostly_determined(&self) -> bool {
        self.rows.iter().filter(|row| row.equal).count() > self.cells / 2
    }
}
