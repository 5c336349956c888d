//! From generators to constraints: the facets of a cone are the rays of its dual.

use crate::cone::{Span, kernel};
use crate::exact::{Integer, Matrix, Table};
use crate::hull::{self, Rays};
use crate::lattice::{lll, product};
use crate::program::Frame;
use crate::{Control, Error};

/// The forms that are >= 0 on some generators, and 0 on some lines.
#[derive(Debug)]
pub(crate) struct Dual {
    generators: Matrix,
    /// The forms that are 0 on all generators, and a basis of the others modulo those.
    equations: Matrix,
    basis: Matrix,
    pub rays: Rays,
    /// For each inequality of `rays`, the first generator that gives it.
    sources: Vec<usize>,
}

/// The constraints of the cone that some vectors generate.
#[derive(Debug)]
pub(crate) struct Hull {
    pub equations: Matrix,
    /// In the lexicographic order of their values on the generators.
    pub facets: Matrix,
    /// One generator on each extreme ray, modulo lines.
    pub extreme: Matrix,
}

impl Dual {
    pub fn new(generators: Matrix, lines: &Matrix, control: &Control) -> Result<Self, Error> {
        let (width, count) = (generators.width(), generators.height());
        let (used, unused): (Vec<usize>, Vec<usize>) =
            (0..width).partition(|&j| generators.rows().any(|row| !row[j].is_zero()));
        let mut values = generators.select_columns(used.iter().copied());
        let is_pointed = lines.height() == 0 && hull::has_evident_interior(&values);
        let (basis, equations) = if is_pointed && Frame::new(&values, 0..count, control)?.is_full()
        {
            let units = Matrix::identity(width);
            (units.select_rows(&used), units.select_rows(&unused))
        } else {
            let (forms, no_grading) = (kernel(lines, control)?, vec![Integer::ZERO; width]);
            let (span, equations) = Span::modulo_lines(&forms, &generators, &no_grading, control)?;
            let mut basis = if is_pointed { span } else { span.tightened(control)? }.basis;
            lll::shorten(&mut basis, count, control)?;
            values = basis.select_columns(0..count).transposed();
            (basis.select_columns(count + 1..basis.width()), equations.select_columns(1..=width))
        };
        let (forms, sources) = hull::directions(&values, &generators);
        Ok(Self { generators, equations, basis, rays: hull::rays(forms, control)?, sources })
    }

    /// The first `width` entries of the facets of the cone, in no particular order.
    pub fn facets(&self, width: usize, control: &Control) -> Result<Table, Error> {
        product(&self.rays.vectors(control)?, &self.basis.select_columns(0..width), control)
    }

    pub fn hull(&self, control: &Control) -> Result<Hull, Error> {
        let in_order = |mut forms: Vec<usize>| {
            forms.sort_unstable_by_key(|&form| self.sources[form]);
            forms
        };
        let (forms, extreme) = (&self.rays.forms, in_order(self.rays.facets(control)?));
        let ordering = match hull::is_crowded(self.generators.height(), forms.width()) {
            true => extreme.clone(),
            false => in_order((0..forms.height()).collect()),
        };
        let both = forms.select_rows(&ordering).transposed().beside(&self.basis);
        let rows = product(&self.rays.vectors(control)?, &both, control)?;
        let rows = rows.sorted_until(&|| control.check())?;
        let extreme = Vec::from_iter(extreme.iter().map(|&form| self.sources[form]));
        Ok(Hull {
            equations: self.equations.clone(),
            facets: rows.select_columns(ordering.len()..rows.width()).into_wide(),
            extreme: self.generators.select_rows(&extreme),
        })
    }
}
