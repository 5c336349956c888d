//! The elements of small degree, from a list of the points of those degrees up to symmetry.

use std::cell::Cell;

use super::orbits::Orbits;
use super::reducers::{Order, Reducers, Room};
use crate::cone::points::{Points, Slices, Step};
use crate::cone::{Cone, symmetry};
use crate::control::{Pause, Threshold, Turns};
use crate::exact::{Int, Integer, Matrix};
use crate::group::Group;
use crate::{Control, Error};

/// The inequalities that the walk evaluates between two looks at the control.
const BATCH: u64 = 1 << 12;
/// The turn of another method is this share of the work that the walks are expected to need, but
/// no more than so many times the work so far, and no shorter than this.
const RIVAL_SHARE: f64 = 1.0 / 3.0;
const LONGEST_TURN: f64 = 8.0;
const SHORTEST_TURN: Threshold<f64> = Threshold::new("a turn against sums", 1e6, 1e2);

/// Linear forms, by their values on the rows of [`Cone::lattice`], and a group that permutes them.
type Action<'a> = (&'a Matrix, &'a Group);

/// The grading must be positive.
pub(super) fn basis(
    cone: &Cone,
    max_sum: &Integer,
    control: &Control,
) -> Result<Matrix<i16>, Error> {
    let mut whole = Whole::new(cone, control)?;
    whole.extend(max_sum, &mut |_| Ok(()), control)?;
    Ok(whole.elements)
}

/// At least one element of each orbit, and few more.
pub(crate) fn leaders(
    cone: &Cone,
    action: Action<'_>,
    max_sum: &Integer,
    control: &Control,
) -> Result<Matrix<i16>, Error> {
    leaders_with_outlook(cone, action, max_sum, &mut |_| Ok(()), control)
}

/// The answer from the [`leaders`], unless a `rival` method has one first.
///
/// The work of the walks is a polynomial in the degree, so its growth over the last doubling gives
/// a low estimate for the largest degree. The rival's turns are a share of that.
pub(crate) fn leaders_or<A>(
    cone: &Cone,
    action: Action<'_>,
    max_sum: &Integer,
    answer: impl FnOnce(Matrix<i16>, &Control) -> Result<A, Error>,
    rival: impl Fn(&Control) -> Result<A, Error>,
    control: &Control,
) -> Result<A, Error> {
    let (expected, mut last_turn) = (Cell::new(0.0), 0.0);
    let favourite = |control: &Control, pause: &mut Pause<'_>| {
        let outlook = &mut |work: f64| {
            expected.set(work);
            pause()
        };
        answer(leaders_with_outlook(cone, action, max_sum, outlook, control)?, control)
    };
    let challenger = |spent: f64, control: &Control| {
        let turn = (RIVAL_SHARE * expected.get()).min(LONGEST_TURN * spent);
        if turn < 2.0 * last_turn || !SHORTEST_TURN.is_reached_by(turn) {
            return Ok(None);
        }
        last_turn = turn;
        let found = control.within(turn, &rival)?;
        if found.is_none() {
            control.tell("that does not end within its turn, and `sums` goes on");
        }
        Ok(found)
    };
    let race =
        |control: &Control| control.race(Turns { first: 0.0, growth: 1.0 }, favourite, challenger);
    // The walks withdraw at large entries.
    control.within(f64::INFINITY, race)?.map_or_else(|| rival(control), Ok)
}

/// Told some work of the walks, between batches.
type Outlook<'a> = dyn FnMut(f64) -> Result<(), Error> + 'a;

/// `outlook` is told how much work the walks are expected to need in all.
fn leaders_with_outlook(
    cone: &Cone,
    action: Action<'_>,
    max_sum: &Integer,
    outlook: &mut Outlook<'_>,
    control: &Control,
) -> Result<Matrix<i16>, Error> {
    let (mut parts, mut walks) = (Whole::new(cone, control)?, Walks::new(cone, action, control)?);
    let steps = max_sum.over(&cone.degree_step()).approximate();
    // The work up to each degree.
    let (mut leaders, mut totals) = (Matrix::new(cone.coordinates()), Vec::<f64>::new());
    while walks.degree <= *max_sum {
        let (done, mut total) = (totals.len(), totals.last().copied().unwrap_or(0.0));
        let expected = if done < 2 {
            total
        } else {
            let power =
                (total / totals[done / 2 - 1]).ln() / (done as f64 / (done / 2) as f64).ln();
            total * (steps / done as f64).powf(power)
        };
        let spent = &mut |work: f64| {
            total += work;
            outlook(expected.max(total))
        };
        parts.extend(&walks.degree.over(&2.into()), spent, control)?;
        leaders.append(&walks.next(&parts.elements, spent, control)?);
        totals.push(total);
    }
    Ok(leaders)
}

