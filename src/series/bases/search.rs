//! Reverse search (Avis and Fukuda) over the feasible bases of a slightly loosened polytope.
//!
//! Loosening makes the polytope simple. The simplex method with Dantzig's rule then leads from each
//! basis to one root, and those paths are a tree that can be walked downwards without memory.

use std::cmp::Ordering;

use crate::cone::Polytope;
use crate::exact::{Halt, Int, Integer, Random, require_bits};

/// Binary digits of the objective's random weights. An edge on which it is constant spoils a run.
const OBJECTIVE_BITS: u32 = 36;
/// Binary digits of the random loosening. Ties that it leaves are broken lexicographically.
const LOOSENING_BITS: u32 = 20;

/// A dictionary: see [`Polytope`].
#[derive(Clone, Default)]
pub(super) struct Basis<T> {
    pub determinant: T,
    /// The rows of the inequalities, of the congruences and of the objective, each ending in the
    /// column of k. Then the loosening of each inequality.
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
    root: Basis<Integer>,
}

impl Search {
    pub fn new(polytope: &Polytope, seed: u64) -> Self {
        let (dictionary, dimension) = (&polytope.dictionary, polytope.dimension());
        let inequalities = polytope.coordinates - dimension;
        let mut order: Vec<usize> = (0..dictionary.basic.len()).collect();
        order.sort_by_key(|&row| dictionary.basic[row]);
        let mut random = Random::new(seed);
        let mut positive = |bits: u32| {
            &dictionary.determinant * &random.between(1 << (bits - 3), 1 << bits).into()
        };
        let mut entries = dictionary.rows.select_rows(&order).entries().to_vec();
        entries.extend((0..dimension).map(|_| -positive(OBJECTIVE_BITS)));
        entries.push(Integer::ZERO);
        entries.extend((0..inequalities).map(|_| positive(LOOSENING_BITS)));
        let basic = order[..inequalities].iter().map(|&row| &dictionary.basic[row]);
        let coordinates =
            dictionary.nonbasic[..dimension].iter().chain(basic).map(|&x| x as u32).collect();
        let root = Basis { determinant: dictionary.determinant.clone(), entries, coordinates };
        Self { dimension, inequalities, height: order.len(), root }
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
    pub fn rows<'a, T>(&self, basis: &'a Basis<T>) -> std::slice::ChunksExact<'a, T> {
        basis.entries[..self.height * (self.dimension + 1)].chunks_exact(self.dimension + 1)
    }

    #[inline(always)]
    fn row<'a, T>(&self, basis: &'a Basis<T>, row: usize) -> &'a [T] {
        &basis.entries[row * (self.dimension + 1)..][..=self.dimension]
    }

    #[inline(always)]
    pub fn objective<'a, T>(&self, basis: &'a Basis<T>) -> &'a [T] {
        self.row(basis, self.height)
    }

    #[inline(always)]
    fn loosening<'a, T>(&self, basis: &'a Basis<T>) -> &'a [T] {
        &basis.entries[(self.height + 1) * (self.dimension + 1)..]
    }

    /// Every product that is taken has a factor from the rows, or the determinant.
    #[inline(always)]
    fn require_room<T: Int>(&self, basis: &Basis<T>) -> Result<(), Halt> {
        if T::BITS == u32::MAX {
            return Ok(());
        }
        let (rows, rest) = basis.entries.split_at(self.height * (self.dimension + 1));
        let determinant = T::largest_bits(std::slice::from_ref(&basis.determinant));
        let bits = T::largest_bits(rows).max(determinant);
        if 2 * bits >= T::BITS - 1 {
            return Err(Halt::Overflow);
        }
        require_bits(rest, T::BITS - 1 - bits)
    }

    /// The number of edges that lead away from the root.
    pub fn descents<T: Int>(&self, basis: &Basis<T>) -> usize {
        self.objective(basis)[..self.dimension].iter().filter(|cost| cost.is_negative()).count()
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
        self.exchange(basis, self.leaving_row(basis, column), column, next)
    }

    /// Pushes the bases whose simplex step leads to this one. `spare` holds used ones to write over.
    #[inline(always)]
    pub fn children<T: Int>(
        &self,
        basis: &Basis<T>,
        spare: &mut Vec<Basis<T>>,
        children: &mut Vec<Basis<T>>,
    ) -> Result<(), Halt> {
        for (column, cost) in self.objective(basis)[..self.dimension].iter().enumerate() {
            if cost.is_negative() {
                let row = self.leaving_row(basis, column);
                if self.steps_back(basis, row, column) {
                    let mut child = spare.pop().unwrap_or_default();
                    self.exchange(basis, row, column, &mut child)?;
                    children.push(child);
                }
            }
        }
        Ok(())
    }

    /// The inequality that first becomes tight along the edge of a column.
    #[inline(always)]
    fn leaving_row<T: Int>(&self, basis: &Basis<T>, column: usize) -> usize {
        let mut best: Option<(usize, &T, &T, &T)> = None;
        for (i, (row, loosening)) in self.rows(basis).zip(self.loosening(basis)).enumerate() {
            let (rate, slack) = (&row[column], &row[self.dimension]);
            if !rate.is_negative() {
                continue;
            }
            let is_earlier =
                best.is_none_or(|(other, other_rate, other_slack, other_loosening)| {
                    let order = (other_slack.times(rate), other_loosening.times(rate))
                        .cmp(&(slack.times(other_rate), loosening.times(other_rate)));
                    order.then_with(|| self.break_tie(basis, [i, other], column)).is_lt()
                });
            if is_earlier {
                best = Some((i, rate, slack, loosening));
            }
        }
        best.expect("a polytope is bounded").0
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
        let (objective, source) = (&self.objective(basis)[..self.dimension], self.row(basis, row));
        let (cost, rate) = (&objective[column], source[column].negated());
        let back = cost.times(&basis.determinant).negated();
        // The column itself comes out as 0, which is less.
        let costs =
            || objective.iter().zip(source).map(|(c, a)| c.times(&rate).plus(&cost.times(a)));
        match costs().fold(T::default(), Ord::max).cmp(&back) {
            Ordering::Less => true,
            Ordering::Greater => false,
            Ordering::Equal => {
                let leaving = basis.coordinates[self.dimension + row];
                costs().zip(&basis.coordinates).all(|(cost, &x)| cost < back || x > leaving)
            }
        }
    }

    /// Writes the dictionary after an exchange, as [`crate::cone::pivot`] would make it.
    #[inline(always)]
    fn exchange<T: Int>(
        &self,
        basis: &Basis<T>,
        row: usize,
        column: usize,
        next: &mut Basis<T>,
    ) -> Result<(), Halt> {
        next.entries.clone_from(&basis.entries);
        next.coordinates.clone_from(&basis.coordinates);
        next.coordinates.swap(column, self.dimension + row);
        let width = self.dimension + 1;
        let (rows, loosening) = next.entries.split_at_mut((self.height + 1) * width);
        let (source, source_loosening) = (self.row(basis, row), &self.loosening(basis)[row]);
        let (rate, divisor) = (source[column].magnitude(), basis.determinant.as_divisor());
        let signed = |x: &T| if source[column].is_negative() { x.clone() } else { x.negated() };
        for (i, target) in rows.chunks_exact_mut(width).enumerate() {
            let factor = signed(&target[column]);
            if i == row {
                target.iter_mut().for_each(|value| *value = signed(value));
                target[column] = signed(&basis.determinant).negated();
                loosening[i] = signed(source_loosening);
            } else if !factor.is_zero() || rate != basis.determinant {
                let updated = |value: &T, source: &T| {
                    value.times(&rate).plus(&factor.times(source)).divide_exactly(&divisor)
                };
                target.iter_mut().zip(source).for_each(|(x, source)| *x = updated(x, source));
                target[column] = factor.negated();
                if let Some(value) = loosening.get_mut(i) {
                    *value = updated(value, source_loosening);
                }
            }
        }
        next.determinant = rate;
        self.require_room(next)
    }
}
