//! The half-open simplicial cones of a triangulation, one after another, with their lattice points.

use std::sync::OnceLock;

use crate::control::Threshold;
use crate::exact::finite_group::FiniteGroup;
use crate::exact::{Halt, Int, Integer, Matrix, require_bits};
use crate::program::pivot;
use crate::{Control, Error};

/// A parallelepiped with more points than this would take hours to list.
const MAX_DETERMINANT: i64 = 1 << 30;
/// Above this determinant a visitor may [take a simplex whole](Visitor::take_large).
pub(crate) const LARGE_DETERMINANT: Threshold<i64> = Threshold::new("a large simplex", 1 << 16, 8);

/// What a thread does with the simplices that it meets.
pub(crate) trait Visitor: Send {
    fn visit(&mut self, simplex: Simplex<'_>) -> Result<(), Error>;

    /// May deal with a simplex of large determinant in place of [`Visitor::visit`], and says if it
    /// did. `lattice` is a basis of the lattice in terms of the rays, times the determinant.
    fn take_large(
        &mut self,
        _rays: &[u32],
        _lattice: Matrix,
        _determinant: Integer,
    ) -> Result<bool, Error> {
        Ok(false)
    }
}

/// A determinant as a machine word, unless its parallelepiped is too large to list.
pub(crate) fn listable<T: Int>(determinant: &T, control: &Control) -> Result<i64, Error> {
    if determinant.saturate() <= MAX_DETERMINANT {
        return Ok(determinant.saturate());
    }
    Err(control.withdraw(Error::limit(format!(
        "a simplicial cone of the triangulation has {} points, and at most {MAX_DETERMINANT} are \
         listed; try another --method",
        determinant.widen()
    ))))
}

/// One half-open simplicial cone.
pub(crate) struct Simplex<'a> {
    /// Rows of the triangulation's rays.
    pub rays: &'a [u32],
    pub determinant: i64,
    /// For each ray, whether the facet opposite to it belongs to another simplex.
    pub open: &'a [bool],
    /// The lattice points of the parallelepiped, as multiples of ray / determinant.
    pub points: &'a mut FiniteGroup<i64>,
}

/// The inverse of the current simplex. Neighbours in the walk share most rays, so it is updated by
/// exchanges.
pub(super) struct Inverse<T> {
    /// Rows: an interior point, then the lattice basis, in terms of `rays`, times `determinant`.
    rows: Matrix<T>,
    pub determinant: T,
    rays: Vec<u32>,
    open: Vec<bool>,
    points: FiniteGroup<i64>,
}

impl<T: Int> Inverse<T> {
    pub fn new(interior: &[T]) -> Self {
        let dimension = interior.len();
        let mut rows = Matrix::from_rows(dimension, [interior]);
        rows.append(&Matrix::identity(dimension));
        let (rays, open) = (vec![u32::MAX; dimension], vec![false; dimension]);
        Self { rows, determinant: T::from_i64(1), rays, open, points: FiniteGroup::new(dimension) }
    }

    /// Entries of this size leave room for a sum of `dimension` products, and for an exchange.
    fn safe_bits(dimension: usize) -> u32 {
        (T::BITS - 1 - (dimension + 1).ilog2()) / 2
    }

    #[inline(always)]
    pub fn move_to(&mut self, simplex: &[u32], coefficients: &Matrix<T>) -> Result<(), Halt> {
        let dimension = simplex.len();
        let bits = Self::safe_bits(dimension);
        let mut entering = Vec::new();
        for &ray in simplex {
            if self.rays.contains(&ray) {
                continue;
            }
            entering.clear();
            entering.resize(dimension, T::default());
            for (factor, row) in coefficients[ray as usize].iter().zip(self.rows.rows().skip(1)) {
                crate::exact::add_multiple(&mut entering, factor, row);
            }
            require_bits(&entering, bits)?;
            let may_leave = |&j: &usize| !entering[j].is_zero() && !simplex.contains(&self.rays[j]);
            let column = (0..dimension).find(may_leave).expect("a simplex has independent rays");
            self.rows.push(&entering);
            pivot(&mut self.rows, &mut self.determinant, dimension + 1, column);
            self.rows.truncate(dimension + 1);
            require_bits(self.rows.entries(), bits)?;
            self.rays[column] = ray;
        }
        Ok(())
    }

    /// Takes simplices off the front of a list as it shows them to the visitor.
    fn show(
        &mut self,
        simplices: &mut &[u32],
        coefficients: &Matrix<T>,
        visitor: &mut dyn Visitor,
        control: &Control,
    ) -> Result<(), Halt> {
        control.instructions.run_on::<T, _>(
            #[inline(always)]
            || {
                while let Some((simplex, rest)) = simplices.split_at_checked(self.rays.len()) {
                    self.move_to(simplex, coefficients)?;
                    let is_large = LARGE_DETERMINANT.is_exceeded_by(self.determinant.saturate());
                    if !(is_large && self.offer(visitor)?) {
                        visitor.visit(self.simplex(control)?)?;
                    }
                    *simplices = rest;
                }
                Ok(())
            },
        )
    }

    #[cold]
    fn offer(&self, visitor: &mut dyn Visitor) -> Result<bool, Error> {
        let lattice = Matrix::from_rows(self.rays.len(), self.rows.rows().skip(1)).widen();
        visitor.take_large(&self.rays, lattice, self.determinant.widen())
    }

