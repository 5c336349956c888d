//! The steps of the search for dictionaries of machine words, in whole vectors and with few
//! branches. They find the same tree as the plain steps.

use std::array::from_fn;
use std::hint::{black_box, select_unpredictable as select};

use super::{Basis, GROUP, ReverseSearch};
use crate::exact::{Halt, Int};

/// Columns that are looked at together, each a bit of a word.
const BLOCK: usize = 64;
/// A ratio is off by less than half this many units of its last place.
const ROUNDING: u64 = 64;

/// Exact below 2^51. Unlike a cast, this is a vector instruction on every processor.
#[inline(always)]
fn as_float(word: i64) -> f64 {
    const OFFSET: f64 = (3_u64 << 51) as f64;
    f64::from_bits(OFFSET.to_bits().wrapping_add(word as u64)) - OFFSET
}

#[inline(always)]
fn digits(union: u64) -> u32 {
    u64::BITS - union.leading_zeros()
}

impl ReverseSearch {
    /// The ratio test for a group of columns at once. The ratios are floats, with the row in their
    /// last bits. A column gets a negative number unless the largest leads by more than all rounding.
    #[inline(always)]
    pub(super) fn clear_leaving_rows<T: Int>(
        &self,
        basis: &Basis<T>,
        group: usize,
    ) -> [i64; GROUP] {
        let places = self.inequalities.next_power_of_two() as u64 - 1;
        let (mut first, mut second) = ([0.0_f64; GROUP], [0.0_f64; GROUP]);
        let (groups, step) = (basis.entries.as_chunks::<GROUP>().0, self.stride / GROUP);
        for (i, &nearness) in basis.nearness.iter().enumerate() {
            // Without this the compiler vectorises across the rows, by gathers.
            black_box(());
            let rates = &groups[i * step + group];
            for lane in 0..GROUP {
                let ratio = as_float(rates[lane].saturate()) * nearness;
                let ratio = f64::from_bits(ratio.to_bits() & !places | i as u64);
                let lower = if first[lane] < ratio { first[lane] } else { ratio };
                second[lane] = if second[lane] > lower { second[lane] } else { lower };
                first[lane] = if first[lane] > ratio { first[lane] } else { ratio };
            }
        }
        from_fn(|lane| {
            let [first, second] = [first[lane], second[lane]].map(|ratio| ratio.to_bits() as i64);
            let is_clear = first.wrapping_sub(second & i64::MAX) > (2 * places + ROUNDING) as i64;
            select(is_clear, first & places as i64, -1)
        })
    }

    /// As [`ReverseSearch::children`].
    #[inline(always)]
    pub(super) fn children_in_words<T: Int>(
        &self,
        basis: &Basis<T>,
        spare: &mut Vec<Basis<T>>,
        children: &mut Vec<Basis<T>>,
    ) -> Result<(), Halt> {
        let (groups, step) = (basis.entries.as_chunks::<GROUP>().0, self.stride / GROUP);
        let (costs, determinant) =
            (&groups[self.height * step..][..step], basis.determinant.saturate());
        for start in (0..self.dimension).step_by(BLOCK) {
            let (mut leaving, mut descents) = ([[0; GROUP]; BLOCK / GROUP], 0_u64);
            let width = BLOCK.min(self.dimension - start);
            for (place, leaving) in leaving[..width.div_ceil(GROUP)].iter_mut().enumerate() {
                let group = start / GROUP + place;
                *leaving = self.clear_leaving_rows(basis, group);
                let signs = costs[group].iter().enumerate();
                let signs =
                    signs.fold(0, |all, (lane, cost)| all | u8::from(cost.is_negative()) << lane);
                descents |= u64::from(signs) << (place * GROUP);
            }
            descents &= u64::MAX >> (BLOCK - width);
            let (leaving, mut hopeful, mut tied) = (leaving.as_flattened_mut(), 0_u64, 0_u64);
            while descents != 0 {
                let (place, column) = (
                    descents.trailing_zeros() as usize,
                    start + descents.trailing_zeros() as usize,
                );
                descents &= descents - 1;
                if leaving[place] < 0 {
                    leaving[place] = self.ratio_test(basis, column) as i64;
                }
                // See `steps_back`. The objective is never positive, so the column of k does no harm.
                let source = &groups[leaving[place] as usize * step..][..step];
                let (cost, rate) = (
                    costs.as_flattened()[column].saturate(),
                    source.as_flattened()[column].saturate(),
                );
                let (back, mut largest) = (-cost * determinant, [0; GROUP]);
                for (costs, rates) in costs.iter().zip(source) {
                    black_box(());
                    for lane in 0..GROUP {
                        let new = cost * rates[lane].saturate() - costs[lane].saturate() * rate;
                        largest[lane] = largest[lane].max(new);
                    }
                }
                let is_beaten = largest.iter().fold(false, |any, &new| any | (new > back));
                let is_met = largest.iter().fold(false, |any, &new| any | (new == back));
                hopeful |= u64::from(!is_beaten) << place;
                tied |= u64::from(is_met) << place;
            }
            while hopeful != 0 {
                let place = hopeful.trailing_zeros() as usize;
                hopeful &= hopeful - 1;
                let (row, column) = (leaving[place] as usize, start + place);
                if tied >> place & 1 == 0 || self.steps_back(basis, row, column) {
                    let mut child = spare.pop().unwrap_or_default();
                    self.exchange_in_words(basis, row, column, &mut child)?;
                    children.push(child);
                }
            }
        }
        Ok(())
    }

