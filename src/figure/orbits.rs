//! Answers up to a group: orbits of lists, and Burnside's lemma for counts.

use rustc_hash::FxHashMap;

use super::motions::{Bundles, LabelingForm};
use super::{Elements, Figure, Shape};
use crate::cone::Cone;
use crate::exact::{Integer, Matrix};
use crate::group::{Group, Permutation};
use crate::{Control, Error, Options, UpTo, series};

/// Burnside's lemma: the number of orbits is the sum over `terms` of the weight times the number
/// of figures that the permutation fixes, divided by `order`.
pub(crate) struct Burnside {
    pub terms: Vec<(Permutation, Integer)>,
    pub order: Integer,
}

impl Burnside {
    /// One term for each conjugacy class, the identity first. Classes whose chosen elements have
    /// the same cycles fix the same figures, and share a term.
    pub fn new(group: &Group, control: &Control) -> Result<Self, Error> {
        let mut places: FxHashMap<Vec<Vec<usize>>, usize> = FxHashMap::default();
        let mut terms: Vec<(Permutation, Integer)> = Vec::new();
        for (element, size) in group.classes(control)? {
            let mut cycles = element.cycles();
            cycles.iter_mut().for_each(|cycle| cycle.sort_unstable());
            let place = *places.entry(cycles).or_insert(terms.len());
            match terms.get_mut(place) {
                Some(term) => term.1 += &size,
                None => terms.push((element, size)),
            }
        }
        Ok(Self { terms, order: group.order() })
    }
}

impl Figure {
    /// The cones of the figures that the terms of [`Burnside`] fix, each with its weight, and the
    /// order of the group.
    pub(super) fn fixed_cones(
        &self,
        up_to: UpTo,
        control: &Control,
    ) -> Result<(Vec<(Integer, Cone)>, Integer), Error> {
        self.general().map(|general| general.slices(control)).transpose()?;
        let Burnside { terms, order } = Burnside::new(&self.group(up_to, control)?, control)?;
        let cone = &self.presolved(control)?.cone;
        let values = self.cells_on_lattice(control)?;
        let cones = control.map_chunks(terms.len(), 1, |range| {
            let element = &terms[range.start].0;
            let moved = Vec::from_iter((0..self.cells()).filter(|&cell| element[cell] != cell));
            let equations = Matrix::from_fn(moved.len(), cone.dimension(), |i, row| {
                &values[row][1 + moved[i]] - &values[row][1 + element[moved[i]]]
            });
            Ok::<_, Error>(cone.section(equations, control)?.cone)
        })?;
        Ok((terms.into_iter().map(|(_, weight)| weight).zip(cones).collect(), order))
    }

    /// The answer to a question that `all` answers for the figures themselves. If the options name
    /// a group, only the first element of each class is kept.
    pub(crate) fn up_to(
        &self,
        options: &Options,
        control: &Control,
        all: impl FnOnce(&Options) -> Result<Elements, Error>,
    ) -> Result<Elements, Error> {
        let Some(up_to) = options.up_to else { return all(options) };
        if self.polyhedron().is_some_and(|given| !given.is_cone()) {
            options.refuse_up_to("this question about a polyhedron")?;
        }
        let group = self.group_within(up_to, control)?;
        let Elements { table, sums, .. } = all(&options.without_up_to())?;
        let sum = |row: usize| sums.as_ref().map(|sums| sums[row].clone());
        // The cells alone need not fix the sum, so each sum has its own turn.
        let mut classes = Vec::new();
        for rows in Vec::from_iter(0..table.height()).chunk_by(|&a, &b| sum(a) == sum(b)) {
            let orbits = group.row_orbits(&table.select_rows(rows), 0, control)?;
            let orbits = orbits.iter().map(|orbit| (rows[orbit[0]], orbit.len().into())).collect();
            classes.extend(self.join_isomorphic(orbits, &|row| table.row(row), up_to, control)?);
        }
        let (rows, sizes): (Vec<usize>, Vec<Integer>) = classes.into_iter().unzip();
        let sums = sums.as_ref().map(|_| rows.iter().filter_map(|&row| sum(row)).collect());
        Ok(Elements { sums, orbit_sizes: Some(sizes), ..Elements::new(table.select_rows(&rows)) })
    }

    /// The number of orbits of one sum, of any size. It needs [`Figure::has_group`].
    pub(crate) fn count_of_orbits(
        &self,
        up_to: UpTo,
        sum: &Integer,
        options: &Options,
        control: &Control,
    ) -> Result<Integer, Error> {
        let (cones, order) = self.fixed_cones(up_to, control)?;
        let terms = cones
            .iter()
            .map(|(weight, cone)| Ok(series::count(cone, sum, options, control)? * weight));
        let (orbits, rest) = terms.sum::<Result<Integer, Error>>()?.div_rem(&order);
        if rest.is_zero() {
            return Ok(orbits);
        }
        Err(Error::Disagreement("Burnside's sum is no multiple of the group's order".into()))
    }

    /// A group whose orbits lie within the classes, and are them if [`Figure::has_group`].
    pub(crate) fn group_within(&self, up_to: UpTo, control: &Control) -> Result<Group, Error> {
        self.group(if self.has_group(up_to) { up_to } else { UpTo::Geometry }, control)
    }

    /// Joins orbits of [`Figure::group_within`], each a numbered labeling with a size, into classes.
    pub(crate) fn join_isomorphic(
        &self,
        orbits: Vec<(usize, Integer)>,
        labeling: &(dyn Fn(usize) -> Vec<Integer> + Sync),
        up_to: UpTo,
        control: &Control,
    ) -> Result<Vec<(usize, Integer)>, Error> {
        let (Shape::Graph(graph), false) = (self.shape(), self.has_group(up_to)) else {
            return Ok(orbits);
        };
        let bundles = Bundles::new(graph);
        let form = |i: usize| Ok(bundles.canonical_form(&labeling(orbits[i].0), control)?.0);
        let forms: Vec<Vec<LabelingForm>> =
            control.map_chunks::<_, Error>(orbits.len(), 16, |range| range.map(form).collect())?;
        let (mut places, mut classes) = (FxHashMap::default(), Vec::new());
        for (form, (first, size)) in forms.into_iter().flatten().zip(orbits) {
            let place = *places.entry(form).or_insert(classes.len());
            if place == classes.len() {
                classes.push((first, Integer::ZERO));
            }
            classes[place].1 += &size;
        }
        Ok(classes)
    }
}
