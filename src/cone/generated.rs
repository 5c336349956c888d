//! A pointed cone by its generators, on a basis of its lattice. However many facets it has, its
//! points have only as many coordinates as its dimension.

use std::sync::OnceLock;

use super::{Cone, cached, set_sums, unit_form};
use crate::exact::{Integer, Matrix, Table, dot};
use crate::group::{Configuration, Group, ranks};
use crate::hull::{self, Rays};
use crate::lattice::{lll, product};
use crate::program::Frame;
use crate::{Control, Error};

#[derive(Debug)]
pub(crate) struct Generated {
    /// Primitive and distinct vectors that span the space. Not all need be extreme.
    pub generators: Matrix,
    /// The basis of the lattice. Each row begins with its degree.
    pub basis: Matrix,
    facets: OnceLock<Rays>,
    incidence: OnceLock<(Table, Matrix<u64>)>,
    symmetries: OnceLock<Group>,
}

impl Generated {
    pub fn new(generators: Matrix, basis: Matrix) -> Self {
        Self {
            generators,
            basis,
            facets: OnceLock::new(),
            incidence: OnceLock::new(),
            symmetries: OnceLock::new(),
        }
    }

    /// A cone by its rays, the smallest first. A row of the basis is a degree and the coordinates.
    pub fn of(cone: &Cone, control: &Control) -> Result<Self, Error> {
        let mut rays: Vec<Vec<Integer>> = cone.rays(control)?.rows().collect();
        rays.sort_by_cached_key(|ray| ray.iter().cloned().sum::<Integer>());
        let (size, degrees) = (cone.coordinates(), cone.with_degrees());
        let mut basis = degrees.select_columns([size].into_iter().chain(0..size));
        let mut generators =
            Matrix::from_rows(cone.dimension(), rays.iter().map(|ray| cone.coefficients(ray)));
        if generators.entries().iter().any(|entry| entry.bits() > 8) {
            // The dual basis changes by the inverse of what shortens the generators' columns.
            let mut both = generators.transposed().beside(&Matrix::identity(cone.dimension()));
            lll::reduce(&mut both, rays.len(), control)?;
            let change = both.select_columns(rays.len()..both.width()).transposed();
            let inverse = Frame::new(&change, 0..change.height(), control)?;
            let mut rows = Matrix::zeros(basis.height(), basis.height());
            for (column, row) in inverse.chosen().into_iter().enumerate() {
                (0..rows.height()).for_each(|i| rows[i][row] = inverse.inverse[i][column].clone());
            }
            basis = Matrix::from_rows(size + 1, rows.rows().map(|row| basis.combine(row)));
            generators = both.select_columns(0..rays.len()).transposed();
        }
        Ok(Self::new(generators, basis))
    }

    pub fn dimension(&self) -> usize {
        self.generators.width()
    }

    /// The degree of each vector of the basis.
    pub fn grading(&self) -> Vec<Integer> {
        self.basis.column(0)
    }

    pub fn degrees(&self) -> Vec<Integer> {
        let grading = self.grading();
        self.generators.rows().map(|generator| dot(generator, &grading)).collect()
    }

    /// The greatest common divisor of all degrees, or 0 if they are all 0.
    pub fn degree_step(&self) -> Integer {
        self.basis.rows().fold(Integer::ZERO, |step, row| step.gcd(&row[0]))
    }

    pub fn is_positively_graded(&self) -> bool {
        self.degrees().iter().all(Integer::is_positive)
    }

    /// The facets, as the rays of the dual cone.
    pub fn facets(&self, control: &Control) -> Result<&Rays, Error> {
        cached(&self.facets, || hull::rays(self.generators.clone(), control))
    }

    /// The same, with the [pyramids](Rays::pyramids) if they come on the way.
    pub fn facets_and_pyramids(&self, control: &Control) -> Result<&Rays, Error> {
        cached(&self.facets, || hull::rays_keeping(self.generators.clone(), true, control))
    }

    /// Each facet as a form, and as the set of the generators on it.
    pub fn incidence(&self, control: &Control) -> Result<(&Table, &Matrix<u64>), Error> {
        let make = || {
            let facets = self.facets(control)?.vectors(control)?;
            let sets = product(&facets, &self.generators.transposed(), control)?.zeros();
            Ok((facets, sets))
        };
        cached(&self.incidence, make).map(|(facets, sets)| (facets, sets))
    }

    /// The permutations of the generators that keep the lattice and the degree, or a subgroup.
    pub fn symmetries(&self, control: &Control) -> Result<&Group, Error> {
        cached(&self.symmetries, || {
            let kinds = Vec::from_iter(ranks(&self.degrees()).into_iter().map(u64::from));
            Configuration::new(&self.generators, control)?.symmetries(&kinds, true, control)
        })
    }

    /// The same cone with only the generators on its extreme rays. They are told by the facets if
    /// those take less than a linear program for each generator.
    pub fn extreme(&self, control: &Control) -> Result<Self, Error> {
        let (count, all) = (self.generators.height(), &self.generators);
        let by_facets = |control: &Control| self.facets(control)?.facets(control);
        let budget = if hull::is_crowded(count, self.dimension()) {
            hull::programs_work(count, self.dimension())
        } else {
            0.0
        };
        let places = if self.is_on_a_box() {
            (0..count).collect()
        } else if let Some(places) = control.untraced().within(budget, by_facets)? {
            places
        } else {
            let dictionary = Frame::new(all, 0..count, control)?.dictionary(all, control)?;
            dictionary.needed(vec![true; count], control)?
        };
        Ok(Self::new(all.select_rows(&places), self.basis.clone()))
    }

    /// Whether the generators have one degree, other than 0, and each cell has at most two values on
    /// them. They are then vertices of a box, and so all extreme.
    fn is_on_a_box(&self) -> bool {
        let values = |j: usize| {
            let form = self.basis.column(j);
            let mut values = Vec::from_iter(self.generators.rows().map(|row| dot(row, &form)));
            values.sort_unstable();
            values.dedup();
            values
        };
        matches!(&values(0)[..], [degree] if !degree.is_zero())
            && (1..self.basis.width()).all(|j| values(j).len() <= 2)
    }

    /// The same cone, graded by the integral form that is 1 on all generators, if there is one. A
    /// row of the basis also ends with its degree.
    pub fn with_unit_grading(&self, control: &Control) -> Result<Option<Self>, Error> {
        Ok(unit_form(&Table::of(&self.generators), control)?.map(|grading| {
            let mut basis = self.basis.clone();
            set_sums(&mut basis, &grading);
            Self::new(self.generators.clone(), basis)
        }))
    }
}