    /// As [`ReverseSearch::exchange`]. The odd part of the determinant is divided out by its inverse
    /// modulo 2^64, which is right because each quotient fits.
    #[inline(always)]
    pub(super) fn exchange_in_words<T: Int>(
        &self,
        basis: &Basis<T>,
        row: usize,
        column: usize,
        next: &mut Basis<T>,
    ) -> Result<(), Halt> {
        self.begin_exchange(basis, row, column, next);
        let (old, new, stride) = (&basis.entries[..], &mut next.entries[..], self.stride);
        let (determinant, rate) = (basis.determinant.saturate(), next.determinant.saturate());
        let (twos, inverse) = determinant.as_divisor();
        let (scale, step) = (rate.wrapping_mul(inverse), stride / GROUP);
        let updated = |value: i64, factor: i64, scaled_source: i64| {
            value.wrapping_mul(scale).wrapping_add(factor.wrapping_mul(scaled_source))
                >> (twos % 64)
        };
        // All binary digits that occur in the rows, and in the objectives.
        let mut unions = [[0_u64; GROUP]; 2];
        let (old_groups, new_groups) = (old.as_chunks::<GROUP>().0, new.as_chunks_mut::<GROUP>().0);
        for group in 0..step {
            let solved: [i64; GROUP] = from_fn(|lane| {
                let entry = old_groups[row * step + group][lane].saturate();
                select(group * GROUP + lane == column, -determinant, entry)
            });
            let source: [i64; GROUP] = from_fn(|lane| {
                (solved[lane] - select(group * GROUP + lane == column, rate, 0))
                    .wrapping_mul(inverse)
            });
            for (rows, union) in
                [0..self.height, self.height..self.height + 2].into_iter().zip(&mut unions)
            {
                let mut seen = *union;
                for i in rows {
                    black_box(());
                    let (factor, values) =
                        (old[i * stride + column].saturate(), &old_groups[i * step + group]);
                    let entries: [i64; GROUP] =
                        from_fn(|lane| updated(values[lane].saturate(), factor, source[lane]));
                    seen = from_fn(|lane| seen[lane] | entries[lane].unsigned_abs());
                    new_groups[i * step + group] = entries.map(T::from_i64);
                }
                *union = seen;
            }
            new_groups[row * step + group] = solved.map(T::from_i64);
            unions[0] = from_fn(|lane| unions[0][lane] | solved[lane].unsigned_abs());
        }
        let [bits, objective_bits] =
            unions.map(|union| digits(union.iter().fold(0, |all, one| all | one)));

        let (rows, perturbation) = new.split_at_mut((self.height + 2) * stride);
        let (old_perturbation, mut union) = (self.perturbation(basis), 0);
        let own = old_perturbation[row].saturate();
        for (i, (target, value)) in perturbation.iter_mut().zip(old_perturbation).enumerate() {
            black_box(());
            let moved = updated(
                value.saturate(),
                old[i * stride + column].saturate(),
                own.wrapping_mul(inverse),
            );
            *target = T::from_i64(select(i == row, own, moved));
            union |= target.saturate().unsigned_abs();
        }
        if 2 * bits >= T::BITS - 1 || objective_bits.max(digits(union)) > T::BITS - 1 - bits {
            return Err(Halt::Overflow);
        }

        // With so large a unit, no perturbation outweighs a difference of slacks in the ratio test.
        let (unit, mut is_tied) = ((1_u64 << (bits + digits(union))) as f64 * 4.0, false);
        next.nearness.resize(self.inequalities, 0.0);
        for (i, (nearness, perturbation)) in
            next.nearness.iter_mut().zip(&*perturbation).enumerate()
        {
            black_box(());
            let slack = rows[i * stride + self.dimension].saturate() as f64 * unit
                + perturbation.saturate() as f64;
            (*nearness, is_tied) = (-1.0 / slack, is_tied | (slack == 0.0));
        }
        if is_tied {
            next.nearness.clear();
        }
        Ok(())
    }
}
