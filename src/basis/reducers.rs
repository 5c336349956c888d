//! Telling the irreducible points from those that lie above another.

use std::array::from_fn;

use super::levels::Levels;
use crate::exact::{Int, Integer, Matrix, Table, dot};
use crate::{Control, Error};

/// The sum of the coordinates, which grows along every sum of points.
#[inline(always)]
pub(super) fn norm<T: Int>(point: &[T]) -> T {
    point.iter().fold(T::default(), |norm, x| norm.plus(x))
}

/// Points between two looks at the control.
pub(super) const CHECK_EVERY: u64 = 1 << 12;
/// The last so many entries mostly tell a point from the others.
const DIGESTED: usize = 20;
/// Facets that are tested together.
const STRIP: usize = 64;

/// How to tell from their rows whether one point lies above another.
pub(super) struct Order {
    /// A row begins with the values of so many facets. Either they are all, or there follow a norm and
    /// the coordinates on a basis of the lattice.
    keys: usize,
    /// The other facets, each as a column.
    rest: Rest,
}

enum Rest {
    None,
    /// By strips of facets, and in each by coordinate.
    Short(Vec<[i16; STRIP]>),
    Long(Vec<[i32; STRIP]>),
    Wide(Matrix),
}

fn strips<S: Int + Copy>(facets: &Table) -> Vec<[S; STRIP]> {
    let entry = |facet: usize, j: usize| match facet < facets.height() {
        true => S::from_i64(facets.get(facet, j).saturate()),
        false => S::default(),
    };
    let starts = (0..facets.height()).step_by(STRIP);
    starts
        .flat_map(|first| (0..facets.width()).map(move |j| from_fn(|lane| entry(first + lane, j))))
        .collect()
}

#[inline(always)]
fn holds<S: Int + Copy, T: Int>(
    strips: &[[S; STRIP]],
    (x, y): (&[T], &[T]),
    terms: &mut Vec<(usize, i32)>,
) -> bool {
    terms.clear();
    terms.extend(
        (0..x.len()).map(|j| (j, x[j].minus(&y[j]).saturate() as i32)).filter(|term| term.1 != 0),
    );
    for strip in strips.chunks_exact(x.len()) {
        let mut values = [S::default(); STRIP];
        for &(j, factor) in &*terms {
            crate::simd::keep_turns_apart();
            let factor = S::from_i64(factor.into());
            for lane in 0..STRIP {
                values[lane] = values[lane].plus(&factor.times(&strip[j][lane]));
            }
        }
        if values.into_iter().fold(S::default(), Ord::min).is_negative() {
            return false;
        }
    }
    true
}

impl Order {
    pub fn by_all(facets: usize) -> Self {
        Self { keys: facets, rest: Rest::None }
    }

    /// No coordinate of a difference of two points is larger than its `bound`.
    pub fn with_rest(keys: usize, rest: &Table, bounds: &[Integer]) -> Self {
        let total = bounds.iter().cloned().sum::<Integer>();
        let rest = match rest.largest_bits() + total.bits() {
            ..16 => Rest::Short(strips(rest)),
            16..32 => Rest::Long(strips(rest)),
            _ => Rest::Wide(rest.widen()),
        };
        Self { keys, rest }
    }

    /// It grows along every sum of points.
    #[inline(always)]
    pub fn norm<T: Int>(&self, point: &[T]) -> T {
        if matches!(self.rest, Rest::None) { norm(point) } else { point[self.keys].clone() }
    }

    #[inline(always)]
    fn is_above<T: Int>(&self, x: &[T], y: &[T], terms: &mut Vec<(usize, i32)>) -> bool {
        let (keys, mut is_above) = (self.keys, true);
        for (x, y) in x[..keys].iter().zip(&y[..keys]) {
            is_above &= x >= y;
        }
        let coordinates = || (&x[keys + 1..], &y[keys + 1..]);
        is_above
            && match &self.rest {
                Rest::None => true,
                Rest::Short(strips) => holds(strips, coordinates(), terms),
                Rest::Long(strips) => holds(strips, coordinates(), terms),
                Rest::Wide(facets) => {
                    let (x, y) = coordinates();
                    let difference =
                        Vec::from_iter(x.iter().zip(y).map(|(x, y)| x.minus(y).widen()));
                    facets.rows().all(|facet| !dot(facet, &difference).is_negative())
                }
            }
    }
}

