//! Finding the partners v for which v + w is a new irreducible element.
//!
//! Let an element y lie below v + w in the imposed coordinates. If its value is strictly between
//! those of v and w, then v + w is reducible, or is also the sum of a pair that cancels less. If its
//! value equals one of theirs and it comes before v, then an earlier pair has the same sum. Either
//! way the pair is needless, and so is every other v above y - w. Those are struck out 512 at a time.

use super::known::{Cap, Known, LARGEST_CAP, Leader};
use crate::basis::levels::{Block, above, level};
use crate::exact::{Halt, Int, Matrix, require_bits};
use crate::simd::Bits;

/// New elements, each with its cap.
pub(super) struct Sums<T> {
    pub rows: Matrix<T>,
    pub caps: Vec<Cap>,
}

/// Sets of tests. A partner that passes all of one set is needless. Small sets strike out most.
#[derive(Default)]
struct Strikes {
    ones: Vec<[u32; 1]>,
    twos: Vec<[u32; 2]>,
    threes: Vec<[u32; 3]>,
    fours: Vec<[u32; 4]>,
    sixes: Vec<[u32; 6]>,
    longer: Vec<Vec<u32>>,
}

#[inline(always)]
fn passing_all(block: Block<'_>, tests: &[u32]) -> Bits {
    let mut passing = Bits::ALL;
    for &test in tests {
        passing = passing & block.passing(test);
    }
    passing
}

#[inline(always)]
fn strike(block: Block<'_>, sets: &[impl AsRef<[u32]>], mut left: Bits) -> Bits {
    for some in sets.chunks(8) {
        if left.is_empty() {
            break;
        }
        for tests in some {
            left = left & !passing_all(block, tests.as_ref());
        }
    }
    left
}

impl Strikes {
    #[inline(always)]
    fn add(&mut self, tests: &[u32]) {
        match *tests {
            [] => self.ones.push([0]),
            [a] => self.ones.push([a]),
            [a, b] => self.twos.push([a, b]),
            [a, b, c] => self.threes.push([a, b, c]),
            [a, b, c, d] => self.fours.push([a, b, c, d]),
            [a, b, c, d, e] => self.sixes.push([a, b, c, d, e, e]),
            [a, b, c, d, e, f] => self.sixes.push([a, b, c, d, e, f]),
            _ => self.longer.push(tests.to_vec()),
        }
    }

    #[inline(always)]
    fn apply(&self, block: Block<'_>, left: Bits) -> Bits {
        let left = strike(block, &self.twos, strike(block, &self.ones, left));
        let left = strike(block, &self.fours, strike(block, &self.threes, left));
        strike(block, &self.longer, strike(block, &self.sixes, left))
    }
}

/// The room that one thread works in.
struct Sweep<'a, T> {
    known: &'a Known<'a, T>,
    sum: Vec<T>,
    tests: Vec<u32>,
    found: Sums<T>,
}

/// The irreducible sums of each leader with its partners. Entries must stay within `bits` digits.
#[inline(always)]
pub(super) fn sums<T: Int>(
    known: &Known<'_, T>,
    leaders: &[Leader],
    bits: u32,
) -> Result<Sums<T>, Halt> {
    let (width, imposed) = (known.rows.width(), known.imposed);
    let found = Sums { rows: Matrix::new(width), caps: Vec::new() };
    let mut sweep =
        Sweep { known, sum: vec![T::default(); width], tests: vec![0; imposed + 2], found };
    let mut strikes: Vec<Strikes> =
        leaders.iter().map(|leader| sweep.first_strikes(leader)).collect();
    let most = leaders.iter().map(|leader| leader.partners).max().unwrap_or(0);
    // All leaders meet a block while it is in the cache.
    for first in (0..most).step_by(Bits::LENGTH) {
        for (leader, strikes) in leaders.iter().zip(&mut strikes) {
            if first < leader.partners {
                sweep.meet_block(leader, first, strikes);
            }
        }
    }
    require_bits(sweep.found.rows.entries(), bits)?;
    Ok(sweep.found)
}

