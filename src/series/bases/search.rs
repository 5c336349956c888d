//! Reverse search (Avis and Fukuda) over the feasible bases of a slightly loosened polytope.
//!
//! Loosening makes the polytope simple. The simplex method with Dantzig's rule then leads from each
//! basis to one root, and those paths are a tree that can be walked downwards without memory.

use std::array::from_fn;
use std::cmp::Ordering;
use std::hint::{black_box, select_unpredictable as select};

use crate::Control;
use crate::cone::Polytope;
use crate::exact::{Halt, Int, Integer, Random, require_bits};
use crate::simd::Instructions;

/// Rows are padded with zeros to whole groups of this many entries, which one vector holds.
const GROUP: usize = 8;
/// Binary digits of the random weights of the objective and of its [tilt](super::pole).
pub(super) const OBJECTIVE_BITS: u32 = 36;
/// Binary digits of the random loosening. Ties that it leaves are broken lexicographically.
const LOOSENING_BITS: u32 = 20;

/// A dictionary: see [`Polytope`].
#[derive(Clone, Default)]
pub(super) struct Basis<T> {
    pub determinant: T,
    /// The rows of the inequalities, of the congruences, of the objective and of its tilt, each with
    /// the column of k after the others. Then the loosening of each inequality.
    entries: Vec<T>,
    /// The non-basic coordinates, then the basic ones.
    coordinates: Vec<u32>,
}

impl<T> Basis<T> {
    /// The coordinate that is non-basic in a column.
    pub fn coordinate(&self, column: usize) -> usize {
        self.coordinates[column] as usize
    }
}

/// The shape that all dictionaries of one polytope share.
pub(super) struct Search {
    pub dimension: usize,
    inequalities: usize,
    /// Inequalities and congruences.
    height: usize,
    /// The length of a padded row.
    stride: usize,
    root: Basis<Integer>,
    pub instructions: Instructions,
}

impl Search {
    pub fn new(polytope: &Polytope, (seed, bits): (u64, u32), control: &Control) -> Self {
        let (dictionary, dimension) = (&polytope.dictionary, polytope.dimension());
        let inequalities = polytope.coordinates - dimension;
        let mut order: Vec<usize> = (0..dictionary.basic.len()).collect();
        order.sort_by_key(|&row| dictionary.basic[row]);
        let mut random = Random::new(seed);
        let mut positive = |bits: u32| {
            &dictionary.determinant * &random.between(1 << (bits - 3), 1 << bits).into()
        };
        let (stride, mut entries) = ((dimension + 1).next_multiple_of(GROUP), Vec::new());
        let mut push_padded = |row: &[Integer], length: usize| {
            entries.extend_from_slice(row);
            entries.resize(entries.len() + length - row.len(), Integer::ZERO);
        };
        order.iter().for_each(|&row| push_padded(&dictionary.rows[row], stride));
        push_padded(&Vec::from_iter((0..dimension).map(|_| -positive(bits))), stride);
        let loosening = Vec::from_iter((0..inequalities).map(|_| positive(LOOSENING_BITS)));
        push_padded(&Vec::from_iter((0..dimension).map(|_| positive(OBJECTIVE_BITS))), stride);
        push_padded(&loosening, inequalities.next_multiple_of(GROUP));
        let basic = order[..inequalities].iter().map(|&row| &dictionary.basic[row]);
        let coordinates =
            dictionary.nonbasic[..dimension].iter().chain(basic).map(|&x| x as u32).collect();
        let root = Basis { determinant: dictionary.determinant.clone(), entries, coordinates };
        let instructions = control.instructions;
        Self { dimension, inequalities, height: order.len(), stride, root, instructions }
    }

    /// The number of entries in a dictionary.
    pub fn size(&self) -> usize {
        self.root.entries.len()
    }

    pub fn root<T: Int>(&self) -> Result<Basis<T>, Halt> {
        let root = Basis {
            determinant: T::narrow(&self.root.determinant)?,
            entries: self.root.entries.iter().map(T::narrow).collect::<Result<_, _>>()?,
            coordinates: self.root.coordinates.clone(),
        };
        self.require_room(&root)?;
        Ok(root)
    }

