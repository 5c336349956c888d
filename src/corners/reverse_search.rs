//! Reverse search (Avis and Fukuda) over the feasible bases of a perturbed polytope.
//!
//! Each basic inequality x_i >= 0 of the root becomes x_i >= -e b_i, for an infinitesimal e and random
//! b_i > 0, which makes the polytope simple. The simplex method with Dantzig's rule then leads from
//! each basis to the root, and those paths are a tree that can be walked downwards without memory.

use std::array::from_fn;
use std::cmp::Ordering;
use std::hint::{black_box, select_unpredictable as select};

use crate::Control;
use crate::cone::Polytope;
use crate::exact::finite_group::FiniteGroup;
use crate::exact::{Halt, Int, Integer, Random, require_bits};
use crate::simd::Instructions;
use crate::store::input_fields;

/// Rows are padded with zeros to whole groups of this many entries, which one vector holds.
const GROUP: usize = 8;
/// Binary digits of the random weights of the two objectives.
const OBJECTIVE_BITS: u32 = 36;
/// Binary digits of the random perturbation. Ties that it leaves are broken lexicographically.
const PERTURBATION_BITS: u32 = 20;

/// The random choices that shape the tree: the objectives and the perturbation.
#[derive(Clone, Copy)]
pub(crate) struct Choices {
    pub seed: u64,
    /// Tests lower this, so that the objective is constant on many edges.
    pub objective_bits: u32,
}
input_fields!(for Choices { seed, objective_bits });

impl Choices {
    pub const FIRST: Self = Self { seed: 0, objective_bits: OBJECTIVE_BITS };
}

/// A dictionary: see [`Polytope`].
#[derive(Clone, Default)]
pub(crate) struct Basis<T> {
    pub determinant: T,
    /// The rows of the inequalities, of the congruences, and of the two objectives, each with
    /// the column of k after the others. Then the perturbation of each inequality.
    entries: Vec<T>,
    /// The non-basic coordinates, then the basic ones.
    coordinates: Vec<u32>,
}

impl<T> Basis<T> {
    /// The coordinate that is non-basic in a column or, after those, basic in a row.
    pub fn coordinate(&self, column: usize) -> usize {
        self.coordinates[column] as usize
    }
}

/// The tree of the feasible bases of one polytope, and the shape that their dictionaries share.
pub(crate) struct ReverseSearch {
    pub dimension: usize,
    inequalities: usize,
    /// Inequalities and congruences.
    height: usize,
    /// The length of a padded row.
    stride: usize,
    root: Basis<Integer>,
    pub instructions: Instructions,
}

