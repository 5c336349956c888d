//! A basis of the linear forms, chosen from a list, and the basis of vectors that is dual to it.

use super::{Dictionary, pivot};
use crate::exact::{Halt, Int, Integer, Matrix, make_primitive, require_bits, widen};
use crate::lattice::product;
use crate::{Control, Error};

/// The first independent rows of a matrix.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    /// For each column of `inverse`, the row that is `determinant` on it. The other chosen rows are
    /// 0 there. Where there is none, every row is 0 on the column.
    places: Vec<Option<usize>>,
    pub inverse: Matrix,
    pub determinant: Integer,
}

impl Frame {
    pub fn new(
        rows: &Matrix,
        order: impl Iterator<Item = usize> + Clone,
        control: &Control,
    ) -> Result<Self, Error> {
        widen!(T in i64, i128 => Self::in_width::<T>(rows, order.clone(), control))
    }

    fn in_width<T: Int>(
        rows: &Matrix,
        order: impl Iterator<Item = usize>,
        control: &Control,
    ) -> Result<Self, Halt> {
        let dimension = rows.width();
        let bits = (T::BITS - 1 - (dimension + 1).ilog2()) / 2;
        let (mut inverse, mut determinant) = (Matrix::identity(dimension), T::from_i64(1));
        let (mut places, mut missing) = (vec![None; dimension], dimension);
        for place in order {
            if missing == 0 {
                break;
            }
            control.check()?;
            let row: Vec<T> = rows[place].iter().map(T::narrow).collect::<Result<_, _>>()?;
            require_bits(&row, bits)?;
            let entering = inverse.combine(&row);
            let is_free = |&j: &usize| places[j].is_none() && !entering[j].is_zero();
            let Some(column) = (0..dimension).find(is_free) else { continue };
            require_bits(&entering, bits)?;
            inverse.push(&entering);
            pivot(&mut inverse, &mut determinant, dimension, column);
            inverse.truncate(dimension);
            require_bits(inverse.entries(), bits)?;
            (places[column], missing) = (Some(place), missing - 1);
        }
        Ok(Self { places, inverse: inverse.widen(), determinant: determinant.widen() })
    }

    /// The chosen rows. If they span the space, they are in the order of the columns of `inverse`.
    pub fn chosen(&self) -> Vec<usize> {
        self.places.iter().flatten().copied().collect()
    }

    pub fn is_full(&self) -> bool {
        self.places.iter().all(Option::is_some)
    }

    /// Vectors that span the space on which all rows are 0.
    pub fn normals(&self) -> Matrix {
        let free = (0..self.places.len()).filter(|&j| self.places[j].is_none());
        self.inverse.select_columns(free).transposed()
    }

    /// For each chosen row, the primitive vector on which it is positive and the others are 0.
    pub fn edges(&self) -> Matrix {
        let mut edges = self.inverse.transposed();
        (0..edges.height()).for_each(|i| drop(make_primitive(&mut edges[i])));
        edges
    }

    /// The other rows in terms of the chosen ones, which must span the space.
    pub fn dictionary(&self, rows: &Matrix, control: &Control) -> Result<Dictionary, Error> {
        let nonbasic = self.chosen();
        let basic = Vec::from_iter((0..rows.height()).filter(|row| !nonbasic.contains(row)));
        let rows = product(&rows.select_rows(&basic).into(), &self.inverse, control)?.widen();
        Ok(Dictionary { determinant: self.determinant.clone(), rows, basic, nonbasic })
    }
}
