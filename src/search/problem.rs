//! A figure under conditions, as linear rows on bounded variables: the cells, and then the sum.

use super::Conditions;
use crate::cone::{Presolved, System};
use crate::exact::{Integer, Matrix};
use crate::figure::{Relation, Rule};
use crate::limits::{CONE_CELLS, MATRIX_ENTRIES};
use crate::store::stored_fields;
use crate::{Control, Error, Figure};

/// Bounds can creep for as long as the numbers are large, so they are passed on only this often.
const PROPAGATION_ROUNDS: usize = 12;

/// Why a problem is not handed to an engine.
#[derive(Debug)]
pub(super) enum Stop {
    /// It has no solution, for this reason.
    Refuted(String),
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// `None` in place of a refutation.
pub(super) fn unless_refuted<T>(result: Result<T, Stop>) -> Result<Option<T>, Error> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Refuted(_)) => Ok(None),
        Err(Stop::Error(error)) => Err(error),
    }
}

/// `terms` . x + `constant` is 0 if `equal`, and else >= 0.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub name: String,
    /// Distinct variables in increasing order, each with a factor that is not 0.
    pub terms: Vec<(usize, Integer)>,
    pub constant: Integer,
    pub equal: bool,
}
stored_fields!(Row { name, terms, constant, equal });

impl Row {
    pub fn of(rule: Rule, cells: usize) -> Self {
        let sign = Integer::from(if rule.relation == Relation::AtMost { -1 } else { 1 });
        let (scale, share) = (&sign * rule.share.denominator(), &sign * rule.share.numerator());
        let mut terms = rule.terms;
        terms.iter_mut().for_each(|(_, factor)| *factor = &*factor * &scale);
        terms.extend((!share.is_zero()).then(|| (cells, -share)));
        let equal = rule.relation == Relation::Equal;
        Self { name: rule.name, terms, constant: Integer::ZERO, equal }
    }

    /// `factor` x >= `least`, for one variable.
    pub fn at_least(variable: usize, factor: Integer, least: Integer) -> Self {
        Self {
            name: String::new(),
            terms: vec![(variable, factor)],
            constant: -least,
            equal: false,
        }
    }

    /// The value without the constant.
    pub fn linear(&self, x: &[Integer]) -> Integer {
        self.terms.iter().map(|(j, factor)| factor * &x[*j]).sum()
    }

    pub fn holds(&self, x: &[Integer]) -> bool {
        let value = self.linear(x) + &self.constant;
        value.is_zero() || !self.equal && value.is_positive()
    }

    /// The factor of the sum s, if the row is an equation that has it.
    pub fn fixes_sum(&self, cells: usize) -> Option<&Integer> {
        self.terms.last().filter(|(j, _)| self.equal && *j == cells).map(|(_, factor)| factor)
    }

    /// The factors 1 and -1 that turn the row into inequalities.
    pub fn signs(&self) -> impl Iterator<Item = Integer> {
        [Integer::ONE, -Integer::ONE].into_iter().take(1 + usize::from(self.equal))
    }
}

/// What the entries may be, beyond their bounds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Entries {
    Any,
    Distinct,
    /// These, in increasing order, one for each cell.
    Exactly(Vec<Integer>),
}

/// The least and greatest value of a variable, where it has one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Bounds {
    pub low: Option<Integer>,
    pub high: Option<Integer>,
}
stored_fields!(Bounds { low, high });

impl Bounds {
    pub fn at(value: &Integer) -> Self {
        Self { low: Some(value.clone()), high: Some(value.clone()) }
    }

    pub fn fixed(&self) -> Option<&Integer> {
        self.low.as_ref().filter(|_| self.low == self.high)
    }

    pub fn both(&self) -> Option<(&Integer, &Integer)> {
        self.low.as_ref().zip(self.high.as_ref())
    }

    /// The greatest value of a multiple.
    pub fn most(&self, factor: &Integer) -> Option<Integer> {
        if factor.is_positive() { &self.high } else { &self.low }.as_ref().map(|x| x * factor)
    }

    pub fn contains(&self, value: &Integer) -> bool {
        self.low.as_ref().is_none_or(|low| low <= value)
            && self.high.as_ref().is_none_or(|high| value <= high)
    }

    /// Imposes `factor` x >= `least`, and says whether that is new.
    fn tighten(&mut self, factor: &Integer, least: &Integer) -> bool {
        let room = (-least).over(&factor.abs());
        let (end, bound) = match factor.is_positive() {
            true => (&mut self.low, -room),
            false => (&mut self.high, room),
        };
        let tighter =
            |old: &Integer| if factor.is_positive() { bound > *old } else { bound < *old };
        let is_new = end.as_ref().is_none_or(tighter);
        if is_new {
            *end = Some(bound);
        }
        is_new
    }
}

#[derive(Clone, Debug)]
pub(super) struct Problem {
    pub cells: usize,
    pub rows: Vec<Row>,
    /// The bounds that were asked for. Every cell has a lower one, and a clue is both.
    pub stated: Vec<Bounds>,
    /// Those bounds, tightened by the rows.
    pub bounds: Vec<Bounds>,
    pub entries: Entries,
}

