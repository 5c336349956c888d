//! The adjacent pairs of rays on opposite sides of a cut, from the sets of forms that are 0 on them.
//!
//! Adjacent rays in dimension d share at least d - 2 such forms. That is enough if one of the two is
//! simple: it has only d - 1. Otherwise no third ray, a witness, may have all that they share
//! (Fukuda and Prodon).

use super::index::Index;
use super::ridges::Ridges;
use super::vicinity::{Incidence, Vicinity};
use crate::control::Threshold;
use crate::exact::bit_set::{common, is_subset, members, size};
use crate::exact::look::tally;
use crate::simd::Bits;
use crate::{Control, Error};

/// From this many pairs of rays, sets are compared 512 at a time.
const INDEXED: Threshold<usize> = Threshold::new("an index of sets", 1000, 6);
/// From this many simple rays across, simple pairs are found by their ridges.
const HASHED: Threshold<usize> = Threshold::new("pairs by ridges", 3000, 3);
/// The best of so many witnesses is remembered.
const CHOICES: usize = 6;
/// Rays that go through the index together.
const TEAM: usize = 32;
/// The nanoseconds of work in one task.
const TASK: f64 = 5e4;

/// Each pair, and the nanoseconds that finding them is reckoned to take.
pub(super) fn across(
    incidence: &Incidence<'_>,
    signs: &[i8],
    control: &Control,
) -> Result<(Vec<[u32; 2]>, f64), Error> {
    let vicinity = control.instructions.run(
        #[inline(always)]
        || Vicinity::new(incidence, signs),
    );
    let (words, own) = (vicinity.sets.width(), vicinity.own.len());
    let mut work = 300.0 + ((signs.len() + 2 * vicinity.rays.len()) * (1 + words)) as f64;
    let mut pairs = Vec::new();
    let is_hashed = HASHED.is_reached_by(vicinity.ends[0]) && vicinity.shared > 0;
    if is_hashed {
        pairs = Ridges::new(&vicinity).pairs(control)?;
        work += (3 * (vicinity.ends[0] + 2 * vicinity.simple) * incidence.dimension) as f64;
    }
    control.spend(work)?;
    let unpaired = if is_hashed { vicinity.ends[0] } else { 0 }..vicinity.ends[1];
    let first = if unpaired.is_empty() { vicinity.simple } else { 0 };
    let is_indexed = INDEXED.is_reached_by((own - first) * vicinity.rays.len()) && own - first > 1;
    let index = is_indexed.then(|| Index::new(&vicinity.sets, control));
    let each = match index {
        Some(_) => 100.0 + (vicinity.rays.len() * incidence.dimension) as f64 / 400.0,
        None => (20 + vicinity.rays.len() * words) as f64,
    };
    let parts =
        control.map_chunks(own - first, TEAM * (TASK / each / 32.0).ceil() as usize, |range| {
            let mut meeting = Meeting::new(&vicinity, control);
            for start in range.clone().step_by(TEAM) {
                let team = first + start..first + range.end.min(start + TEAM);
                control.instructions.run(
                    #[inline(always)]
                    || meeting.meet(team, unpaired.start, index.as_ref()),
                )?;
            }
            Ok::<_, Error>((meeting.pairs, meeting.spent))
        })?;
    for (found, spent) in parts {
        pairs.extend(found);
        work += spent;
    }
    Ok((pairs, work))
}

/// One thread's search for partners.
struct Meeting<'a> {
    vicinity: &'a Vicinity,
    /// For each ray of a team, its forms and the places of the rays near it.
    tight: Vec<Vec<u32>>,
    near: Vec<Vec<u32>>,
    /// The witnesses that have served the present ray, the more useful ones first.
    witnesses: Vec<u32>,
    /// What the present pair shares, as bits and as a list.
    shared: Vec<u64>,
    forms: Vec<u32>,
    pairs: Vec<[u32; 2]>,
    /// The work that the control has not heard of yet, and the rest.
    owed: usize,
    spent: f64,
    control: &'a Control,
}

impl<'a> Meeting<'a> {
    fn new(vicinity: &'a Vicinity, control: &'a Control) -> Self {
        let (tight, near, witnesses, forms, pairs, owed, spent) = Default::default();
        let shared = vec![0; vicinity.sets.width()];
        Self { vicinity, tight, near, witnesses, shared, forms, pairs, owed, spent, control }
    }

