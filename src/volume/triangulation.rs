//! The volume as a sum over the simplicial cones of a triangulation. Each adds its determinant over
//! the product of its degrees.

use crate::cone::Cone;
use crate::cone::triangulation::{Simplex, Triangulation, Visitor};
use crate::exact::{Integer, Matrix, Rational};
use crate::{Control, Error, Shard};

struct Determinants<'a> {
    degrees: &'a [Integer],
    sum: Rational,
}

impl Visitor for Determinants<'_> {
    fn visit(&mut self, simplex: Simplex<'_>) -> Result<(), Error> {
        self.take_large(simplex.rays, Matrix::new(0), simplex.determinant.into()).map(drop)
    }

    fn take_large(&mut self, rays: &[u32], _: Matrix, determinant: Integer) -> Result<bool, Error> {
        let degrees = rays.iter().map(|&ray| self.degrees[ray as usize].clone());
        self.sum = self.sum.plus(&Rational::new(determinant, degrees.product()));
        Ok(true)
    }
}

/// A shard's share of d! times the volume.
pub(super) fn volume(cone: &Cone, shard: Shard, control: &Control) -> Result<Rational, Error> {
    let (triangulation, step) = (Triangulation::new(cone, control)?, cone.degree_step());
    let degrees = Vec::from_iter(triangulation.degrees.iter().map(|degree| degree.over(&step)));
    triangulation.fold(
        ("determinants".into(), shard),
        Rational::ZERO,
        || Determinants { degrees: &degrees, sum: Rational::ZERO },
        |sum, threads| threads.iter().for_each(|thread| *sum = sum.plus(&thread.sum)),
        control,
    )
}
