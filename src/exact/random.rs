//! A small seeded generator (SplitMix64) whose stream is the same in every release.

use super::Integer;

#[derive(Clone)]
pub(crate) struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// A number in `0..bound`, uniform but for a bias of at most bound / 2^64.
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.word()) * bound as u128) >> 64) as usize
    }

    /// A number in `low..=high`.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        low + ((u128::from(self.word()) * u128::from(high.abs_diff(low) + 1)) >> 64) as i64
    }

    /// A number from 0 to `bound` - 1, exactly uniform: random bits are drawn until they are below it.
    pub fn integer_below(&mut self, bound: &Integer) -> Integer {
        let bits = (bound - &Integer::ONE).bits();
        loop {
            let first = Integer::from(self.word().unbounded_shr(64 - bits % 62));
            let append =
                |number, _| number * Integer::from(1_u64 << 62) + Integer::from(self.word() >> 2);
            let number = (0..bits / 62).fold(first, append);
            if number < *bound {
                return number;
            }
        }
    }

    /// The numbers `0..size` in a random order.
    pub fn order(&mut self, size: usize) -> Vec<usize> {
        let mut order = Vec::from_iter(0..size);
        self.shuffle(&mut order);
        order
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for i in (1..items.len()).rev() {
            items.swap(i, self.below(i + 1));
        }
    }
}
