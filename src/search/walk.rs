//! The lattice points of a problem's polytope, less those with entries that it does not allow.

use super::problem::{Entries, Problem, Row};
use crate::cone::points::{Points, Slice, Step};
use crate::exact::Integer;
use crate::{Control, Error};

pub(super) struct Walk {
    points: Points,
    entries: Entries,
    /// Each cell after the depth at which the walk fixes it, in that order.
    cells: Vec<(usize, usize)>,
}

impl Problem {
    /// The polytope. Its variables begin with the cells and the sum.
    pub fn slice(&self, control: &Control) -> Result<Option<Slice>, Error> {
        let mut problem = self.clone();
        if let Entries::Exactly(numbers) = &self.entries {
            let terms = (0..self.cells).map(|cell| (cell, Integer::ONE)).collect();
            let constant = -numbers.iter().cloned().sum::<Integer>();
            problem.rows.push(Row { name: String::new(), terms, constant, equal: true });
        }
        let (presolved, degree) = problem.homogenised(control)?;
        Slice::new(&presolved, &degree, control)
    }
}

impl Walk {
    pub fn new(problem: &Problem, control: &Control) -> Result<Self, Error> {
        let entries = problem.entries.clone();
        let Some(slice) = problem.slice(control)? else {
            return Ok(Self::over(Points::none(), problem.cells));
        };
        let depths: Vec<usize> =
            (0..=problem.cells).map(|j| slice.depth(slice.coordinates + j)).collect();
        let mut cells: Vec<_> = depths.iter().copied().zip(0..problem.cells).collect();
        cells.sort_unstable();
        let degree = &slice.origin[slice.origin.len() - 1];
        let hints = partial_sums(problem, &depths, degree);
        Ok(Self { points: Points::of(&slice, &hints), entries, cells })
    }

    /// All these points, whose variables begin with so many cells and the sum.
    pub fn over(points: Points, cells: usize) -> Self {
        Self { points, entries: Entries::Any, cells: (0..cells).map(|cell| (0, cell)).collect() }
    }

    /// Goes to the next figure, unless that takes more than `work`, which is used up.
    pub fn advance(&mut self, work: &mut u64) -> Step {
        loop {
            let step = self.points.advance(work);
            *work = work.saturating_sub(1);
            if step != Step::Found || self.entries == Entries::Any {
                return step;
            }
            let Some(fault) = self.first_fault() else { return step };
            match &self.entries {
                Entries::Exactly(numbers) => self.points.skip(fault, Some(numbers)),
                _ => self.points.skip(fault, None),
            }
            *work = work.saturating_sub(self.cells.len() as u64);
            if *work == 0 {
                return Step::Paused;
            }
        }
    }

    /// The first cell, after its depth, whose entry at the present point is not allowed.
    fn first_fault(&mut self) -> Option<(usize, usize)> {
        let point = self.points.point();
        let is_fault = |&(place, &(_, cell)): &(usize, &(usize, usize))| {
            let entry = &point[cell];
            let uses =
                self.cells[..place].iter().filter(|(_, other)| point[*other] == *entry).count();
            match &self.entries {
                Entries::Exactly(numbers) => {
                    numbers.get(numbers.partition_point(|number| number < entry) + uses)
                        != Some(entry)
                }
                _ => uses > 0,
            }
        };
        self.cells.iter().enumerate().find(is_fault).map(|(_, fault)| *fault)
    }

    /// The cells and the sum of the figure just found.
    pub fn values(&mut self) -> &[Integer] {
        &self.points.point()[..=self.cells.len()]
    }

    /// Adds further figures to `total`, for about `work`. True if none are left.
    pub fn tally(&mut self, total: &mut Integer, mut work: u64) -> bool {
        if self.entries == Entries::Any {
            return self.points.tally(total, work);
        }
        while work > 0 {
            match self.advance(&mut work) {
                Step::Found => *total += &Integer::ONE,
                step => return step == Step::Finished,
            }
        }
        false
    }
}

/// For each row and depth, that the part which is known by then leaves the rest a chance. The
/// variable after the sum has the value `degree`, and carries the constants.
fn partial_sums(
    problem: &Problem,
    depths: &[usize],
    degree: &Integer,
) -> Vec<Vec<(usize, Integer)>> {
    let mut hints = Vec::new();
    for (row, sign) in problem.rows.iter().flat_map(|row| row.signs().map(move |sign| (row, sign)))
    {
        let mut known: Vec<_> = row.terms.iter().map(|(j, factor)| (*j, factor * &sign)).collect();
        known.sort_by_key(|(j, _)| depths[*j]);
        let mut constant = &row.constant * &sign;
        while let Some((j, factor)) = known.pop()
            && let Some(most) = problem.bounds[j].most(&factor)
        {
            constant += &most;
            let least = known.iter().map(|(j, factor)| problem.bounds[*j].most(&-factor));
            let can_fail = least.sum::<Option<Integer>>().is_none_or(|deficit| deficit > constant);
            if can_fail && known.last().is_some_and(|(last, _)| depths[*last] < depths[j]) {
                let scaled = known.iter().map(|(j, factor)| (*j, factor * degree));
                hints.push(scaled.chain([(problem.cells + 1, constant.clone())]).collect());
            }
        }
    }
    hints
}
