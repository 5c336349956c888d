//! The lattice points of one degree, one after another, in memory that does not grow with them.

mod slice;
mod walk;

pub(crate) use slice::{Slice, Slices};
pub(crate) use walk::Step;
use walk::{Enumeration, Inequality};

use super::Presolved;
use crate::exact::Integer;
use crate::{Control, Error};

/// Cuts evaluated between two checks of the control.
const BATCH: u64 = 1 << 14;
/// Machine words serve up to this many bits in a variable, which leaves learned cuts precise.
const NARROW_REACH_BITS: u32 = 22;
const NARROW_SUM_BITS: u32 = 61;

enum Width {
    Narrow(Enumeration<i64>),
    Wide(Enumeration<Integer>),
}

macro_rules! with_walk {
    ($width:expr, $walk:ident => $body:expr) => {
        match $width {
            Width::Narrow($walk) => $body,
            Width::Wide($walk) => $body,
        }
    };
}

/// The points of one degree in a fixed order, as values of the system's variables.
pub(crate) struct Points {
    walk: Width,
    /// The variables that each y moves, and by how much.
    moves: Vec<Vec<(usize, Integer)>>,
    point: Vec<Integer>,
    /// The y of `point`.
    shown: Vec<Integer>,
    until_check: u64,
}

impl Points {
    /// Fails unless the grading is positive. A polytope is degree 1 of the cone over it.
    pub fn new(presolved: &Presolved, degree: &Integer, control: &Control) -> Result<Self, Error> {
        Ok(Slice::new(presolved, degree, control)?.map_or_else(Self::none, |s| Self::of(&s, &[])))
    }

    /// No points.
    pub fn none() -> Self {
        let never = Inequality { coefficients: Vec::new(), constant: -Integer::ONE };
        let walk = Width::Narrow(Enumeration::new(vec![never], Vec::new(), 1));
        Self { walk, moves: Vec::new(), point: Vec::new(), shown: Vec::new(), until_check: 0 }
    }

    /// `hints` are sparse forms in the system's variables that are to be >= 0. Those that hold anyway
    /// save the walk from having to learn them.
    pub fn of(slice: &Slice, hints: &[Vec<(usize, Integer)>]) -> Self {
        let (dimension, coordinates) = (slice.basis.height(), slice.coordinates);
        let form = |terms: &[(usize, Integer)], first: usize| {
            let value = |row: &[Integer]| terms.iter().map(|(j, a)| a * &row[first + j]).sum();
            let coefficients = slice.basis.rows().map(value).collect();
            Inequality { coefficients, constant: value(&slice.origin) }
        };
        let mut inequalities: Vec<_> = hints.iter().map(|hint| form(hint, coordinates)).collect();
        for (j, ceiling) in slice.ceilings.iter().enumerate() {
            let mut below = form(&[(j, -Integer::ONE)], 0);
            below.constant += ceiling;
            inequalities.extend([form(&[(j, Integer::ONE)], 0), below]);
        }
        for (level, (low, high)) in slice.ranges.iter().enumerate() {
            for (lead, constant) in [(Integer::ONE, -low), (-Integer::ONE, high.clone())] {
                let coefficients = [vec![Integer::ZERO; level], vec![lead]].concat();
                inequalities.push(Inequality { coefficients, constant });
            }
        }
        let reach = |(low, high): &(Integer, Integer)| low.abs().max(high.abs()) + Integer::ONE;
        let reach: Vec<Integer> = slice.ranges.iter().map(reach).collect();
        let reach_bits = reach.iter().map(Integer::bits).max().unwrap_or(0);
        let sum_bits = inequalities.iter().map(|i| i.bits(&reach)).max().unwrap_or(0);
        let walk = if reach_bits <= NARROW_REACH_BITS && sum_bits <= NARROW_SUM_BITS {
            Width::Narrow(Enumeration::new(inequalities, reach, NARROW_SUM_BITS))
        } else {
            Width::Wide(Enumeration::new(inequalities, reach, 2 * sum_bits + NARROW_SUM_BITS))
        };
        let sparse = |row: &[Integer]| {
            row[coordinates..].iter().cloned().enumerate().filter(|(_, a)| !a.is_zero()).collect()
        };
        Self {
            walk,
            moves: slice.basis.rows().map(sparse).collect(),
            point: slice.origin[coordinates..].to_vec(),
            shown: vec![Integer::ZERO; dimension],
            until_check: 0,
        }
    }

    /// The next point, or `None` after the last.
    pub fn next(&mut self, control: &Control) -> Result<Option<&[Integer]>, Error> {
        loop {
            if self.until_check == 0 {
                control.check()?;
                self.until_check = BATCH;
            }
            let mut work = self.until_check - 1;
            let step = self.advance(&mut work);
            self.until_check = work;
            match step {
                Step::Found => return Ok(Some(self.point())),
                Step::Finished => return Ok(None),
                Step::Paused => {}
            }
        }
    }

    /// Goes to the next point, unless that takes more than `work`, which is used up.
    pub fn advance(&mut self, work: &mut u64) -> Step {
        with_walk!(&mut self.walk, walk => walk.advance(work))
    }

