//! The Hilbert basis by successive cuts (Pottier; Hemmecke's project-and-lift).
//!
//! It starts from the orthant of as few coordinates as determine a point, cuts out the lattice by
//! its congruences, and then imposes x_j >= 0 for one further coordinate at a time.

mod cut;
mod known;
mod packing;
mod staircase;
mod sweep;

use crate::cone::{Cone, start, symmetry};
use crate::control::{Pause, Threshold};
use crate::exact::finite_group::FiniteGroup;
use crate::exact::{Int, Integer, Matrix, Table, dot, make_primitive};
use crate::group::{Group, Permutation};
use crate::program::Dictionary;
use crate::store::{Input, Stored, digest, input_fields};
use crate::{Control, Error};
use cut::Cut;
pub(super) use cut::Variant;
use packing::Packing;

/// With fewer pairs across a cut, finding its symmetries takes longer than it saves.
const SYMMETRY_PAIRS: Threshold<f64> = Threshold::new("cuts with symmetries", 1e5, 0.0);

/// About how many elements the choice of the next cut looks at.
const SAMPLE: Threshold<usize> = Threshold::new("sampled cuts", 4096, 8);

struct Cuts<'a> {
    cone: &'a Cone,
    /// The Hilbert basis of the cone of the first `imposed` columns.
    elements: Table,
    imposed: usize,
    /// The coordinate in each column. A truncated cone has one more, for the degree.
    columns: Vec<usize>,
    packing: Packing,
    variant: Variant,
    group: Option<Group>,
    control: &'a Control,
}
input_fields!(for Cuts<'_> { cone, elements, imposed, columns, packing, variant } except { group, control });

/// [`basis`], outside any race.
pub(super) fn alone(
    cone: &Cone,
    max_sum: Option<&Integer>,
    variant: Variant,
    control: &Control,
) -> Result<Table, Error> {
    control.on_pool(|| basis(cone, max_sum, variant, &mut || Ok(()), control))
}

/// The elements in no particular order. With `max_sum`, for which no degree may be negative, those
/// of larger degree are not to be trusted.
pub(super) fn basis(
    cone: &Cone,
    max_sum: Option<&Integer>,
    variant: Variant,
    pause: &mut Pause<'_>,
    control: &Control,
) -> Result<Table, Error> {
    let packing = max_sum.map(|sum| Packing::new(cone, sum, control)).transpose()?;
    let dictionary = match packing {
        Some(_) => start::simplicial_cone_with_degree(cone, control)?,
        None => start::simplicial_cone(cone, control)?,
    };
    let size = cone.coordinates() + usize::from(packing.is_some());
    let packing = packing.unwrap_or_default();
    let corner =
        simplicial_basis(&dictionary, (&packing, max_sum.is_some()), variant, pause, control)?;
    let pending = (0..dictionary.basic.len()).filter(|&row| dictionary.basic[row] < size);
    let pending = Vec::from_iter(pending);
    let value =
        |y: &[Integer], row: usize| dot(y, &dictionary.rows[row]).over(&dictionary.determinant);
    let lifted = corner.rows().map(|y| {
        Vec::from_iter(y.iter().cloned().chain(pending.iter().map(|&row| value(&y, row))))
    });
    let mut columns = dictionary.nonbasic.clone();
    columns.extend(pending.iter().map(|&row| dictionary.basic[row]));
    let elements = Matrix::from_rows(size, lifted).into();
    let imposed = cone.dimension();
    Cuts { cone, elements, imposed, columns, packing, variant, group: None, control }.finish(pause)
}

/// The Hilbert basis of a dictionary's simplicial cone, in its non-basic forms y. A congruence
/// u.y = 0 modulo m, with u >= 0, is the equation u.y = m z for a further z >= 0.
fn simplicial_basis(
    dictionary: &Dictionary,
    (packing, is_truncated): (&Packing, bool),
    variant: Variant,
    pause: &mut Pause<'_>,
    control: &Control,
) -> Result<Table, Error> {
    let (dimension, determinant) = (dictionary.nonbasic.len(), &dictionary.determinant);
    let mut congruences = FiniteGroup::new(dimension);
    congruences
        .generate(determinant.clone(), dictionary.rows.rows().map(|row| row.iter().cloned()));
    // The staircase knows of no largest sum, and the other variants are there to check it.
    if variant == Variant::Symmetric
        && !is_truncated
        && control.may_place()
        && let Some(classes) = staircase::Classes::new(&congruences, control)?
    {
        return classes.basis(pause, control);
    }
    let mut elements: Table = Matrix::<i16>::identity(dimension).into();
    for (_, congruence, _) in congruences.generators() {
        let mut equation = [congruence, &[-determinant]].concat();
        make_primitive(&mut equation);
        let mut rows = Matrix::new(dimension + 2);
        let z = Vec::from_iter((0..=dimension).map(|i| u32::from(i == dimension).into()));
        for mut point in elements.rows().map(|y| [y, vec![Integer::ZERO]].concat()).chain([z]) {
            point.push(dot(&point, &equation));
            rows.push(&point);
        }
        let packing = packing.on(&dictionary.nonbasic);
        let cut =
            Cut { imposed: dimension + 1, is_equation: true, packing, symmetries: &[], variant };
        elements = cut.apply(&rows.into(), pause, control)?.select_columns(0..dimension);
    }
    Ok(elements)
}

impl Cuts<'_> {
    fn finish(mut self, pause: &mut Pause<'_>) -> Result<Table, Error> {
        let (first, size) = (self.imposed, self.columns.len());
        let slot = self.control.slot(|| self.key("cuts")).or_version_1(
            || digest!(&"cuts".to_owned(), &self.elements, &self.columns, &self.packing),
            // Those elements generate all that the cuts can keep, whatever the cone.
            || Ok(true),
        )?;
        if let Some(state) = slot.recall()? {
            (self.imposed, (self.columns, self.elements)) = state;
        }
        while self.imposed < size {
            self.control.report("cuts", (self.imposed - first) as u64, (size - first) as u64)?;
            let (column, pairs) = self.next_cut();
            self.columns.swap(self.imposed, column);
            self.elements.swap_columns(self.imposed, column);
            let is_cut_off = |row: usize| self.elements.get(row, self.imposed).is_negative();
            if (0..self.elements.height()).any(is_cut_off) {
                let symmetries =
                    if self.variant == Variant::Symmetric && SYMMETRY_PAIRS.is_reached_by(pairs) {
                        self.symmetries()?
                    } else {
                        Vec::new()
                    };
                let (imposed, symmetries) = (self.imposed, &symmetries[..]);
                let packing = self.packing.on(&self.columns[..imposed]);
                let cut =
                    Cut { imposed, is_equation: false, packing, symmetries, variant: self.variant };
                self.elements = cut.apply(&self.elements, pause, self.control)?;
            }
            self.imposed += 1;
            slot.keep(|| {
                [self.imposed.to_bytes(), self.columns.to_bytes(), self.elements.to_bytes()]
                    .concat()
            })?;
        }
        Ok(self.elements.select_columns(self.places().into_iter().take(self.cone.coordinates())))
    }

    /// The column of each coordinate.
    fn places(&self) -> Vec<usize> {
        let mut places = vec![0; self.columns.len()];
        self.columns.iter().enumerate().for_each(|(column, &x)| places[x] = column);
        places
    }

    /// The column to cut next, and about how many pairs lie across it. Small values make short
    /// chains of sums, so the squares of those that stay count most, and a deep cut leaves less for
    /// the later ones.
    fn next_cut(&self) -> (usize, f64) {
        let stride = 1 + self.elements.height() / SAMPLE.get();
        let measure = |column: usize| {
            let (mut positive, mut negative, mut squares) = (1.0_f64, 0.0_f64, 1.0_f64);
            for row in (0..self.elements.height()).step_by(stride) {
                let value = self.elements.get(row, column).saturate() as f64;
                (positive, negative) = (positive + value.max(0.0), negative - value.min(0.0));
                squares += value.max(0.0) * value.max(0.0);
            }
            let pairs = positive * negative * (stride * stride) as f64;
            let cost = squares * (positive + negative) / negative;
            (if negative == 0.0 { 0.0 } else { cost }, column, pairs)
        };
        let candidates = (self.imposed..self.columns.len()).map(measure);
        let best = candidates.min_by(|a, b| a.0.total_cmp(&b.0));
        best.map(|(_, column, pairs)| (column, pairs)).expect("a column is pending")
    }

    /// Generators of the symmetries of the next cut, as permutations of the columns.
    fn symmetries(&mut self) -> Result<Vec<Permutation>, Error> {
        let (size, places) = (self.cone.coordinates(), self.places());
        self.control.spend(symmetry::search_work(size) / 2.0)?;
        let group = match &self.group {
            Some(group) => group,
            None if places.len() > size => {
                self.group.insert(self.cone.graded_symmetries(self.control)?)
            }
            None => self.group.insert(self.cone.symmetries(self.control)?),
        };
        let kinds = Vec::from_iter(places[..size].iter().map(|column| column.cmp(&self.imposed)));
        let stabiliser = group.stabiliser(&kinds, self.control)?;
        let on_columns = |g: &Permutation| {
            Permutation::new(self.columns.iter().map(|&x| places[if x < size { g[x] } else { x }]))
        };
        Ok(stabiliser.generators().iter().map(on_columns).collect())
    }
}
