//! A face as its generators and facets, and its parting into pyramids.

use std::cmp::Reverse;
use std::sync::Arc;

use super::coordinates::{self, Coordinates};
use crate::Error;
use crate::exact::bit_set::{is_subset, members, set_of, size};
use crate::exact::{Halt, Int, Integer, Matrix};

/// Among more facets, it takes longer to find the apexes of a base than to split it once more.
const MOST_SEARCHED: usize = 2048;

pub(super) struct Face<T> {
    /// The generator that each bit of a set stands for. A face keeps these numbers for as long as
    /// new ones would save no word.
    pub generators: Arc<[u32]>,
    set: Vec<u64>,
    /// The set of each facet, one after another.
    facets: Vec<u64>,
    coordinates: Coordinates<T>,
}

/// One thread's working room.
#[derive(Default)]
pub(super) struct Room<T> {
    lattice: coordinates::Room<T>,
    /// The sizes and places of the sets in which a face meets the facets of a larger one.
    meetings: Vec<(Reverse<u32>, u32)>,
    sets: [Vec<u64>; 3],
}

/// A pyramid in a face. Its base may be a pyramid again, and so on down to the `core`.
pub(super) struct Pyramid<'a> {
    pub apexes: &'a [u64],
    pub core: &'a [u64],
    /// The index of its lattice in that of the face.
    pub index: Integer,
}

impl<T: Int> Face<T> {
    /// The whole cone, and the index of the lattice of its generators.
    pub fn whole(generators: &Matrix, facets: &Matrix<u64>) -> Result<(Self, Integer), Halt> {
        let (count, room) = (generators.height(), &mut coordinates::Room::default());
        let (set, given) = (set_of(count, 0..count), Coordinates::new(generators)?);
        let (coordinates, index) = (given.restricted(&set, room)?, given.index(&set, room)?);
        let (generators, facets) = ((0..count as u32).collect(), facets.entries().to_vec());
        Ok((Self { generators, set, facets, coordinates }, index))
    }

    pub fn rank(&self) -> usize {
        self.coordinates.rank()
    }

    pub fn set(&self) -> &[u64] {
        &self.set
    }

    /// The words that its facets take.
    pub fn size(&self) -> usize {
        self.facets.len()
    }

    /// The index of the lattice of some generators that span its space.
    pub fn index(&self, set: &[u64]) -> Result<Integer, Halt> {
        self.coordinates.index(set, &mut coordinates::Room::default())
    }

    /// A face of this one. Its facets are the largest sets in which it meets those of this.
    #[inline(always)]
    pub fn face(&self, set: &[u64], room: &mut Room<T>) -> Result<Self, Halt> {
        let coordinates = self.coordinates.restricted(set, &mut room.lattice)?;
        let (words, count, rank) = (set.len(), size(set), coordinates.rank());
        room.meetings.clear();
        for (place, facet) in self.facets.chunks_exact(words).enumerate() {
            let shared: u32 = facet.iter().zip(set).map(|(a, b)| (a & b).count_ones()).sum();
            if (rank - 1..count).contains(&(shared as usize)) {
                room.meetings.push((Reverse(shared), place as u32));
            }
        }
        room.meetings.sort_unstable();
        let mut facets = Vec::new();
        for &(_, place) in &room.meetings {
            let (known, facet) = (facets.len(), &self.facets[place as usize * words..][..words]);
            facets.extend(facet.iter().zip(set).map(|(a, b)| a & b));
            let (larger, meeting) = facets.split_at(known);
            if lies_in_one(meeting, larger) {
                facets.truncate(known);
            }
        }
        let face =
            Self { generators: self.generators.clone(), set: set.to_vec(), facets, coordinates };
        Ok(if count.div_ceil(64) < words { face.renumbered() } else { face })
    }

