//! One cut: from the Hilbert basis of a cone to those of its halves on either side of a hyperplane.
//!
//! The elements are taken in order of norm. Each is added to the earlier ones across the hyperplane,
//! and all that could reduce such a sum is known by then.

use std::collections::BTreeMap;

use super::known::{Cap, Known};
use super::orbits::Orbits;
use super::packing::Packing;
use super::sweep::{self, Sums};
use crate::exact::{Halt, Int, Matrix, Table, require_bits, widen};
use crate::group::Permutation;
use crate::{Control, Error};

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
    /// Asked now and then whether to go on.
    pub proceed: &'a (dyn Fn() -> Result<bool, Error> + Sync),
}

impl Cut<'_> {
    pub fn apply(&self, elements: &Table, control: &Control) -> Result<Option<Table>, Error> {
        widen!(T in i16, i64 => elements.convert::<T>().and_then(|rows| self.complete(rows, control)))
    }

    fn complete<T: Int>(
        &self,
        elements: Matrix<T>,
        control: &Control,
    ) -> Result<Option<Table>, Halt> {
        // The norm of a sum, and twice a norm, must fit.
        let bits = T::BITS.saturating_sub(2 + self.imposed.ilog2());
        require_bits(elements.entries(), bits)?;
        let mut known = Known::new(elements.width(), self.imposed, &self.packing);
        let mut waiting = BTreeMap::new();
        let mut first = Sums { caps: vec![Cap::NONE; elements.height()], rows: elements };
        first.rows.retain(|row| self.packing.room(row).all(|room| room >= 0));
        self.file(&first, &mut waiting);
        drop(first);
        while let Some((norm, Sums { rows, caps })) = waiting.pop_first() {
            if !(self.proceed)()? {
                return Ok(None);
            }
            let mut orbits = Orbits::new(self.symmetries, &known.rows, rows.height());
            let mut leaders = Vec::new();
            for (row, cap) in rows.rows().zip(caps) {
                if orbits.push(row, &mut known.rows) {
                    leaders.extend(known.close_orbit(&norm, cap));
                }
            }
            if known.rows.height() > MAX_ELEMENTS {
                return Err(Error::limit(format!("a cut has over {MAX_ELEMENTS} elements")).into());
            }
            known.settle();
            let chunk = (leaders.len() / 16).clamp(1 + 8 / (1 + known.blocks()), 32);
            let found = control.map_chunks(leaders.len(), chunk, |range| {
                control.instructions.run_on::<T, _>(
                    #[inline(always)]
                    || sweep::sums(&known, &leaders[range], bits),
                )
            })?;
            found.iter().for_each(|sums| self.file(sums, &mut waiting));
        }
        let mut kept = known.rows;
        let is_kept = |value: &T| value.is_zero() || value.is_positive() && !self.is_equation;
        kept.retain(|row| is_kept(&row[self.imposed]));
        Ok(Some(kept.into()))
    }

    fn file<T: Int>(&self, sums: &Sums<T>, waiting: &mut BTreeMap<T, Sums<T>>) {
        for (row, &cap) in sums.rows.rows().zip(&sums.caps) {
            let norm = row[..self.imposed].iter().fold(T::default(), |norm, x| norm.plus(x));
            let empty = || Sums { rows: Matrix::new(row.len()), caps: Vec::new() };
            let same_norm = waiting.entry(norm).or_insert_with(empty);
            same_norm.rows.push(row);
            same_norm.caps.push(cap);
        }
    }
}
