//! The volume by descent through the faces (Bruns and Ichim).
//!
//! A face is the union of the pyramids from one of its generators over the facets that miss it. So
//! its volume is a combination of theirs, and the volume of the whole is at each moment a weighted
//! sum of faces. A face that is met again, or the image of one under a symmetry, only adds its weight.
//!
//! Each face is measured in the lattice that its own generators generate. A simplex then has the
//! volume 1 over the product of its degrees, the apex of a pyramid has the height 1, and every linear
//! map that permutes the generators and keeps their degrees is a symmetry.

mod coordinates;
mod face;
mod levels;

use super::vertices::{FacetOrbits, Vertices};
use crate::control::{Shard, Slot};
use crate::exact::bit_set::size;
use crate::exact::{Halt, Int, Integer, Matrix, Rational, widen};
use crate::group::{Group, SetAction};
use crate::store::{Input, Stored};
use crate::{Control, Error};
use face::Face;
use levels::{Saved, Shared, State};

/// All shards descend together until there are so many faces for each.
const FACES_PER_SHARD: usize = 16;

/// One shard's share of a descent.
pub(super) struct Descent<'a> {
    vertices: &'a Vertices<'a>,
    shard: Shard,
    is_saved: bool,
    /// Whether the whole is split at a generator other than the usual one.
    is_elsewhere: bool,
}

/// The facets, and a group that permutes the generators.
struct Boundary<'a> {
    facets: Matrix<u64>,
    group: Option<&'a Group>,
    orbits: Option<FacetOrbits<'a>>,
}

impl<'a> Descent<'a> {
    pub fn new(vertices: &'a Vertices<'a>, shard: Shard) -> Self {
        Self { vertices, shard, is_saved: true, is_elsewhere: false }
    }

    /// For a trial that all shards make, and that must end alike in all.
    pub fn unsaved(self) -> Self {
        Self { is_saved: false, ..self }
    }

    pub fn elsewhere(self) -> Self {
        Self { is_elsewhere: true, ..self }
    }

    /// d! times the volume.
    pub fn run(&self, control: &Control) -> Result<Rational, Error> {
        let (generators, degrees) = (&self.vertices.cone().generators, &self.vertices.degrees);
        let input = || ((generators.clone(), degrees.clone()), (self.shard, self.is_elsewhere));
        let slot =
            if self.is_saved { control.slot(|| input().key("descent")) } else { control.no_slot() };
        control.on_pool(|| {
            let boundary = self.boundary(&slot, control)?;
            widen!(T in i64 => self.run_in::<T>(&boundary, &slot, control))
        })
    }

    fn boundary(&self, slot: &Slot<'_>, control: &Control) -> Result<Boundary<'a>, Error> {
        // How the facets were found may depend on a checkpoint, and shards must not.
        let is_alone = self.shard == Shard::WHOLE && self.is_saved && !self.is_elsewhere;
        let orbits = is_alone.then(|| self.vertices.facet_orbits(control)).transpose()?.flatten();
        if let Some(FacetOrbits { group, values, sizes }) = orbits {
            let (count, zeros) = (sizes.iter().cloned().sum::<Integer>(), values.zeros());
            let mut facets = Matrix::new(zeros.width());
            let is_simplex = |facet| size(facet) < self.vertices.cone().dimension();
            if zeros.rows().all(is_simplex) && !slot.is_taken() {
                // No face will be split.
                return Ok(Boundary { facets, group: None, orbits });
            }
            control.spend(count.approximate() * (20 + values.width()) as f64)?;
            let orbit =
                |range: std::ops::Range<usize>| group.orbit_of_set(&zeros[range.start], control);
            control
                .map_chunks(zeros.height(), 1, orbit)?
                .iter()
                .for_each(|orbit| facets.append(orbit));
            return Ok(Boundary { facets, group: Some(group), orbits });
        }
        let facets = self.vertices.incidence(control)?;
        let mut sorted = Vec::from_iter(facets.rows());
        sorted.sort_unstable();
        let facets = Matrix::from_rows(facets.width(), sorted);
        Ok(Boundary { facets, group: self.vertices.symmetries(control)?, orbits })
    }

    fn run_in<T: Int>(
        &self,
        boundary: &Boundary<'_>,
        slot: &Slot<'_>,
        control: &Control,
    ) -> Result<Rational, Halt> {
        let (generators, degrees) = (&self.vertices.cone().generators, &self.vertices.degrees);
        let (whole, index) = Face::<T>::whole(generators, &boundary.facets)?;
        let shared = Shared {
            degrees,
            has_unit_degrees: degrees.iter().all(Integer::is_one),
            whole: whole.into(),
            action: boundary.group.map(|group| SetAction::new(group, control)).transpose()?,
            is_elsewhere: self.is_elsewhere,
        };
        let mut state = match (slot.recall()?, &boundary.orbits) {
            (Some(saved), _) => shared.restored(saved),
            (None, Some(orbits)) => shared.around_the_centre(orbits, &index)?,
            (None, None) => control.tentatively(|control| self.start(&shared, index, control))?,
        };
        loop {
            let is_more = control.tentatively(|control| shared.advance(&mut state, control));
            if !slot.after(is_more, || state.saved().to_bytes())? {
                control.tell(format_args!("{} faces were split", state.done));
                slot.keep(|| state.saved().to_bytes())?;
                return Ok(state.total);
            }
        }
    }

    /// The shard's own faces. No state is saved on the way, so all shards come to the same ones.
    fn start<T: Int>(
        &self,
        shared: &Shared<'_, T>,
        index: Integer,
        control: &Control,
    ) -> Result<State<T>, Halt> {
        let whole = (shared.whole.rank(), (0..shared.degrees.len() as u32).collect());
        let faces = vec![(whole, index.into())];
        let mut state = shared.restored(Saved { faces, total: Rational::ZERO, done: 0 });
        if self.shard.count() > 1 {
            let enough = FACES_PER_SHARD * self.shard.count();
            while state.waiting() < enough && shared.advance(&mut state, control)? {}
            let mut own = state.saved();
            let mut turns = 0..;
            own.faces.retain(|_| turns.next().is_some_and(|turn| self.shard.owns(turn)));
            if !self.shard.owns(0) {
                own.total = Rational::ZERO;
            }
            state = shared.restored(own);
        }
        Ok(state)
    }
}
