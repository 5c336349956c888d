//! The Hilbert basis from a triangulation (Bruns and Koch).
//!
//! An irreducible point is a ray, or lies in the parallelepiped of the half-open simplicial cone
//! that holds it. Those points are listed, and the ones above another are dropped.

use super::levels::{Levels, above};
use crate::cone::triangulation::{Simplex, Triangulation, Visitor};
use crate::exact::{Halt, Int, Integer, Matrix, Table, add_multiple, widen};
use crate::{Control, Error};

/// Candidates gather until they are this many, or as many as the elements.
const BATCH: usize = 256;
/// Points between two looks at the control.
const CHECK_EVERY: u64 = 1 << 12;
/// The binary digits of the largest determinant that a triangulation hands out.
const DETERMINANT_BITS: u32 = 31;

fn norm<T: Int>(point: &[T]) -> T {
    point.iter().fold(T::default(), |norm, x| norm.plus(x))
}

/// Points in order of norm, none above another of at most half its norm.
struct Reducers<T> {
    points: Matrix<T>,
    norms: Vec<T>,
    levels: Levels,
}

impl<T: Int> Reducers<T> {
    /// If all irreducible points are among the candidates, no others are kept.
    fn among(candidates: &Matrix<T>, control: &Control) -> Result<Self, Error> {
        control.instructions.run_on::<T, _>(
            #[inline(always)]
            || Self::sift(candidates, control),
        )
    }

    #[inline(always)]
    fn sift(candidates: &Matrix<T>, control: &Control) -> Result<Self, Error> {
        let width = candidates.width();
        let mut sorted = Vec::from_iter(candidates.rows().map(|point| (norm(point), point)));
        sorted.sort_unstable();
        sorted.dedup();
        let mut kept =
            Self { points: Matrix::new(width), norms: Vec::new(), levels: Levels::new(width) };
        let (mut tests, mut settled) = (Vec::new(), 0);
        for (seen, (norm, point)) in sorted.into_iter().enumerate() {
            if kept.norms.get(settled).is_some_and(|next| next.plus(next) <= norm) {
                kept.levels.settle();
                settled = kept.norms.len();
            }
            if !kept.reduce(point, &norm, &mut tests) {
                kept.points.push(point);
                kept.norms.push(norm);
                kept.levels.push(point.iter().map(T::saturate));
            }
            if (seen as u64).is_multiple_of(CHECK_EVERY) {
                control.check()?;
            }
        }
        kept.levels.settle();
        Ok(kept)
    }

    #[inline(always)]
    fn reduce(&self, point: &[T], norm: &T, tests: &mut Vec<u32>) -> bool {
        let end = self.norms.partition_point(|other| other.plus(other) <= *norm);
        tests.clear();
        let test = |(column, x): (usize, &T)| self.levels.test(column, above(x.saturate()));
        tests.extend(point.iter().enumerate().map(test));
        let is_below = |y: usize| self.points[y].iter().zip(point).all(|(y, x)| y <= x);
        self.levels.find(tests, end, is_below).is_some()
    }
}

/// One thread's points.
struct Candidates<'a, T> {
    rays: &'a Matrix<T>,
    /// The degrees of the rays, and the largest that is wanted.
    truncation: Option<(&'a [Integer], &'a Integer)>,
    reducers: Option<Reducers<T>>,
    fresh: Matrix<T>,
    point: Vec<T>,
    tests: Vec<u32>,
    listed: u64,
    control: &'a Control,
}

impl<T: Int> Candidates<'_, T> {
    #[inline(always)]
    fn consider(&mut self, simplex: (&[u32], i64), parts: &[i64]) -> Result<(), Error> {
        let (rays, determinant) = simplex;
        let terms = || rays.iter().map(|&ray| ray as usize).zip(parts);
        if let Some((degrees, largest)) = self.truncation {
            let degree: Integer = terms().map(|(ray, &part)| &degrees[ray] * &part.into()).sum();
            if degree > largest * &determinant.into() {
                return Ok(());
            }
        }
        self.point.fill(T::default());
        for (ray, &part) in terms() {
            add_multiple(&mut self.point, &T::from_i64(part), &self.rays[ray]);
        }
        let divisor = T::from_i64(determinant).as_divisor();
        self.point.iter_mut().for_each(|entry| *entry = entry.divide_exactly(&divisor));
        let reducers = match &mut self.reducers {
            Some(reducers) => reducers,
            none => none.insert(Reducers::among(self.rays, self.control)?),
        };
        if !reducers.reduce(&self.point, &norm(&self.point), &mut self.tests) {
            self.fresh.push(&self.point);
            if self.fresh.height() >= BATCH.max(reducers.norms.len()) {
                self.fresh.append(&reducers.points);
                *reducers = Reducers::among(&self.fresh, self.control)?;
                self.fresh.truncate(0);
            }
        }
        Ok(())
    }
}

impl<T: Int> Visitor for Candidates<'_, T> {
    fn visit(&mut self, simplex: Simplex<'_>) -> Result<(), Error> {
        if simplex.determinant == 1 {
            return Ok(());
        }
        self.control.instructions.run_on::<T, _>(
            #[inline(always)]
            || self.list(simplex),
        )
    }
}

impl<T: Int> Candidates<'_, T> {
    #[inline(always)]
    fn list(&mut self, simplex: Simplex<'_>) -> Result<(), Error> {
        simplex.points.for_each(
            #[inline(always)]
            |parts| {
                self.listed += 1;
                if self.listed.is_multiple_of(CHECK_EVERY) {
                    self.control.check()?;
                }
                let is_elsewhere =
                    parts.iter().zip(simplex.open).any(|(&part, &open)| open && part == 0);
                if is_elsewhere || parts.iter().all(|&part| part == 0) {
                    return Ok(());
                }
                self.consider((simplex.rays, simplex.determinant), parts)
            },
        )
    }
}

/// The elements in no particular order. With `max_sum`, for which no degree may be negative, those
/// of larger degree are not to be trusted.
pub(super) fn basis(
    triangulation: &Triangulation,
    max_sum: Option<&Integer>,
    control: &Control,
) -> Result<Table, Error> {
    let truncation = max_sum.map(|largest| (&triangulation.degrees[..], largest));
    let size = triangulation.rays.width();
    let bits = Integer::largest_bits(triangulation.rays.entries()) + 2 * size.ilog2() + 3;
    widen!(T in i64 => triangulation.rays.convert::<T>().and_then(|rays| {
        if bits + DETERMINANT_BITS > <T as Int>::BITS {
            return Err(Halt::Overflow);
        }
        let new_visitor = || Candidates {
            rays: &rays,
            truncation,
            reducers: None,
            fresh: Matrix::new(size),
            point: vec![T::default(); size],
            tests: Vec::new(),
            listed: 0,
            control,
        };
        let mut all = rays.clone();
        for candidates in triangulation.walk(new_visitor, control)? {
            all.append(&candidates.fresh);
            candidates.reducers.inspect(|reducers| all.append(&reducers.points));
        }
        Ok(Reducers::among(&all, control)?.points.into())
    }))
}
