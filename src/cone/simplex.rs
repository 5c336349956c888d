//! The simplex method in exact integers, on a cone and on its slice of degree 1.

use super::{Cone, Dictionary};
use crate::exact::{Integer, Matrix, Random, Rational};
use crate::{Control, Error};

/// Where the simplex method ends.
pub(crate) enum End {
    /// The objective, as a row with no positive entry in the columns that may enter.
    Optimal(Vec<Integer>),
    /// The objective grows along the edge of this column, and no constraint ends it.
    Unbounded(usize),
}

impl Dictionary {
    /// Maximises `objective`, a row, while the forms that are `constrained` stay >= 0. The
    /// non-basic form of column `fixed`, if any, is held at 1, and that must be feasible.
    ///
    /// Each basic constraint is loosened by a random infinitesimal, which keeps the very degenerate
    /// programs of cones from stalling. Should a step still gain nothing, Bland's rule takes over.
    pub(crate) fn maximise(
        &mut self,
        objective: Vec<Integer>,
        constrained: impl Fn(usize) -> bool,
        fixed: Option<usize>,
        control: &Control,
    ) -> Result<End, Error> {
        let (height, width) = (self.rows.height(), self.rows.width());
        if let Some(column) = (0..width).find(|&column| {
            let blocks =
                |i: usize| constrained(self.basic[i]) && self.rows[i][column].is_negative();
            Some(column) != fixed && objective[column].is_positive() && !(0..height).any(blocks)
        }) {
            return Ok(End::Unbounded(column));
        }
        let mut random = Random::new(height as u64);
        self.rows.push(&objective);
        let slack = Matrix::from_fn(height + 1, 1, |_, _| {
            &self.determinant * &random.between(1, 1 << 16).into()
        });
        self.rows = self.rows.beside(&slack);
        let end = self.climb(&constrained, fixed, control);
        self.rows.truncate(height);
        self.rows = self.rows.select_columns(0..width);
        end
    }

    /// The objective is the last row, and the infinitesimals are the last column.
    fn climb(
        &mut self,
        constrained: &impl Fn(usize) -> bool,
        fixed: Option<usize>,
        control: &Control,
    ) -> Result<End, Error> {
        let (height, width) = (self.basic.len(), self.nonbasic.len());
        let constants: Vec<usize> = fixed.into_iter().chain([width]).collect();
        let mut stalled = false;
        loop {
            control.check()?;
            let (rows, objective) = (&self.rows, &self.rows[height][..width]);
            let gaining = (0..width).filter(|&j| Some(j) != fixed && objective[j].is_positive());
            let entering = if stalled {
                gaining.min_by_key(|&j| self.nonbasic[j])
            } else {
                gaining.max_by_key(|&j| &objective[j])
            };
            let Some(column) = entering else { return Ok(End::Optimal(objective.to_vec())) };
            let blocking = (0..height)
                .filter(|&i| constrained(self.basic[i]) && rows[i][column].is_negative());
            let Some(row) = blocking.min_by(|&a, &b| {
                let ratio = |&c: &usize| {
                    (&rows[b][c] * &rows[a][column]).cmp(&(&rows[a][c] * &rows[b][column]))
                };
                let order = constants.iter().map(ratio).find(|order| order.is_ne());
                order.unwrap_or(self.basic[a].cmp(&self.basic[b]))
            }) else {
                return Ok(End::Unbounded(column));
            };
            stalled = constants.iter().all(|&c| rows[row][c].is_zero());
            self.exchange(row, column);
        }
    }

    /// The column of an edge of the cone on which the combination `weight` is positive, if any.
    pub(super) fn find_edge(
        &mut self,
        weight: impl Fn(usize) -> Integer,
        constrained: impl Fn(usize) -> bool,
        control: &Control,
    ) -> Result<Option<usize>, Error> {
        Ok(match self.maximise(self.combine(weight), constrained, None, control)? {
            End::Optimal(_) => None,
            End::Unbounded(column) => Some(column),
        })
    }
}

/// The slice of a cone where k = degree / [`Cone::degree_step`] is 1, standing at one vertex.
///
/// The dictionary's forms are those of [`Cone::with_congruences`], then k, which is the last
/// non-basic form.
#[derive(Clone)]
pub(crate) struct Polytope {
    pub dictionary: Dictionary,
    pub coordinates: usize,
}

/// A proof that a combination of coordinates is at most `bound` k on the cone: with the
/// non-negative `multipliers` of the coordinates added, it is equal to that.
pub(crate) struct Maximum {
    pub bound: Rational,
    pub multipliers: Vec<Rational>,
}

impl Polytope {
    /// Fails unless the grading is positive on the cone, which must not be the zero cone.
    pub fn new(cone: &Cone, control: &Control) -> Result<Self, Error> {
        let coordinates = cone.coordinates();
        let not_positive = || {
            Error::input(
                "the grading is not positive: some figure other than 0 has a sum s <= 0, so there \
                 are infinitely many of one sum; every cell must be bounded by a multiple of s",
            )
        };
        if cone.degree_step().is_zero() {
            return Err(not_positive());
        }
        let forms = cone.with_congruences().beside(&cone.degrees_in_steps());
        let k = forms.width() - 1;
        let mut dictionary = Dictionary::new(&forms, &cone.pivots);
        let is_coordinate = |form: usize| form < coordinates;
        let degree = |form: usize| Integer::from(u32::from(form == k));
        let column =
            dictionary.find_edge(degree, is_coordinate, control)?.ok_or_else(not_positive)?;
        let row = dictionary.basic.iter().position(|&form| form == k).expect("k is still basic");
        dictionary.exchange(row, column);
        dictionary.rows.swap_columns(column, cone.dimension() - 1);
        dictionary.nonbasic.swap(column, cone.dimension() - 1);
        let mut polytope = Self { dictionary, coordinates };
        // A bounded slice that is not empty meets every ray.
        match polytope.climb(|form| u32::from(is_coordinate(form)).into(), control)? {
            End::Optimal(_) => Ok(polytope),
            End::Unbounded(_) => Err(not_positive()),
        }
    }

    pub fn dimension(&self) -> usize {
        self.dictionary.nonbasic.len() - 1
    }

    fn climb(
        &mut self,
        weight: impl Fn(usize) -> Integer,
        control: &Control,
    ) -> Result<End, Error> {
        let (objective, coordinates) = (self.dictionary.combine(weight), self.coordinates);
        let fixed = Some(self.dimension());
        self.dictionary.maximise(objective, |form| form < coordinates, fixed, control)
    }

    /// Moves to a vertex where the combination of the coordinates with these weights is largest.
    pub fn maximise(&mut self, weights: &[Integer], control: &Control) -> Result<Maximum, Error> {
        let weight = |form: usize| weights.get(form).cloned().unwrap_or_default();
        let End::Optimal(mut row) = self.climb(weight, control)? else {
            unreachable!("a polytope is bounded");
        };
        let fraction = |entry: Integer| Rational::new(entry, self.dictionary.determinant.clone());
        let bound = fraction(row.pop().expect("the column of k"));
        let mut multipliers = vec![Rational::ZERO; self.coordinates];
        for (entry, &form) in row.into_iter().zip(&self.dictionary.nonbasic) {
            multipliers[form] = fraction(-entry);
        }
        Ok(Maximum { bound, multipliers })
    }
}
