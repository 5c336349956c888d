//! Integers of a few machine words, for kernels whose numbers outgrow an `i128`.

use std::cmp::Ordering;

use super::{Halt, Int, Integer};

/// Two's complement in `N` words, the lowest first. Arithmetic is modulo 2^(64 N).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Wide<const N: usize>([u64; N]);

impl<const N: usize> Default for Wide<N> {
    fn default() -> Self {
        Self([0; N])
    }
}

impl<const N: usize> Ord for Wide<N> {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_words = || self.0.iter().rev().cmp(other.0.iter().rev());
        other.is_negative().cmp(&self.is_negative()).then_with(by_words)
    }
}

impl<const N: usize> PartialOrd for Wide<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<const N: usize> Wide<N> {
    /// The word that all higher ones would be.
    #[inline(always)]
    fn sign(&self) -> u64 {
        (self.0[N - 1] as i64 >> 63) as u64
    }

    #[inline(always)]
    fn as_word(&self) -> Option<i64> {
        let low = self.0[0] as i64;
        self.0[1..].iter().all(|&word| word == (low >> 63) as u64).then_some(low)
    }

    /// Adds `factor` 2^(64 `place`) times `other`.
    #[inline(always)]
    fn add_row(&mut self, other: &Self, factor: u64, place: usize) {
        let mut carry = 0;
        for j in place..N {
            let product = u128::from(other.0[j - place]) * u128::from(factor);
            let sum = product + u128::from(self.0[j]) + carry;
            (self.0[j], carry) = (sum as u64, sum >> 64);
        }
    }

    /// Divides by a power of two, and rounds down.
    #[inline(always)]
    fn halved(&self, times: u32) -> Self {
        let word = |i: usize| self.0.get(i + times as usize / 64).copied().unwrap_or(self.sign());
        let pair = |i: usize| u128::from(word(i + 1)) << 64 | u128::from(word(i));
        Self(std::array::from_fn(|i| (pair(i) >> (times % 64)) as u64))
    }

    /// The exponent of 2 in it.
    #[inline(always)]
    fn twos(&self) -> u32 {
        let lowest = self.0.iter().position(|&word| word != 0);
        lowest.map_or(u32::MAX, |i| 64 * i as u32 + self.0[i].trailing_zeros())
    }

    #[inline(always)]
    fn bits(&self) -> u32 {
        let size = self.magnitude().0;
        let highest = size.iter().rposition(|&word| word != 0);
        highest.map_or(0, |i| 64 * (i as u32 + 1) - size[i].leading_zeros())
    }

    fn of_result(value: &Integer) -> Self {
        Self::narrow(value).expect("a result is no larger than its operands")
    }
}

impl<const N: usize> Int for Wide<N> {
    const BITS: u32 = 64 * N as u32 - 1;
    /// The exponent of 2 in the divisor, and the inverse of the rest.
    type Divisor = (u32, Self);

    fn narrow(value: &Integer) -> Result<Self, Halt> {
        if let Some(word) = value.to_i64() {
            return Ok(Self::from_i64(word));
        }
        let size = value.words().map(Self).filter(|size| !size.is_negative());
        let signed = |size: Self| if value.is_negative() { size.negated() } else { size };
        size.map(signed).ok_or(Halt::Overflow)
    }
    fn widen(&self) -> Integer {
        let large = || Integer::from_words(self.is_negative(), &self.magnitude().0);
        self.as_word().map_or_else(large, Integer::from)
    }
    #[inline(always)]
    fn from_i64(value: i64) -> Self {
        Self(std::array::from_fn(|i| if i == 0 { value } else { value >> 63 } as u64))
    }
    fn saturate(&self) -> i64 {
        self.as_word().unwrap_or(if self.is_negative() { i64::MIN } else { i64::MAX })
    }
    fn largest_bits(values: &[Self]) -> u32 {
        values.iter().map(Self::bits).max().unwrap_or(0)
    }
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        let mut sum = *self;
        sum.add_row(other, 1, 0);
        sum
    }
    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        // The complement of x is -1 - x.
        let complement = |value: &Self| Self(value.0.map(|word| !word));
        complement(&complement(self).plus(other))
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        let (size, mut product) = (self.magnitude(), Self::default());
        for place in 0..N {
            if size.0[place] != 0 {
                product.add_row(other, size.0[place], place);
            }
        }
        if self.is_negative() { product.negated() } else { product }
    }
    fn over(&self, divisor: &Self) -> Self {
        Self::of_result(&self.widen().over(&divisor.widen()))
    }
    fn modulo(&self, divisor: &Self) -> Self {
        Self::of_result(&self.widen().modulo(&divisor.widen()))
    }
    fn gcd(&self, other: &Self) -> Self {
        Self::of_result(&self.widen().gcd(&other.widen()))
    }
    fn as_divisor(&self) -> (u32, Self) {
        let odd = self.halved(self.twos());
        // Hensel's division of 1 by it, a word at a time.
        let low = ((odd.0[0] & i64::MAX as u64) as i64).as_divisor().1 as u64;
        let low = low.wrapping_mul(2_u64.wrapping_sub(odd.0[0].wrapping_mul(low)));
        let (mut inverse, mut rest) = (Self::default(), Self::from_i64(-1));
        for place in 0..N {
            inverse.0[place] = rest.0[place].wrapping_mul(low).wrapping_neg();
            rest.add_row(&odd, inverse.0[place], place);
        }
        (self.twos(), inverse)
    }
    #[inline]
    fn divide_exactly(&self, (twos, inverse): &(u32, Self)) -> Self {
        self.halved(*twos).times(inverse)
    }
    #[inline]
    fn quotient(&self, divisor: &Self, prepared: &(u32, Self)) -> Option<Self> {
        let quotient = self.divide_exactly(prepared);
        let fits = quotient.bits() + divisor.bits() <= Self::BITS;
        (fits && self.twos() >= prepared.0).then_some(quotient)
    }
    #[inline(always)]
    fn is_negative(&self) -> bool {
        self.sign() != 0
    }
    #[inline(always)]
    fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::Random;

    #[test]
    fn it_agrees_with_big_integers() {
        let mut random = Random::new(0);
        for _ in 0..2000 {
            let mut number = || {
                let bound = Integer::from(2).pow(random.below(100));
                let size = random.integer_below(&bound) * Integer::from(1 << random.below(20));
                (size + Integer::ONE) * Integer::from(random.between(-1, 1))
            };
            let (a, b) = (number(), number());
            let [x, y] = [&a, &b].map(|value| Wide::<4>::narrow(value).unwrap());
            assert_eq!([x.plus(&y), x.minus(&y)].map(|z| z.widen()), [&a + &b, &a - &b]);
            assert_eq!((x.times(&y).widen(), x.cmp(&y), x.bits()), (&a * &b, a.cmp(&b), a.bits()));
            if y.is_positive() {
                let prepared = y.as_divisor();
                assert_eq!(x.times(&y).quotient(&y, &prepared), Some(x));
                assert_eq!(x.quotient(&y, &prepared).is_some(), a.modulo(&b).is_zero());
            }
        }
        assert!(Wide::<4>::narrow(&Integer::from(2).pow(255)).is_err());
    }
}
