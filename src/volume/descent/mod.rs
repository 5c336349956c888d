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

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::vertices::{FacetOrbits, Vertices};
use crate::control::{Shard, Slot};
use crate::exact::bit_set::{members, set_of, size};
use crate::exact::{Halt, Int, Integer, Matrix, Rational, widen};
use crate::group::{Group, Scratch, SetAction};
use crate::store::{Input, Stored, stored_fields};
use crate::{Control, Error};
use face::{Face, Pyramid, Room};

/// Faces between two states that can be saved, and the most in one task.
const BATCH: usize = 4096;
const CHUNK: usize = 32;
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

/// A face that waits to be split.
struct Waiting<T> {
    /// A face that holds it, in whose numbers `set` is.
    parent: Arc<Face<T>>,
    set: Box<[u64]>,
    weight: Rational,
}

/// The faces of one rank.
struct Level<T> {
    faces: Vec<Waiting<T>>,
    /// The place of each by its image, until the level's turn comes.
    places: FxHashMap<Box<[u64]>, usize>,
}

/// The volume is `total` plus the weighted volumes of the faces.
struct State<T> {
    levels: Vec<Level<T>>,
    total: Rational,
    done: u64,
}

/// The same with each face as its rank and generators.
struct Saved {
    faces: Vec<((usize, Vec<u32>), Rational)>,
    total: Rational,
    done: u64,
}
stored_fields!(Saved { faces, total, done });

/// What some faces fell into.
struct Pieces<T> {
    /// Each with its rank.
    faces: Vec<(usize, Arc<Face<T>>, Rational)>,
    /// The image and the set of each.
    words: Vec<u64>,
    simplices: Rational,
}

/// What all steps of a descent share.
struct Shared<'a, T> {
    degrees: &'a [Integer],
    has_unit_degrees: bool,
    whole: Arc<Face<T>>,
    action: Option<SetAction<'a>>,
    is_elsewhere: bool,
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

impl<T: Int> State<T> {
    fn waiting(&self) -> usize {
        self.levels.iter().map(|level| level.faces.len()).sum()
    }

    fn saved(&self) -> Saved {
        let mut faces = Vec::new();
        for (rank, level) in self.levels.iter().enumerate() {
            for Waiting { parent, set, weight } in &level.faces {
                let generators = members(set).map(|place| parent.generators[place]).collect();
                faces.push(((rank, generators), weight.clone()));
            }
        }
        Saved { faces, total: self.total.clone(), done: self.done }
    }
}

impl<T: Int> Level<T> {
    fn add(&mut self, image: &[u64], parent: Arc<Face<T>>, set: &[u64], weight: Rational) {
        if let Some(&place) = self.places.get(image) {
            self.faces[place].weight = self.faces[place].weight.plus(&weight);
        } else {
            self.places.insert(image.into(), self.faces.len());
            self.faces.push(Waiting { parent, set: set.into(), weight });
        }
    }
}

