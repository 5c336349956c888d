//! Finds the divisors and multiples of a monomial among many, 512 at a time.

use crate::exact::Int;
use crate::simd::Bits;

/// Exponents below this are told apart exactly, and larger ones by their three leading bits.
const EXACT: i64 = 16;

/// Variables come in bands, and the index has the answer for each subset of a band (the method of
/// the four Russians). Bands come in groups, so that a question about a sparse monomial is short.
const BAND: usize = 4;
const GROUP: usize = 4 * BAND;
const SUBSETS: usize = 1 << BAND;
/// The entries of a block for one group: those of its bands, and one for the whole.
const GROUP_ENTRIES: usize = GROUP / BAND * SUBSETS + 1;

/// A bit for each positive exponent of a group.
#[inline(always)]
fn support<T: Int>(exponents: &[T]) -> u32 {
    #[inline(always)]
    fn bits<T: Int>(exponents: &[T]) -> u32 {
        let mut bits = 0;
        for (j, exponent) in exponents.iter().enumerate() {
            bits |= u32::from(exponent.is_positive()) << j;
        }
        bits
    }
    // A known length makes it one comparison of vectors.
    match <&[T; GROUP]>::try_from(exponents) {
        Ok(whole) => bits(whole),
        Err(_) => bits(exponents),
    }
}

/// The place in a block of the monomials that have one of a subset of a band's variables.
#[inline(always)]
fn meeting(band: usize, subset: usize) -> usize {
    band * SUBSETS + band * BAND / GROUP + subset
}

/// A monotone class of an exponent, with 0 for those that are not positive.
#[inline(always)]
fn level<T: Int>(exponent: &T) -> usize {
    let exponent = exponent.saturate();
    if exponent < EXACT {
        return exponent.max(0) as usize;
    }
    let log = exponent.ilog2() as usize;
    4 * log + (exponent >> (log - 2) & 3) as usize
}

/// Monomials, numbered as they come. Each is the positive part of a vector.
///
/// Answers may include monomials that only nearly fit, so callers confirm them.
pub(super) struct Index {
    length: usize,
    /// The highest level of each variable.
    heights: Vec<usize>,
    /// For each group, the monomials that meet each subset of each band, and the whole group. Then
    /// for each level from 1 and each variable, those above that level.
    blocks: Vec<Vec<Bits>>,
    present: Vec<Bits>,
}

/// The entries of each block that one question reads.
#[derive(Default)]
pub(super) struct Probe {
    places: Vec<usize>,
    count: usize,
    /// Whether the answers need no confirming.
    pub exact: bool,
}

impl Probe {
    #[inline(always)]
    fn room(&mut self, size: usize) -> &mut [usize] {
        if self.places.len() < size {
            self.places.resize(size, 0);
        }
        &mut self.places
    }
}

impl Index {
    pub fn new(variables: usize) -> Self {
        let heights = vec![0; variables];
        Self { length: 0, heights, blocks: Vec::new(), present: Vec::new() }
    }

    pub fn blocks(&self) -> usize {
        self.blocks.len()
    }

    /// The place in a block of the monomials in which a variable is above a level.
    #[inline(always)]
    fn place(&self, level: usize, variable: usize) -> usize {
        match level {
            0 => meeting(variable / BAND, 1 << (variable % BAND)),
            _ => self.size(level) + variable,
        }
    }

    /// The length of a block with levels up to a positive height.
    #[inline(always)]
    fn size(&self, height: usize) -> usize {
        self.heights.len().div_ceil(GROUP) * GROUP_ENTRIES + (height - 1) * self.heights.len()
    }

