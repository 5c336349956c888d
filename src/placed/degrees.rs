//! The lattice points of half-open parallelepipeds, counted by degree in vector lanes.
//!
//! A point is given by its parts, the multiples of vertex / D that add up to it. Modulo D they are a
//! group of order D. The degree of a sum of two is the sum of their degrees, less that of each vertex
//! at which the parts carry.

use std::array::from_fn;

use crate::exact::Int;
use crate::exact::finite_group::FiniteGroup;
use crate::exact::look::tally;
use crate::{Control, Error};

/// Up to this determinant the points are listed one in a vector. Above it, one in each lane.
const LARGEST_SMALL: usize = 256;
/// The points that go through the carries together, and the most in a block.
const STRIP: usize = 64;
const LARGEST_BLOCK: usize = 1024;
/// Up to so many degrees are each counted by comparing all lanes.
const MOST_COMPARED: usize = 24;
/// Blocks between two looks at the control.
const CHECK_EVERY: u32 = 1 << 10;

/// Room for one thread's work.
#[derive(Default)]
pub(crate) struct Parallelepipeds {
    short: Vec<[i16; 16]>,
    long: Vec<[i16; 32]>,
    /// The parts of a block of points, vertex by vertex, and their degrees.
    parts: Vec<u32>,
    degrees: Vec<u32>,
    /// The degrees of a shifted block, and those that are yet to be counted.
    shifted: Vec<[u32; STRIP]>,
    found: Vec<u16>,
    blocks: u32,
}

/// A generator of the group, of which the multiples below `count` are taken.
struct Wheel {
    step: Vec<u32>,
    count: usize,
}

impl Parallelepipeds {
    /// The nanoseconds for one determinant.
    pub fn work(determinant: f64, dimension: usize) -> f64 {
        let dimension = dimension as f64;
        match determinant {
            ..1.5 => 5.0,
            ..=256.0 if dimension <= 32.0 => 60.0 + determinant * (1.5 + dimension / 16.0),
            _ => 1500.0 + 30.0 * dimension.powi(2) + determinant * (0.05 + dimension / 60.0),
        }
    }

    /// Adds 1 to `counts[k]` for each point of degree k. The `columns` generate the group. A part is in
    /// (0, D] where the facet opposite its vertex is `open`, and else in [0, D). D is at most 2^30.
    #[inline(always)]
    pub fn count<'a, T: Int>(
        &mut self,
        (determinant, columns): (&T, impl Iterator<Item = &'a [T]>),
        (weights, open): (&[u32], impl Fn(usize) -> bool),
        counts: &mut [u64],
        control: &Control,
    ) -> Result<(), Error> {
        let size = determinant.saturate() as usize;
        if size == 1 {
            counts[(0..weights.len()).map(|i| weights[i] * u32::from(open(i))).sum::<u32>()
                as usize] += 1;
            return Ok(());
        }
        if size <= LARGEST_SMALL && T::BITS < 32 && counts.len() <= 1 << 14 && weights.len() <= 32 {
            match weights.len() {
                ..=16 => count_small(&mut self.short, (size, columns), (weights, open), counts),
                _ => count_small(&mut self.long, (size, columns), (weights, open), counts),
            }
            return Ok(());
        }
        let residues = |column: &'a [T]| column.iter().map(|x| x.modulo(determinant).saturate());
        let mut group = FiniteGroup::new(weights.len());
        group.generate(size as i64, columns.map(residues));
        self.count_group(
            &group,
            (weights, &Vec::from_iter((0..weights.len()).map(open))),
            counts,
            control,
        )
    }

    /// The same for a group that is at hand.
    pub fn count_group(
        &mut self,
        group: &FiniteGroup<i64>,
        vertices: (&[u32], &[bool]),
        counts: &mut [u64],
        control: &Control,
    ) -> Result<(), Error> {
        control.instructions.run(
            #[inline(always)]
            || self.count_large(group, vertices, counts, control),
        )
    }