    /// A facet is open when the interior point, moved infinitesimally along the lattice basis, lies
    /// beyond it: when the first entry other than 0 in its column is negative. The half-open cones
    /// are then disjoint, and cover the cone (Köppe and Verdoolaege).
    #[inline(always)]
    fn simplex(&mut self, control: &Control) -> Result<Simplex<'_>, Error> {
        let determinant = listable(&self.determinant, control)?;
        for (j, open) in self.open.iter_mut().enumerate() {
            let side = self.rows.rows().map(|row| &row[j]).find(|entry| !entry.is_zero());
            *open = side.is_some_and(T::is_negative);
        }
        let residue = |entry: &T| entry.modulo(&self.determinant).saturate();
        self.points
            .generate(determinant, self.rows.rows().skip(1).map(|row| row.iter().map(residue)));
        Ok(Simplex { rays: &self.rays, determinant, open: &self.open, points: &mut self.points })
    }
}

/// The rays' coefficients and an interior point, in integers of one width.
pub(super) struct Generators<T> {
    pub coefficients: Matrix<T>,
    pub interior: Vec<T>,
}

impl<T: Int> Generators<T> {
    pub fn of(rays: &Matrix, coefficients: &Matrix) -> Result<Self, Halt> {
        // A few rays that miss every facet between them keep the interior point small.
        let mut chosen: Vec<usize> = Vec::new();
        for facet in 0..rays.width() {
            let misses = |&ray: &usize| !rays[ray][facet].is_zero();
            if !chosen.iter().any(misses) {
                chosen.extend((0..rays.height()).find(misses));
            }
        }
        let sum = |j: usize| T::narrow(&chosen.iter().map(|&i| coefficients[i][j].clone()).sum());
        let interior: Vec<T> = (0..coefficients.width()).map(sum).collect::<Result<_, _>>()?;
        let (coefficients, bits) =
            (coefficients.convert()?, Inverse::<T>::safe_bits(interior.len()));
        require_bits(&interior, bits)?;
        require_bits(coefficients.entries(), bits)?;
        Ok(Self { coefficients, interior })
    }
}

/// The generators in each width, made when a thread first needs them. `None` if they do not fit.
#[derive(Default)]
pub(super) struct Widths {
    short: OnceLock<Option<Generators<i32>>>,
    long: OnceLock<Option<Generators<i64>>>,
    big: OnceLock<Option<Generators<Integer>>>,
}

/// One thread's inverse, in the narrowest integers that have served it so far.
#[derive(Default)]
pub(super) struct Inverses {
    overflows: u32,
    short: Option<Inverse<i32>>,
    long: Option<Inverse<i64>>,
    big: Option<Inverse<Integer>>,
}

impl Inverses {
    /// Shows the visitor each simplex once. After an overflow it goes on with the same simplex.
    pub fn show(
        &mut self,
        mut simplices: &[u32],
        (rays, coefficients, widths): (&Matrix, &Matrix, &Widths),
        visitor: &mut dyn Visitor,
        control: &Control,
    ) -> Result<(), Error> {
        macro_rules! in_width {
            ($width:ident) => {
                match widths.$width.get_or_init(|| Generators::of(rays, coefficients).ok()) {
                    None => Err(Halt::Overflow),
                    Some(Generators { coefficients, interior }) => self
                        .$width
                        .get_or_insert_with(|| Inverse::new(interior))
                        .show(&mut simplices, coefficients, visitor, control),
                }
            };
        }
        loop {
            let outcome = match self.overflows {
                0 => in_width!(short),
                1 => in_width!(long),
                _ => return in_width!(big).map_err(Halt::without_overflow),
            };
            match outcome {
                Ok(()) => return Ok(()),
                Err(Halt::Error(error)) => return Err(error),
                Err(Halt::Overflow) => self.overflows += 1,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Shard;
    use crate::cone::System;
    use crate::exact::Random;

    struct Determinants(Vec<Integer>);

    impl Visitor for Determinants {
        fn visit(&mut self, simplex: Simplex<'_>) -> Result<(), Error> {
            self.0.push(simplex.determinant.into());
            Ok(())
        }

        fn take_large(&mut self, _: &[u32], _: Matrix, size: Integer) -> Result<bool, Error> {
            self.0.push(size);
            Ok(true)
        }
    }

    /// The vertices (t, t^2) fit integers that only the small triangles of the polygon do.
    #[test]
    fn an_overflow_within_a_face_repeats_no_simplex() {
        for (seed, control) in (0..30).zip(Control::variants().iter().cycle()) {
            let (mut random, far) = (Random::new(seed), [40, 1 << 12][seed as usize % 2]);
            let mut ts = vec![-far, -1, 0, 1, 2, far];
            ts.extend((0..6).map(|_| random.between(-far, far)));
            ts.sort_unstable();
            ts.dedup();
            let edges = || ts.windows(2).map(|pair| (pair[0], pair[1]));
            let mut forms = Matrix::from_rows(3, edges().map(|(s, t)| [-s - t, 1, s * t]));
            forms.push(&[0, -1, far * far]);
            let (inequalities, grading) = (forms.widen(), Matrix::identity(3)[2].to_vec());
            let system = System { equations: Matrix::new(3), inequalities, grading };
            let cone = system.span(control).unwrap().presolve(control).unwrap().cone;
            let gather = |all: &mut Vec<Integer>, found: Vec<Determinants>| {
                all.extend(found.into_iter().flat_map(|visitor| visitor.0));
            };
            let (whole, new) = ((String::new(), Shard::WHOLE), || Determinants(Vec::new()));
            let triangulation = super::super::Triangulation::new(&cone, control).unwrap();
            let found = triangulation.fold(whole, Vec::new(), new, gather, control).unwrap();
            // Twice the area, as a sum of trapezia.
            let area: i64 = edges().map(|(s, t)| (t - s) * (2 * far * far - s * s - t * t)).sum();
            assert_eq!(found.len(), ts.len() - 2, "seed {seed}");
            assert_eq!(found.into_iter().sum::<Integer>(), area.into(), "seed {seed}");
        }
    }
}