/// Pushes the points that one stands for.
type Images<'a, T> = dyn FnMut(&[T], &mut Matrix<T>) -> Result<(), Error> + 'a;

fn push_alone<T: Int>(point: &[T], points: &mut Matrix<T>) -> Result<(), Error> {
    points.push(point);
    Ok(())
}

/// Room for one thread's tests.
#[derive(Default)]
pub(super) struct Room {
    tests: Vec<u32>,
    terms: Vec<(usize, i32)>,
}

/// Points in order of norm, none above another of at most half its norm.
pub(super) struct Reducers<'a, T> {
    order: &'a Order,
    pub points: Matrix<T>,
    norms: Vec<T>,
    levels: Levels,
    settled: usize,
}

impl<'a, T: Int> Reducers<'a, T> {
    /// If all irreducible points are among the candidates, no others are kept.
    pub fn among(
        candidates: &Matrix<T>,
        order: &'a Order,
        control: &Control,
    ) -> Result<Self, Error> {
        let mut reducers = Self::with_images(candidates, order, &mut push_alone, control)?;
        reducers.settle();
        Ok(reducers)
    }

    /// The points of those reducers.
    pub fn minimal(
        candidates: &Matrix<T>,
        order: &'a Order,
        control: &Control,
    ) -> Result<Matrix<T>, Error> {
        Ok(Self::with_images(candidates, order, &mut push_alone, control)?.points)
    }

    /// The same where each candidate stands for some points of its norm. `images` pushes those that it
    /// has not pushed before.
    pub fn with_images(
        candidates: &Matrix<T>,
        order: &'a Order,
        images: &mut Images<'_, T>,
        control: &Control,
    ) -> Result<Self, Error> {
        // A digest spares most comparisons of whole rows.
        let digest = |point: &[T]| {
            let entries = point.iter().rev().take(DIGESTED).map(T::saturate);
            entries.fold(0_i64, |digest, entry| digest.wrapping_mul(1_000_003).wrapping_add(entry))
        };
        let key = |point| (order.norm(point), digest(point), point);
        let mut sorted = Vec::from_iter(candidates.rows().map(key));
        sorted.sort_unstable();
        sorted.dedup();
        let (points, levels) = (Matrix::new(candidates.width()), Levels::new(order.keys));
        let (mut kept, mut room) =
            (Self { order, points, norms: Vec::new(), levels, settled: 0 }, Room::default());
        control.instructions.run_on::<T, _>(
            #[inline(always)]
            || {
                for (seen, (norm, _, point)) in sorted.into_iter().enumerate() {
                    if kept.norms.get(kept.settled).is_some_and(|next| next.plus(next) <= norm) {
                        kept.settle();
                    }
                    if !kept.reduce(point, &norm, &mut room) {
                        images(point, &mut kept.points)?;
                        kept.norms.resize(kept.points.height(), norm);
                    }
                    if (seen as u64).is_multiple_of(CHECK_EVERY) {
                        control.check()?;
                    }
                }
                Ok::<_, Error>(())
            },
        )?;
        Ok(kept)
    }

    /// Enters the latest points in the index. Only then do they reduce others.
    #[inline(always)]
    fn settle(&mut self) {
        for point in self.settled..self.norms.len() {
            self.levels.push(self.points[point][..self.order.keys].iter().map(T::saturate));
        }
        self.levels.settle();
        self.settled = self.norms.len();
    }

    #[inline(always)]
    pub fn reduce(&self, point: &[T], norm: &T, Room { tests, terms }: &mut Room) -> bool {
        tests.resize(self.order.keys, 0);
        self.levels.tests_above(&point[..self.order.keys], tests);
        let is_late = |y: usize| self.norms[y].plus(&self.norms[y]) > *norm;
        let found = self.levels.find(
            tests,
            is_late,
            #[inline(always)]
            |y| self.order.is_above(point, &self.points[y], terms),
        );
        found.is_some()
    }
}
