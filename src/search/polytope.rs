//! Counting the lattice points of a problem's polytope, by whichever engine gets there first.

use super::count::{CountMethod, Counter};
use super::frontier::{Programme, Schedule, Status};
use super::problem::Problem;
use super::walk::Walk;
use crate::cone::Cone;
use crate::exact::Integer;
use crate::{Control, Error, series};

/// Nanoseconds for one step of a state, and for one cut of the walk.
const STATE_TIME: f64 = 6.0;
const CUT_TIME: f64 = 8.0;
/// Nanoseconds, for each cube of the number of cells, to estimate the time of the series.
const PLANNING_TIME: f64 = 40.0;
/// Nanoseconds for each choice of cells in a guess at the time of the series, and the most in all.
const CHOICE_TIME: f64 = 1e-4;
const LONGEST_GUESS: f64 = 2e10;
/// The shares of the series' time in which the dynamic programme and the walk may finish first.
const DYNAMIC_SHARE: f64 = 0.3;
const WALK_SHARE: f64 = 0.03;
/// The most states that the dynamic programme holds unless it is asked for by name.
const STATES: usize = 1 << 24;
/// Cuts between two checks of the control.
const BATCH: u64 = 1 << 16;

/// The number of figures that a walk meets, unless that takes more than `time` nanoseconds.
pub(super) fn finish(
    mut walk: Walk,
    time: f64,
    control: &Control,
) -> Result<Option<Integer>, Error> {
    let mut total = Integer::ZERO;
    Ok(resume(&mut walk, &mut total, time, control)?.then_some(total))
}

fn resume(
    walk: &mut Walk,
    total: &mut Integer,
    time: f64,
    control: &Control,
) -> Result<bool, Error> {
    for _ in 0..=(time / CUT_TIME) as u64 / BATCH {
        control.check()?;
        if walk.tally(total, BATCH) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The three ways to count a polytope. Those that can pause keep what they have done.
pub(super) struct Engines<'a> {
    counter: &'a Counter<'a>,
    problem: &'a Problem,
    sum: Option<&'a Integer>,
    programme: Option<Box<dyn Programme>>,
    walk: Option<(Walk, Integer)>,
    homogenised: Option<(Cone, Integer)>,
}

impl<'a> Engines<'a> {
    pub fn new(counter: &'a Counter<'a>, problem: &'a Problem, sum: Option<&'a Integer>) -> Self {
        let programme = Schedule::new(problem).map(|schedule| schedule.start(false));
        Self { counter, problem, sum, programme, walk: None, homogenised: None }
    }

    /// Only the series can tell its time beforehand, so the others get shares of that, by turns.
    pub fn quickest(&mut self) -> Result<(Integer, CountMethod), Error> {
        let planning = PLANNING_TIME * (self.problem.cells as f64).powi(3);
        let first = planning.max(self.guess_from_size()).max(1e6);
        if let Some(count) = self.within(CountMethod::Dynamic, first)? {
            return Ok((count, CountMethod::Dynamic));
        }
        // Only the series keeps a checkpoint, so with one nothing else is given much time.
        let series = if self.counter.control.has_checkpoint() { 0.0 } else { self.series_time()? };
        let mut turn = planning;
        while turn < series {
            for (method, share) in
                [(CountMethod::Dynamic, DYNAMIC_SHARE), (CountMethod::Walk, WALK_SHARE)]
            {
                // Setting up a walk costs as much as the planning did.
                let is_worthwhile = method == CountMethod::Dynamic || share * turn > planning / 4.0;
                if is_worthwhile && let Some(count) = self.within(method, share * turn)? {
                    return Ok((count, method));
                }
            }
            turn = 2.0 * turn + 1e6;
        }
        self.programme = None;
        Ok((self.series(false)?, CountMethod::Series))
    }

    /// A low guess at the time of the series, from the number of ways to choose as many cells as there
    /// are independent equations. In a high dimension, even its proper estimate is slow.
    fn guess_from_size(&self) -> f64 {
        let Counter { figure, control, .. } = *self.counter;
        let cells = self.problem.cells;
        let equations = self.problem.rows.iter().filter(|row| row.equal).count();
        // With so many equations, most are dependent and few cells may be free.
        let lattice = || figure.lattice(self.problem, control).ok().flatten();
        let lattice = (equations > cells / 2 && cells == figure.cells()).then(lattice).flatten();
        let rank = lattice.map_or(equations.min(cells / 2), |lattice| {
            cells.saturating_sub(lattice.basis.height())
        });
        let choices: f64 =
            (0..rank.min(cells - rank)).map(|i| (cells - i) as f64 / (i + 1) as f64).product();
        (CHOICE_TIME * choices).min(LONGEST_GUESS)
    }

    pub fn complete(&mut self, method: CountMethod) -> Result<Integer, Error> {
        if method == CountMethod::Series {
            return self.series(false);
        }
        self.within(method, f64::INFINITY)?.ok_or_else(|| {
            Error::limit(
                "the method `dynamic` needs small bounded entries and few lines open at once",
            )
        })
    }

    /// The count, if the method gets there in about `time` more nanoseconds.
    pub fn within(&mut self, method: CountMethod, time: f64) -> Result<Option<Integer>, Error> {
        let control = self.counter.control;
        match method {
            CountMethod::Series if self.guess_from_size() > time => Ok(None),
            CountMethod::Series => {
                (self.series_time()? <= time).then(|| self.series(false)).transpose()
            }
            CountMethod::Dynamic => {
                let Some(programme) = &mut self.programme else { return Ok(None) };
                let room = if time.is_finite() { STATES } else { usize::MAX };
                match programme.resume((time / STATE_TIME) as u64, room, control)? {
                    Status::Counted(count) => return Ok(Some(count)),
                    Status::TooWide => self.programme = None,
                    Status::Paused => {}
                }
                Ok(None)
            }
            _ => {
                let (walk, total) = match &mut self.walk {
                    Some(begun) => begun,
                    none => none.insert((Walk::new(self.problem, control)?, Integer::ZERO)),
                };
                Ok(resume(walk, total, time, control)?.then(|| total.clone()))
            }
        }
    }

    /// A cone and the degree at which it has the problem's points.
    fn cone(&mut self) -> Result<(&Cone, &Integer), Error> {
        let control = self.counter.control;
        if let Some(sum) = self.sum {
            return Ok((&self.counter.figure.presolved(control)?.cone, sum));
        }
        let (cone, degree) = match &mut self.homogenised {
            Some(known) => known,
            none => {
                none.insert(self.problem.homogenised(control).map(|(p, degree)| (p.cone, degree))?)
            }
        };
        Ok((cone, degree))
    }

    fn series_time(&mut self) -> Result<f64, Error> {
        let counter = self.counter;
        let (cone, degree) = self.cone()?;
        series::count_time(cone, Some(degree), &counter.for_series, counter.control)
    }

    pub fn series(&mut self, verify: bool) -> Result<Integer, Error> {
        let (options, control) =
            (self.counter.for_series.clone().with_verify(verify), self.counter.control);
        let (cone, degree) = self.cone()?;
        series::count(cone, degree, &options, control)
    }
}
