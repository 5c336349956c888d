//! The pairs that a new element needs with older ones: by Schreyer's theorem, one for each minimal
//! generator of (older leads) : (new lead). Coprime leads and tails that cancel need no reduction,
//! so only the generators that divide the quotient of some other pair are sought.

use std::ops::Range;

use super::{Completion, Probe, Rank};
use crate::exact::Int;
use crate::simd::Bits;
use crate::toric::moves::Moves;

/// Quotients of up to so many distinct variables are all found at once, by counting in columns of
/// bits. They leave few others, each of which costs a search.
const SHORT: usize = 2;

/// The lcm of a new lead and an older one, and so their quotient.
struct Lcm<'a, T> {
    moves: &'a Moves<T>,
    other: &'a [T],
    exponents: Vec<T>,
    /// The variables in which it exceeds the new lead.
    quotient: Vec<usize>,
    /// These find the leads whose quotients divide this one, and those that it divides.
    divisors: Probe,
    multiples: Probe,
}

impl<T: Int> Lcm<'_, T> {
    /// Enough for [`Lcm::multiples`].
    #[inline(always)]
    fn set_quotient(&mut self, newer: usize, older: usize) {
        let moves = self.moves;
        let (own, other, support) = (&moves.rows[newer], &moves.rows[older], moves.support(older));
        self.quotient.resize(support.len(), 0);
        let mut count = 0;
        for &variable in support {
            self.quotient[count] = variable as usize;
            count += usize::from(other[variable as usize] > own[variable as usize]);
        }
        self.quotient.truncate(count);
        self.other = other;
        let powers = self.quotient.iter().map(|&j| (j, &other[j]));
        moves.leads.ask_for_multiples(powers, &mut self.multiples);
    }

    #[inline(always)]
    fn set(&mut self, newer: usize, older: usize) {
        self.set_quotient(newer, older);
        self.exponents.clone_from_slice(&self.moves.rows[newer][..self.moves.variables]);
        for &variable in &self.quotient {
            self.exponents[variable] = self.other[variable].clone();
        }
        self.moves.leads.ask_for_divisors(&self.exponents, &mut self.divisors);
    }

    /// Those among some leads of a block that divide it.
    #[inline(always)]
    fn divisors(&self, block: usize, among: Bits) -> Bits {
        let mut found = among & self.moves.leads.in_none(block, &self.divisors);
        if !self.divisors.exact {
            for position in found.sparse_positions() {
                let mut lead = self.moves.lead(block * Bits::LENGTH + position);
                if lead.any(|(j, power)| *power > self.exponents[j]) {
                    found.remove(position);
                }
            }
        }
        found
    }

    /// Those among some leads of a block whose lcm with the new lead it divides.
    #[inline(always)]
    fn multiples(&self, block: usize, among: Bits) -> Bits {
        let mut found = among & self.moves.leads.in_all(block, &self.multiples);
        if !self.multiples.exact {
            for position in found.sparse_positions() {
                let row = &self.moves.rows[block * Bits::LENGTH + position];
                if self.quotient.iter().any(|&j| row[j] < self.other[j]) {
                    found.remove(position);
                }
            }
        }
        found
    }

    /// Descends from the quotient of `older` to a minimal one, in one pass: a block that has no
    /// proper divisor has no divisor of a smaller lcm. Returns an element with that quotient, if
    /// all such are `critical`.
    #[inline(always)]
    fn descend(&mut self, newer: usize, mut older: usize, critical: &[Bits]) -> Option<usize> {
        self.set(newer, older);
        let (mut block, mut is_needed) = (0, true);
        while block < critical.len() {
            let divisors = self.divisors(block, Bits::below(newer - block * Bits::LENGTH));
            if !divisors.is_empty() {
                let equal = self.multiples(block, divisors);
                if let Some(position) = (divisors ^ equal).first() {
                    (older, is_needed) = (block * Bits::LENGTH + position, true);
                    self.set(newer, older);
                    continue;
                }
                is_needed &= (equal & !critical[block]).is_empty();
            }
            block += 1;
        }
        is_needed.then_some(older)
    }
}

impl<T: Int> Completion<'_, T> {
    #[inline(always)]
    pub(super) fn pairs(&self, elements: Range<usize>) -> Vec<(Rank, (u32, u32))> {
        let (moves, mut question) = (&self.moves, Probe::default());
        let (mut pairs, mut critical, mut open) = (Vec::new(), Vec::new(), Vec::new());
        let mut lcm = Lcm {
            moves,
            other: &[],
            exponents: vec![T::default(); moves.variables],
            quotient: Vec::new(),
            divisors: Probe::default(),
            multiples: Probe::default(),
        };
        let (mut excess, mut short) = (Default::default(), Vec::<[Bits; SHORT]>::new());
        for newer in elements {
            let own = &moves.rows[newer][..moves.variables];
            let mut keep = |older: usize, lcm: &Lcm<'_, T>| {
                let kept = moves.lead(newer).filter(|&(j, power)| *power >= lcm.other[j]);
                let rank = self.rank(kept.chain(lcm.quotient.iter().map(|&j| (j, &lcm.other[j]))));
                pairs.push((rank, (newer as u32, older as u32)));
            };
            self.critical_partners(newer, &mut critical, &mut question);
            // The older elements whose quotients are multiples of none so far.
            open.clear();
            open.extend((0..critical.len()).map(|block| Bits::below(newer - block * Bits::LENGTH)));
            if moves.leads.ask_for_excess(own, &mut excess) {
                short.clear();
                for block in 0..open.len() {
                    short.push(moves.leads.by_excess(block, &excess));
                }
                for size in 0..SHORT {
                    for block in 0..open.len() {
                        while let Some(position) = (open[block] & short[block][size]).first() {
                            let (older, mut idle) = (block * Bits::LENGTH + position, Bits::NONE);
                            lcm.set_quotient(newer, older);
                            let sets = open.iter_mut().zip(short.iter().zip(&critical));
                            for (block, (open, (short, critical))) in sets.enumerate() {
                                let multiples = lcm.multiples(block, *open);
                                idle = idle | multiples & short[size] & !*critical;
                                *open = *open ^ multiples;
                            }
                            if idle.is_empty() {
                                keep(older, &lcm);
                            }
                        }
                    }
                }
            }
            for block in 0..open.len() {
                while let Some(position) = (open[block] & critical[block]).first() {
                    let first = block * Bits::LENGTH + position;
                    if let Some(older) = lcm.descend(newer, first, &critical) {
                        keep(older, &lcm);
                    }
                    for (block, open) in open.iter_mut().enumerate().skip(block) {
                        *open = *open ^ lcm.multiples(block, *open & critical[block]);
                    }
                }
            }
        }
        pairs
    }

    /// The older elements whose leads share a variable with that of `newer`, while the tails do not.
    #[inline(always)]
    fn critical_partners(&self, newer: usize, critical: &mut Vec<Bits>, question: &mut Probe) {
        let leads = &self.moves.leads;
        leads.ask_for_coprime(self.moves.support(newer), question);
        critical.clear();
        for block in 0..newer.div_ceil(Bits::LENGTH) {
            let older = leads.present(block) & Bits::below(newer - block * Bits::LENGTH);
            critical.push(older & !leads.in_none(block, question));
        }
        self.tail_index.ask_for_coprime(self.tails.get(newer), question);
        for (block, critical) in critical.iter_mut().enumerate() {
            *critical = *critical & self.tail_index.in_none(block, question);
        }
    }
}
