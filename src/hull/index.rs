//! Sets of forms, written by form, so that one instruction compares 512 of them.

use crate::Control;
use crate::exact::Matrix;
use crate::simd::Bits;

/// For each block of 512 sets, and each form, the sets that lack it.
pub(super) struct Index {
    lacking: Vec<Bits>,
    forms: usize,
}

impl Index {
    pub fn new(sets: &Matrix<u64>, control: &Control) -> Self {
        let (forms, blocks) = (64 * sets.width(), sets.height().div_ceil(Bits::LENGTH));
        let mut lacking = vec![Bits::NONE; blocks * forms];
        control.instructions.run(
            #[inline(always)]
            || {
                for (place, square) in lacking.as_chunks_mut::<64>().0.iter_mut().enumerate() {
                    let (first, k) = (place / sets.width() * Bits::LENGTH, place % sets.width());
                    for i in 0..Bits::LENGTH.min(sets.height() - first) {
                        square[i % 64].insert_word(i / 64, sets[first + i][k]);
                    }
                    Bits::transpose(square);
                    square.iter_mut().for_each(|having| *having = !*having);
                }
            },
        );
        Self { lacking, forms }
    }

    /// The sets of a block that lack at most `spare` of the `tight` forms.
    #[inline(always)]
    pub fn near(&self, block: usize, tight: &[u32], spare: usize) -> Bits {
        let lacking = &self.lacking[block * self.forms..][..self.forms];
        match spare {
            0..2 => Self::count::<1>(lacking, tight, spare),
            2..4 => Self::count::<2>(lacking, tight, spare),
            4..8 => Self::count::<3>(lacking, tight, spare),
            8..16 => Self::count::<4>(lacking, tight, spare),
            16..128 => Self::count::<7>(lacking, tight, spare),
            _ => Bits::ALL,
        }
    }

    /// The sets of a block that have all the forms. The latest forms are the rarest.
    #[inline(always)]
    pub fn holding(&self, block: usize, forms: &[u32]) -> Bits {
        let (lacking, mut missed) = (&self.lacking[block * self.forms..][..self.forms], Bits::NONE);
        for some in forms.rchunks(12) {
            for &form in some {
                crate::simd::keep_turns_apart();
                missed = missed | lacking[form as usize];
            }
            if (!missed).whole().is_empty() {
                return Bits::NONE;
            }
        }
        (!missed).whole()
    }

    /// Each set has a binary counter of `PLANES` bits, set to overflow one past `spare`.
    #[inline(always)]
    fn count<const PLANES: usize>(lacking: &[Bits], tight: &[u32], spare: usize) -> Bits {
        let start = |plane| if spare >> plane & 1 == 0 { Bits::ALL } else { Bits::NONE };
        let (mut counters, mut overflowed) =
            (std::array::from_fn::<_, PLANES, _>(start), Bits::NONE);
        for &form in tight {
            crate::simd::keep_turns_apart();
            let mut carry = lacking[form as usize];
            for plane in &mut counters {
                (*plane, carry) = (*plane ^ carry, *plane & carry);
            }
            overflowed = overflowed | carry;
        }
        (!overflowed).whole()
    }
}
