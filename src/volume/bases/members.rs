//! The sum over all choices of basic members from classes of equal columns, planned once for all primes.
//!
//! Choosing member t_i in row i adds t_i times that row to the objective. So the term is a product
//! with one factor for each row, which depends on t_i, and one for each column, which depends on a
//! sum of multiples of the t_i and is read from a table. The rows are summed over one after another.
//! A column's factor enters with its last row, and choices that agree on the other columns merge.

use rustc_hash::FxHashMap;

use crate::control::Threshold;
use crate::corners::{Basis, ReverseSearch, Spread};
use crate::exact::{Int, Integer, Random, gcd};

/// The most steps that are laid out. Rows beyond them are run through, each time with the same steps.
const MOST_STEPS: Threshold<usize> = Threshold::new("rows that are run through", 1 << 18, 3);
/// The most entries of all tables.
const MOST_ENTRIES: f64 = (1 << 18) as f64;

/// The values `least`, `least` + `step`, ... that the objective can have in a column.
pub(super) struct Column {
    pub least: Integer,
    pub step: Integer,
    pub length: usize,
    /// The members of its class. The column of k is the last, and has none.
    pub size: usize,
}

/// One row, and the columns whose last row it is.
pub(super) struct Level {
    pub size: usize,
    /// Each of those columns, and how far the next member moves in its table.
    pub closed: Vec<(usize, isize)>,
    /// For each state and each of those columns, how far the earlier levels have moved.
    pub moved: Vec<i32>,
    /// For each state and member, the state at the next level. The last level has none.
    pub targets: Vec<u32>,
    pub next_states: usize,
}

/// A basic class, and how far the next member moves in each table.
pub(super) struct Row {
    pub size: usize,
    pub strides: Vec<i32>,
}

pub(super) struct Members {
    pub determinant: Integer,
    pub columns: Vec<Column>,
    /// The place in each table for the first members.
    pub origin: Vec<i32>,
    /// The rows that are run through, and the others.
    pub outer: Vec<Row>,
    pub levels: Vec<Level>,
    /// The columns that no level moves in.
    pub fixed: Vec<usize>,
}

impl Members {
    /// `None` if the tables would take more than so many products.
    pub fn new<T: Int>(
        search: &ReverseSearch,
        basis: &Basis<T>,
        spread: &Spread,
        products: f64,
    ) -> Option<Self> {
        let width = search.dimension + 1;
        let row = |size| Row { size, strides: Vec::with_capacity(width) };
        let mut rows = Vec::from_iter(spread.rows.iter().map(|choice| row(choice.size)));
        let (mut columns, mut origin, mut work, mut entries) = (Vec::new(), Vec::new(), 0.0, 0.0);
        for (j, cost) in search.objective(basis).iter().enumerate() {
            let rates =
                spread.rows.iter().map(|choice| search.row(basis, choice.row)[j].saturate());
            let step = rates.clone().fold(0, |step, rate| gcd(step, rate.unsigned_abs())).max(1);
            let (mut below, mut length) = (0, 1);
            for (row, rate) in rows.iter_mut().zip(rates) {
                row.strides.push(i32::try_from(rate).ok()? / i32::try_from(step).ok()?);
                let reach = i64::from(row.strides[j]) * (row.size as i64 - 1);
                (below, length) = (below + reach.min(0), length + reach.unsigned_abs() as usize);
            }
            let (size, step) = (spread.columns.get(j).copied().unwrap_or(0), Integer::from(step));
            (work, entries) = (work + (length * (size + 4)) as f64, entries + length as f64);
            if work > products || entries > MOST_ENTRIES {
                return None;
            }
            columns.push(Column {
                least: cost.widen() + &step * &below.into(),
                step,
                length,
                size,
            });
            origin.push(-below as i32);
        }
        // From the last row back, each is the one that touches the fewest further columns.
        let mut is_touched = vec![false; width];
        for last in (0..rows.len()).rev() {
            let further =
                |row: &Row| (0..width).filter(|&j| row.strides[j] != 0 && !is_touched[j]).count();
            let best = (0..=last).min_by(|&a, &b| {
                let [a, b] = [&rows[a], &rows[b]];
                ((further(a) + 1) * b.size).cmp(&((further(b) + 1) * a.size))
            });
            rows.swap(best.expect("there is a row"), last);
            (0..width).for_each(|j| is_touched[j] |= rows[last].strides[j] != 0);
        }
        let lay_out = |first: usize| Some((first, levels(&rows[first..], width)?));
        let (first, levels) = (0..rows.len()).find_map(lay_out)?;
        let fixed =
            (0..width).filter(|&j| rows[first..].iter().all(|row| row.strides[j] == 0)).collect();
        rows.truncate(first);
        Some(Self {
            determinant: basis.determinant.widen(),
            columns,
            origin,
            outer: rows,
            levels,
            fixed,
        })
    }
}

/// A state is how far the rows so far have moved in the columns that are still open.
fn levels(rows: &[Row], width: usize) -> Option<Vec<Level>> {
    let is_open = |j: usize, rows: &[Row]| rows.iter().any(|row| row.strides[j] != 0);
    let mut open = Vec::from_iter((0..width).filter(|&j| is_open(j, rows)));
    let (mut states, mut count, mut levels) = (vec![0; open.len()], 1, Vec::new());
    let (mut steps, mut places) = (0, FxHashMap::<u64, u32>::default());
    for (i, Row { size, strides }) in rows.iter().enumerate() {
        let (kept, closed): (Vec<_>, Vec<_>) =
            (0..open.len()).partition(|&c| is_open(open[c], &rows[i + 1..]));
        let state = |number: usize| &states[number * open.len()..][..open.len()];
        let mut level = Level {
            size: *size,
            closed: closed.iter().map(|&c| (open[c], strides[open[c]] as isize)).collect(),
            moved: (0..count)
                .flat_map(|number| closed.iter().map(move |&c| state(number)[c]))
                .collect(),
            targets: Vec::new(),
            next_states: 0,
        };
        let mut next: Vec<i32> = Vec::new();
        if i + 1 < rows.len() {
            steps += count * size;
            if MOST_STEPS.is_exceeded_by(steps) {
                return None;
            }
            // A state's mark is linear in it, and only guides the search for an equal one.
            let weights = Vec::from_iter(kept.iter().map(|&c| Random::new(c as u64).word()));
            let mark = |state: &[i32]| {
                let parts =
                    state.iter().zip(&weights).map(|(&x, weight)| weight.wrapping_mul(x as u64));
                parts.fold(0, u64::wrapping_add)
            };
            let stride = Vec::from_iter(kept.iter().map(|&c| strides[open[c]]));
            let (mut own, step) = (vec![0; kept.len()], mark(&stride));
            places.clear();
            for number in 0..count {
                own.iter_mut().zip(&kept).for_each(|(own, &c)| *own = state(number)[c]);
                let mut marked = mark(&own);
                for _ in 0..*size {
                    let mut target =
                        *places.entry(marked).or_insert(level.next_states as u32) as usize;
                    if target == level.next_states || next[target * own.len()..][..own.len()] != own
                    {
                        (target, level.next_states) = (level.next_states, level.next_states + 1);
                        next.extend_from_slice(&own);
                    }
                    level.targets.push(target as u32);
                    own.iter_mut().zip(&stride).for_each(|(own, stride)| *own += stride);
                    marked = marked.wrapping_add(step);
                }
            }
        }
        (states, count, open) = (next, level.next_states, kept.iter().map(|&c| open[c]).collect());
        levels.push(level);
    }
    Some(levels)
}
