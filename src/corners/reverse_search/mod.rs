//! Reverse search (Avis and Fukuda) over the feasible bases of a perturbed polytope.
//!
//! Each basic inequality x_i >= 0 of the root becomes x_i >= -e b_i, for an infinitesimal e and random
//! b_i > 0, which makes the polytope simple. The simplex method with Dantzig's rule then leads from
//! each basis to the root, and those paths are a tree that can be walked downwards without memory.

mod entries;
mod words;

use std::cmp::Ordering;

use crate::Control;
use crate::cone::Polytope;
use crate::exact::finite_group::FiniteGroup;
use crate::exact::{Halt, Int, Integer, Random, require_bits};
use crate::simd::Instructions;
use crate::store::input_fields;
use entries::Entries;

/// Rows are padded with zeros to whole groups of this many entries, which one vector holds.
pub(crate) const GROUP: usize = 8;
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
    entries: Entries<T>,
    /// The non-basic coordinates, then the basic ones.
    coordinates: Vec<u32>,
    /// For each inequality, about -1 over its perturbed slack. Without them the ratio test is slow.
    nearness: Vec<f64>,
}

impl<T> Basis<T> {
    /// The coordinate that is non-basic in a column or, after those, basic in a row.
    pub fn coordinate(&self, column: usize) -> usize {
        self.coordinates[column] as usize
    }