    /// Adds a monomial, from its variables in rising order with their exponents.
    pub fn push<'a, T: Int>(&mut self, powers: impl Iterator<Item = (usize, &'a T)>) {
        let position = self.length % Bits::LENGTH;
        if position == 0 {
            self.blocks.push(vec![Bits::NONE; self.blocks.first().map_or(self.size(1), Vec::len)]);
            self.present.push(Bits::NONE);
        }
        let last = self.blocks.len() - 1;
        for (variable, exponent) in powers {
            let height = level(exponent);
            let size = self.size(height);
            if size > self.blocks[last].len() {
                self.blocks.iter_mut().for_each(|block| block.resize(size, Bits::NONE));
            }
            self.heights[variable] = self.heights[variable].max(height);
            for level in 1..height {
                let place = self.place(level, variable);
                self.blocks[last][place].insert(position);
            }
            let (block, own) = (&mut self.blocks[last], 1 << (variable % BAND));
            block[(variable / GROUP + 1) * GROUP_ENTRIES - 1].insert(position);
            let subsets = &mut block[meeting(variable / BAND, 0)..][..SUBSETS];
            for others in 0..SUBSETS / 2 {
                subsets[(others + (others & !(own - 1))) | own].insert(position);
            }
        }
        self.present[last].insert(position);
        self.length += 1;
    }

    pub fn remove(&mut self, number: usize) {
        self.present[number / Bits::LENGTH].remove(number % Bits::LENGTH);
    }

    #[inline(always)]
    pub fn present(&self, block: usize) -> Bits {
        self.present[block]
    }

    /// Prepares [`Index::in_none`] to give the divisors of a monomial.
    #[inline(always)]
    pub fn ask_for_divisors<T: Int>(&self, monomial: &[T], question: &mut Probe) {
        let places = question.room(2 * self.heights.len() + GROUP);
        let (mut count, mut highest, levels) = (0, 0, self.size(1));
        for (group, exponents) in monomial.chunks(GROUP).enumerate() {
            let mut support = support(exponents) as usize;
            if support == 0 {
                places[count] = (group + 1) * GROUP_ENTRIES - 1;
                count += 1;
                continue;
            }
            for (band, place) in places[count..][..GROUP / BAND].iter_mut().enumerate() {
                let absent = !support >> (band * BAND) & (SUBSETS - 1);
                *place = group * GROUP_ENTRIES + band * SUBSETS + absent;
            }
            count += GROUP / BAND;
            while support != 0 {
                let variable = group * GROUP + support.trailing_zeros() as usize;
                let level = level(&monomial[variable]);
                places[count] = levels + (level - 1) * self.heights.len() + variable;
                count += usize::from(level < self.heights[variable]);
                highest |= level;
                support &= support - 1;
            }
        }
        (question.count, question.exact) = (count, highest < EXACT as usize);
    }

    /// Prepares [`Index::in_none`] to give the monomials that have none of some variables.
    #[inline(always)]
    pub fn ask_for_coprime(&self, variables: &[u32], question: &mut Probe) {
        let places = question.room(variables.len()).iter_mut();
        places.zip(variables).for_each(|(place, &j)| *place = self.place(0, j as usize));
        (question.count, question.exact) = (variables.len(), true);
    }

    /// Prepares [`Index::in_all`] to give the multiples of some positive powers, each of which
    /// divides some monomial here.
    #[inline(always)]
    pub fn ask_for_multiples<'a, T: Int>(
        &self,
        powers: impl Iterator<Item = (usize, &'a T)>,
        question: &mut Probe,
    ) {
        let (places, mut count, mut exact) = (question.room(self.heights.len()), 0, true);
        for (variable, exponent) in powers {
            places[count] = self.place(level(exponent) - 1, variable);
            count += 1;
            exact &= exponent.saturate() <= EXACT;
        }
        (question.count, question.exact) = (count, exact);
    }

    /// Prepares [`Index::by_excess`] for a monomial: to find those with more of a variable, and those
    /// with at least two more. False if its exponents are too large for that.
    #[inline(always)]
    pub fn ask_for_excess<T: Int>(&self, monomial: &[T], questions: &mut [Probe; 2]) -> bool {
        if T::largest_bits(monomial) >= EXACT.ilog2() {
            return false;
        }
        for (more, question) in questions.iter_mut().enumerate() {
            let (places, mut count) = (question.room(self.heights.len()), 0);
            for (variable, (exponent, &height)) in monomial.iter().zip(&self.heights).enumerate() {
                let level = exponent.saturate().max(0) as usize + more;
                places[count] = self.place(level, variable);
                count += usize::from(level < height);
            }
            question.count = count;
        }
        true
    }

    /// The monomials that exceed the one in question by a product of 1, 2, ..., N distinct variables.
    #[inline(always)]
    pub fn by_excess<const N: usize>(&self, block: usize, [once, twice]: &[Probe; 2]) -> [Bits; N] {
        let (sets, mut at_least, mut beyond) =
            (&self.blocks[block][..], [Bits::NONE; N], Bits::NONE);
        for &place in &once.places[..once.count] {
            beyond = beyond | at_least[N - 1] & sets[place];
            for i in (1..N).rev() {
                at_least[i] = at_least[i] | at_least[i - 1] & sets[place];
            }
            at_least[0] = at_least[0] | sets[place];
        }
        let mut left = self.in_none(block, twice) & !beyond;
        for set in at_least.iter_mut().rev() {
            (*set, left) = (*set & left, left & !*set);
        }
        at_least
    }

    #[inline(always)]
    pub fn in_none(&self, block: usize, question: &Probe) -> Bits {
        let (sets, mut found) = (&self.blocks[block][..], self.present[block]);
        for &place in &question.places[..question.count] {
            found = found & !sets[place];
        }
        found
    }

    #[inline(always)]
    pub fn in_all(&self, block: usize, question: &Probe) -> Bits {
        let (sets, mut found) = (&self.blocks[block][..], self.present[block]);
        for &place in &question.places[..question.count] {
            found = found & sets[place];
        }
        found
    }
}
