//! The points of one degree, in coordinates that suit a walk through them.

use crate::cone::{Polytope, Presolved};
use crate::control::Threshold;
use crate::exact::{Integer, Matrix, Rational, Table, add_multiple};
use crate::lattice::{hermite, lll};
use crate::program::Dictionary;
use crate::{Control, Error};

/// Above this dimension, a linear program for each coordinate costs more than it saves.
const REDUCED_MAX_DIMENSION: Threshold<usize> = Threshold::new("a slice of high dimension", 40, 4);
/// With more facets than this, and far more than dimensions, only the y get a program each.
const MOST_CEILINGS: usize = 128;
/// A Hermite basis with entries of no more bits is short enough as it is.
const SHORT_BITS: Threshold<u32> = Threshold::new("a reduced slice", 4, 1);

/// The points `origin` + y `basis`, for integers y, whose first `coordinates` columns are >= 0.
/// The other columns are the variables of the system.
#[derive(Clone, Debug)]
pub(crate) struct Slice {
    pub origin: Vec<Integer>,
    pub basis: Matrix,
    pub coordinates: usize,
    /// An upper bound for each coordinate.
    pub ceilings: Vec<Integer>,
    /// A least and a greatest value for each y.
    pub ranges: Vec<(Integer, Integer)>,
}

/// The slices of one cone, which share their linear programs.
pub(crate) struct Slices {
    /// The coordinates and the variables on a basis of the lattice: first a point whose degree is
    /// `step`, and then those of degree 0.
    lattice: Matrix,
    step: Integer,
    /// The zero cone has none.
    polytope: Option<Polytope>,
    /// Once they are needed, upper bounds for the coordinates at the degree `step`.
    ceilings: Vec<Rational>,
}

impl Slices {
    /// Fails unless the grading is positive.
    pub fn new(presolved: &Presolved, control: &Control) -> Result<Self, Error> {
        let (cone, coordinates) = (&presolved.cone, presolved.cone.coordinates());
        let images = presolved.embedding.apply(&Table::from(cone.lattice().clone()), control)?;
        let mut lattice = cone.lattice().beside(&images.widen());
        let polytope = (cone.dimension() > 0).then(|| Polytope::new(cone, control)).transpose()?;
        hermite::reduce(&mut lattice, [coordinates], control)?;
        let lattice = lattice.select_columns((0..lattice.width()).filter(|&j| j != coordinates));
        Ok(Self { lattice, step: cone.degree_step(), polytope, ceilings: Vec::new() })
    }

    /// `None` if the lattice has no point of this degree.
    pub fn at(&mut self, degree: &Integer, control: &Control) -> Result<Option<Slice>, Error> {
        let lattice = &self.lattice;
        let coordinates = self.polytope.as_ref().map_or(0, |polytope| polytope.coordinates);
        let mut slice = Slice {
            origin: vec![Integer::ZERO; lattice.width()],
            basis: Matrix::from_rows(lattice.width(), lattice.rows().skip(1)),
            coordinates,
            ceilings: Vec::new(),
            ranges: Vec::new(),
        };
        let Some(polytope) = &mut self.polytope else {
            return Ok(degree.is_zero().then_some(slice));
        };
        let (steps, remainder) = degree.div_rem(&self.step);
        if degree.is_negative() || !remainder.is_zero() {
            return Ok(None);
        }
        add_multiple(&mut slice.origin, &steps, &lattice[0]);
        let pivots = hermite::reduce(&mut slice.basis, 0..coordinates, control)?;

        let low_dimension = !REDUCED_MAX_DIMENSION.is_exceeded_by(pivots.len());
        let is_crowded = coordinates > MOST_CEILINGS.max(16 * pivots.len());
        if self.ceilings.is_empty() {
            self.ceilings = ceilings(polytope, low_dimension && !is_crowded, control)?;
        }
        let dilated = |bound: &Rational| (bound.numerator() * &steps).over(bound.denominator());
        slice.ceilings = self.ceilings.iter().map(dilated).collect();
        let long = |row: &[Integer]| {
            row[..coordinates].iter().any(|x| SHORT_BITS.is_exceeded_by(x.bits()))
        };
        if low_dimension && (is_crowded || slice.basis.rows().any(long)) {
            slice.reduce(control)?;
            slice.bound_by_programs(&lattice[0], polytope, &steps, control)?;
        } else {
            slice.bound_by_pivots(&pivots);
        }
        Ok(Some(slice))
    }
}