    /// The rows of the inequalities and congruences.
    #[inline(always)]
    pub fn rows<'a, T>(&self, basis: &'a Basis<T>) -> impl Iterator<Item = &'a [T]> {
        (0..self.height).map(|row| self.row(basis, row))
    }

    #[inline(always)]
    fn row<'a, T>(&self, basis: &'a Basis<T>, row: usize) -> &'a [T] {
        &basis.entries[row * self.stride..][..=self.dimension]
    }

    #[inline(always)]
    fn groups<'a, T>(&self, basis: &'a Basis<T>, row: usize) -> &'a [[T; GROUP]] {
        basis.entries[row * self.stride..][..self.stride].as_chunks().0
    }

    #[inline(always)]
    pub fn objective<'a, T>(&self, basis: &'a Basis<T>) -> &'a [T] {
        self.row(basis, self.height)
    }

    #[inline(always)]
    pub fn tilt<'a, T>(&self, basis: &'a Basis<T>) -> &'a [T] {
        self.row(basis, self.height + 1)
    }

    #[inline(always)]
    fn loosening<'a, T>(&self, basis: &'a Basis<T>) -> &'a [T] {
        &basis.entries[(self.height + 2) * self.stride..][..self.inequalities]
    }

    /// Every product that is taken has a factor from the rows, or the determinant.
    #[inline(always)]
    fn require_room<T: Int>(&self, basis: &Basis<T>) -> Result<(), Halt> {
        if T::BITS == u32::MAX {
            return Ok(());
        }
        let (rows, rest) = basis.entries.split_at(self.height * self.stride);
        let determinant = T::largest_bits(std::slice::from_ref(&basis.determinant));
        let bits = T::largest_bits(rows).max(determinant);
        if 2 * bits >= T::BITS - 1 {
            return Err(Halt::Overflow);
        }
        require_bits(rest, T::BITS - 1 - bits)
    }

    pub fn coordinates(&self) -> usize {
        self.dimension + self.inequalities
    }

    /// A number that seldom comes out the same for two bases.
    pub fn fingerprint<T>(&self, basis: &Basis<T>) -> u64 {
        basis.coordinates[..self.dimension]
            .iter()
            .fold(0, |all, &x| all ^ Random::new(x.into()).word())
    }

    /// The column of the simplex step, which only the root lacks.
    pub fn way_up<T: Int>(&self, basis: &Basis<T>) -> Option<usize> {
        let costs = &self.objective(basis)[..self.dimension];
        (0..self.dimension)
            .filter(|&column| costs[column].is_positive())
            .max_by_key(|&column| &costs[column])
    }

    /// Writes the basis at the other end of a column's edge.
    pub fn follow_edge<T: Int>(
        &self,
        basis: &Basis<T>,
        column: usize,
        next: &mut Basis<T>,
    ) -> Result<(), Halt> {
        self.instructions.run_on::<T, _>(
            #[inline(always)]
            || {
                let guesses = self.guess_leaving_rows(basis, column / GROUP);
                self.exchange(basis, self.leaving_row(basis, column, &guesses), column, next)
            },
        )
    }

    /// Pushes the bases whose simplex step leads to this one. `spare` holds used ones to write over.
    #[inline(always)]
    pub fn children<T: Int>(
        &self,
        basis: &Basis<T>,
        spare: &mut Vec<Basis<T>>,
        children: &mut Vec<Basis<T>>,
    ) -> Result<(), Halt> {
        for (group, costs) in self.objective(basis)[..self.dimension].chunks(GROUP).enumerate() {
            let guesses = self.guess_leaving_rows(basis, group);
            let mut descents =
                costs.iter().rfold(0_u32, |bits, cost| bits << 1 | u32::from(cost.is_negative()));
            while descents != 0 {
                let column = group * GROUP + descents.trailing_zeros() as usize;
                descents &= descents - 1;
                let row = self.leaving_row(basis, column, &guesses);
                if self.steps_back(basis, row, column) {
                    let mut child = spare.pop().unwrap_or_default();
                    self.exchange(basis, row, column, &mut child)?;
                    children.push(child);
                }
            }
        }
        Ok(())
    }

    /// The ratio test for a group of columns at once, without a branch. A column gets a negative
    /// number in place of a row if there is a tie, or if the integers are too wide for vectors.
    #[inline(always)]
    fn guess_leaving_rows<T: Int>(&self, basis: &Basis<T>, group: usize) -> [i64; GROUP] {
        let mut leaving = [-1; GROUP];
        if const { T::BITS >= 64 } {
            return leaving;
        }
        let (mut rates, mut slacks, mut loosenings) = ([0_i64; GROUP], [1; GROUP], [0; GROUP]);
        for (i, loosening) in self.loosening(basis).iter().enumerate() {
            let slack = self.row(basis, i)[self.dimension].saturate();
            let (loosening, row) = (loosening.saturate(), &self.groups(basis, i)[group]);
            for lane in 0..GROUP {
                let rate = row[lane].saturate();
                let by_slack = slacks[lane] * rate - slack * rates[lane];
                let by_loosening = loosenings[lane] * rate - loosening * rates[lane];
                let lead = select(by_slack == 0, by_loosening, by_slack);
                let is_first = (rate < 0) & (lead <= 0);
                leaving[lane] = select(is_first, select(lead == 0, -1, i as i64), leaving[lane]);
                rates[lane] = select(is_first, rate, rates[lane]);
                slacks[lane] = select(is_first, slack, slacks[lane]);
                loosenings[lane] = select(is_first, loosening, loosenings[lane]);
            }
        }
        leaving
    }

    /// The inequality that first becomes tight along the edge of a column.
    #[inline(always)]
    fn leaving_row<T: Int>(
        &self,
        basis: &Basis<T>,
        column: usize,
        guesses: &[i64; GROUP],
    ) -> usize {
        usize::try_from(guesses[column % GROUP]).unwrap_or_else(|_| self.ratio_test(basis, column))
    }

    /// The same for one column by itself.
    fn ratio_test<T: Int>(&self, basis: &Basis<T>, column: usize) -> usize {
        let parts = |i: usize| {
            let row = self.row(basis, i);
            (&row[column], &row[self.dimension], &self.loosening(basis)[i])
        };
        let blocking = (0..self.inequalities).filter(|&i| parts(i).0.is_negative());
        let first = blocking.min_by(|&i, &other| {
            let (rate, slack, loosening) = parts(i);
            let (other_rate, other_slack, other_loosening) = parts(other);
            let compare = |own: &T, others: &T| others.times(rate).cmp(&own.times(other_rate));
            compare(slack, other_slack)
                .then_with(|| compare(loosening, other_loosening))
                .then_with(|| self.break_tie(basis, [i, other], column))
        });
        first.expect("a polytope is bounded")
    }

    /// Compares two ratios once the root's inequalities are loosened further by e, e^2, ...
    #[cold]
    fn break_tie<T: Int>(&self, basis: &Basis<T>, rows: [usize; 2], column: usize) -> Ordering {
        let [rate, other_rate] = rows.map(|row| &self.row(basis, row)[column]);
        let orders = self.root.coordinates[self.dimension..].iter().map(|loosened| {
            let place = basis.coordinates.iter().position(|x| x == loosened).expect("a coordinate");
            let [slack, other_slack] = rows.map(|row| match place.checked_sub(self.dimension) {
                None => self.row(basis, row)[place].negated(),
                Some(own) if own == row => basis.determinant.clone(),
                Some(_) => T::default(),
            });
            other_slack.times(rate).cmp(&slack.times(other_rate))
        });
        orders.into_iter().find(|order| order.is_ne()).expect("the rows are independent")
    }

    /// Whether, after this exchange, the way back has the largest reduced cost.
    #[inline(always)]
    fn steps_back<T: Int>(&self, basis: &Basis<T>, row: usize, column: usize) -> bool {
        let (objective, source) = (self.objective(basis), self.row(basis, row));
        let (cost, rate) = (&objective[column], source[column].negated());
        let back = cost.times(&basis.determinant).negated();
        // The column itself and the padding come out as 0, which is less.
        let new_cost = |c: &T, a: &T| c.times(&rate).plus(&cost.times(a));
        let mut largest = <[T; GROUP]>::default();
        let groups = self.groups(basis, self.height).iter().zip(self.groups(basis, row));
        for (group, (costs, rates)) in groups.enumerate() {
            for lane in 0..GROUP {
                let is_of_k = group * GROUP + lane == self.dimension;
                let cost = select(is_of_k, T::default(), new_cost(&costs[lane], &rates[lane]));
                largest[lane] = std::mem::take(&mut largest[lane]).max(cost);
            }
        }
        match largest.into_iter().fold(T::default(), Ord::max).cmp(&back) {
            Ordering::Less => true,
            Ordering::Greater => false,
            Ordering::Equal => {
                let leaving = basis.coordinates[self.dimension + row];
                let is_behind = |j: usize| {
                    new_cost(&objective[j], &source[j]) < back || basis.coordinates[j] > leaving
                };
                (0..self.dimension).all(is_behind)
            }
        }
    }

    /// Writes the dictionary after an exchange, as [`crate::cone::pivot`] would make it. The row
    /// must block the column.
    #[inline(always)]
    fn exchange<T: Int>(
        &self,
        basis: &Basis<T>,
        row: usize,
        column: usize,
        next: &mut Basis<T>,
    ) -> Result<(), Halt> {
        next.entries.resize(basis.entries.len(), T::default());
        next.coordinates.clone_from(&basis.coordinates);
        next.coordinates.swap(column, self.dimension + row);
        let (rows, loosening) = next.entries.split_at_mut((self.height + 2) * self.stride);
        let (source, old_loosening) = (self.groups(basis, row), self.loosening(basis));
        let (rate, divisor) =
            (self.row(basis, row)[column].negated(), basis.determinant.as_divisor());
        for (i, target) in rows.chunks_exact_mut(self.stride).enumerate() {
            let factor = self.row(basis, i)[column].clone();
            let updated = |value: &T, source: &T| {
                if const { T::BITS >= 64 } && value.is_zero() && source.is_zero() {
                    return T::default();
                }
                value.times(&rate).plus(&factor.times(source)).divide_exactly(&divisor)
            };
            let groups = target.as_chunks_mut::<GROUP>().0.iter_mut();
            for ((target, values), source) in groups.zip(self.groups(basis, i)).zip(source) {
                // Without this the compiler vectorises across the groups, by gathers.
                black_box(());
                *target = from_fn(|lane| updated(&values[lane], &source[lane]));
            }
            if let Some(value) = old_loosening.get(i) {
                loosening[i] = updated(value, &old_loosening[row]);
            }
            target[column] = factor.negated();
        }
        let target = &mut rows[row * self.stride..][..self.stride];
        target.as_chunks_mut().0.clone_from_slice(source);
        target[column] = basis.determinant.negated();
        loosening[row] = old_loosening[row].clone();
        next.determinant = rate;
        self.require_room(next)
    }
}
