//! The grading that a cone has by itself, when its primitive rays lie in one lattice hyperplane.

use super::Reduced;
use super::reduce::set_degrees;
use crate::cone::presolve::values;
use crate::cone::{Cone, Embedding, Presolved};
use crate::exact::{Integer, Matrix, Random, Table, dot, make_primitive};
use crate::lattice::hermite;
use crate::{Control, Error};

impl Reduced {
    /// This cone graded by the integral form that is 1 on every primitive ray, if there is one.
    pub fn with_implicit_grading(&self, control: &Control) -> Result<Option<Self>, Error> {
        let Presolved { cone, embedding, facets } = self.presolved(control)?;
        let rays = cone.rays(control)?;
        let Some(grading) = one_on_a_basis(cone, rays, control)? else { return Ok(None) };

        let mut carried = embedding.apply(&Table::from(cone.lattice.clone()), control)?.widen();
        set_degrees(&mut carried, 0, &grading);
        let embed = |columns| {
            Embedding::new(&cone.lattice.beside(columns), cone.coordinates(), &cone.pivots)
        };
        let degree = carried.select_columns([0]);
        let degrees = embed(&degree).apply(rays, control)?;
        if !(0..rays.height()).all(|ray| degrees.get(ray, 0).is_one()) {
            return Ok(None);
        }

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

/// The form that is 1 on as many independent rays as the dimension, if it is integral.
fn one_on_a_basis(
    cone: &Cone,
    rays: &Table,
    control: &Control,
) -> Result<Option<Vec<Integer>>, Error> {
    // Neighbours in lexicographic order lie on common faces, and so are seldom independent.
    let order = Random::new(0).order(rays.height());
    // A basis of the forms that are constant on the rays so far, each followed by that constant.
    let mut forms = Matrix::identity(cone.dimension() + 1);
    for ray in order {
        if forms.height() == 1 {
            break;
        }
        control.check()?;
        let mut equation = cone.coefficients(&rays.row(ray));
        equation.push(Integer::from(-1));
        let values = values(&equation, &forms);
        hermite::restrict(&mut forms, values);
    }
    let (constant, form) = forms[0].split_last().expect("the constant");
    Ok(constant.abs().is_one().then(|| form.iter().map(|entry| entry * constant).collect()))
}
