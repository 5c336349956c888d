//! Bounds that hold for every point of small degree, and so for whatever lies below one.

use crate::cone::{Cone, Polytope};
use crate::exact::{Int, Integer, Random, Rational, clear_denominators};
use crate::store::stored_fields;
use crate::{Control, Error};

/// Each form costs a linear program, and a column in the index of partners.
const MAX_FORMS: usize = 96;
/// Larger weights and limits are not used, which keeps loads within 64 bits.
const LARGEST: i64 = 1 << 20;

/// Forms with positive weights, each with the most that it can be.
#[derive(Clone, Default)]
pub(super) struct Packing(Vec<(Vec<(usize, i64)>, i64)>);
stored_fields!(Packing { 0 });

impl Packing {
    /// For the points of degree at most `max_sum`, whose degree in steps is the further coordinate
    /// `cone.coordinates()`. The dual solutions of linear programs find sums such as a square's rows.
    pub fn new(cone: &Cone, max_sum: &Integer, control: &Control) -> Result<Self, Error> {
        let (size, k) = (cone.coordinates(), max_sum.over(&cone.degree_step()));
        let mut packing = Self::default();
        packing.0.extend(k.to_i64().filter(|&k| k < LARGEST).map(|k| (vec![(size, 1)], k)));
        let Some(mut polytope) = Polytope::if_bounded(cone, control)? else { return Ok(packing) };
        for coordinate in Random::new(0).order(size).into_iter().take(MAX_FORMS) {
            let unit = Vec::from_iter((0..size).map(|i| u32::from(i == coordinate).into()));
            let mut maximum = polytope.maximise(&unit, control)?;
            let weights = &mut maximum.multipliers;
            weights[coordinate] = weights[coordinate].plus(&Rational::ONE);
            let (weights, scale) = clear_denominators(weights);
            let limit = (maximum.bound.numerator() * &scale * &k).over(maximum.bound.denominator());
            if weights.iter().chain([&limit]).all(|x| x.saturate() < LARGEST) {
                let terms = weights.iter().map(Int::saturate).enumerate().filter(|term| term.1 > 0);
                packing.0.push((terms.collect(), limit.saturate()));
            }
        }
        packing.0.sort_unstable();
        packing.0.dedup();
        Ok(packing)
    }

    /// The forms on these coordinates only, numbered as they are listed.
    pub fn on(&self, coordinates: &[usize]) -> Self {
        let renumbered = |&(coordinate, weight): &(usize, i64)| {
            coordinates.iter().position(|&x| x == coordinate).map(|place| (place, weight))
        };
        let form = |(terms, limit): &(Vec<_>, i64)| {
            (terms.iter().filter_map(renumbered).collect(), *limit)
        };
        let mut forms: Vec<(Vec<_>, i64)> = self.0.iter().map(form).collect();
        forms.retain(|(terms, _)| !terms.is_empty());
        Self(forms)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The value of each form, or one above its limit.
    #[inline(always)]
    pub fn loads<T: Int>(&self, row: &[T]) -> impl Iterator<Item = i64> {
        self.0.iter().map(move |(terms, limit)| {
            let parts = terms.iter().map(|&(i, weight)| row[i].saturate().min(LARGEST) * weight);
            parts.sum::<i64>().min(limit + 1)
        })
    }

    /// What each form has left, or -1.
    #[inline(always)]
    pub fn room<T: Int>(&self, row: &[T]) -> impl Iterator<Item = i64> {
        self.loads(row).zip(&self.0).map(|(load, (_, limit))| limit - load)
    }
}
