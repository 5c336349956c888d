//! Presolving: from equations and inequalities to a [`Cone`].

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Cone, Embedding};
use crate::exact::{Integer, Matrix, add_multiple, make_primitive};
use crate::lattice::{hermite, lll};
use crate::program::Dictionary;
use crate::{Control, Error, hull};

/// Homogeneous constraints on the points of Z^n. The inequalities must leave no line.
#[derive(Clone, Debug)]
pub(crate) struct System {
    /// Rows a with a.x = 0.
    pub equations: Matrix,
    /// Rows a with a.x >= 0.
    pub inequalities: Matrix,
    pub grading: Vec<Integer>,
}

/// The lattice that the solutions of a [`System`] generate.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    /// A basis: in each row the values of the inequalities, the degree, and the point itself.
    pub(super) basis: Matrix,
    pub(super) inequalities: usize,
    /// The inequalities for which `basis` is in Hermite form.
    pub(super) pivots: Vec<usize>,
}

/// A [`Cone`] with the way back to its [`System`].
#[derive(Clone, Debug)]
pub(crate) struct Presolved {
    pub cone: Cone,
    /// From the cone's coordinates to the degree, followed by the system's variables.
    pub embedding: Embedding,
    /// For each coordinate, the inequality that it is a positive multiple of.
    pub facets: Vec<usize>,
}

/// The values of a form, which is mostly zeros, on the rows of `basis`.
pub(super) fn values(form: &[Integer], basis: &Matrix) -> Vec<Integer> {
    let support: Vec<usize> = (0..form.len()).filter(|&j| !form[j].is_zero()).collect();
    basis.rows().map(|row| support.iter().map(|&j| &form[j] * &row[j]).sum()).collect()
}

fn columns(matrix: &Matrix, range: Range<usize>, control: &Control) -> Result<Matrix, Error> {
    let entry = |i: usize, j: usize| matrix[i][range.start + j].clone();
    Matrix::from_fn_until((matrix.height(), range.len()), &|| control.check(), entry)
}

/// Replaces a basis of a lattice by one of the sublattice on which the equations hold.
pub(super) fn impose(
    lattice: &mut Matrix,
    equations: &Matrix,
    control: &Control,
) -> Result<(), Error> {
    for equation in equations.rows() {
        let values = values(equation, lattice);
        hermite::restrict_until(lattice, values, &|| control.check())?;
    }
    Ok(())
}

/// A basis of the integer vectors that are orthogonal to the rows.
pub(crate) fn kernel(rows: &Matrix, control: &Control) -> Result<Matrix, Error> {
    let (size, unit) = (rows.width(), |i, j| Integer::from(u32::from(i == j)));
    let mut basis = Matrix::from_fn_until((size, size), &|| control.check(), unit)?;
    impose(&mut basis, rows, control).map(|()| basis)
}

impl System {
    pub fn span(&self, control: &Control) -> Result<Span, Error> {
        let kernel = kernel(&self.equations, control)?;
        let (span, lines) =
            Span::modulo_lines(&kernel, &self.inequalities, &self.grading, control)?;
        assert_eq!(lines.height(), 0, "the inequalities leave no line");
        span.tightened(control)
    }
}

impl Span {
    /// Splits a lattice into the lines, on which all inequalities are 0, and a complement. Each
    /// line comes after its degree. The complement is a true span once it is [`Span::tightened`].
    pub(super) fn modulo_lines(
        lattice: &Matrix,
        inequalities: &Matrix,
        grading: &[Integer],
        control: &Control,
    ) -> Result<(Self, Matrix), Error> {
        let look = &|| control.check();
        let support =
            |form| Vec::from_iter(<[Integer]>::iter(form).zip(0..).filter(|(a, _)| !a.is_zero()));
        let forms = Vec::from_iter(inequalities.rows().chain([grading]).map(support));
        let size = (lattice.height(), forms.len() + lattice.width());
        let mut basis = Matrix::from_fn_until(size, look, |i, j| match forms.get(j) {
            Some(form) => form.iter().map(|&(factor, k)| factor * &lattice[i][k]).sum(),
            None => lattice[i][j - forms.len()].clone(),
        })?;
        let inequalities = inequalities.height();
        let pivots = hermite::reduce(&mut basis, 0..inequalities, control)?;
        let mut lines = basis.select_rows(&Vec::from_iter(pivots.len()..basis.height()));
        basis.truncate(pivots.len());
        let points = inequalities + 1..basis.width();
        let columns = hermite::reduce(&mut lines, points, control)?;
        for (line, column) in lines.rows().zip(columns) {
            for row in 0..basis.height() {
                look()?;
                let factor = -basis[row][column].over_rounded(&line[column]);
                add_multiple(&mut basis[row], &factor, line);
            }
        }
        let lines = lines.select_columns(inequalities..basis.width());
        Ok((Self { basis, inequalities, pivots }, lines))
    }

