//! A cone by forms on a basis of its lattice, for questions about its rays alone.

use super::Presolved;
use crate::exact::{Integer, Matrix, Random, Table};
use crate::hull::{self, Rays};
use crate::lattice::{lll, product};
use crate::program::Frame;
use crate::{Control, Error};

pub(crate) struct Inequalities {
    /// They are [regular](hull::is_regular) directions.
    pub forms: Matrix,
    /// The rows (s, x, s) of the basis.
    pub basis: Matrix,
}

impl Presolved {
    pub fn inequalities(&self, control: &Control) -> Result<Inequalities, Error> {
        let (lattice, size) = (self.cone.lattice(), self.cone.coordinates());
        let mut both = lattice.beside(&self.embedding.apply(&Table::of(lattice), control)?.widen());
        lll::shorten(&mut both, size, control)?;
        let forms = both.select_columns(0..size).transposed();
        Ok(Inequalities { forms, basis: both.select_columns(size..both.width()) })
    }
}

impl Inequalities {
    pub fn rays(&self, control: &Control) -> Result<Rays, Error> {
        hull::rays(self.forms.clone(), control)
    }
}

/// The rows (s, x, s) with these sums.
pub(crate) fn set_sums(rows: &mut Matrix, sums: &[Integer]) {
    super::general::set_degrees(rows, 0, sums);
}

/// The integral form that is 1 on all the points, if there is one. They span the space.
pub(crate) fn unit_form(points: &Table, control: &Control) -> Result<Option<Vec<Integer>>, Error> {
    // Neighbours in a list lie on common faces, and so are seldom independent.
    let (order, mut count) = (Random::new(0).order(points.height()), 4 * points.width());
    let frame = loop {
        let sample = points.select_rows(&order[..count.min(order.len())]).into_wide();
        match Frame::new(&sample, 0..sample.height(), control)? {
            frame if frame.is_full() || count >= order.len() => break frame,
            _ => count *= 4,
        }
    };
    let entry = |row: &[Integer]| row.iter().cloned().sum::<Integer>().div_rem(&frame.determinant);
    let (form, rests): (Vec<_>, Vec<_>) = frame.inverse.rows().map(entry).unzip();
    if !rests.iter().all(Integer::is_zero) {
        return Ok(None);
    }
    let values = product(points, &Matrix::from_rows(form.len(), [&form]).transposed(), control)?;
    Ok((0..values.height()).all(|point| values.get(point, 0).is_one()).then_some(form))
}