    /// Simple rays look only at the rays across from the place `unpaired` on.
    #[inline(always)]
    fn meet(
        &mut self,
        team: std::ops::Range<usize>,
        unpaired: usize,
        index: Option<&Index>,
    ) -> Result<(), Error> {
        let Vicinity { ends, simple, sets, own_sets, shared, .. } = self.vicinity;
        let start = |u: usize| if u < *simple { unpaired } else { 0 };
        self.near.resize(if index.is_some() { team.len() } else { 1 }, Vec::new());
        let Some(index) = index else {
            for u in team {
                self.near[0].clear();
                self.owed += 20 + (ends[1] - start(u)) * sets.width();
                for v in start(u)..ends[1] {
                    if common(&sets[v], &own_sets[u]) >= *shared {
                        self.near[0].push(v as u32);
                    }
                }
                self.choose(u, 0, None)?;
            }
            return self.pay();
        };
        self.tight.resize(team.len(), Vec::new());
        for (member, u) in team.clone().enumerate() {
            self.near[member].clear();
            self.tight[member].clear();
            members(&own_sets[u]).for_each(|form| self.tight[member].push(form as u32));
        }
        for block in 0..ends[1].div_ceil(Bits::LENGTH) {
            let first = block * Bits::LENGTH;
            for (member, u) in team.clone().enumerate() {
                let tight = &self.tight[member];
                if start(u) >= first + Bits::LENGTH {
                    continue;
                }
                self.owed += 4 + tight.len();
                let near = index.near(block, tight, tight.len() - shared);
                if !near.is_empty() {
                    for v in near.positions().map(|position| first + position) {
                        if (start(u)..ends[1]).contains(&v) {
                            self.near[member].push(v as u32);
                        }
                    }
                }
            }
        }
        for (member, u) in team.enumerate() {
            self.owed += 100;
            self.choose(u, member, Some(index))?;
        }
        self.pay()
    }

    fn pay(&mut self) -> Result<(), Error> {
        let work = std::mem::take(&mut self.owed);
        tally(work / 8);
        self.spent += work as f64;
        self.control.spend(work as f64).and_then(|()| self.control.check())
    }

    /// Pairs a ray with those near it that are adjacent.
    #[inline(always)]
    fn choose(&mut self, u: usize, member: usize, index: Option<&Index>) -> Result<(), Error> {
        let Vicinity { rays, ends, own, sets, own_sets, shared, .. } = self.vicinity;
        let set = &own_sets[u];
        let forms = size(set);
        self.witnesses.clear();
        for step in 0..self.near[member].len() {
            let v = self.near[member][step] as usize;
            let count = common(&sets[v], set);
            self.owed += 10;
            if count < *shared {
                continue;
            }
            // Some witness would be adjacent to u, and share more with it, but not all of its forms.
            if v >= ends[0] && count + 1 < forms {
                for k in 0..set.len() {
                    self.shared[k] = set[k] & sets[v][k];
                }
                if self.has_known_witness(v) {
                    continue;
                }
                if self.owed > 1 << 20 {
                    self.pay()?;
                }
                if let Some(witness) = self.find_witness(u, v, index) {
                    self.witnesses.push(witness as u32);
                    continue;
                }
            }
            self.pairs.push([own[u], rays[v]]);
        }
        Ok(())
    }

    #[inline(always)]
    fn has_known_witness(&mut self, v: usize) -> bool {
        for place in 0..self.witnesses.len() {
            let witness = self.witnesses[place] as usize;
            if is_subset(&self.shared, &self.vicinity.sets[witness]) && witness != v {
                self.witnesses.swap(place, place / 2);
                self.owed += place;
                return true;
            }
        }
        self.owed += self.witnesses.len();
        false
    }

    /// A witness that shares many forms with u, and so may serve again.
    #[inline(always)]
    fn find_witness(&mut self, u: usize, v: usize, index: Option<&Index>) -> Option<usize> {
        let Vicinity { rays, ends, own, sets, own_sets, .. } = self.vicinity;
        let is_third = |w: usize| w != v && rays[w] != own[u];
        let Some(index) = index else {
            self.owed += (sets.height() - ends[0]) / 2;
            for (w, set) in sets.entries().chunks_exact(sets.width()).enumerate().skip(ends[0]) {
                if is_subset(&self.shared, set) && is_third(w) {
                    return Some(w);
                }
            }
            return None;
        };
        let forms = size(&self.shared);
        self.forms.resize(forms, 0);
        self.forms
            .iter_mut()
            .zip(members(&self.shared))
            .for_each(|(place, form)| *place = form as u32);
        self.owed += 10 + forms;
        for block in (ends[0] / Bits::LENGTH..sets.height().div_ceil(Bits::LENGTH)).rev() {
            self.owed += 3 + forms / 3;
            let (holders, mut best, mut seen) = (index.holding(block, &self.forms), None, 0);
            if holders.is_empty() {
                continue;
            }
            for w in holders.positions().map(|position| block * Bits::LENGTH + position) {
                if w >= sets.height() || seen == CHOICES {
                    break;
                }
                if is_third(w) {
                    (best, seen) = (best.max(Some((common(&sets[w], &own_sets[u]), w))), seen + 1);
                }
            }
            if let Some((_, witness)) = best {
                return Some(witness);
            }
        }
        None
    }
}