/// All the elements up to some degree, in order of degree.
struct Whole {
    group: Group,
    walks: Walks,
    elements: Matrix<i16>,
    /// How many elements there are up to each number of steps.
    ends: Vec<usize>,
}

impl Whole {
    fn new(cone: &Cone, control: &Control) -> Result<Self, Error> {
        control.spend(symmetry::search_work(cone.coordinates()))?;
        let group = cone.graded_symmetries(control)?;
        let walks = Walks::new(cone, (cone.lattice(), &group), control)?;
        Ok(Self { group, walks, elements: Matrix::new(cone.coordinates()), ends: vec![0] })
    }

    fn extend(
        &mut self,
        max_sum: &Integer,
        spent: &mut Outlook<'_>,
        control: &Control,
    ) -> Result<(), Error> {
        while self.walks.degree <= *max_sum {
            let parts =
                self.elements.select_rows(&Vec::from_iter(0..self.ends[self.ends.len() / 2]));
            let (leaders, generators) =
                (self.walks.next(&parts, spent, control)?, self.group.generators());
            let mut orbits = Orbits::new(generators, &self.elements, leaders.height());
            for leader in leaders.rows() {
                let before = self.elements.entries().len();
                orbits.push(leader, &mut self.elements, control)?;
                let work = ((self.elements.entries().len() - before) * generators.len()) as f64;
                control.spend(work).and_then(|()| spent(work))?;
            }
            self.ends.push(self.elements.height());
        }
        Ok(())
    }
}

/// Walks through the points of one degree after another that could be the largest of their orbit.
struct Walks {
    slices: Slices,
    /// The points are the values of so many forms, and then their coordinates.
    forms: usize,
    /// Sparse forms that are >= 0 at the lexicographically largest vector of each orbit.
    leading: Vec<Vec<(usize, Integer)>>,
    dimension: usize,
    step: Integer,
    degree: Integer,
}

impl Walks {
    fn new(cone: &Cone, (forms, group): Action<'_>, control: &Control) -> Result<Self, Error> {
        let mut leading = Vec::new();
        for orbit in group.basic_orbits() {
            let above = |&other: &usize| vec![(orbit[0], Integer::ONE), (other, -Integer::ONE)];
            leading.extend(orbit[1..].iter().map(above));
        }
        let presolved = cone.with_variables(&forms.beside(cone.lattice()));
        let (slices, step) = (Slices::new(&presolved, control)?, cone.degree_step());
        let (forms, dimension) = (forms.width(), cone.dimension());
        Ok(Self { slices, forms, leading, dimension, degree: step.clone(), step })
    }

    /// The irreducible points of the next degree: those above none of the `parts`, which are the
    /// elements of at most half that degree.
    fn next(
        &mut self,
        parts: &Matrix<i16>,
        spent: &mut Outlook<'_>,
        control: &Control,
    ) -> Result<Matrix<i16>, Error> {
        let order = Order::by_all(parts.width());
        let reducers = Reducers::<i64>::among(&parts.map(|&entry| entry.into()), &order, control)?;
        let slice = self.slices.at(&self.degree, control)?;
        let mut listed = slice.map_or_else(Points::none, |slice| Points::of(&slice, &self.leading));
        let (mut leaders, mut point, mut tests) =
            (Matrix::new(parts.width()), Vec::new(), Room::default());
        let (mut steps, step_work) = (BATCH, 10.0 + self.dimension as f64);
        let mut work =
            10.0 * (parts.entries().len() + parts.width() * (10 + self.dimension)) as f64;
        loop {
            let step = listed.advance(&mut steps);
            if !matches!(step, Step::Found) {
                work += (BATCH - std::mem::replace(&mut steps, BATCH)) as f64 * step_work;
                control.spend(work)?;
                control.check()?;
                spent(std::mem::take(&mut work))?;
            }
            let entries = match step {
                Step::Found => listed.point(),
                Step::Finished => break,
                Step::Paused => continue,
            };
            work += 10.0 * entries.len() as f64;
            point.clear();
            point.extend(entries[self.forms..].iter().map(Integer::saturate));
            if i64::largest_bits(&point) >= i16::BITS {
                return Err(
                    control.withdraw(Error::limit("the method `sums` needs entries below 32768"))
                );
            }
            let is_reducible = control.instructions.run(
                #[inline(always)]
                || reducers.reduce(&point, &i64::MAX, &mut tests),
            );
            if !is_reducible {
                leaders.push(&Vec::from_iter(point.iter().map(|&entry| entry as i16)));
            }
        }
        self.degree += &self.step;
        Ok(leaders)
    }
}
