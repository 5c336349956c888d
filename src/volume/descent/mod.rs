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

use super::Vertices;
use crate::cone::symmetry::Lattice;
use crate::control::{Shard, Slot};
use crate::exact::bit_set::{members, set_of, size};
use crate::exact::{Halt, Int, Integer, Matrix, Rational, widen};
use crate::group::{SetImages, SetRoom};
use crate::store::{Input, Stored, input_fields, stored_fields};
use crate::{Control, Error};
use face::{Face, Pyramid, Room};

/// Faces between two states that can be saved, and the most in one task.
const BATCH: usize = 4096;
const CHUNK: usize = 32;
/// All shards descend together until there are so many faces for each.
const FACES_PER_SHARD: usize = 16;
/// With more generators, the tables of a group take too much time and room.
const MOST_PERMUTED: usize = 3000;
/// Refinements for each generator, after which a subgroup will do.
const EFFORT: u64 = 50;

/// One shard's share of a descent.
pub(super) struct Descent<'a> {
    pub vertices: &'a Vertices,
    /// The generators on each facet, as bits.
    pub facets: &'a Matrix<u64>,
    pub uses_symmetries: bool,
    pub shard: Shard,
}
input_fields!(for Descent<'_> { vertices, facets, uses_symmetries, shard });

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
    work: f64,
}

/// What all steps of a descent share.
struct Shared<'a, T> {
    degrees: &'a [Integer],
    has_unit_degrees: bool,
    whole: Arc<Face<T>>,
    images: Option<SetImages>,
    control: &'a Control,
}

impl Descent<'_> {
    /// d! times the volume.
    pub fn run(&self, control: &Control) -> Result<Rational, Error> {
        let slot = control.slot(|| self.key("descent"));
        control.on_pool(|| widen!(T in i64 => self.run_in::<T>(&slot, control)))
    }

    fn run_in<T: Int>(&self, slot: &Slot<'_>, control: &Control) -> Result<Rational, Halt> {
        let Vertices { generators, degrees } = self.vertices;
        let (whole, index) = Face::<T>::whole(generators, self.facets)?;
        let images = self.images(&whole, control)?;
        let has_unit_degrees = degrees.iter().all(Integer::is_one);
        let shared = Shared { degrees, has_unit_degrees, whole: whole.into(), images, control };
        let mut state = match slot.recall()? {
            Some(saved) => shared.restored(saved),
            None => control.tentatively(|control| self.start(&shared, index, control))?,
        };
        loop {
            let is_more = shared.advance(&mut state, control);
            if !slot.after(is_more, || state.saved().to_bytes())? {
                control.tell(format_args!("{} faces were split", state.done));
                slot.keep(|| state.saved().to_bytes())?;
                return Ok(state.total);
            }
        }
    }

    fn images<T: Int>(
        &self,
        whole: &Face<T>,
        control: &Control,
    ) -> Result<Option<SetImages>, Error> {
        let degrees = &self.vertices.degrees;
        if !self.uses_symmetries
            || degrees.len() > MOST_PERMUTED
            || degrees.len() < whole.rank() + 3
        {
            return Ok(None);
        }
        control.spend((degrees.len().pow(2) * (100 + whole.rank())) as f64)?;
        let kinds = Vec::from_iter(crate::group::ranks(degrees).into_iter().map(u64::from));
        let group = control.phase("symmetries", || {
            let forms = Lattice::new(whole.coordinates().transposed(), control)?;
            forms.symmetries(&kinds, EFFORT * kinds.len() as u64, control)
        })?;
        control.tell(format_args!("the generators have {} symmetries", group.order()));
        (!group.generators().is_empty()).then(|| SetImages::new(&group, control)).transpose()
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
            (Vec::from_iter((0..=self.whole.rank()).map(level)), SetRoom::default());
        for ((rank, generators), weight) in faces {
            let set = set_of(self.degrees.len(), generators.iter().map(|&g| g as usize));
            let mut image = vec![0; set.len()];
            self.write_image(&generators, &mut room, &mut image);
            levels[rank].add(&image, self.whole.clone(), &set, weight);
        }
        State { levels, total, done }
    }

    /// The image must be 0 so far.
    #[inline(always)]
    fn write_image(&self, generators: &[u32], room: &mut SetRoom, image: &mut [u64]) {
        match &self.images {
            Some(images) => images.write(generators, room, image),
            None => generators.iter().for_each(|&g| image[g as usize / 64] |= 1 << (g % 64)),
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
                || self.split(&faces[range]),
            )
        })?;
        control.spend(pieces.iter().map(|pieces| pieces.work as u64).sum::<u64>() as f64)?;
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
    fn split(&self, faces: &[Waiting<T>]) -> Result<Pieces<T>, Halt> {
        let mut pieces =
            Pieces { faces: Vec::new(), words: Vec::new(), simplices: Rational::ZERO, work: 0.0 };
        let (mut room, mut set_room, mut generators) =
            (Room::default(), SetRoom::default(), Vec::new());
        for Waiting { parent, set, weight } in faces {
            self.control.check()?;
            let face = match set[..] == *parent.set() {
                true => parent.clone(),
                false => Arc::new(parent.face(set, &mut room)?),
            };
            let (mut simplices, mut count) = (Rational::ZERO, 0);
            face.split(
                &mut room,
                #[inline(always)]
                |Pyramid { apexes, core, index }| {
                    count += 1;
                    let degrees =
                        members(apexes).map(|g| &self.degrees[face.generators[g] as usize]);
                    let share = match self.has_unit_degrees {
                        true => index.into(),
                        false => Rational::new(index, degrees.cloned().product()),
                    };
                    if size(core) == 0 {
                        simplices = simplices.plus(&share);
                        return;
                    }
                    generators.clear();
                    generators.extend(members(core).map(|place| face.generators[place]));
                    let start = pieces.words.len();
                    pieces.words.resize(start + self.whole.set().len(), 0);
                    self.write_image(&generators, &mut set_room, &mut pieces.words[start..]);
                    pieces.words.extend_from_slice(core);
                    pieces.faces.push((
                        face.rank() - size(apexes),
                        face.clone(),
                        share.times(weight),
                    ));
                },
            )?;
            pieces.simplices = pieces.simplices.plus(&simplices.times(weight));
            let per_pyramid = 400 + size(set) * face.rank() + face.size() / 4;
            pieces.work += (1000 + 10 * parent.size() + count * per_pyramid) as f64;
        }
        Ok(pieces)
    }
}
