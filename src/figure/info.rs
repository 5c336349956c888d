//! What a figure is, as far as linear algebra can tell.

use super::Figure;
use crate::{Control, Error, Integer};

/// The size of a figure and of its cone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Info {
    cells: usize,
    dimension: usize,
    lineality: usize,
    zero_cells: Vec<usize>,
    sum_step: Integer,
}

impl Info {
    /// The number of cells.
    pub fn cells(&self) -> usize {
        self.cells
    }

    /// The dimension of the cone. For a polyhedron that is the cone over it.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The dimension of the largest subspace in the cone.
    pub fn lineality(&self) -> usize {
        self.lineality
    }

    /// The cells that are 0 in every figure.
    pub fn zero_cells(&self) -> &[usize] {
        &self.zero_cells
    }

    /// The greatest common divisor of all magic sums, or 0 if the only sum is 0.
    pub fn sum_step(&self) -> &Integer {
        &self.sum_step
    }
}

impl Figure {
    /// The size of the figure and of its cone. It needs neither rays nor facets.
    pub fn info(&self, control: &Control) -> Result<Info, Error> {
        let cells = self.cells();
        let (points, lineality) = match self.general() {
            Some(general) => {
                let reduced = general.reduced(control)?;
                let mut points = reduced.span.points();
                points.append(&reduced.lines);
                (points, reduced.lines.height())
            }
            None => (self.span(control)?.points(), 0),
        };
        let is_zero = |&cell: &usize| points.rows().all(|point| point[cell].is_zero());
        Ok(Info {
            cells,
            dimension: points.height(),
            lineality,
            zero_cells: (0..cells).filter(is_zero).collect(),
            sum_step: points.rows().fold(Integer::ZERO, |step, point| step.gcd(&point[cells])),
        })
    }
}
