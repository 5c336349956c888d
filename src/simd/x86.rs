//! AVX2 and AVX-512. A value of either type is made only by `detect`, so holding one proves that
//! the processor has the instructions. That is the reason for every `unsafe` block here.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Lanes, MAX_LANES};

#[inline(always)]
pub(super) fn barrier() {
    // SAFETY: it has no instruction.
    unsafe { std::arch::asm!("", options(nomem, nostack, preserves_flags)) }
}

macro_rules! instruction_set {
    (
        $name:ident, $vector:ty, $count:literal, [$($feature:tt),+],
        $load:ident, $splat:ident,
        $add:ident, $sub:ident, $mul:ident, $shift:ident, $sub32:ident, $min32:ident
    ) => {
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct $name(());

        impl $name {
            pub fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&+).then_some(Self(()))
            }
        }

        impl Lanes for $name {
            const COUNT: usize = $count;
            type Vector = $vector;

            #[inline(always)]
            fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
                // As a method of the closure, each kernel is compiled beside its own module.
                trait Kernel<R> {
                    /// # Safety
                    /// The processor must have the features.
                    unsafe fn enabled(self) -> R;
                }
                impl<R, F: FnOnce() -> R> Kernel<R> for F {
                    $(#[target_feature(enable = $feature)])+
                    unsafe fn enabled(self) -> R {
                        self()
                    }
                }
                // SAFETY: `self` proves the features.
                unsafe { kernel.enabled() }
            }
            #[inline(always)]
            fn load(self, words: [u64; MAX_LANES]) -> $vector {
                // With a transmute, Rust 1.95 can leave the vector in the words' unaligned place.
                // SAFETY: `self` proves the features, and the words are as long as any vector.
                unsafe { $load(words.as_ptr().cast()) }
            }
            #[inline(always)]
            fn store(self, a: $vector) -> [u64; MAX_LANES] {
                // SAFETY: the sizes are equal, and any bits are words.
                let words = unsafe { transmute::<$vector, [u64; $count]>(a) };
                std::array::from_fn(|lane| words.get(lane).copied().unwrap_or(0))
            }
            #[inline(always)]
            fn splat(self, word: u64) -> $vector {
                // SAFETY: `self` proves the features.
                unsafe { $splat(word as i64) }
            }
            #[inline(always)]
            fn add(self, a: $vector, b: $vector) -> $vector {
                // SAFETY: `self` proves the features.
                unsafe { $add(a, b) }
            }
            #[inline(always)]
            fn sub(self, a: $vector, b: $vector) -> $vector {
                // SAFETY: `self` proves the features.
                unsafe { $sub(a, b) }
            }
            #[inline(always)]
            fn mul_low(self, a: $vector, b: $vector) -> $vector {
                // SAFETY: `self` proves the features.
                unsafe { $mul(a, b) }
            }
            #[inline(always)]
            fn high(self, a: $vector) -> $vector {
                // SAFETY: `self` proves the features.
                unsafe { $shift::<32>(a) }
            }
            #[inline(always)]
            fn sub_if_possible(self, a: $vector, b: $vector) -> $vector {
                // A difference that borrows comes out above a.
                // SAFETY: `self` proves the features.
                unsafe { $min32(a, $sub32(a, b)) }
            }
        }
    };
}

instruction_set!(
    Avx2,
    __m256i,
    4,
    ["avx2", "bmi1", "bmi2", "lzcnt", "popcnt"],
    _mm256_loadu_si256,
    _mm256_set1_epi64x,
    _mm256_add_epi64,
    _mm256_sub_epi64,
    _mm256_mul_epu32,
    _mm256_srli_epi64,
    _mm256_sub_epi32,
    _mm256_min_epu32
);

instruction_set!(
    Avx512,
    __m512i,
    8,
    ["avx512f", "avx512bw", "avx512dq", "avx512vl", "bmi1", "bmi2", "lzcnt", "popcnt"],
    _mm512_loadu_si512,
    _mm512_set1_epi64,
    _mm512_add_epi64,
    _mm512_sub_epi64,
    _mm512_mul_epu32,
    _mm512_srli_epi64,
    _mm512_sub_epi32,
    _mm512_min_epu32
);
