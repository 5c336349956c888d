//! The groups that act on a figure's cells.

use rustc_hash::{FxHashMap, FxHashSet};

use super::motions::Bundles;
use super::{Figure, Rule, Shape};
use crate::cone::symmetry::Lattice;
use crate::exact::{Integer, Matrix, Table};
use crate::group::{Group, Permutation, mix};
use crate::{Control, Error, UpTo};

/// The symmetries of a figure, as permutations of the classes of cells that are always equal.
pub(super) struct Symmetries {
    pub group: Group,
    pub class_of: Vec<usize>,
    /// The cells of each class.
    classes: Vec<Vec<usize>>,
}

impl Symmetries {
    /// Cells, facets and the sum are linear forms on the lattice. The symmetries are the maps of
    /// the lattice that permute the cells, permute the facets and keep the sum.
    pub fn of(figure: &Figure, control: &Control) -> Result<Self, Error> {
        if let Some(general) = figure.general()
            && general.reduced(control)?.lines.height() + general.polyhedron.excluded.height() > 0
        {
            let cause = "holds a line or has excluded faces, so no symmetries are sought";
            return Err(Error::input(format!("{} {cause}", figure.name())));
        }
        let (cells, values) = (figure.cells(), figure.values_on_lattice(control)?.transposed());
        let mut known: FxHashMap<&[Integer], usize> = FxHashMap::default();
        let (mut forms, mut kinds) = (Matrix::new(values.width()), Vec::new());
        let mut class_of = Vec::new();
        for form in values.rows().skip(1) {
            let class = *known.entry(form).or_insert(forms.height());
            if class == forms.height() {
                forms.push(form);
                kinds.push(0);
            }
            // A kind is twice the number of cells, plus 1 for a facet.
            kinds[class] += if class_of.len() < cells { 2 } else { 1 };
            class_of.push(class);
        }
        class_of.truncate(cells);
        let mut classes = vec![Vec::new(); kinds.iter().filter(|&&kind| kind > 1).count()];
        class_of.iter().enumerate().for_each(|(cell, &class)| classes[class].push(cell));
        forms.push(&values[0]);
        kinds.push(0);
        let lattice = Lattice::new(forms.transposed(), control)?;
        let group = lattice.symmetries(&kinds, u64::MAX, control)?.on_first(classes.len());
        Ok(Self { group, class_of, classes })
    }

    /// What a permutation of the cells does to the classes, if it is a symmetry.
    pub fn on_classes(&self, cells: &Permutation) -> Option<Permutation> {
        let image = |class: &Vec<usize>| {
            let target = self.class_of[cells[class[0]]];
            let is_onto = class.len() == self.classes[target].len()
                && class.iter().all(|&cell| self.class_of[cells[cell]] == target);
            is_onto.then_some(target)
        };
        let images: Vec<usize> = self.classes.iter().map(image).collect::<Option<_>>()?;
        Some(Permutation::new(images)).filter(|classes| self.group.contains(classes))
    }

    /// A symmetry as a permutation of the cells. Those of a class keep their order.
    pub fn on_cells(&self, symmetry: &Permutation) -> Permutation {
        let mut images = vec![0; self.class_of.len()];
        for (class, &image) in self.classes.iter().zip(symmetry.images()) {
            class.iter().zip(&self.classes[image]).for_each(|(&cell, &to)| images[cell] = to);
        }
        Permutation::new(images)
    }

    /// The number of permutations of the cells that change no figure.
    pub fn idle(&self) -> Integer {
        self.classes.iter().flat_map(|class| 1..=class.len()).map(Integer::from).product()
    }

    /// Colours for pairs of cells that the symmetries keep.
    pub fn colours(&self, control: &Control) -> Result<impl Fn(usize, usize) -> u64, Error> {
        let orbitals = self.group.orbitals(control)?;
        Ok(move |u: usize, v: usize| mix(0, orbitals[self.class_of[u]][self.class_of[v]]))
    }
}

impl Figure {
    /// For each vector of a basis of the lattice: its sum, its cells, and then the values of the
    /// facets, unless the cells are known to be the only inequalities.
    fn values_on_lattice(&self, control: &Control) -> Result<Matrix, Error> {
        let cells = self.cells();
        if self.family().is_some() {
            let points = self.span(control)?.points();
            return Ok(points.select_columns([cells].into_iter().chain(0..cells)));
        }
        Ok(self.cells_on_lattice(control)?.beside(self.presolved(control)?.cone.lattice()))
    }

