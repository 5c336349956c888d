//! A polytope by its vertices, with their facets and symmetries.

use crate::cone::{Cone, Generated};
use crate::exact::{Integer, Matrix, Random, Table};
use crate::group::{Configuration, Group};
use crate::lattice::product;
use crate::{Control, Error};

/// With more generators, the tables of a group take too much time and room.
const MOST_PERMUTED: usize = 3000;

/// Generators of a positively graded cone. Not all need be extreme.
pub(super) struct Vertices<'a> {
    given: Option<&'a Generated>,
    /// Used if none is given.
    own: Option<Generated>,
    /// Whether the rows of its basis are the values of the facets, after the degree.
    knows_facets: bool,
    /// In units of the least sum.
    pub degrees: Vec<Integer>,
}

/// The facets up to a group that keeps the degrees.
#[derive(Clone, Copy)]
pub(super) struct FacetOrbits<'a> {
    pub group: &'a Group,
    /// The values of one facet of each orbit on the generators.
    pub values: &'a Table,
    pub sizes: &'a [Integer],
}

fn in_steps(cone: &Generated) -> Vec<Integer> {
    let step = cone.degree_step();
    cone.degrees().iter().map(|degree| degree.over(&step)).collect()
}

impl<'a> Vertices<'a> {
    pub fn given(cone: &'a Generated) -> Self {
        Self { given: Some(cone), own: None, knows_facets: false, degrees: in_steps(cone) }
    }

    pub fn of(cone: &Cone, control: &Control) -> Result<Self, Error> {
        let rays = cone.rays(control)?.height();
        control.spend((rays * (20 * cone.coordinates() + 10 * cone.dimension().pow(2))) as f64)?;
        let cone = Generated::of(cone, control)?;
        Ok(Self { given: None, degrees: in_steps(&cone), own: cone.into(), knows_facets: true })
    }

    /// The same in a random order.
    pub fn shuffled(&self) -> Self {
        let Generated { generators, basis, .. } = self.cone();
        let order = Random::new(1).order(generators.height());
        let cone = Generated::new(generators.select_rows(&order), basis.clone());
        Self { given: None, degrees: in_steps(&cone), own: cone.into(), ..*self }
    }

    pub fn cone(&self) -> &Generated {
        self.given.or(self.own.as_ref()).expect("it is given or made")
    }

    /// For each facet, the generators on it.
    pub fn incidence(&self, control: &Control) -> Result<Matrix<u64>, Error> {
        let cone = self.cone();
        if !self.knows_facets {
            return Ok(cone.incidence(control)?.1.clone());
        }
        let facets = cone.basis.select_columns(1..cone.basis.width()).transposed();
        Ok(product(&facets.into(), &cone.generators.transposed(), control)?.zeros())
    }

    /// The orbits of the facets, if those were found that way.
    pub fn facet_orbits(&self, control: &Control) -> Result<Option<FacetOrbits<'_>>, Error> {
        if self.knows_facets || self.degrees.len() > MOST_PERMUTED {
            return Ok(None);
        }
        let keeps_degrees = |group: &Group| {
            group.generators().iter().all(|g| g.pull(&self.degrees) == self.degrees)
        };
        let orbits =
            self.cone().facets(control)?.orbits().filter(|(group, ..)| keeps_degrees(group));
        Ok(orbits.map(|(group, values, sizes)| FacetOrbits { group, values, sizes }))
    }

    /// The symmetries, if there are any that are worth their search.
    pub fn symmetries(&self, control: &Control) -> Result<Option<&Group>, Error> {
        let (cone, count) = (self.cone(), self.degrees.len());
        if count > MOST_PERMUTED || count < cone.dimension() + 3 {
            return Ok(None);
        }
        control.spend(Configuration::search_work(&cone.generators))?;
        Ok(Some(cone.symmetries(control)?).filter(|group| !group.generators().is_empty()))
    }
}
