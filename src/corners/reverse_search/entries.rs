//! A list that begins at a line of the cache, so that no vector of it lies across two.

use std::ops::{Deref, DerefMut};

const LINE: usize = 64;

#[derive(Clone, Default)]
pub(super) struct Entries<T> {
    padded: Vec<T>,
    start: usize,
}

impl<T: Clone + Default> Entries<T> {
    /// Makes it this long. What it holds is then of no use.
    #[inline(always)]
    pub fn make_room(&mut self, length: usize) {
        if self.len() != length {
            self.padded = Vec::with_capacity(length + LINE / size_of::<T>());
            self.start = self.padded.as_ptr().align_offset(LINE).min(LINE / size_of::<T>());
            self.padded.resize(self.start + length, T::default());
        }
    }
}

impl<T> FromIterator<T> for Entries<T> {
    fn from_iter<I: IntoIterator<Item = T>>(entries: I) -> Self {
        Self { padded: entries.into_iter().collect(), start: 0 }
    }
}

impl<T> Deref for Entries<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.padded[self.start..]
    }
}

impl<T> DerefMut for Entries<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.padded[self.start..]
    }
}