    /// The sum and the cells of each row of the presolved cone's lattice.
    pub(super) fn cells_on_lattice(&self, control: &Control) -> Result<Matrix, Error> {
        let presolved = self.presolved(control)?;
        let basis = Table::from(presolved.cone.lattice().clone());
        Ok(presolved.embedding.apply(&basis, control)?.widen().select_columns(0..=self.cells()))
    }

    /// A group of permutations of the cells that map figures to figures of the same sum. Elements
    /// of `geometry` and `rotation` may move only cells that are always equal.
    ///
    /// `isomorphism` is refused unless [`Figure::has_group`].
    pub(crate) fn group(&self, up_to: UpTo, control: &Control) -> Result<Group, Error> {
        if up_to == UpTo::Symmetry {
            let symmetries = Symmetries::of(self, control)?;
            let lifted = symmetries.group.generators().iter().map(|g| symmetries.on_cells(g));
            let order = symmetries.group.order();
            return Group::generated(self.cells(), lifted.collect(), Some(&order), control);
        }
        let drawn = self.drawn_group(up_to, control)?;
        if self.rules_are_kept_by(drawn.generators()) {
            return Ok(drawn);
        }
        let symmetries = Symmetries::of(self, control)?;
        let colours = symmetries.colours(control)?;
        drawn.subgroup(&colours, &|g| symmetries.on_classes(g).is_some(), control)
    }

    /// Whether the classes are the orbits of a group. They are not for `isomorphism` on a graph
    /// that is not complete.
    pub(crate) fn has_group(&self, up_to: UpTo) -> bool {
        match self.shape() {
            Shape::Graph(graph) if up_to == UpTo::Isomorphism => {
                self.family().is_some() && Bundles::new(graph).is_complete()
            }
            _ => true,
        }
    }

    /// The group of the shape, whatever the rules.
    fn drawn_group(&self, up_to: UpTo, control: &Control) -> Result<Group, Error> {
        let refusal = |cause: &str, other: &str| {
            Err(Error::input(format!("{} {cause}; try up to `{other}`", self.name())))
        };
        if up_to == UpTo::Isomorphism && !matches!(self.shape(), Shape::Graph(_)) {
            return refusal("is not a graph or digraph, so it has no `isomorphism`", "symmetry");
        }
        if !self.has_group(up_to) {
            let cause = "is not a complete graph, so no group has its isomorphism classes as \
                         orbits, as this question needs";
            return refusal(cause, "geometry");
        }
        if let Some(drawing) = self.shape().drawing() {
            let reflection = (up_to == UpTo::Geometry).then_some(drawing.reflection);
            let generators = drawing.rotations.into_iter().chain(reflection).map(|(_, g)| g);
            return Group::generated(self.cells(), generators.collect(), None, control);
        }
        match self.shape().network() {
            Some(_) if up_to == UpTo::Rotation => refusal("has no drawing to rotate", "geometry"),
            Some(graph) => Bundles::new(&graph).edge_group(control),
            None => refusal("has no drawing to rotate or reflect", "symmetry"),
        }
    }

    /// Whether the permutations take each rule to a rule, which spares working out the cone.
    fn rules_are_kept_by(&self, permutations: &[Permutation]) -> bool {
        let key = |rule: &Rule, permutation: &Permutation| {
            let moved =
                rule.terms.iter().map(|(cell, factor)| (permutation[*cell], factor.clone()));
            let mut terms = Vec::from_iter(moved);
            terms.sort_unstable();
            (terms, rule.relation as u8, rule.share.clone())
        };
        let (rules, identity) = (self.rules(), Permutation::identity(self.cells()));
        let known = FxHashSet::from_iter(rules.iter().map(|rule| key(rule, &identity)));
        permutations.iter().all(|g| rules.iter().all(|rule| known.contains(&key(rule, g))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drawings_have_their_rotations_and_reflections() {
        for (name, rotations, all) in [
            ("magic:5", 4, 8),
            ("symmetric:4", 2, 4),
            ("rectangle:2,4", 2, 4),
            ("magic-cube:3", 24, 48),
            ("semimagic-hypercube:2,4", 192, 384),
            ("star:7", 7, 14),
            ("hexagon:3", 6, 12),
            ("circles:3", 24, 48),
        ] {
            let (figure, control) = (Figure::named(name).unwrap(), Control::unlimited());
            let order = |up_to| figure.group(up_to, &control).unwrap().order();
            assert_eq!(order(UpTo::Rotation), rotations.into(), "{name}");
            assert_eq!(order(UpTo::Geometry), all.into(), "{name}");
        }
    }
}
