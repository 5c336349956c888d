//! Sets of small numbers, as the bits of words.

/// The members, smallest first.
#[inline(always)]
pub(crate) fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    let (mut index, mut rest) = (0, set.first().copied().unwrap_or(0));
    std::iter::from_fn(move || {
        while rest == 0 {
            index += 1;
            rest = *set.get(index)?;
        }
        let member = 64 * index + rest.trailing_zeros() as usize;
        rest &= rest - 1;
        Some(member)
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
    match (a, b) {
        ([a], [b]) => a & !b == 0,
        ([a, c], [b, d]) => (a & !b) | (c & !d) == 0,
        _ => a.iter().zip(b).all(|(a, b)| a & !b == 0),
    }
}

/// The size of the intersection.
#[inline(always)]
pub(crate) fn common(a: &[u64], b: &[u64]) -> usize {
    match (a, b) {
        ([a], [b]) => (a & b).count_ones() as usize,
        ([a, c], [b, d]) => ((a & b).count_ones() + (c & d).count_ones()) as usize,
        _ => a.iter().zip(b).map(|(a, b)| (a & b).count_ones() as usize).sum(),
    }
}