    /// The point just found.
    pub fn point(&mut self) -> &[Integer] {
        with_walk!(&mut self.walk, walk => {
            for level in std::mem::replace(&mut walk.changed, usize::MAX)..walk.y.len() {
                let y = crate::exact::Int::widen(&walk.y[level]);
                let change = &y - &self.shown[level];
                if !change.is_zero() {
                    self.moves[level].iter().for_each(|(j, a)| self.point[*j] += &(a * &change));
                    self.shown[level] = y;
                }
            }
        });
        &self.point
    }

    /// Passes over the points up to where a variable changes, whose last y is the one at `depth`.
    /// Given `wanted` values in increasing order, it goes on to the next of those.
    pub fn skip(&mut self, (depth, variable): (usize, usize), wanted: Option<&[Integer]>) {
        let mut rise = Some(Integer::ONE);
        if let (Some(wanted), Some(level)) = (wanted, depth.checked_sub(1))
            && let Some((_, factor)) = self.moves[level].iter().find(|(j, _)| *j == variable)
        {
            let value = &self.point[variable];
            let next = match factor.is_positive() {
                true => wanted.iter().find(|&next| next > value),
                false => wanted.iter().rfind(|&next| next < value),
            };
            rise = next.map(|next| (next - value).abs().over(&factor.abs()).max(Integer::ONE));
        }
        with_walk!(&mut self.walk, walk => walk.skip(depth, rise));
    }

    /// Adds further points to `total`, a row at a time, for about `work`. True if none are left.
    pub fn tally(&mut self, total: &mut Integer, mut work: u64) -> bool {
        with_walk!(&mut self.walk, walk => loop {
            match walk.advance(&mut work) {
                Step::Found => *total += &walk.skip_row(),
                step => return step == Step::Finished,
            }
        })
    }
}

#[cfg(test)]
impl Points {
    /// The number of points still to come, in many short turns.
    pub fn count(mut self, control: &Control) -> Result<Integer, Error> {
        let mut total = Integer::ZERO;
        while !self.tally(&mut total, 5) {
            control.check()?;
        }
        Ok(total)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cone::System;
    use crate::cone::oracle::Sample;
    use crate::exact::{Matrix, Random, dot};

    fn first(most: usize, presolved: &Presolved, degree: Integer) -> Vec<Vec<Integer>> {
        let control = Control::unlimited();
        let mut points = Points::new(presolved, &degree, &control).unwrap();
        let next = || points.next(&control).unwrap().map(<[Integer]>::to_vec);
        let mut found: Vec<_> = std::iter::from_fn(next).take(most).collect();
        found.sort();
        found
    }

    fn widened(points: Vec<Vec<i64>>) -> Vec<Vec<Integer>> {
        points.into_iter().map(|x| x.into_iter().map(Integer::from).collect()).collect()
    }

    #[test]
    fn the_walk_meets_the_points_that_brute_force_does() {
        let control = Control::unlimited();
        for seed in 0..300 {
            let sample = Sample::new(seed);
            let presolved = sample.presolved();
            for sum in [0, 1, 4, 7] {
                let expected = widened(sample.points(sum));
                assert_eq!(first(usize::MAX, &presolved, sum.into()), expected, "seed {seed}");
                let count = Points::new(&presolved, &sum.into(), &control).unwrap().count(&control);
                assert_eq!(count, Ok(expected.len().into()), "seed {seed}");
            }
        }
    }

    #[test]
    fn polytopes_with_large_coefficients_lose_no_point() {
        let control = Control::unlimited();
        for seed in 0..60 {
            let mut random = Random::new(seed);
            let size = [50, 1 << 20, 1 << 50][seed as usize % 3];
            let mut rows: Matrix<i64> = Matrix::from_fn(6, 5, |_, _| random.between(-size, size));
            (0..6).for_each(|i| rows[i][4] = 2 * size);
            for (axis, sign) in (0..4).flat_map(|axis| [(axis, 1), (axis, -1)]) {
                let mut row = [0, 0, 0, 0, 3];
                row[axis] = sign;
                rows.push(&row);
            }
            let grading = [0, 0, 0, 0, 1].map(Integer::from).to_vec();
            let system = System { equations: Matrix::new(5), inequalities: rows.widen(), grading };
            let presolved = system.span(&control).unwrap().presolve(&control).unwrap();
            let point = |n: i64| vec![n / 343 - 3, n / 49 % 7 - 3, n / 7 % 7 - 3, n % 7 - 3, 1];
            let inside = (0..2401).map(point).filter(|x| rows.rows().all(|row| dot(row, x) >= 0));
            let expected = widened(inside.collect());
            assert_eq!(first(usize::MAX, &presolved, Integer::ONE), expected, "seed {seed}");
        }
    }

    #[test]
    fn the_first_points_of_a_huge_degree_come_at_once() {
        let degree = Integer::from(60).pow(20);
        for seed in 0..100 {
            let sample = Sample::new(seed);
            let (system, presolved) = (sample.system(), sample.presolved());
            let found = first(5, &presolved, degree.clone());
            assert!(found.len() == 5 || presolved.cone.dimension() <= 1, "seed {seed}");
            for x in found {
                assert!(system.equations.rows().all(|row| dot(row, &x).is_zero()));
                assert!(system.inequalities.rows().all(|row| !dot(row, &x).is_negative()));
                assert_eq!(x.last(), Some(&degree));
            }
        }
    }
}