impl ReverseSearch {
    pub fn new(polytope: &Polytope, choices: Choices, control: &Control) -> Self {
        let Choices { seed, objective_bits: bits } = choices;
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
        let perturbation = Vec::from_iter((0..inequalities).map(|_| positive(PERTURBATION_BITS)));
        push_padded(&Vec::from_iter((0..dimension).map(|_| positive(OBJECTIVE_BITS))), stride);
        push_padded(&perturbation, inequalities.next_multiple_of(GROUP));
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

    /// The non-basic coordinates y and the degree k map the lattice into Z^(d + 1), with index D, the
    /// determinant. A row a of the dictionary gives the character exp(2 pi i a.(y, k) / D), and these
    /// generate the D characters that are 1 exactly on the image.
    #[inline(always)]
    pub fn characters<T: Int>(&self, basis: &Basis<T>, group: &mut FiniteGroup<T>) {
        let rows = (0..self.height).map(|row| self.row(basis, row).iter().cloned());
        group.generate(basis.determinant.clone(), rows);
    }

    /// The least k at which the vertex of a basis is a lattice point.
    #[inline(always)]
    pub fn period<T: Int>(&self, basis: &Basis<T>) -> T {
        let values = (0..self.height).map(|row| &self.row(basis, row)[self.dimension]);
        let content = values.fold(basis.determinant.clone(), |content, value| value.gcd(&content));
        basis.determinant.over(&content)
    }

    /// An inequality or, after those, a congruence.
    #[inline(always)]
    pub fn row<'a, T>(&self, basis: &'a Basis<T>, row: usize) -> &'a [T] {
        &basis.entries[row * self.stride..][..=self.dimension]
    }

    #[inline(always)]
    fn groups<'a, T>(&self, basis: &'a Basis<T>, row: usize) -> &'a [[T; GROUP]] {
        basis.entries[row * self.stride..][..self.stride].as_chunks().0
    }

    /// The reduced costs, and then the value at the vertex, each times the determinant.
    #[inline(always)]
    pub fn objective<'a, T>(&self, basis: &'a Basis<T>) -> &'a [T] {
        self.row(basis, self.height)
    }

    /// The same for an independent objective, which serves on edges where the first is constant.
    #[inline(always)]
    pub fn secondary_objective<'a, T>(&self, basis: &'a Basis<T>) -> &'a [T] {
        self.row(basis, self.height + 1)
    }

    #[inline(always)]
    fn perturbation<'a, T>(&self, basis: &'a Basis<T>) -> &'a [T] {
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

    pub(super) fn coordinates(&self) -> usize {
        self.dimension + self.inequalities
    }

    /// A number that seldom comes out the same for two bases.
    pub(super) fn fingerprint<T>(&self, basis: &Basis<T>) -> u64 {
        basis.coordinates[..self.dimension]
            .iter()
            .fold(0, |all, &x| all ^ Random::new(x.into()).word())
    }

    /// The column of the simplex step, which only the root lacks.
    pub(super) fn way_up<T: Int>(&self, basis: &Basis<T>) -> Option<usize> {
        let costs = &self.objective(basis)[..self.dimension];
        (0..self.dimension)
            .filter(|&column| costs[column].is_positive())
            .max_by_key(|&column| &costs[column])
    }

    /// Writes the basis at the other end of a column's edge.
    pub(super) fn follow_edge<T: Int>(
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
        let (mut rates, mut slacks, mut perturbations) = ([0_i64; GROUP], [1; GROUP], [0; GROUP]);
        for (i, perturbation) in self.perturbation(basis).iter().enumerate() {
            let slack = self.row(basis, i)[self.dimension].saturate();
            let (perturbation, row) = (perturbation.saturate(), &self.groups(basis, i)[group]);
            for lane in 0..GROUP {
                let rate = row[lane].saturate();
                let by_slack = slacks[lane] * rate - slack * rates[lane];
                let by_perturbation = perturbations[lane] * rate - perturbation * rates[lane];
                let lead = select(by_slack == 0, by_perturbation, by_slack);
                let is_first = (rate < 0) & (lead <= 0);
                leaving[lane] = select(is_first, select(lead == 0, -1, i as i64), leaving[lane]);
                rates[lane] = select(is_first, rate, rates[lane]);
                slacks[lane] = select(is_first, slack, slacks[lane]);
                perturbations[lane] = select(is_first, perturbation, perturbations[lane]);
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
            (&row[column], &row[self.dimension], &self.perturbation(basis)[i])
        };
        let blocking = (0..self.inequalities).filter(|&i| parts(i).0.is_negative());
        let first = blocking.min_by(|&i, &other| {
            let (rate, slack, perturbation) = parts(i);
            let (other_rate, other_slack, other_perturbation) = parts(other);
            let compare = |own: &T, others: &T| others.times(rate).cmp(&own.times(other_rate));
            compare(slack, other_slack)
                .then_with(|| compare(perturbation, other_perturbation))
                .then_with(|| self.break_tie(basis, [i, other], column))
        });
        first.expect("a polytope is bounded")
    }

    /// Compares two ratios once the root's inequalities are perturbed further by e^2, e^3, ...
    /// That is the lexicographic rule of Dantzig, Orden and Wolfe.
    #[cold]
    fn break_tie<T: Int>(&self, basis: &Basis<T>, rows: [usize; 2], column: usize) -> Ordering {
        let [rate, other_rate] = rows.map(|row| &self.row(basis, row)[column]);
        let orders = self.root.coordinates[self.dimension..].iter().map(|perturbed| {
            let place =
                basis.coordinates.iter().position(|x| x == perturbed).expect("a coordinate");
            let [slack, other_slack] = rows.map(|row| match place.checked_sub(self.dimension) {
                None => self.row(basis, row)[place].negated(),
                Some(own) if own == row => basis.determinant.clone(),
                Some(_) => T::default(),
            });
            other_slack.times(rate).cmp(&slack.times(other_rate))
        });
        orders.into_iter().find(|order| order.is_ne()).expect("the rows are independent")
    }

    /// Whether, after this exchange, the way back has the largest reduced cost. With costs c, the
    /// pivot row a, the pivot column q and the determinant D, the new costs are c_q a_j - a_q c_j, and
    /// -c_q D for the way back, all times one positive factor. Ties go to the least coordinate.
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
        let (rows, perturbation) = next.entries.split_at_mut((self.height + 2) * self.stride);
        let (source, old_perturbation) = (self.groups(basis, row), self.perturbation(basis));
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
            if let Some(value) = old_perturbation.get(i) {
                perturbation[i] = updated(value, &old_perturbation[row]);
            }
            target[column] = factor.negated();
        }
        let target = &mut rows[row * self.stride..][..self.stride];
        target.as_chunks_mut().0.clone_from_slice(source);
        target[column] = basis.determinant.negated();
        perturbation[row] = old_perturbation[row].clone();
        next.determinant = rate;
        self.require_room(next)
    }
}
