//! Vector instructions, chosen at run time. All `unsafe` code of the crate is in this folder.
//!
//! Kernels are written once. Those on bits and small integers are plain loops that
//! [`Instructions::run`] compiles for each instruction set; those on residues use [`Lanes`].

mod bits;
mod field;
mod rows;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86;

use crate::exact::Int;
pub(crate) use bits::Bits;
pub(crate) use field::Field;
pub(crate) use rows::{LANES, combine, padded, zeros_of};

/// A set of vector instructions that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instructions {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

/// Evaluates `$body` with `$lanes` bound to the [`Lanes`] of an instruction set.
macro_rules! with_lanes {
    ($instructions:expr, $lanes:ident => $body:expr) => {
        match $instructions {
            $crate::simd::Instructions::Portable($lanes) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Instructions::Avx2($lanes) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Instructions::Avx512($lanes) => $body,
        }
    };
}
pub(crate) use with_lanes;

impl Instructions {
    /// From the narrowest to the widest.
    pub fn available() -> Vec<Self> {
        let found = [
            Some(Self::Portable(Portable)),
            #[cfg(target_arch = "x86_64")]
            x86::Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            x86::Avx512::detect().map(Self::Avx512),
        ];
        found.into_iter().flatten().collect()
    }

    pub fn best() -> Self {
        Self::available().pop().unwrap_or(Self::Portable(Portable))
    }

    /// The number of primes that one [`Field`] holds.
    pub fn lanes(self) -> usize {
        fn count<L: Lanes>(_: L) -> usize {
            L::COUNT
        }
        with_lanes!(self, lanes => count(lanes))
    }

    /// Runs `kernel` with these instructions enabled. That reaches only as far as inlining does, so
    /// the closure and the hot functions under it are marked `#[inline(always)]`.
    #[inline(always)]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        with_lanes!(self, lanes => lanes.run(kernel))
    }

    /// The same for a kernel on integers of type `T`. Above 64 bits vectors are of no use, and the
    /// kernel is compiled only once.
    #[inline(always)]
    pub fn run_on<T: Int, R>(self, kernel: impl FnOnce() -> R) -> R {
        if const { T::BITS > 64 } { kernel() } else { self.run(kernel) }
    }
}

/// Keeps the compiler from vectorising across the turns of a loop whose body is a vector already. It
/// would do that by gathers, which are several times as slow.
#[inline(always)]
pub(crate) fn keep_turns_apart() {
    #[cfg(target_arch = "x86_64")]
    x86::barrier();
}

/// The most lanes that any vector has.
pub(crate) const MAX_LANES: usize = 8;

/// Vectors of unsigned 64-bit lanes. Sums and differences are taken modulo 2^64.
pub(crate) trait Lanes: Copy + Send + Sync + 'static {
    const COUNT: usize;
    type Vector: Copy + Send + Sync;

    fn run<R>(self, kernel: impl FnOnce() -> R) -> R;
    /// Takes the first `COUNT` words.
    fn load(self, words: [u64; MAX_LANES]) -> Self::Vector;
    /// Fills the first `COUNT` words.
    fn store(self, a: Self::Vector) -> [u64; MAX_LANES];
    fn splat(self, word: u64) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The full product of the low 32 bits of each.
    fn mul_low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The high 32 bits.
    fn high(self, a: Self::Vector) -> Self::Vector;
    /// Takes b from a where it is not larger, in each 32-bit half by itself.
    fn sub_if_possible(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
}

/// The twin of the vector kernels in plain Rust, for every other processor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

#[inline(always)]
fn lanewise(a: [u64; 4], b: [u64; 4], operation: impl Fn(u64, u64) -> u64) -> [u64; 4] {
    std::array::from_fn(|lane| operation(a[lane], b[lane]))
}

const LOW_HALF: u64 = u32::MAX as u64;

impl Lanes for Portable {
    const COUNT: usize = 4;
    type Vector = [u64; 4];

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
    #[inline(always)]
    fn load(self, [a, b, c, d, ..]: [u64; MAX_LANES]) -> [u64; 4] {
        [a, b, c, d]
    }
    #[inline(always)]
    fn store(self, [a, b, c, d]: [u64; 4]) -> [u64; MAX_LANES] {
        [a, b, c, d, 0, 0, 0, 0]
    }
    #[inline(always)]
    fn splat(self, word: u64) -> [u64; 4] {
        [word; 4]
    }
    #[inline(always)]
    fn add(self, a: [u64; 4], b: [u64; 4]) -> [u64; 4] {
        lanewise(a, b, u64::wrapping_add)
    }
    #[inline(always)]
    fn sub(self, a: [u64; 4], b: [u64; 4]) -> [u64; 4] {
        lanewise(a, b, u64::wrapping_sub)
    }
    #[inline(always)]
    fn mul_low(self, a: [u64; 4], b: [u64; 4]) -> [u64; 4] {
        lanewise(a, b, |a, b| (a & LOW_HALF) * (b & LOW_HALF))
    }
    #[inline(always)]
    fn high(self, a: [u64; 4]) -> [u64; 4] {
        a.map(|word| word >> 32)
    }
    #[inline(always)]
    fn sub_if_possible(self, a: [u64; 4], b: [u64; 4]) -> [u64; 4] {
        let half = |a: u64, b: u64| a.checked_sub(b).unwrap_or(a);
        lanewise(a, b, |a, b| half(a >> 32, b >> 32) << 32 | half(a & LOW_HALF, b & LOW_HALF))
    }
}
