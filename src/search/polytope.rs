//! Counting the lattice points of a problem's polytope, by whichever engine gets there first.

use super::count::{CountMethod, Counter};
use super::frontier::{Programme, Schedule, Status};
use super::merging::Merging;
use super::problem::Problem;
use super::walk::Walk;
use crate::cone::Cone;
use crate::cone::points::Slice;
use crate::exact::Integer;
use crate::method::Method;
use crate::store::digest;
use crate::{Control, Error, series};

/// Nanoseconds for one step of a state, for one constant of a merging, and for one cut of the walk.
const STATE_TIME: f64 = 6.0;
const CONSTANT_TIME: f64 = 1.5;
const CUT_TIME: f64 = 8.0;
/// Nanoseconds, for each cube of the number of cells, to estimate the time of the series.
const PLANNING_TIME: f64 = 40.0;
/// Nanoseconds for each choice of cells in a guess at the time of the series, and the most in all.
const CHOICE_TIME: f64 = 1e-4;
const LONGEST_GUESS: f64 = 2e10;
/// The shares of the series' time in which a dynamic programme may finish first: the one that suits
/// the equations, and the other. The walk gets the smaller one too.
const LARGE_SHARE: f64 = 0.3;
const SMALL_SHARE: f64 = 0.03;
/// The most states that `dynamic` holds, and bytes that `merging` does, unless asked for by name.
const STATES: usize = 1 << 24;
const MERGING_BYTES: usize = 1 << 30;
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

/// The four ways to count a polytope. Those that can pause keep what they have done.
pub(super) struct Engines<'a> {
    counter: &'a Counter<'a>,
    problem: &'a Problem,
    sum: Option<&'a Integer>,
    programme: Option<Box<dyn Programme>>,
    /// Set up on first use. Inside is nothing once it proves out of reach.
    merging: Option<Option<Merging>>,
    walk: Option<(Walk, Integer)>,
    homogenised: Option<(Cone, Integer)>,
}

impl<'a> Engines<'a> {
    pub fn new(
        counter: &'a Counter<'a>,
        problem: &'a Problem,
        sum: Option<&'a Integer>,
    ) -> Result<Self, Error> {
        let start = |schedule: Schedule| schedule.start(false, counter.control);
        let programme = Schedule::new(problem).map(start).transpose()?;
        Ok(Self { counter, problem, sum, programme, merging: None, walk: None, homogenised: None })
    }

    /// Only the series can tell its time beforehand, so the others get shares of that, by turns.
    pub fn quickest(&mut self) -> Result<(Integer, CountMethod), Error> {
        let control = self.counter.control;
        let planning = PLANNING_TIME * (self.problem.cells as f64).powi(3);
        let first = planning.max(self.guess_from_size()).max(1e6);
        let [suited, other] = match self.is_mostly_determined() {
            true => [CountMethod::Merging, CountMethod::Dynamic],
            false => [CountMethod::Dynamic, CountMethod::Merging],
        };
        let slot = control
            .slot(|| digest!(&String::from("turns"), &self.problem.rows, &self.problem.bounds));
        let (mut turns, mut series) = (slot.recall()?.unwrap_or(0_u32), None);
        let found = slot.repeat(&mut turns, |turns| {
            let mut times =
                vec![(CountMethod::Dynamic, first.min(4.0 * planning)), (suited, first)];
            if let Some(doublings) = turns.checked_sub(1) {
                let turn = (planning + 1e6) * f64::from(doublings).exp2();
                if turn >= *series.insert(series.map_or_else(|| self.series_time(), Ok)?) {
                    return Ok(Some(None));
                }
                let (large, small) = (LARGE_SHARE * turn, SMALL_SHARE * turn);
                times = vec![(suited, large), (other, small), (CountMethod::Walk, small)];
            }
            for (method, time) in times {
                // Setting up a walk or a merging costs as much as the planning does.
                let is_worthwhile = method == CountMethod::Dynamic || time > planning / 4.0;
                if is_worthwhile && let Some(count) = self.within(method, time)? {
                    return Ok(Some(Some((count, method))));
                }
            }
            *turns += 1;
            Ok(None)
        })?;
        if let Some(found) = found {
            return Ok(found);
        }
        self.give_up(CountMethod::Dynamic);
        self.give_up(CountMethod::Merging);
        Ok((self.series(false)?, CountMethod::Series))
    }

    fn give_up(&mut self, method: CountMethod) {
        let control = self.counter.control;
        if method == CountMethod::Dynamic {
            self.programme.take().into_iter().for_each(|programme| programme.forget(control));
        } else if let Some(Some(merging)) = self.merging.replace(None) {
            merging.forget(control);
        }
    }

    fn equations(&self) -> usize {
        self.problem.rows.iter().filter(|row| row.equal).count()
    }

    /// With so many equations, most are dependent and few cells may be free.
    fn is_mostly_determined(&self) -> bool {
        self.equations() > self.problem.cells / 2
    }

    /// A low guess at the time of the series, from the number of ways to choose as many cells as there
    /// are independent equations. In a high dimension, even its proper estimate is slow.
    fn guess_from_size(&self) -> f64 {
        let Counter { figure, control, .. } = *self.counter;
        let cells = self.problem.cells;
        let lattice = || figure.lattice(self.problem, control).ok().flatten();
        let lattice =
            (self.is_mostly_determined() && cells == figure.cells()).then(lattice).flatten();
        let rank = lattice.map_or(self.equations().min(cells / 2), |lattice| {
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
            let lines =
                if method == CountMethod::Dynamic { " and few lines open at once" } else { "" };
            Error::limit(format!(
                "the method `{}` needs small bounded entries{lines}",
                method.name()
            ))
        })
    }

    /// The count, if the method gets there in about `time` more nanoseconds.
    pub fn within(&mut self, method: CountMethod, time: f64) -> Result<Option<Integer>, Error> {
        let control = self.counter.control;
        let room = |most: usize| if time.is_finite() { most } else { usize::MAX };
        let status = match method {
            CountMethod::Series => {
                let is_in_reach = self.guess_from_size() <= time && self.series_time()? <= time;
                return is_in_reach.then(|| self.series(false)).transpose();
            }
            CountMethod::Dynamic => {
                let Some(programme) = &mut self.programme else { return Ok(None) };
                programme.resume((time / STATE_TIME) as u64, room(STATES), control)?
            }
            CountMethod::Merging => {
                if self.merging.is_none() {
                    let Some(slice) = self.slice()? else { return Ok(Some(Integer::ZERO)) };
                    self.merging = Some(Merging::new(&slice, control)?);
                }
                let Some(Some(merging)) = &mut self.merging else { return Ok(None) };
                merging.resume((time / CONSTANT_TIME) as u64, room(MERGING_BYTES), control)?
            }
            _ => {
                let (walk, total) = match &mut self.walk {
                    Some(begun) => begun,
                    none => none.insert((Walk::new(self.problem, control)?, Integer::ZERO)),
                };
                return Ok(resume(walk, total, time, control)?.then(|| total.clone()));
            }
        };
        match status {
            Status::Counted(count) => return Ok(Some(count)),
            Status::TooWide => self.give_up(method),
            Status::Paused => {}
        }
        Ok(None)
    }

    fn slice(&self) -> Result<Option<Slice>, Error> {
        let Counter { figure, control, .. } = *self.counter;
        match self.sum {
            Some(sum) => Slice::new(figure.presolved(control)?, sum, control),
            None => self.problem.slice(control),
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