impl Problem {
    /// No rule and no bound.
    pub fn free(cells: usize) -> Self {
        let bounds = vec![Bounds::default(); cells + 1];
        Self { cells, rows: Vec::new(), stated: bounds.clone(), bounds, entries: Entries::Any }
    }

    /// The problem as it was asked, before any bound is tightened.
    pub fn stated(figure: &Figure, conditions: &Conditions) -> Result<Self, Stop> {
        let cells = figure.cells();
        let entries = conditions.entries(figure)?;
        let stated = conditions.bounds(figure, &entries)?;
        let mut rows = Vec::new();
        figure.for_each_rule(|rule| rows.push(Row::of(rule, cells)));
        let mut problem = Self { cells, rows, bounds: Vec::new(), stated, entries };
        if conditions.sum.is_none() && problem.sum_row().is_none() {
            if problem.rows.iter().any(|row| row.terms.last().is_some_and(|(j, _)| *j == cells)) {
                return Err(Error::input("no equation fixes the sum s: give it with --sum").into());
            }
            problem.stated[cells] = Bounds::at(&Integer::ZERO);
        }
        problem.bounds.clone_from(&problem.stated);
        Ok(problem)
    }

    pub fn new(figure: &Figure, conditions: &Conditions, control: &Control) -> Result<Self, Stop> {
        let mut problem = Self::stated(figure, conditions)?;
        problem.propagate(control)?;
        if conditions.sum.is_none() && !problem.is_bounded(control)? {
            return Err(Error::input(
                "there is no end to the sums: give one with --sum, or limit the entries with \
                 --natural, --numbers or --max-entry",
            )
            .into());
        }
        Ok(problem)
    }

    /// An equation that gives the sum s from the cells.
    pub fn sum_row(&self) -> Option<&Row> {
        self.rows.iter().find(|row| row.fixes_sum(self.cells).is_some())
    }

    /// The cells of a solution, with its sum after them.
    pub fn with_sum(&self, mut cells: Vec<Integer>) -> Vec<Integer> {
        cells.push(Integer::ZERO);
        cells[self.cells] = match self.sum_row() {
            Some(row) => {
                let factor = row.fixes_sum(self.cells).expect("the row has the sum");
                -(row.linear(&cells) + &row.constant).over(factor)
            }
            None => self.stated[self.cells].low.clone().unwrap_or_default(),
        };
        cells
    }

    /// Whether the cells and sum meet every rule and condition.
    pub fn admits(&self, x: &[Integer]) -> bool {
        let mut sorted = x[..self.cells].to_vec();
        sorted.sort_unstable();
        let allowed = match &self.entries {
            Entries::Any => true,
            Entries::Distinct => sorted.is_sorted_by(|a, b| a < b),
            Entries::Exactly(numbers) => sorted == *numbers,
        };
        allowed
            && self.stated.iter().zip(x).all(|(bounds, value)| bounds.contains(value))
            && self.rows.iter().all(|row| row.holds(x))
    }

    /// Whether no solution has an entry twice.
    pub fn is_distinct(&self) -> bool {
        match &self.entries {
            Entries::Exactly(numbers) => numbers.is_sorted_by(|a, b| a < b),
            entries => *entries == Entries::Distinct,
        }
    }

    /// Sets `bounds` to what each row leaves a variable when the others are at their best.
    fn propagate(&mut self, control: &Control) -> Result<(), Stop> {
        self.bounds.clone_from(&self.stated);
        let mut sum_from: Option<&Row> = None;
        for _ in 0..PROPAGATION_ROUNDS {
            let mut changed = false;
            for row in &self.rows {
                control.check()?;
                let was_fixed = self.bounds[self.cells].fixed().cloned();
                for sign in row.signs() {
                    let tightened = tighten(&mut self.bounds, row, &sign);
                    changed |=
                        tightened.ok_or_else(|| refuted(row, was_fixed.as_ref(), sum_from))?;
                }
                if was_fixed.is_none() && self.bounds[self.cells].fixed().is_some() {
                    sum_from = Some(row);
                }
            }
            if !changed {
                break;
            }
        }
        Ok(())
    }

    fn is_bounded(&self, control: &Control) -> Result<bool, Stop> {
        if self.bounds.iter().all(|bounds| bounds.both().is_some()) {
            return Ok(true);
        }
        if self.stated[..self.cells].iter().all(|bounds| bounds.high.is_none()) {
            return Ok(false);
        }
        let cone = self.homogenised(control)?.0.cone;
        if cone.degree_step().is_zero() {
            return Err(Stop::Refuted(
                "the clues break the rules even with fractions in the open cells".into(),
            ));
        }
        match crate::cone::Polytope::new(&cone, control) {
            Err(Error::Input(_)) => Ok(false),
            polytope => Ok(polytope.map(|_| true)?),
        }
    }