    /// The non-basic coordinates and the basic ones.
    pub fn coordinates(&self, dimension: usize) -> (&[u32], &[u32]) {
        self.coordinates.split_at(dimension)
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
        let (determinant, entries) =
            (dictionary.determinant.clone(), entries.into_iter().collect());
        let root = Basis { determinant, entries, coordinates, nearness: Vec::new() };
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
            nearness: Vec::new(),
        };
        self.require_room(&root)?;
        Ok(root)
    }

    /// The non-basic coordinates y and the degree k map the lattice into Z^(d + 1), with index D, the
    /// determinant. A row a of the dictionary gives the character exp(2 pi i a.(y, k) / D), and these
    /// generate the D characters that are 1 exactly on the image.
    #[inline(always)]
    pub fn characters<T: Int>(&self, basis: &Basis<T>, group: &mut FiniteGroup<T>) {
        group.generate(basis.determinant.clone(), self.rows(basis).map(|row| row.iter().cloned()));
    }

    /// The inequalities one after another, each padded with zeros to whole groups.
    #[inline(always)]
    pub fn padded_rows<'a, T>(&self, basis: &'a Basis<T>) -> &'a [T] {
        &basis.entries[..self.inequalities * self.stride]
    }

    /// The inequalities and the congruences.
    #[inline(always)]
    pub fn rows<'a, T>(&'a self, basis: &'a Basis<T>) -> impl Iterator<Item = &'a [T]> {
        (0..self.height).map(|row| self.row(basis, row))
    }

    /// The least k at which the vertex of a basis is a lattice point.
    #[inline(always)]
    pub fn period<T: Int>(&self, basis: &Basis<T>) -> T {
        let values = self.rows(basis).map(|row| &row[self.dimension]);
        let content = values.fold(basis.determinant.clone(), |content, value| value.gcd(&content));
        basis.determinant.over(&content)
    }

    /// An inequality or, after those, a congruence.
    #[inline(always)]
    pub fn row<'a, T>(&self, basis: &'a Basis<T>, row: usize) -> &'a [T] {
        &basis.entries[row * self.stride..][..=self.dimension]
    }

    /// The reduced costs, and then the value at the vertex, each times the determinant.
    #[inline(always)]
    pub fn objective<'a, T>(&self, basis: &'a Basis<T>) -> &'a [T] {
        self.row(basis, self.height)
    }

    /// The same, padded with zeros to whole groups.
    #[inline(always)]
    pub fn padded_objective<'a, T>(&self, basis: &'a Basis<T>) -> &'a [T] {
        &basis.entries[self.height * self.stride..][..self.stride]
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
        if const { T::BITS >= 64 } {
            return self.exchange(basis, self.ratio_test(basis, column), column, next);
        }
        self.instructions.run_on::<T, _>(
            #[inline(always)]
            || {
                let row = self.clear_leaving_rows(basis, column / GROUP)[column % GROUP];
                let row = usize::try_from(row).unwrap_or_else(|_| self.ratio_test(basis, column));
                self.exchange_in_words(basis, row, column, next)
            },
        )
    }

    /// Gives a basis an objective that makes it the root of a tree, with the value 0.
    pub(super) fn make_root(&self, basis: &mut Basis<i64>) -> Result<(), Halt> {
        let (determinant, mut random) = (basis.determinant, Random::new(0));
        let objective = &mut basis.entries[self.height * self.stride..][..=self.dimension];
        objective.fill_with(|| -determinant * random.between(1 << 9, 1 << 12));
        objective[self.dimension] = 0;
        self.require_room(basis)
    }

    /// Writes the inequality that first becomes tight along each edge.
    pub(super) fn leaving_rows(&self, basis: &Basis<i64>, rows: &mut Vec<usize>) {
        rows.clear();
        self.instructions.run(
            #[inline(always)]
            || {
                for start in (0..self.dimension).step_by(GROUP) {
                    let clear = self.clear_leaving_rows(basis, start / GROUP);
                    for (column, row) in (start..self.dimension).zip(clear) {
                        rows.push(
                            usize::try_from(row).unwrap_or_else(|_| self.ratio_test(basis, column)),
                        );
                    }
                }
            },
        );
    }

    /// Pushes the bases whose simplex step leads to this one. `spare` holds used ones to write over.
    #[inline(always)]
    pub fn children<T: Int>(
        &self,
        basis: &Basis<T>,
        spare: &mut Vec<Basis<T>>,
        children: &mut Vec<Basis<T>>,
    ) -> Result<(), Halt> {
        if const { T::BITS < 64 } {
            return self.children_in_words(basis, spare, children);
        }
        for column in (0..self.dimension).filter(|&j| self.objective(basis)[j].is_negative()) {
            let row = self.ratio_test(basis, column);
            if self.steps_back(basis, row, column) {
                let mut child = spare.pop().unwrap_or_default();
                self.exchange(basis, row, column, &mut child)?;
                children.push(child);
            }
        }
        Ok(())
    }

    /// The inequality that first becomes tight along the edge of a column.
    #[inline(never)]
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
    fn steps_back<T: Int>(&self, basis: &Basis<T>, row: usize, column: usize) -> bool {
        let (objective, source) = (self.objective(basis), self.row(basis, row));
        let (cost, rate) = (&objective[column], &source[column]);
        let back = cost.times(&basis.determinant).negated();
        let leaving = basis.coordinates[self.dimension + row];
        // The column itself comes out as 0, which is less.
        (0..self.dimension).all(|j| {
            let new_cost = cost.times(&source[j]).minus(&objective[j].times(rate));
            (&new_cost, leaving) < (&back, basis.coordinates[j])
        })
    }

    /// Writes all of the basis after an exchange but its entries.
    #[inline(always)]
    fn begin_exchange<T: Int>(
        &self,
        basis: &Basis<T>,
        row: usize,
        column: usize,
        next: &mut Basis<T>,
    ) {
        next.entries.make_room(basis.entries.len());
        next.coordinates.clone_from(&basis.coordinates);
        next.coordinates[column] = basis.coordinates[self.dimension + row];
        next.coordinates[self.dimension + row] = basis.coordinates[column];
        next.determinant = self.row(basis, row)[column].negated();
    }

    /// Writes the dictionary after an exchange, as [`crate::program::pivot`] would make it. The row
    /// must block the column.
    fn exchange<T: Int>(
        &self,
        basis: &Basis<T>,
        row: usize,
        column: usize,
        next: &mut Basis<T>,
    ) -> Result<(), Halt> {
        self.begin_exchange(basis, row, column, next);
        let (rows, perturbation) = next.entries.split_at_mut((self.height + 2) * self.stride);
        let (source, old_perturbation) = (self.row(basis, row), self.perturbation(basis));
        let (rate, divisor) = (&next.determinant, basis.determinant.as_divisor());
        for (i, target) in rows.chunks_exact_mut(self.stride).enumerate().filter(|(i, _)| *i != row)
        {
            let factor = &self.row(basis, i)[column];
            let updated = |value: &T, source: &T| match value.is_zero() && source.is_zero() {
                true => T::default(),
                false => value.times(rate).plus(&factor.times(source)).divide_exactly(&divisor),
            };
            for ((target, value), source) in target.iter_mut().zip(self.row(basis, i)).zip(source) {
                *target = updated(value, source);
            }
            if let Some(value) = old_perturbation.get(i) {
                perturbation[i] = updated(value, &old_perturbation[row]);
            }
            target[column] = factor.negated();
        }
        let target = &mut rows[row * self.stride..][..=self.dimension];
        target.clone_from_slice(source);
        target[column] = basis.determinant.negated();
        perturbation[row] = old_perturbation[row].clone();
        self.require_room(next)
    }
}
