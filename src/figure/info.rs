//! What a figure is, as far as linear algebra can tell.

use super::Figure;
use crate::cone::Reduced;
use crate::exact::{Matrix, dot};
use crate::{Control, Error, Integer, Options};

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
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// assert_eq!(Figure::named("magic:3")?.info(&options, &control)?.cells(), 9);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn cells(&self) -> usize {
        self.cells
    }

    /// The dimension of the cone. For a polyhedron that is the cone over it.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// assert_eq!(Figure::named("magic:3")?.info(&options, &control)?.dimension(), 3);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The dimension of the largest subspace in the cone.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// assert_eq!(Figure::named("magic:3")?.info(&options, &control)?.lineality(), 0);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn lineality(&self) -> usize {
        self.lineality
    }

    /// The cells that are 0 in every figure.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// assert_eq!(Figure::named("graph:P4")?.info(&options, &control)?.zero_cells(), [1]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn zero_cells(&self) -> &[usize] {
        &self.zero_cells
    }

    /// The greatest common divisor of all magic sums, or 0 if the only sum is 0.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// assert_eq!(Figure::named("magic:3")?.info(&options, &control)?.sum_step(), &3.into());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn sum_step(&self) -> &Integer {
        &self.sum_step
    }
}

impl Figure {
    /// The size of the figure and of its cone. It needs neither rays nor facets.
    ///
    /// ```
    /// # use loshu::*;
    /// # let (options, control) = (Options::default(), Control::unlimited());
    /// assert_eq!(Figure::named("magic:4")?.info(&options, &control)?.dimension(), 8);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn info(&self, options: &Options, control: &Control) -> Result<Info, Error> {
        options.refuse_choices("info")?;
        let info = match self.model.generated(control)? {
            Some(cone) => self.info_of(cone.basis.select_columns(1..cone.basis.width()), 0),
            None => self.info_from(self.model.reduced(control)?),
        };
        let info = control.found_by("elimination", info);
        if options.verify {
            control.verify("eliminating the constraints in another order", |control| {
                Ok(info == self.info_from(&self.model.reduced_again(control)?))
            })?;
        }
        Ok(info)
    }

    fn info_from(&self, reduced: &Reduced) -> Info {
        let mut points = reduced.span.points();
        points.append(&reduced.lines);
        self.info_of(points, reduced.lines.height())
    }

    /// The `points` are a basis of the lattice.
    fn info_of(&self, points: Matrix, lineality: usize) -> Info {
        let (model, cells) = (&self.model, self.cells());
        let sum = |point: &[Integer]| match model.stated_grading() {
            Some(form) if !model.is_dilated() => dot(form, point),
            // An implicit grading, if there is one, takes the value 1.
            _ if model.lacks_a_sum() => Integer::ONE,
            _ => point[cells].clone(),
        };
        let is_zero = |&cell: &usize| points.rows().all(|point| point[cell].is_zero());
        Info {
            cells,
            dimension: points.height(),
            lineality,
            zero_cells: (0..cells).filter(is_zero).collect(),
            sum_step: points.rows().fold(Integer::ZERO, |step, point| step.gcd(&sum(point))),
        }
    }
}

#[cfg(test)]
impl crate::control::fault::Spoil for Info {
    fn spoiled(self) -> Self {
        Self { dimension: self.dimension + 1, ..self }
    }
}