impl Slice {
    /// The only one that is wanted of the [`Slices`] of a cone.
    pub fn new(
        presolved: &Presolved,
        degree: &Integer,
        control: &Control,
    ) -> Result<Option<Self>, Error> {
        Slices::new(presolved, control)?.at(degree, control)
    }

    /// The number of y on which a column depends, counting all up to the last that it needs.
    pub fn depth(&self, column: usize) -> usize {
        self.basis.rows().rposition(|row| !row[column].is_zero()).map_or(0, |level| level + 1)
    }

    /// Reduces the basis in the norm that makes the bounding box a cube. The longest vector comes
    /// first, so that the walk branches first where the polytope is thin.
    fn reduce(&mut self, control: &Control) -> Result<(), Error> {
        let widest = self.ceilings.iter().max().cloned().unwrap_or_default() + Integer::ONE;
        let weight = |j: usize| widest.over(&(&self.ceilings[j] + &Integer::ONE));
        let scaled = Matrix::from_fn(self.basis.height(), self.coordinates, |i, j| {
            &self.basis[i][j] * &weight(j)
        });
        let mut both = scaled.beside(&self.basis);
        lll::reduce(&mut both, self.coordinates, control)?;
        let rows = both.rows().rev().map(|row| &row[self.coordinates..]);
        self.basis = Matrix::from_rows(self.basis.width(), rows);
        Ok(())
    }

    /// `unit` completes the basis to one of the whole lattice, and the origin is `steps` times it.
    fn bound_by_programs(
        &mut self,
        unit: &[Integer],
        polytope: &mut Polytope,
        steps: &Integer,
        control: &Control,
    ) -> Result<(), Error> {
        let (dimension, coordinates) = (self.basis.height(), self.coordinates);
        let mut whole = self.basis.clone();
        whole.push(unit);
        let mut forms =
            whole.select_columns(0..coordinates).beside(&Matrix::identity(dimension + 1));
        let pivots = hermite::reduce(&mut forms, 0..coordinates, control)?;
        let dictionary = Dictionary::new(&forms, &pivots);
        let first = dictionary.basic.len() - dimension - 1;
        for (level, form) in dictionary.rows.rows().skip(first).take(dimension).enumerate() {
            let mut largest = |sign: Integer| {
                let mut weights = vec![Integer::ZERO; coordinates];
                pivots.iter().zip(form).for_each(|(&j, weight)| weights[j] = weight * &sign);
                let bound = polytope.maximise(&weights, control)?.bound;
                let denominator = bound.denominator() * &dictionary.determinant;
                Ok::<_, Error>((bound.numerator() * steps).over(&denominator))
            };
            let (low, high) = (-largest(-Integer::ONE)?, largest(Integer::ONE)?);
            add_multiple(&mut self.origin, &low, &self.basis[level]);
            self.ranges.push((Integer::ZERO, high - low));
        }
        Ok(())
    }

    /// Interval arithmetic down a basis in Hermite form.
    fn bound_by_pivots(&mut self, pivots: &[usize]) {
        for (level, &pivot) in pivots.iter().enumerate() {
            let step = &self.basis[level][pivot];
            let shift = -self.origin[pivot].over(step);
            add_multiple(&mut self.origin, &shift, &self.basis[level]);
            let (mut least, mut most) = (self.origin[pivot].clone(), self.origin[pivot].clone());
            for ((low, high), row) in self.ranges.iter().zip(self.basis.rows()) {
                let (a, b) = (low * &row[pivot], high * &row[pivot]);
                least += (&a).min(&b);
                most += (&a).max(&b);
            }
            self.ranges.push((-most.over(step), (&self.ceilings[pivot] - &least).over(step)));
        }
    }
}

/// Upper bounds for the coordinates at the least degree: each from its own linear
/// program if they are to be `tight`, and otherwise all from one.
fn ceilings(
    polytope: &mut Polytope,
    tight: bool,
    control: &Control,
) -> Result<Vec<Rational>, Error> {
    let coordinates = polytope.coordinates;
    if !tight {
        let total = polytope.maximise(&vec![Integer::ONE; coordinates], control)?.bound;
        return Ok(vec![total; coordinates]);
    }
    let ceiling = |j: usize| {
        let mut weights = vec![Integer::ZERO; coordinates];
        weights[j] = Integer::ONE;
        Ok(polytope.maximise(&weights, control)?.bound)
    };
    (0..coordinates).map(ceiling).collect()
}