impl<T: Int> Shared<'_, T> {
    fn restored(&self, Saved { faces, total, done }: Saved) -> State<T> {
        let level = |_| Level { faces: Vec::new(), places: FxHashMap::default() };
        let (mut levels, mut room) =
            (Vec::from_iter((0..=self.whole.rank()).map(level)), Scratch::default());
        for ((rank, generators), weight) in faces {
            let set = set_of(self.degrees.len(), generators.iter().map(|&g| g as usize));
            let mut image = vec![0; set.len()];
            self.write_image(&set, &mut room, &mut image);
            levels[rank].add(&image, self.whole.clone(), &set, weight);
        }
        State { levels, total, done }
    }

    /// The pyramids over the facets from the sum of the generators, which the group fixes. Against one
    /// from a generator, its height is as the values of the facet at the two.
    fn around_the_centre(
        &self,
        orbits: &FacetOrbits<'_>,
        index: &Integer,
    ) -> Result<State<T>, Halt> {
        let (degree, mut faces) = (self.degrees.iter().cloned().sum::<Integer>(), Vec::new());
        let mut total = Rational::ZERO;
        for (values, size) in orbits.values.rows().zip(orbits.sizes) {
            let (facet, others): (Vec<_>, Vec<_>) =
                (0..values.len()).partition(|&g| values[g].is_zero());
            let pyramid = self
                .whole
                .index(&set_of(values.len(), facet.iter().copied().chain([others[0]])))?;
            let height = values.iter().cloned().sum::<Integer>();
            let weight =
                Rational::new(height * pyramid * index * size, &values[others[0]] * &degree);
            if facet.len() < self.whole.rank() {
                let degrees = facet.iter().map(|&g| self.degrees[g].clone()).product::<Integer>();
                total = total.plus(&weight.over(&degrees.into()));
                continue;
            }
            faces.push((
                (self.whole.rank() - 1, facet.into_iter().map(|g| g as u32).collect()),
                weight,
            ));
        }
        Ok(self.restored(Saved { faces, total, done: 0 }))
    }

    #[inline(always)]
    fn write_image(&self, set: &[u64], scratch: &mut Scratch, image: &mut [u64]) {
        match &self.action {
            Some(action) => drop(action.likely_image(set, image, scratch)),
            None => image.copy_from_slice(set),
        }
    }

    /// Splits some faces of the highest rank, and says whether there were any. A failure changes
    /// nothing.
    fn advance(&self, state: &mut State<T>, control: &Control) -> Result<bool, Halt> {
        control.report("faces", state.done, state.done + state.waiting() as u64)?;
        let Some(level) = state.levels.iter_mut().rfind(|level| !level.faces.is_empty()) else {
            return Ok(false);
        };
        let first = level.faces.len().saturating_sub(BATCH);
        let faces = &level.faces[first..];
        let chunk = (faces.len() / 16).clamp(1, CHUNK);
        let pieces = control.map_chunks(faces.len(), chunk, |range| {
            control.instructions.run_on::<T, _>(
                #[inline(always)]
                || self.split(&faces[range], control),
            )
        })?;
        state.done += faces.len() as u64;
        level.faces.truncate(first);
        level.places = FxHashMap::default();
        let mut simplices = Rational::ZERO;
        for pieces in pieces {
            let mut words = &pieces.words[..];
            for (rank, parent, weight) in pieces.faces {
                let (image, rest) = words.split_at(self.whole.set().len());
                let set;
                (set, words) = rest.split_at(parent.set().len());
                state.levels[rank].add(image, parent, set, weight);
            }
            simplices = simplices.plus(&pieces.simplices);
        }
        state.total = state.total.plus(&simplices);
        Ok(true)
    }

    #[inline(always)]
    fn split(&self, faces: &[Waiting<T>], control: &Control) -> Result<Pieces<T>, Halt> {
        let mut pieces = Pieces { faces: Vec::new(), words: Vec::new(), simplices: Rational::ZERO };
        let (mut room, mut scratch, mut tab) = (Room::default(), Scratch::default(), control.tab());
        let slowness = if T::BITS < 64 { 1.0 } else { 30.0 };
        let mut in_whole = self.whole.set().to_vec();
        for Waiting { parent, set, weight } in faces {
            let (face, apex) = if set[..] == *parent.set() {
                (parent.clone(), parent.apex(self.is_elsewhere.then(|| parent.apex(None))))
            } else {
                let face = parent.face(set, &mut room)?;
                let apex = face.apex(None);
                (Arc::new(face), apex)
            };
            let (count, rank) = (size(set), face.rank());
            let image_work =
                if self.action.is_some() { 300 + count * self.degrees.len() / 8 } else { 0 };
            let pyramid_work = 200
                + (count - rank) * rank * rank.min(count - rank) / 4
                + image_work
                + face.size() / 4;
            tab.spend((1500 + 4 * parent.size() + 20 * face.size() + 4 * count * rank) as f64)?;
            let mut simplices = Rational::ZERO;
            face.split(
                apex,
                &mut room,
                #[inline(always)]
                |Pyramid { apexes, core, index }| {
                    tab.spend(slowness * pyramid_work as f64)?;
                    let degrees =
                        members(apexes).map(|g| &self.degrees[face.generators[g] as usize]);
                    let share = match self.has_unit_degrees {
                        true => index.into(),
                        false => Rational::new(index, degrees.cloned().product()),
                    };
                    if size(core) == 0 {
                        simplices = simplices.plus(&share);
                        return Ok(());
                    }
                    in_whole.fill(0);
                    for generator in members(core).map(|place| face.generators[place] as usize) {
                        in_whole[generator / 64] |= 1 << (generator % 64);
                    }
                    let start = pieces.words.len();
                    pieces.words.resize(start + in_whole.len(), 0);
                    self.write_image(&in_whole, &mut scratch, &mut pieces.words[start..]);
                    pieces.words.extend_from_slice(core);
                    pieces.faces.push((rank - size(apexes), face.clone(), share.times(weight)));
                    if pieces.faces.len().is_multiple_of(64) { control.check() } else { Ok(()) }
                },
            )?;
            pieces.simplices = pieces.simplices.plus(&simplices.times(weight));
        }
        Ok(pieces)
    }
}
