//! A quick image of a set of points that is nearly always the same for the sets of one orbit.
//!
//! The points get colours from how they lie to the set. Then the image is chosen down the stabiliser
//! chain, with the point of least colour at each level. Where several have it, one is singled out
//! and the colours are refined. No other is tried, so an orbit can have more than one image; but a
//! set and its image always lie in one orbit.

use super::{Group, mix};
use crate::exact::Matrix;
use crate::{Control, Error};

/// Colours are added this many at a time.
const LANES: usize = 16;

pub(crate) struct SetImages {
    degree: usize,
    /// A random number for the orbit of each pair. Rows are padded to whole groups of lanes.
    pairs: Matrix<u32>,
    levels: Vec<Level>,
}

struct Level {
    orbit: Vec<u16>,
    /// For each point of the orbit, an element that takes the level's point there.
    elements: Matrix<u16>,
}

/// One thread's working room.
#[derive(Default)]
pub(crate) struct SetRoom {
    colours: Vec<u32>,
    weights: Vec<u32>,
    /// The point that goes to each place of the image, so far and after the next level.
    points: [Vec<u16>; 2],
    is_member: Vec<bool>,
}

impl SetImages {
    pub fn new(group: &Group, control: &Control) -> Result<Self, Error> {
        // This fails above a number of points that 16 bits hold.
        let (orbitals, degree) = (group.orbitals(control)?, group.degree());
        let pairs = Matrix::from_fn(degree, degree.next_multiple_of(LANES), |u, v| {
            orbitals[u].get(v).map_or(0, |&orbital| mix(orbital, 1) as u32)
        });
        let level = |level| {
            let elements = group.chain.transversal(level);
            Level {
                orbit: level.orbit.iter().map(|&point| point as u16).collect(),
                elements: Matrix::from_fn(elements.len(), degree, |i, j| elements[i][j] as u16),
            }
        };
        Ok(Self { degree, pairs, levels: group.chain.levels.iter().map(level).collect() })
    }

    /// Gives each point the sum of the members' weights, each times the number of its pair.
    #[inline(always)]
    fn colour(&self, members: &[u32], room: &mut SetRoom) {
        let (width, pairs) = (self.pairs.width(), self.pairs.entries());
        for (group, colours) in room.colours.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let mut sums = [0_u32; LANES];
            for (&member, &weight) in members.iter().zip(&room.weights) {
                // Without this the compiler vectorises across the members, by gathers.
                std::hint::black_box(());
                let row = &pairs[member as usize * width + group * LANES..][..LANES];
                for lane in 0..LANES {
                    sums[lane] = sums[lane].wrapping_add(row[lane].wrapping_mul(weight));
                }
            }
            *colours = sums;
        }
    }

    /// Colours again, with weights from the members' colours and from how they lie to a point.
    #[inline(always)]
    fn refine(&self, members: &[u32], chosen: Option<usize>, room: &mut SetRoom) {
        for (weight, &member) in room.weights.iter_mut().zip(members) {
            let pair = chosen.map_or(0, |point| self.pairs[point][member as usize]);
            let spread = (room.colours[member as usize] ^ pair).wrapping_mul(0x9e37_79b1);
            *weight = (spread ^ spread >> 15) | 1;
        }
        self.colour(members, room);
    }

    /// Writes the image as bits.
    #[inline(always)]
    pub fn write(&self, members: &[u32], room: &mut SetRoom, image: &mut [u64]) {
        room.colours.resize(self.pairs.width(), 0);
        room.weights.clear();
        room.weights.resize(members.len(), 1);
        self.colour(members, room);
        self.refine(members, None, room);
        room.points[0].clear();
        room.points[0].extend(0..self.degree as u16);
        room.points[1].resize(self.degree, 0);
        for (depth, level) in self.levels.iter().enumerate() {
            let (mut least, mut runner_up) = (u64::MAX, u64::MAX);
            for (index, &place) in level.orbit.iter().enumerate() {
                let colour = room.colours[usize::from(room.points[0][usize::from(place)])];
                let key = u64::from(colour) << 32 | index as u64;
                (least, runner_up) = (least.min(key), runner_up.min(least.max(key)));
            }
            let (index, [points, next]) = (least as u32 as usize, &mut room.points);
            let chosen = usize::from(points[usize::from(level.orbit[index])]);
            for (point, &place) in next.iter_mut().zip(&level.elements[index]) {
                *point = points[usize::from(place)];
            }
            std::mem::swap(points, next);
            if least >> 32 == runner_up >> 32 && depth + 1 < self.levels.len() {
                self.refine(members, Some(chosen), room);
            }
        }
        room.is_member.clear();
        room.is_member.resize(self.degree, false);
        members.iter().for_each(|&member| room.is_member[member as usize] = true);
        for (word, points) in image.iter_mut().zip(room.points[0].chunks(64)) {
            let bit = |&point: &u16| u64::from(room.is_member[usize::from(point)]);
            *word = points.iter().rfold(0, |word, point| word << 1 | bit(point));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::exact::Random;
    use crate::exact::bit_set::set_of;
    use crate::group::Permutation;

    #[test]
    fn an_image_lies_in_the_orbit_of_its_set_and_orbits_have_few() {
        // The rows and the columns of a 3 x 4 table are permuted.
        let moved = |rows: [usize; 3], columns: [usize; 4]| {
            Permutation::new((0..12).map(|cell| 4 * rows[cell / 4] + columns[cell % 4]))
        };
        let generators = vec![moved([1, 2, 0], [1, 0, 2, 3]), moved([1, 0, 2], [1, 2, 3, 0])];
        let (control, mut random) = (Control::unlimited(), Random::new(0));
        let group = Group::generated(12, generators, None, &control).unwrap();
        let (images, mut room) = (SetImages::new(&group, &control).unwrap(), SetRoom::default());
        let (elements, mut found) = (group.elements(144).unwrap(), 0);
        for _ in 0..40 {
            let set = Vec::from_iter((0..12).filter(|_| random.below(2) == 0));
            let orbit = Vec::from_iter(elements.iter().map(|g| set.iter().map(|&point| g[point])));
            let image = |set| {
                let mut image = vec![0];
                images.write(
                    &Vec::from_iter(Iterator::map(set, |p| p as u32)),
                    &mut room,
                    &mut image,
                );
                image
            };
            let all = BTreeSet::from_iter(orbit.iter().cloned().map(image));
            assert!(all.is_subset(&orbit.into_iter().map(|set| set_of(12, set)).collect()));
            found += all.len();
        }
        assert!(found < 50, "40 orbits have {found} images");
    }
}
