//! Coordinates with equal columns, merged into their sum (Schürmann).
//!
//! Two coordinates have equal columns if a unit can move from one to the other without leaving the
//! lattice or changing the degree. A basis holds at most one of them, and bases that differ only in
//! that choice have one dictionary. So the walk is over the merged polytope, and each of its bases
//! stands for all choices.
//!
//! The members of a class are numbered t = 0, 1, ..., and member t has the cost of its class plus t.

use std::hint::{black_box, select_unpredictable as select};
use std::iter::repeat_n;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::reverse_search::{Basis, GROUP, ReverseSearch};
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

    /// At most how many bases one basis with so many basic classes stands for.
    pub fn widest(&self, rows: usize) -> f64 {
        let mut sizes = self.sizes.clone();
        sizes.sort_unstable();
        sizes.iter().rev().take(rows).map(|&size| size as f64).product()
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
                spread.rows.push(Choice { row, size });
            }
        }
    }
}

/// A basic class of several members.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub row: usize,
    pub size: usize,
}

/// The bases that one basis of the merged polytope stands for. Their columns are the members of the
/// non-basic classes, the other members of the basic ones, and k.
#[derive(Default)]
pub(crate) struct Spread {
    /// The size of the class in each merged column.
    pub columns: Vec<usize>,
    pub rows: Vec<Choice>,
}

impl Spread {
    /// The number of bases.
    pub fn count(&self) -> f64 {
        self.rows.iter().map(|choice| choice.size as f64).product()
    }

    /// A row that gives all members of a class the same entry, as every character does.
    #[inline(always)]
    pub fn widened<'a, T: Int>(&'a self, row: &'a [T]) -> impl Iterator<Item = T> {
        let members =
            row.iter().zip(&self.columns).flat_map(|(entry, &size)| repeat_n(entry.clone(), size));
        let others = self.rows.iter().map(|choice| choice.size - 1).sum();
        members.chain(repeat_n(T::default(), others)).chain([row[self.columns.len()].clone()])
    }
}

/// The objective at each basis of a spread in turn.
#[derive(Default)]
pub(crate) struct Costs<T> {
    /// The row, padded with zeros to whole groups.
    pub padded: Vec<T>,
    /// For each basic class, what its next member adds to that row.
    steps: Vec<T>,
    /// For each basic class, its basic member and the columns of the others.
    members: Vec<(usize, Range<usize>)>,
    determinant: T,
}

impl<T: Int> Costs<T> {
    /// Begins with the first member of each class.
    #[inline(always)]
    pub fn begin(&mut self, search: &ReverseSearch, basis: &Basis<T>, spread: &Spread) {
        let Self { padded, steps, members, determinant } = self;
        determinant.clone_from(&basis.determinant);
        let gain = |member: usize| determinant.times(&T::from_i64(member as i64));
        padded.clear();
        members.clear();
        for (cost, &size) in search.objective(basis).iter().zip(&spread.columns) {
            padded.extend((0..size).map(|member| cost.plus(&gain(member))));
        }
        for choice in &spread.rows {
            members.push((0, padded.len()..padded.len() + choice.size - 1));
            padded.extend((1..choice.size).map(gain));
        }
        let k = padded.len();
        padded.push(search.objective(basis)[search.dimension].clone());
        padded.resize(padded.len().next_multiple_of(GROUP), T::default());
        steps.clear();
        steps.resize(members.len() * padded.len(), T::default());
        for ((step, choice), (_, own)) in
            steps.chunks_exact_mut(padded.len()).zip(&spread.rows).zip(&*members)
        {
            let (row, mut start) = (search.row(basis, choice.row), 0);
            for (entry, &size) in row.iter().zip(&spread.columns) {
                step[start..start + size].fill(entry.clone());
                start += size;
            }
            step[own.clone()].fill(determinant.negated());
            step[k] = row[search.dimension].clone();
        }
    }

    /// Moves to the next choice of members, if there is one.
    #[inline(always)]
    pub fn advance(&mut self) -> bool {
        let Self { padded, steps, members, determinant } = self;
        for (step, (member, own)) in steps.chunks_exact(padded.len()).zip(members) {
            let is_last = *member == own.len();
            let times = T::from_i64(if is_last { -(*member as i64) } else { 1 });
            // The basic member has no column, so the one that takes its place is two further down.
            let passed =
                if is_last { own.clone() } else { own.start + *member..own.start + *member + 1 };
            let skip = if is_last { determinant.clone() } else { determinant.negated() };
            let groups =
                padded.as_chunks_mut::<GROUP>().0.iter_mut().zip(step.as_chunks::<GROUP>().0);
            for (group, (costs, step)) in groups.enumerate() {
                // Without this the compiler vectorises across the groups, by gathers.
                black_box(());
                *costs = std::array::from_fn(|lane| {
                    let is_passed =
                        (group * GROUP + lane).wrapping_sub(passed.start) < passed.len();
                    let skip = select(is_passed, skip.clone(), T::default());
                    costs[lane].plus(&step[lane].times(&times)).plus(&skip)
                });
            }
            *member = if is_last { 0 } else { *member + 1 };
            if !is_last {
                return true;
            }
        }
        false
    }
}
