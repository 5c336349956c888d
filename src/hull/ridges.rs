//! Pairs of simple rays, by a hash table of their ridges: their sets of forms, less one.

use super::vicinity::Vicinity;
use crate::exact::Random;
use crate::exact::bit_set::{common, members};
use crate::{Control, Error};

const EMPTY: u32 = u32::MAX;
/// Rays that one task looks after.
const CHUNK: usize = 2048;

pub(super) struct Ridges<'a> {
    vicinity: &'a Vicinity,
    /// The key of a set is the sum of those of its forms, modulo 2 in each bit (Zobrist).
    keys: Vec<u64>,
    /// A bit for each key of a ridge. It is small enough for the cache, and spares most searches.
    filter: Vec<u64>,
    /// Half of the key of a ridge, and the place of its ray.
    slots: Vec<[u32; 2]>,
}

impl<'a> Ridges<'a> {
    /// The ridges of the simple rays on the smaller side.
    pub fn new(vicinity: &'a Vicinity) -> Self {
        let mut random = Random::new(0);
        let keys = Vec::from_iter((0..64 * vicinity.sets.width()).map(|_| random.word()));
        let size = (2 * vicinity.simple * (vicinity.shared + 1)).next_power_of_two().max(64);
        let (mut filter, mut slots) = (vec![0; size / 8], vec![[0, EMPTY]; size]);
        for (set, place) in vicinity.own_sets.rows().zip(0..vicinity.simple as u32) {
            let whole = members(set).fold(0, |key, form| key ^ keys[form]);
            members(set).map(|form| whole ^ keys[form]).for_each(|key| {
                filter[(key as usize >> 6) & (size / 8 - 1)] |= 1 << (key % 64);
                let mut slot = key as usize & (size - 1);
                while slots[slot][1] != EMPTY {
                    slot = (slot + 1) & (size - 1);
                }
                slots[slot] = [(key >> 32) as u32, place];
            });
        }
        Self { vicinity, keys, filter, slots }
    }

    pub fn pairs(&self, control: &Control) -> Result<Vec<[u32; 2]>, Error> {
        let Vicinity { rays, ends, own, sets, shared, .. } = self.vicinity;
        let parts = control.map_chunks(ends[0], CHUNK, |range| {
            let (mut pairs, mut forms) = (Vec::new(), vec![0; shared + 1]);
            control.instructions.run(
                #[inline(always)]
                || {
                    for v in range {
                        let (mut count, mut whole) = (0, 0);
                        members(&sets[v]).for_each(|form| {
                            (forms[count], whole) = (form, whole ^ self.keys[form]);
                            count += 1;
                        });
                        // A form that no ray of the smaller side has is left out of the set already.
                        if count == *shared {
                            let partner = self.find(whole, &sets[v], None);
                            pairs.extend(partner.map(|u| [own[u], rays[v]]));
                            continue;
                        }
                        for &form in &forms {
                            if let Some(u) =
                                self.find(whole ^ self.keys[form], &sets[v], Some(form))
                            {
                                pairs.push([own[u], rays[v]]);
                            }
                        }
                    }
                },
            );
            Ok::<_, Error>(pairs)
        })?;
        Ok(parts.concat())
    }

    /// The place of the ray that has this set, less the `dropped` form, as a ridge.
    #[inline(always)]
    fn find(&self, key: u64, set: &[u64], dropped: Option<usize>) -> Option<usize> {
        if self.filter[(key as usize >> 6) & (self.filter.len() - 1)] >> (key % 64) & 1 == 0 {
            return None;
        }
        let mut slot = key as usize;
        loop {
            let [half, place] = self.slots[slot & (self.slots.len() - 1)];
            if place == EMPTY {
                return None;
            }
            if half == (key >> 32) as u32 {
                let own = &self.vicinity.own_sets[place as usize];
                if common(own, set) == self.vicinity.shared
                    && dropped.is_none_or(|form| own[form / 64] >> (form % 64) & 1 == 0)
                {
                    return Some(place as usize);
                }
            }
            slot = slot.wrapping_add(1);
        }
    }
}