    /// A cone with the variables and then one more, whose points of the degree returned are those
    /// within the rows and the stated bounds. That variable is the degree.
    pub fn homogenised(&self, control: &Control) -> Result<(Presolved, Integer), Error> {
        let width = CONE_CELLS.check(self.cells, "the figure")? + 2;
        MATRIX_ENTRIES.check(self.rows.len().saturating_mul(width), "the figure")?;
        let ends = self.stated.iter().flat_map(|bounds| bounds.low.iter().chain(&bounds.high));
        let constants = ends.chain(self.rows.iter().map(|row| &row.constant));
        let degree = constants.fold(Integer::ZERO, |degree, c| degree.gcd(c)).max(Integer::ONE);
        let form = |terms: &[(usize, Integer)], constant: &Integer| {
            let mut form = vec![Integer::ZERO; width];
            terms.iter().for_each(|(j, factor)| form[*j] = factor.clone());
            form[width - 1] = constant.over(&degree);
            form
        };
        let (mut equations, mut inequalities) = (Matrix::new(width), Matrix::new(width));
        for (j, bounds) in self.stated.iter().enumerate() {
            if let Some(low) = &bounds.low {
                let rows =
                    if bounds.fixed().is_some() { &mut equations } else { &mut inequalities };
                rows.push(&form(&[(j, Integer::ONE)], &-low));
            }
            if let Some(high) = bounds.high.as_ref().filter(|_| bounds.fixed().is_none()) {
                inequalities.push(&form(&[(j, -Integer::ONE)], high));
            }
        }
        for row in &self.rows {
            let rows = if row.equal { &mut equations } else { &mut inequalities };
            rows.push(&form(&row.terms, &row.constant));
        }
        let grading = form(&[], &degree);
        inequalities.push(&grading);
        let system = System { equations, inequalities, grading };
        Ok((system.span(control)?.presolve(control)?, degree))
    }

    /// The same problem with its cells in the opposite order.
    pub fn reversed(&self) -> Self {
        let mut problem = self.clone();
        problem.stated[..self.cells].reverse();
        problem.bounds[..self.cells].reverse();
        for row in &mut problem.rows {
            row.terms
                .iter_mut()
                .filter(|(j, _)| *j < self.cells)
                .for_each(|(j, _)| *j = self.cells - 1 - *j);
            row.terms.sort_unstable();
        }
        problem
    }

    /// The solutions that are constant on each of these sets of cells, with one cell for each set.
    /// The cells of a set have the same stated bounds.
    pub fn merged(&self, sets: &[Vec<usize>], control: &Control) -> Result<Self, Stop> {
        let mut merged_into = vec![sets.len(); self.cells + 1];
        for (i, set) in sets.iter().enumerate() {
            set.iter().for_each(|&cell| merged_into[cell] = i);
        }
        let mut seen = rustc_hash::FxHashSet::default();
        let merge = |row: &Row| {
            let mut sums = std::collections::BTreeMap::<usize, Integer>::new();
            row.terms.iter().for_each(|(j, a)| *sums.entry(merged_into[*j]).or_default() += a);
            let terms = sums.into_iter().filter(|(_, factor)| !factor.is_zero()).collect();
            Row { terms, name: row.name.clone(), constant: row.constant.clone(), ..*row }
        };
        let is_new = |row: &Row| seen.insert((row.terms.clone(), row.constant.clone(), row.equal));
        let firsts = sets.iter().map(|set| set[0]).chain([self.cells]);
        let mut problem = Self {
            cells: sets.len(),
            rows: self.rows.iter().map(merge).filter(is_new).collect(),
            stated: firsts.map(|j| self.stated[j].clone()).collect(),
            bounds: Vec::new(),
            entries: Entries::Any,
        };
        problem.propagate(control)?;
        Ok(problem)
    }
}

/// Tightens the bounds by `sign` times a row, and says whether any changed. `None` if it cannot hold.
fn tighten(bounds: &mut [Bounds], row: &Row, sign: &Integer) -> Option<bool> {
    let most: Vec<_> = row.terms.iter().map(|(j, a)| bounds[*j].most(&(a * sign))).collect();
    let endless = most.iter().filter(|most| most.is_none()).count();
    let total = most.iter().flatten().fold(sign * &row.constant, |total, most| total + most);
    if endless == 0 && total.is_negative() {
        return None;
    }
    let mut changed = false;
    for ((j, factor), most) in row.terms.iter().zip(most) {
        if endless == usize::from(most.is_none()) {
            changed |= bounds[*j].tighten(&(factor * sign), &(most.unwrap_or_default() - &total));
        }
    }
    Some(changed)
}

fn refuted(row: &Row, sum: Option<&Integer>, sum_from: Option<&Row>) -> Stop {
    let when = match (sum, sum_from) {
        (Some(sum), Some(from)) => format!(", as {} makes the sum {sum}", from.name),
        (Some(sum), None) => format!(" when the sum is {sum}"),
        (None, _) => String::new(),
    };
    Stop::Refuted(format!("the entries that are left for {} cannot meet its rule{when}", row.name))
}
