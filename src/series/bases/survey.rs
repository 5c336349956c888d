//! An estimate of the sum over bases, from a sample of its tree.

use std::collections::BTreeMap;

use super::corner::{self, Orders};
use super::search::Search;
use crate::control::sample_strata;
use crate::exact::finite_group::FiniteGroup;
use crate::exact::{Halt, Int, Integer, widen};
use crate::{Control, Error};

/// No run has this many bases, so the sample may stop here.
const ENDLESS: f64 = 1e16;

/// Times are nanoseconds on one core, fitted to the figures of the benchmark.
#[derive(Clone, Debug, Default)]
pub(super) struct Survey {
    pub bases: f64,
    /// The time to find the bases and to split the large corners.
    pub search: f64,
    /// The time of the kernels for one vector of primes, for one k and for all.
    pub one: f64,
    pub all: f64,
    /// About the degree of the series' denominator.
    pub degree: f64,
}

/// About how many pieces a large corner falls into.
fn pieces(determinant: &Integer, dimension: usize) -> f64 {
    let (mut bits, mut pieces) = (determinant.approximate().min(1e300).log2(), 1.0);
    let (enough, dimension) = ((corner::piece_size(dimension) as f64).log2(), dimension as f64);
    loop {
        (bits, pieces) = (bits - bits / dimension - 1.3, pieces * (0.4 + 0.8 * dimension));
        if bits <= enough {
            return pieces;
        }
    }
}

impl Survey {
    /// Keeps `beam` bases of each level of the tree for each number of edges that lead down.
    pub fn new(search: &Search, beam: usize, control: &Control) -> Result<Self, Error> {
        widen!(T in i64 => Self::sample::<T>(search, beam, control))
    }

    fn sample<T: Int>(search: &Search, beam: usize, control: &Control) -> Result<Self, Halt> {
        let (mut survey, mut spare) = (Self::default(), Vec::new());
        let mut group = FiniteGroup::new(search.dimension + 1);
        let mut periods: BTreeMap<Integer, f64> = BTreeMap::new();
        let width = (search.dimension + 1) as f64;
        let per_entry = if T::BITS < 64 { 2.0 } else { 12.0 };
        let per_character = 30.0 + 0.5 * width * width;
        survey.bases = sample_strata(
            search.root::<T>()?,
            beam,
            ENDLESS,
            |basis| search.descents(basis),
            |basis, weight, children| {
                control.check()?;
                search.children(&basis, &mut spare, children)?;
                corner::find_characters(search, &basis, &mut group);
                let period = corner::vertex_period(&basis.determinant, &group);
                survey.search += weight * (200.0 + per_entry * search.size() as f64);
                if corner::whole_exponent(&basis, &group, Orders::MANY).is_some() {
                    let time = weight * per_character * (1 + basis.determinant.saturate()) as f64;
                    (survey.one, survey.all) = (survey.one + 1.5 * time, survey.all + time);
                } else {
                    let pieces = weight * pieces(&basis.determinant.widen(), search.dimension);
                    let characters = corner::piece_size(search.dimension) as f64 / 2.0;
                    let per_class = width * (50.0 + width + characters);
                    let expansion = per_character * characters;
                    survey.search += pieces * 30.0 * width.powi(3);
                    survey.one += pieces * (expansion + per_class);
                    survey.all += pieces * (expansion + per_class * period.approximate());
                }
                *periods.entry(period).or_default() += weight;
                spare.push(basis);
                Ok::<(), Halt>(())
            },
        )?;
        let degree =
            |(period, corners): (&Integer, &f64)| period.approximate() * corners.cbrt().min(width);
        survey.degree = periods.iter().map(degree).sum();
        Ok(survey)
    }
}