    fn renumbered(mut self) -> Self {
        let (places, mut numbers) =
            (Vec::from_iter(members(&self.set)), vec![0; self.generators.len()]);
        places.iter().zip(0..).for_each(|(&place, number)| numbers[place] = number);
        self.coordinates.renumber(|place| numbers[place as usize]);
        let words = places.len().div_ceil(64);
        let mut facets = vec![0; self.facets.len() / self.set.len() * words];
        for (new, old) in
            facets.chunks_exact_mut(words).zip(self.facets.chunks_exact(self.set.len()))
        {
            for number in members(old).map(|place| numbers[place] as usize) {
                new[number / 64] |= 1 << (number % 64);
            }
        }
        Self {
            generators: places.iter().map(|&place| self.generators[place]).collect(),
            set: set_of(places.len(), 0..places.len()),
            facets,
            coordinates: self.coordinates,
        }
    }

    /// The first of the generators that lie on most facets, but for one that is `barred`.
    #[inline(always)]
    pub fn apex(&self, barred: Option<usize>) -> usize {
        let mut best = (0, Reverse(usize::MAX));
        for (index, &word) in self.set.iter().enumerate() {
            let mut counts = [0_u64; 64];
            for facet in self.facets.chunks_exact(self.set.len()) {
                for (bit, count) in counts.iter_mut().enumerate() {
                    *count += facet[index] >> bit & 1;
                }
            }
            for bit in members(&[word]).filter(|bit| barred != Some(64 * index + bit)) {
                best = best.max((counts[bit], Reverse(64 * index + bit)));
            }
        }
        best.1.0
    }

    /// Parts the face into the pyramids from one generator over the facets that miss it.
    #[inline(always)]
    pub fn split(
        &self,
        apex: usize,
        room: &mut Room<T>,
        mut take: impl FnMut(Pyramid<'_>) -> Result<(), Error>,
    ) -> Result<(), Halt> {
        let words = self.set.len();
        let (word, bit) = (apex / 64, 1 << (apex % 64));
        room.sets.iter_mut().for_each(|set| set.resize(words, 0));
        let [whole, apexes, core] = &mut room.sets;
        let is_pyramid =
            self.facets.chunks_exact(words).filter(|facet| facet[word] & bit == 0).nth(1).is_none();
        for base in self.facets.chunks_exact(words).filter(|facet| facet[word] & bit == 0) {
            whole.copy_from_slice(base);
            whole[word] |= bit;
            let index = self.coordinates.index(whole, &mut room.lattice)?;
            if size(base) + 1 == self.rank() {
                apexes.copy_from_slice(base);
            } else if self.facets.len() > MOST_SEARCHED * words && !is_pyramid {
                apexes.fill(0);
            } else {
                write_apexes(base, &self.facets, apexes);
            }
            (0..words).for_each(|i| core[i] = base[i] & !apexes[i]);
            apexes[word] |= bit;
            take(Pyramid { apexes, core, index })?;
        }
        Ok(())
    }
}

#[inline(always)]
fn lies_in_one(set: &[u64], others: &[u64]) -> bool {
    let &[word] = set else {
        return others.chunks_exact(set.len()).any(|other| is_subset(set, other));
    };
    let has_it = |some: &[u64]| some.iter().fold(false, |any, other| any | (word & !other == 0));
    others.chunks(64).any(has_it)
}

/// A face is a pyramid with a generator as its apex if some facet holds all the others.
#[inline(always)]
fn write_apexes(set: &[u64], facets: &[u64], apexes: &mut [u64]) {
    if let &[word] = set {
        let alone = |rest: u64| if rest & rest.wrapping_sub(1) == 0 { rest } else { 0 };
        apexes[0] = facets.iter().fold(0, |all, facet| all | alone(word & !facet));
        return;
    }
    apexes.fill(0);
    for facet in facets.chunks_exact(set.len()) {
        let rest = set.iter().zip(facet).map(|(a, b)| a & !b);
        if rest.clone().map(u64::count_ones).sum::<u32>() == 1 {
            apexes.iter_mut().zip(rest).for_each(|(all, rest)| *all |= rest);
        }
    }
}
