//! The door to the core type: from equations and inequalities to a [`Cone`].

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::{Cone, Dictionary, Embedding};
use crate::exact::{Integer, Matrix, dot, hermite, make_primitive};
use crate::{Control, Error};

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
    basis: Matrix,
    inequalities: usize,
    /// The inequalities for which `basis` is in Hermite form.
    pivots: Vec<usize>,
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
fn values(form: &[Integer], basis: &Matrix) -> Vec<Integer> {
    let support: Vec<usize> = (0..form.len()).filter(|&j| !form[j].is_zero()).collect();
    basis.rows().map(|row| support.iter().map(|&j| &form[j] * &row[j]).sum()).collect()
}

impl System {
    pub fn span(&self, control: &Control) -> Result<Span, Error> {
        let mut kernel = Matrix::identity(self.grading.len());
        for equation in self.equations.rows() {
            control.check()?;
            let values = values(equation, &kernel);
            hermite::restrict(&mut kernel, values);
        }
        let forms = self.inequalities.rows().chain([&self.grading[..]]);
        let values = Matrix::from_rows(kernel.height(), forms.map(|form| values(form, &kernel)));
        let mut basis = values.transposed().beside(&kernel);
        let inequalities = self.inequalities.height();
        let mut pivots = hermite::triangulate(&mut basis, 0..inequalities, control)?;
        assert_eq!(pivots.len(), basis.height(), "the inequalities leave no line");
        let tight = always_zero(&basis.select_columns(0..inequalities), &pivots, control)?;
        if !tight.is_empty() {
            for column in tight {
                let values = basis.column(column);
                hermite::restrict(&mut basis, values);
            }
            pivots = hermite::triangulate(&mut basis, 0..inequalities, control)?;
        }
        Ok(Span { basis, inequalities, pivots })
    }
}

/// The coordinates that are 0 on every non-negative point of a lattice.
fn always_zero(lattice: &Matrix, pivots: &[usize], control: &Control) -> Result<Vec<usize>, Error> {
    let mut dictionary = Dictionary::new(lattice, pivots);
    let mut in_doubt = vec![true; lattice.width()];
    while let Some(column) =
        dictionary.find_edge(|form| u32::from(in_doubt[form]).into(), |_| true, control)?
    {
        for (doubt, value) in in_doubt.iter_mut().zip(dictionary.edge(column)) {
            *doubt &= value.is_zero();
        }
    }
    Ok((0..lattice.width()).filter(|&column| in_doubt[column]).collect())
}

impl Span {
    pub fn dimension(&self) -> usize {
        self.basis.height()
    }

    /// A basis of the lattice in the system's variables.
    pub fn points(&self) -> Matrix {
        self.basis.select_columns(self.inequalities + 1..self.basis.width())
    }

    /// Keeps one inequality for each facet, and divides it by its greatest common divisor.
    pub fn presolve(&self, control: &Control) -> Result<Presolved, Error> {
        let mut forms = self.basis.select_columns(0..self.inequalities).transposed();
        (0..forms.height()).for_each(|i| drop(make_primitive(&mut forms[i])));
        let mut seen = FxHashSet::default();
        let is_new = |&i: &usize| !dot(&forms[i], &forms[i]).is_zero() && seen.insert(&forms[i]);
        let distinct: Vec<bool> =
            (0..forms.height()).collect::<Vec<_>>().iter().map(is_new).collect();
        let facets = needed(&forms, distinct, &self.pivots, control)?;

        let carried = self.basis.select_columns(self.inequalities..self.basis.width());
        let mut basis = forms.select_rows(&facets).transposed().beside(&carried);
        let pivots = hermite::triangulate(&mut basis, 0..facets.len(), control)?;
        let embedding = Embedding::new(&basis, facets.len(), &pivots);
        let lattice = basis.select_columns(0..facets.len());
        let cone =
            Cone { lattice, pivots, grading: basis.column(facets.len()), rays: OnceLock::new() };
        Ok(Presolved { cone, embedding, facets })
    }
}

/// Those of the `kept` forms that the others do not imply. No two of them are proportional.
fn needed(
    forms: &Matrix,
    mut kept: Vec<bool>,
    pivots: &[usize],
    control: &Control,
) -> Result<Vec<usize>, Error> {
    let mut dictionary = Dictionary::new(&forms.transposed(), pivots);
    let mut is_facet = vec![false; kept.len()];
    // The simplex method wants every non-basic form to be a constraint.
    let make_basic = |dictionary: &mut Dictionary, form: usize, kept: &[bool]| {
        let Some(column) = dictionary.nonbasic.iter().position(|&other| other == form) else {
            return true;
        };
        let usable = (0..dictionary.basic.len())
            .filter(|&i| kept[dictionary.basic[i]] && !dictionary.rows[i][column].is_zero());
        let row = usable.min_by_key(|&i| dictionary.rows[i][column].abs());
        row.inspect(|&row| dictionary.exchange(row, column)).is_some()
    };
    for &form in pivots.iter().filter(|&&form| !kept[form]) {
        make_basic(&mut dictionary, form, &kept);
    }
    mark_evident_facets(&dictionary, &kept, &mut is_facet);
    for form in 0..kept.len() {
        if !kept[form] || is_facet[form] || !make_basic(&mut dictionary, form, &kept) {
            continue;
        }
        let violation = |other: usize| Integer::from(-i32::from(other == form));
        let others = |other: usize| other != form && kept[other];
        kept[form] = dictionary.find_edge(violation, others, control)?.is_some();
        mark_evident_facets(&dictionary, &kept, &mut is_facet);
    }
    Ok((0..kept.len()).filter(|&form| kept[form]).collect())
}

/// A form is needed if an edge of the dictionary, followed either way, violates it alone.
fn mark_evident_facets(dictionary: &Dictionary, kept: &[bool], is_facet: &mut [bool]) {
    for (column, &nonbasic) in dictionary.nonbasic.iter().enumerate() {
        let entries = dictionary.basic.iter().zip(dictionary.rows.rows());
        let entries =
            entries.filter(|(form, _)| kept[**form]).map(|(&form, row)| (form, &row[column]));
        is_facet[nonbasic] |= !entries.clone().any(|(_, entry)| entry.is_positive());
        let mut violated = entries.filter(|(_, entry)| entry.is_negative());
        if let (Some((form, _)), None) = (violated.next(), violated.next()) {
            is_facet[form] = true;
        }
    }
}
