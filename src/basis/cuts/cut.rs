//! One cut: from the Hilbert basis of a cone to those of its halves on either side of a hyperplane.
//!
//! The elements are taken in order of norm. Each is added to the earlier ones across the hyperplane,
//! and all that could reduce such a sum is known by then.

use std::collections::BTreeMap;

use super::known::{Cap, Known, Leader};
use super::packing::Packing;
use super::sweep::{self, Sums};
use crate::basis::orbits::{Orbits, few_generators};
use crate::basis::reducers::norm;
use crate::control::{Pause, Slot};
use crate::exact::{Halt, Int, Integer, Matrix, Table, require_bits, widen};
use crate::group::Permutation;
use crate::store::{Input, Stored, digest, input_fields, stored_fields};
use crate::{Control, Error};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::basis) enum Variant {
    /// Each cut uses its symmetries.
    Symmetric,
    Plain,
    /// For a second route: as `Plain`, with half of the coordinates counted twice in the norm.
    Weighted,
}

impl Input for Variant {
    fn identify(&self, bytes: &mut Vec<u8>) {
        (*self as u32).put(bytes);
    }
}

/// Elements are numbered in 32 bits.
const MAX_ELEMENTS: usize = 1 << 31;

pub(super) struct Cut<'a> {
    /// The first columns are >= 0 already. The next is cut.
    pub imposed: usize,
    /// Whether only the elements on the hyperplane are kept, or the positive ones too.
    pub is_equation: bool,
    pub packing: Packing,
    /// They keep the lattice, the set of imposed columns, and the column that is cut.
    pub symmetries: &'a [Permutation],
    pub variant: Variant,
}
input_fields!(for Cut<'_> { imposed, is_equation, packing, symmetries, variant });

/// A cut, and the Hilbert basis that it is applied to.
struct Halves<'a> {
    cut: &'a Cut<'a>,
    elements: &'a Table,
}
input_fields!(for Halves<'_> { cut, elements });

/// A cut that is under way. Taking its elements in order rebuilds the indices as they were.
struct Stage {
    /// One of each orbit, or more.
    elements: Table,
    caps: Vec<Cap>,
    /// The elements up to this norm have met their partners.
    swept: Integer,
}
stored_fields!(Stage { elements, caps, swept });

impl Stage {
    fn of<T: Int>(
        known: &Known<'_, T>,
        caps: &[Cap],
        waiting: &BTreeMap<T, Sums<T>>,
        swept: &T,
    ) -> Vec<u8> {
        let leaders = (0..known.leaders.len()).filter(|&row| known.leaders[row] as usize == row);
        let (mut rows, mut caps) =
            (known.rows.select_rows(&Vec::from_iter(leaders)), caps.to_vec());
        for sums in waiting.values() {
            rows.append(&sums.rows);
            caps.extend(&sums.caps);
        }
        Self { elements: rows.into(), caps, swept: swept.widen() }.to_bytes()
    }
}

impl Cut<'_> {
    pub fn apply(
        &self,
        elements: &Table,
        pause: &mut Pause<'_>,
        control: &Control,
    ) -> Result<Table, Error> {
        let slot = control.slot(|| Halves { cut: self, elements }.key("cut")).or_version_1(
            || {
                digest!(
                    &"cut".to_owned(),
                    elements,
                    &self.imposed,
                    &self.packing,
                    &self.symmetries.to_vec()
                )
            },
            // That key has all that a stage depends on.
            || Ok(true),
        )?;
        let halves = widen!(T in i16, i64 => self.begin::<T>(elements, &slot).and_then(|start| {
            self.complete(start, &slot, pause, control)
        }))?;
        slot.clear();
        Ok(halves)
    }

    /// The first elements, and the norm up to which they need no sweep.
    fn begin<T: Int>(&self, elements: &Table, slot: &Slot<'_>) -> Result<(Sums<T>, T), Halt> {
        if let Some(Stage { elements, caps, swept }) = slot.recall()? {
            return Ok((Sums { rows: elements.convert()?, caps }, T::narrow(&swept)?));
        }
        let mut rows = elements.convert::<T>()?;
        rows.retain(|row| self.packing.room(row).all(|room| room >= 0));
        Ok((Sums { caps: vec![Cap::NONE; rows.height()], rows }, T::default()))
    }

    fn complete<T: Int>(
        &self,
        (first, mut swept): (Sums<T>, T),
        slot: &Slot<'_>,
        pause: &mut Pause<'_>,
        control: &Control,
    ) -> Result<Table, Halt> {
        // The norm of a sum, and twice a norm, must fit.
        let bits = T::BITS.saturating_sub(2 + (self.imposed + self.doubled()).ilog2());
        require_bits(first.rows.entries(), bits)?;
        let mut known = Known::new(first.rows.width(), self.imposed, &self.packing);
        let (mut waiting, mut known_caps) = (BTreeMap::new(), Vec::new());
        self.file(&first, &mut waiting);
        let generators = few_generators(self.symmetries, first.rows.height(), control)?;
        drop(first);
        while let Some((norm, Sums { rows, caps })) = waiting.pop_first() {
            let mut orbits = Orbits::new(&generators, &known.rows, rows.height());
            let (mut leaders, before) = (Vec::new(), known.rows.height());
            for (row, cap) in rows.rows().zip(caps) {
                if orbits.push(row, &mut known.rows, control)? {
                    leaders.extend(known.close_orbit(&norm, cap));
                    known_caps.push(cap);
                }
            }
            if known.rows.height() > MAX_ELEMENTS {
                return Err(Error::limit(format!("a cut has over {MAX_ELEMENTS} elements")).into());
            }
            known.settle();
            let indexed = ((known.rows.height() - before) * known.rows.width()) as f64;
            control.spend(1300.0 + indexed * (9.0 + 1.6 * generators.len() as f64))?;
            if norm <= swept {
                continue;
            }
            pause()?;
            let outcome = self.sweep(&known, &leaders, bits, control);
            if let Ok(found) = &outcome {
                found.iter().for_each(|sums| self.file(sums, &mut waiting));
                swept = norm;
            }
            slot.after(outcome, || Stage::of(&known, &known_caps, &waiting, &swept))?;
        }
        let mut kept = known.rows;
        let is_kept = |value: &T| value.is_zero() || value.is_positive() && !self.is_equation;
        kept.retain(|row| is_kept(&row[self.imposed]));
        Ok(kept.into())
    }

    fn sweep<T: Int>(
        &self,
        known: &Known<'_, T>,
        leaders: &[Leader],
        bits: u32,
        control: &Control,
    ) -> Result<Vec<Sums<T>>, Halt> {
        control.check()?;
        let chunk = (leaders.len() / 16).clamp(1 + 8 / (1 + known.blocks()), 32);
        let sums = |range: std::ops::Range<usize>, control: &Control| {
            control.instructions.run_on::<T, _>(
                #[inline(always)]
                || sweep::sums(known, &leaders[range], bits, control),
            )
        };
        control.tentatively(|control| {
            control.map_chunks(leaders.len(), chunk, |range| sums(range, control))
        })
    }

    /// How many of the first columns count twice in the norm.
    fn doubled(&self) -> usize {
        if self.variant == Variant::Weighted { self.imposed / 2 } else { 0 }
    }

    fn file<T: Int>(&self, sums: &Sums<T>, waiting: &mut BTreeMap<T, Sums<T>>) {
        for (row, &cap) in sums.rows.rows().zip(&sums.caps) {
            let norm = norm(&row[..self.imposed]).plus(&norm(&row[..self.doubled()]));
            let empty = || Sums { rows: Matrix::new(row.len()), caps: Vec::new() };
            let same_norm = waiting.entry(norm).or_insert_with(empty);
            same_norm.rows.push(row);
            same_norm.caps.push(cap);
        }
    }
}