    /// The sublattice on which the inequalities that no solution makes strict are equations.
    pub(super) fn tightened(mut self, control: &Control) -> Result<Self, Error> {
        let forms = 0..self.inequalities;
        let values = columns(&self.basis, forms.clone(), control)?;
        let tight = Dictionary::new(&values, &self.pivots).always_zero(control)?;
        let dimension = self.dimension();
        for column in tight {
            let values = self.basis.column(column);
            hermite::restrict_until(&mut self.basis, values, &|| control.check())?;
        }
        if self.dimension() < dimension {
            self.pivots = hermite::reduce(&mut self.basis, forms, control)?;
        }
        Ok(self)
    }

    pub fn dimension(&self) -> usize {
        self.basis.height()
    }

    /// A basis of the lattice in the system's variables.
    pub fn points(&self) -> Matrix {
        self.basis.select_columns(self.inequalities + 1..self.basis.width())
    }

    /// Keeps one inequality for each facet, and divides it by its greatest common divisor.
    pub fn presolve(&self, control: &Control) -> Result<Presolved, Error> {
        let (forms, distinct) = self.primitive_forms(control)?;
        let kept = Vec::from_iter((0..forms.height()).filter(|&form| distinct[form]));
        if hull::is_crowded(kept.len(), self.dimension()) {
            let lattice = forms.select_rows(&kept).transposed();
            let by_rays = |control: &Control| {
                hull::rays(lll::short(&lattice, control)?.transposed(), control)?.facets(control)
            };
            let budget = hull::programs_work(kept.len(), self.dimension());
            if let Some(facets) = control.untraced().within(budget, by_rays)? {
                let facets = facets.into_iter().map(|place| kept[place]).collect();
                return self.in_coordinates(&forms, facets, control);
            }
        }
        control.check()?;
        let facets =
            Dictionary::new(&forms.transposed(), &self.pivots).needed(distinct, control)?;
        let facets = control.found_by("presolving", facets);
        self.in_coordinates(&forms, facets, control)
    }

    /// As [`Span::presolve`], but implied inequalities stay unless they are 0 or repeat another.
    pub(super) fn presolve_lightly(&self, control: &Control) -> Result<Presolved, Error> {
        let (forms, distinct) = self.primitive_forms(control)?;
        let kept = (0..forms.height()).filter(|&form| distinct[form]).collect();
        self.in_coordinates(&forms, kept, control)
    }

    /// The inequalities as primitive forms on the lattice, and which are neither 0 nor repeats.
    fn primitive_forms(&self, control: &Control) -> Result<(Matrix, Vec<bool>), Error> {
        let (size, entry) =
            ((self.inequalities, self.dimension()), |i: usize, j: usize| self.basis[j][i].clone());
        let mut forms = Matrix::from_fn_until(size, &|| control.check(), entry)?;
        (0..forms.height()).for_each(|i| drop(make_primitive(&mut forms[i])));
        control.check()?;
        let mut seen = FxHashSet::default();
        let is_new = |form| !<[Integer]>::iter(form).all(Integer::is_zero) && seen.insert(form);
        let distinct = forms.rows().map(is_new).collect();
        Ok((forms, distinct))
    }

    fn in_coordinates(
        &self,
        forms: &Matrix,
        facets: Vec<usize>,
        control: &Control,
    ) -> Result<Presolved, Error> {
        let size = (self.dimension(), facets.len() + self.basis.width() - self.inequalities);
        let mut basis =
            Matrix::from_fn_until(size, &|| control.check(), |i, j| match facets.get(j) {
                Some(&facet) => forms[facet][i].clone(),
                None => self.basis[i][self.inequalities + j - facets.len()].clone(),
            })?;
        let pivots = hermite::reduce(&mut basis, 0..facets.len(), control)?;
        control.check()?;
        let embedding = Embedding::new(&basis, facets.len(), &pivots);
        let lattice = columns(&basis, 0..facets.len(), control)?;
        let cone =
            Cone { lattice, pivots, grading: basis.column(facets.len()), rays: Arc::default() };
        Ok(Presolved { cone, embedding, facets })
    }
}
