//! The weighted faces of a descent, by their rank, and the step that splits the highest.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::face::{Face, Pyramid, Room};
use crate::Control;
use crate::exact::bit_set::{members, set_of, size};
use crate::exact::{Halt, Int, Integer, Rational};
use crate::group::{Scratch, SetAction};
use crate::store::stored_fields;
use crate::volume::vertices::FacetOrbits;

/// Faces between two states that can be saved, and the most in one task.
const BATCH: usize = 4096;
const CHUNK: usize = 32;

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
pub(super) struct State<T> {
    levels: Vec<Level<T>>,
    pub total: Rational,
    pub done: u64,
}

/// The same with each face as its rank and generators.
pub(super) struct Saved {
    pub faces: Vec<((usize, Vec<u32>), Rational)>,
    pub total: Rational,
    pub done: u64,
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
pub(super) struct Shared<'a, T> {
    pub degrees: &'a [Integer],
    pub has_unit_degrees: bool,
    pub whole: Arc<Face<T>>,
    pub action: Option<SetAction<'a>>,
    pub is_elsewhere: bool,
}

impl<T: Int> State<T> {
    pub fn waiting(&self) -> usize {
        self.levels.iter().map(|level| level.faces.len()).sum()
    }

    pub fn saved(&self) -> Saved {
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
    pub fn restored(&self, Saved { faces, total, done }: Saved) -> State<T> {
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
    pub fn around_the_centre(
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
    pub fn advance(&self, state: &mut State<T>, control: &Control) -> Result<bool, Halt> {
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
