//! The grading that a cone has by itself, when its primitive rays lie in one lattice hyperplane.

use super::Reduced;
use super::reduce::set_degrees;
use crate::cone::{Cone, Embedding, Presolved, unit_form};
use crate::exact::{Integer, Table, dot, make_primitive};
use crate::lattice::primitive_product;
use crate::program::Frame;
use crate::{Control, Error};

impl Reduced {
    /// This cone graded by the integral form that is 1 on every primitive ray, if there is one.
    pub fn with_implicit_grading(&self, control: &Control) -> Result<Option<Self>, Error> {
        let Presolved { cone, embedding, facets } = self.presolved(control)?;
        let rays = cone.rays(control)?;
        // The values at the pivots fix a point, and these are its coefficients.
        let frame = Frame::new(&cone.lattice.transposed(), cone.pivots.iter().copied(), control)?;
        let known = rays.select_columns(frame.chosen());
        let points = primitive_product(&known, &frame.inverse.transposed(), control)?;
        let Some(grading) = unit_form(&points, control)? else { return Ok(None) };

        let mut carried = embedding.apply(&Table::from(cone.lattice.clone()), control)?.widen();
        set_degrees(&mut carried, 0, &grading);
        let embed = |columns| {
            Embedding::new(&cone.lattice.beside(columns), cone.coordinates(), &cone.pivots)
        };
        let mut graded = self.clone();
        let mut forms = self.span.basis.select_columns(facets.clone()).transposed();
        (0..forms.height()).for_each(|i| drop(make_primitive(&mut forms[i])));
        let degree = |i| dot(&cone.coefficients(&forms.column(i)), &grading);
        let degrees: Vec<Integer> = (0..cone.dimension()).map(degree).collect();
        set_degrees(&mut graded.span.basis, self.span.inequalities, &degrees);
        let (embedding, cone) = (embed(&carried), Cone { grading, ..cone.clone() });
        graded.presolved = Presolved { cone, embedding, facets: facets.clone() }.into();
        graded.is_graded = true;
        Ok(Some(graded))
    }
}