impl<T: Int> Sweep<'_, T> {
    /// The partners that would overfill a packing form.
    fn first_strikes(&self, leader: &Leader) -> Strikes {
        let (known, mut strikes) = (self.known, Strikes::default());
        for (form, room) in known.packing.room(&known.rows[leader.element]).enumerate() {
            strikes.add(&[known.partners[0].levels.test(known.imposed + 2 + form, above(room))]);
        }
        strikes
    }

    #[inline(always)]
    fn meet_block(&mut self, leader: &Leader, first: usize, strikes: &mut Strikes) {
        let (known, imposed) = (self.known, self.known.imposed);
        let w = &known.rows[leader.element];
        let side = usize::from(w[imposed].is_negative());
        let partners = &known.partners[1 - side];
        let (levels, block) = (&partners.levels, partners.levels.block(first / Bits::LENGTH));
        let least_cap = w[imposed].magnitude().saturate().saturating_add(1).min(LARGEST_CAP);
        let is_past_parent = first >= known.end_of_parent(side, leader.cap);
        let too_large = above(leader.cap.value - i64::from(is_past_parent));
        let mut left = block.passing(levels.test(imposed + 1, level(least_cap)))
            & !block.passing(levels.test(imposed, too_large));
        if leader.partners - first < Bits::LENGTH {
            left = left & Bits::below(leader.partners - first);
        }
        left = strikes.apply(block, left);
        while let Some(position) = left.first() {
            left.remove(position);
            let partner = partners.elements[first + position] as usize;
            let v = &known.rows[partner];
            self.sum.iter_mut().zip(v.iter().zip(w)).for_each(|(x, (v, w))| *x = v.plus(w));
            if let Some(y) = self.witness(partner, leader.element) {
                let count = self.tests_above(y, partner, leader.element);
                strikes.add(&self.tests[..count]);
                left = left & !passing_all(block, &self.tests[..count]);
            } else if known.packing.room(&self.sum).all(|room| room >= 0) {
                let (parent, place) = match usize::from(self.sum[imposed].is_negative()) == side {
                    true => (v, (first + position) as u32),
                    false if leader.cap.value > 1 => (w, leader.place),
                    false => (w, Cap::NONE.place),
                };
                self.found.rows.push(&self.sum);
                self.found.caps.push(Cap { value: parent[imposed].magnitude().saturate(), place });
            }
        }
    }

    /// An element that shows the pair to be needless. If there is one, there is one of at most half
    /// the sum's norm.
    #[inline(always)]
    fn witness(&mut self, v: usize, w: usize) -> Option<usize> {
        let (known, imposed) = (self.known, self.known.imposed);
        let (a, b) = (&known.rows[v][imposed], &known.rows[w][imposed]);
        let (low, high) = (a.min(b), a.max(b));
        let sum = &self.sum[..imposed];
        known.reducers.tests_above(sum, &mut self.tests);
        self.tests[imposed] = known.reducers.test(imposed, above(high.saturate()));
        self.tests[imposed + 1] = known.reducers.test(imposed + 1, above(low.negated().saturate()));
        let norm = known.norms[v].plus(&known.norms[w]);
        let is_late = |y: usize| known.norms[y].plus(&known.norms[y]) > norm;
        let before = known.leaders[v] as usize;
        known.reducers.find(
            &self.tests,
            is_late,
            #[inline(always)]
            |y| {
                let (row, value) = (&known.rows[y], &known.rows[y][imposed]);
                let is_between = if y < before {
                    low <= value && value <= high
                } else {
                    low < value && value < high
                };
                is_between && row.iter().zip(sum).fold(true, |below, (y, x)| below & (y <= x))
            },
        )
    }

    /// Writes the tests for the partners, from v on, for which y is a witness with w too.
    #[inline(always)]
    fn tests_above(&mut self, y: usize, v: usize, w: usize) -> usize {
        let (known, imposed) = (self.known, self.known.imposed);
        let (levels, is_earlier) = (&known.partners[0].levels, y < known.leaders[v] as usize);
        let (y, w) = (&known.rows[y], &known.rows[w]);
        let (short, one) = (&mut self.sum[..imposed], T::from_i64(1));
        short.iter_mut().zip(y.iter().zip(w)).for_each(|(x, (y, w))| *x = y.minus(w).minus(&one));
        levels.tests_above(short, &mut self.tests);
        let (mut count, first_level) = (0, levels.test(0, 1));
        for column in 0..imposed {
            let test = self.tests[column];
            self.tests[count] = test;
            count += usize::from(test >= first_level);
        }
        let is_across = y[imposed].is_negative() != w[imposed].is_negative();
        let exceeded = y[imposed].magnitude().saturate() - i64::from(is_earlier);
        self.tests[count] = levels.test(imposed, above(exceeded));
        count + usize::from(is_across && exceeded > 0)
    }
}