    /// The group is a block of points, shifted by the multiples of some wheels.
    #[inline(always)]
    fn count_large(
        &mut self,
        group: &FiniteGroup<i64>,
        (weights, open): (&[u32], &[bool]),
        counts: &mut [u64],
        control: &Control,
    ) -> Result<(), Error> {
        let modulus = group.order() as u32;
        let wheel = |(first, row, count): (usize, &[i64], i64)| {
            let step =
                row.iter().enumerate().map(|(i, &part)| if i < first { 0 } else { part as u32 });
            Wheel { step: step.collect(), count: count as usize }
        };
        let mut wheels = Vec::from_iter(group.generators().map(wheel));
        wheels.sort_by_key(|wheel| wheel.count);
        let room = (4 * (modulus as usize).isqrt()).next_multiple_of(STRIP).min(LARGEST_BLOCK);
        let (mut size, mut last) = (1, 1);
        self.parts.clear();
        self.parts.resize(room * weights.len(), 0);
        while let Some(Wheel { step, count }) = wheels.pop() {
            let copies = count.min(room / size);
            self.multiply_block((size, copies), &step, modulus);
            // The last turn of a wheel that is split covers only the first part of the block.
            (size, last) = (size * copies, size * ((count - 1) % copies + 1));
            if copies < count {
                let step = step
                    .iter()
                    .map(|&x| (u64::from(x) * copies as u64 % u64::from(modulus)) as u32);
                wheels.push(Wheel { step: step.collect(), count: count.div_ceil(copies) });
                break;
            }
        }
        let divisor = i64::from(modulus).as_divisor();
        let mut sums = vec![0_i64; room];
        for (parts, &weight) in self.parts.chunks_exact(room).zip(weights) {
            sums.iter_mut()
                .zip(parts)
                .for_each(|(sum, &x)| *sum += i64::from(x) * i64::from(weight));
        }
        self.degrees.clear();
        self.degrees.extend(sums.iter().map(|sum| sum.divide_exactly(&divisor) as u32));

        let (mut turns, mut limits) = (vec![0; wheels.len()], vec![0; weights.len()]);
        let mut shifts = vec![vec![0_u32; weights.len()]; wheels.len().max(1)];
        loop {
            let mut sum = 0;
            for (i, &shift) in shifts[shifts.len() - 1].iter().enumerate() {
                let part = if shift == 0 && open[i] { modulus } else { shift };
                limits[i] = modulus - part + u32::from(open[i]);
                sum += i64::from(part) * i64::from(weights[i]);
            }
            let is_last =
                wheels.last().is_some_and(|wheel| turns[turns.len() - 1] + 1 == wheel.count);
            let degree = sum.divide_exactly(&divisor) as u32;
            self.shift_block(if is_last { last } else { size }, (degree, &limits), weights, counts);
            self.blocks = self.blocks.wrapping_add(1);
            if self.blocks.is_multiple_of(CHECK_EVERY) {
                control.check()?;
            }
            let Some(turned) = (0..wheels.len()).rfind(|&k| turns[k] + 1 < wheels[k].count) else {
                self.flush(counts);
                return Ok(());
            };
            turns[turned] += 1;
            turns[turned + 1..].fill(0);
            let (shift, faster) = shifts[turned..].split_first_mut().expect("the wheel that turns");
            shift.iter_mut().zip(&wheels[turned].step).for_each(|(x, &y)| *x = add(*x, y, modulus));
            faster.iter_mut().for_each(|other| other.copy_from_slice(shift));
        }
    }

    /// Extends a block of `size` points to so many copies, each a step further, by doubling.
    #[inline(always)]
    fn multiply_block(&mut self, (size, copies): (usize, usize), step: &[u32], modulus: u32) {
        let room = self.parts.len() / step.len();
        for (parts, &step) in self.parts.chunks_exact_mut(room).zip(step) {
            let (mut done, mut leap) = (size, step);
            while done < size * copies {
                let (known, new) = parts[..size * copies].split_at_mut(done);
                new.iter_mut().zip(&*known).for_each(|(x, &y)| *x = add(y, leap, modulus));
                (done, leap) = (2 * done, add(leap, leap, modulus));
            }
        }
    }

