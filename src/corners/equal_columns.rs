//! Coordinates with equal columns, merged into their sum (Schürmann).
//!
//! Two coordinates have equal columns if a unit can move from one to the other without leaving the
//! lattice or changing the degree. A basis holds at most one of them, and bases that differ only in
//! that choice have one dictionary. So the walk is over the merged polytope, and each of its bases
//! stands for all choices.
//!
//! The members of a class are numbered t = 0, 1, ..., and member t has the cost of its class plus t.

use rustc_hash::FxHashMap;

use super::{Basis, ReverseSearch};
use crate::cone::Polytope;
use crate::exact::{Int, Integer};
use crate::program::Dictionary;
use crate::store::input_fields;

/// How many coordinates each coordinate of a merged polytope is the sum of.
#[derive(Clone)]
pub(crate) struct Classes {
    sizes: Vec<usize>,
    /// How many coordinates have gone.
    pub merged: usize,
}
input_fields!(for Classes { sizes, merged });

impl Classes {
    /// The polytope with one coordinate for each class.
    pub fn merge(polytope: &Polytope) -> (Polytope, Self) {
        let Dictionary { determinant, rows, basic, nonbasic } = &polytope.dictionary;
        let (coordinates, dimension) = (polytope.coordinates, polytope.dimension());
        let mut keepers: FxHashMap<Vec<Integer>, usize> = FxHashMap::default();
        let (mut sizes, mut columns) = (vec![1; coordinates], Vec::new());
        for (column, &x) in nonbasic[..dimension].iter().enumerate() {
            // Of a congruence only the residue matters.
            let entry = |(row, &form): (&[Integer], &usize)| match form < coordinates {
                true => row[column].clone(),
                false => row[column].modulo(determinant),
            };
            let entries = Vec::from_iter(rows.rows().zip(basic).map(entry));
            let mut moved = entries.iter().zip(basic).filter(|(entry, _)| !entry.is_zero());
            let keeper = match (moved.next(), moved.next()) {
                (Some((entry, &form)), None) if -entry == *determinant => form,
                _ => *keepers.entry(entries).or_insert(x),
            };
            if keeper == x {
                columns.push(column);
            } else {
                (sizes[keeper], sizes[x]) = (sizes[keeper] + 1, 0);
            }
        }
        let merged = dimension - columns.len();
        columns.push(dimension);
        let gone = Vec::from_iter((0..coordinates).filter(|&x| sizes[x] == 0));
        let renumbered = |form: usize| form - gone.partition_point(|&x| x < form);
        let dictionary = Dictionary {
            determinant: determinant.clone(),
            rows: rows.select_columns(columns.iter().copied()),
            basic: basic.iter().map(|&form| renumbered(form)).collect(),
            nonbasic: columns.iter().map(|&column| renumbered(nonbasic[column])).collect(),
        };
        sizes.retain(|&size| size > 0);
        (Polytope { dictionary, coordinates: sizes.len() }, Self { sizes, merged })
    }

    /// Writes what a basis of the merged polytope stands for.
    #[inline(always)]
    pub fn spread<T>(&self, search: &ReverseSearch, basis: &Basis<T>, spread: &mut Spread) {
        let size = |place: usize| self.sizes[basis.coordinate(place)];
        spread.columns.clear();
        spread.columns.extend((0..search.dimension).map(size));
        spread.rows.clear();
        for row in 0..self.sizes.len() - search.dimension {
            let size = size(search.dimension + row);
            if size > 1 {
                spread.rows.push(Choice { row, size, member: 0 });
            }
        }
    }
}

/// A basic class of several members, and the one that is basic.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub row: usize,
    pub size: usize,
    pub member: usize,
}

/// The bases that one basis of the merged polytope stands for, one at a time.
#[derive(Default)]
pub(crate) struct Spread {
    /// The size of the class in each column.
    pub columns: Vec<usize>,
    pub rows: Vec<Choice>,
}

impl Spread {
    /// The number of bases.
    pub fn count(&self) -> f64 {
        self.rows.iter().map(|choice| choice.size as f64).product()
    }

    /// Moves to the next choice of members, and takes the objective along. After the last it is
    /// back at the first, and says so by `false`.
    #[inline(always)]
    pub fn advance<T: Int>(
        &mut self,
        search: &ReverseSearch,
        basis: &Basis<T>,
        objective: &mut [T],
    ) -> bool {
        for Choice { row, size, member } in &mut self.rows {
            let is_last = *member + 1 == *size;
            let step = T::from_i64(if is_last { -(*member as i64) } else { 1 });
            for (cost, entry) in objective.iter_mut().zip(search.row(basis, *row)) {
                *cost = cost.plus(&entry.times(&step));
            }
            *member = if is_last { 0 } else { *member + 1 };
            if !is_last {
                return true;
            }
        }
        false
    }

    /// Writes the objective's row at the present basis: the members of the non-basic classes, the
    /// other members of the basic ones, and k. Members' costs go up by `step`.
    #[inline(always)]
    pub fn write_costs<T: Int>(&self, objective: &[T], step: &T, costs: &mut Vec<T>) {
        let steps = |count: i64| step.times(&T::from_i64(count));
        costs.clear();
        for (cost, &size) in objective.iter().zip(&self.columns) {
            costs.extend((0..size as i64).map(|member| cost.plus(&steps(member))));
        }
        for &Choice { size, member, .. } in &self.rows {
            let (size, member) = (size as i64, member as i64);
            costs.extend((1..size).map(|other| steps(other - member - i64::from(other <= member))));
        }
        costs.push(objective[self.columns.len()].clone());
    }
}
