//! Sets of small numbers, as the bits of words.

/// The members, smallest first.
#[inline]
pub(crate) fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(index, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        let rests = rests.take_while(|&rest| rest != 0);
        rests.map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}

#[inline(always)]
pub(crate) fn size(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

/// A set of numbers below `size`, in at least one word.
pub(crate) fn set_of(size: usize, members: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut set = vec![0; size.div_ceil(64).max(1)];
    members.into_iter().for_each(|member| set[member / 64] |= 1 << (member % 64));
    set
}

#[inline(always)]
pub(crate) fn is_subset(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a & !b == 0)
}