    /// Counts the first `size` points of the block, shifted by a point of this degree. A part carries
    /// if it reaches its limit.
    #[inline(always)]
    fn shift_block(
        &mut self,
        size: usize,
        (degree, limits): (u32, &[u32]),
        weights: &[u32],
        counts: &mut [u64],
    ) {
        let (strips, parts) = (self.degrees.len() / STRIP, self.parts.as_chunks::<STRIP>().0);
        tally(size / 16);
        self.shifted.resize(strips, [0; STRIP]);
        let owns = &self.degrees.as_chunks::<STRIP>().0[..size.div_ceil(STRIP)];
        for (strip, (own, shifted)) in owns.iter().zip(&mut self.shifted).enumerate() {
            let mut degrees = *own;
            for (i, (&limit, &weight)) in limits.iter().zip(weights).enumerate() {
                crate::simd::keep_turns_apart();
                let parts = &parts[i * strips + strip];
                for lane in 0..STRIP {
                    let carried = if parts[lane] >= limit { weight } else { 0 };
                    degrees[lane] = degrees[lane].wrapping_sub(carried);
                }
            }
            *shifted = degrees;
        }
        let degrees =
            self.shifted.as_flattened()[..size].iter().map(|own| own.wrapping_add(degree));
        if counts.len() > MOST_COMPARED {
            return degrees.for_each(|degree| counts[degree as usize] += 1);
        }
        let start = self.found.len();
        self.found.resize(start + size, 0);
        self.found[start..]
            .iter_mut()
            .zip(degrees)
            .for_each(|(found, degree)| *found = degree as u16);
        if self.found.len() > 8 * LARGEST_BLOCK {
            self.flush(counts);
        }
    }

    #[inline(always)]
    fn flush(&mut self, counts: &mut [u64]) {
        for (count, degree) in counts.iter_mut().take(MOST_COMPARED).zip(0..) {
            let mut equal = 0_u16;
            for &found in &self.found {
                equal += u16::from(found == degree);
            }
            *count += u64::from(equal);
        }
        self.found.clear();
    }
}

#[inline(always)]
fn add(a: u32, b: u32, modulus: u32) -> u32 {
    (a + b).min((a + b).wrapping_sub(modulus))
}

/// Lists the group by cosets, each point in one vector. For so small a determinant,
/// the entries of a tableau in 32 bits have at most 18.
#[inline(always)]
fn count_small<'a, T: Int, const L: usize>(
    points: &mut Vec<[i16; L]>,
    (size, columns): (usize, impl Iterator<Item = &'a [T]>),
    (weights, open): (&[u32], impl Fn(usize) -> bool),
    counts: &mut [u64],
) {
    let (modulus, reciprocal) = (size as i16, u32::MAX / size as u32 + 1);
    let sum = |a: &[i16; L], b: &[i16; L]| -> [i16; L] {
        from_fn(|lane| {
            ((a[lane] + b[lane]) as u16).min((a[lane] + b[lane] - modulus) as u16) as i16
        })
    };
    points.clear();
    points.push([0; L]);
    for column in columns {
        // The fraction x / D to within 2^-14, and half of 1 / D more, tells the residue.
        let column = column.first_chunk::<L>().expect("a column is padded");
        let step: [i16; L] = from_fn(|lane| {
            let fraction = (column[lane].saturate() as u32).wrapping_mul(reciprocal);
            (((fraction.wrapping_add(reciprocal / 2) >> 16) * size as u32) >> 16) as i16
        });
        let (known, mut shift) = (points.len(), step);
        while points.len() < size && !points[..known].iter().any(|point| is_same(point, &shift)) {
            points.extend_from_within(..known);
            let start = points.len() - known;
            for point in &mut points[start..] {
                crate::simd::keep_turns_apart();
                *point = sum(point, &shift);
            }
            shift = sum(&shift, &step);
        }
        if points.len() == size {
            break;
        }
    }
    let (mut at_zero, mut factors) = ([0; L], [0; L]);
    for (i, &weight) in weights.iter().enumerate() {
        (at_zero[i], factors[i]) = (if open(i) { modulus } else { 0 }, weight as i16);
    }
    for point in &*points {
        crate::simd::keep_turns_apart();
        let part = |lane: usize| if point[lane] == 0 { at_zero[lane] } else { point[lane] };
        let total: i32 = (0..L).map(|lane| i32::from(part(lane)) * i32::from(factors[lane])).sum();
        counts[((total as u64 * u64::from(reciprocal)) >> 32) as usize] += 1;
    }
}

#[inline(always)]
fn is_same<const L: usize>(a: &[i16; L], b: &[i16; L]) -> bool {
    (0..L).fold(0, |differences, lane| differences | (a[lane] ^ b[lane])) == 0
}
