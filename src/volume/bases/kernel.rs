//! Sums of fractions v^d / (f_0 f_1 ... f_d), modulo as many primes at once as a vector has lanes.
//!
//! A sum is kept as one fraction, so nothing is inverted until the end.

use std::array::from_fn;

use super::limit::Corner;
use super::members::Members;
use super::tables::Tables;
use crate::Error;
use crate::exact::look::Look;
use crate::exact::{Integer, primes};
use crate::simd::{Field, Instructions, Lanes, with_lanes};

/// A number of this many binary digits is below every prime in use, and so is its own residue.
pub(super) const SHORT_BITS: u32 = 29;
/// Terms whose products are taken side by side, to hide the time that each waits for the last.
pub(super) const ABREAST: usize = 8;

/// The kernels for all primes, whatever their instruction set.
pub(super) trait Kernels: Send {
    /// Each term is `width` words that begin with |f_1|, ..., |f_d| and |v|, and has a signed f_0 with
    /// the sign of the whole. All are short, and no f_i is 0. Their number is a multiple of [`ABREAST`].
    fn add_short(&mut self, terms: &[u64], width: usize, firsts: &[i64]);
    fn add(&mut self, corner: &Corner);
    /// Adds nothing, and says so, if some prime divides a cost that the members could have.
    fn add_members(&mut self, members: &Members, look: Look) -> Result<bool, Error>;
    /// Each prime that is still of use, with the sum.
    fn finish(&self) -> Vec<(u64, u64)>;
}

/// The dimension must be positive.
pub(super) fn kernels(
    instructions: Instructions,
    primes: &[u64],
    dimension: usize,
) -> Box<dyn Kernels> {
    with_lanes!(instructions, lanes => Box::new(Sums {
        lanes,
        dimension,
        tables: Tables::new(),
        kernels: primes.chunks(instructions.lanes()).map(|primes| Kernel::new(lanes, primes)).collect(),
    }))
}

/// A numerator and a denominator.
type Fraction<L> = [<L as Lanes>::Vector; 2];

struct Sums<L: Lanes> {
    lanes: L,
    dimension: usize,
    tables: Tables<L>,
    kernels: Vec<Kernel<L>>,
}

struct Kernel<L: Lanes> {
    field: Field<L>,
    primes: Vec<u64>,
    /// Short numbers enter as they are, which in Montgomery's form is 2^-32 times them. With one
    /// factor more below than above, these sums are 2^32 times too large.
    short: [Fraction<L>; ABREAST],
    long: Fraction<L>,
    /// 2^32 times the powers of 2^[`SHORT_BITS`], which turn digits into an element.
    places: Vec<L::Vector>,
}

impl<L: Lanes> Kernel<L> {
    fn new(lanes: L, primes: &[u64]) -> Self {
        let field = Field::new(lanes, primes);
        let (zero, places) = ([field.zero, field.one], vec![field.element(&(1_i64 << 32).into())]);
        Self { field, primes: primes.to_vec(), short: [zero; ABREAST], long: zero, places }
    }

    #[inline(always)]
    fn sum(&self, [a, b]: Fraction<L>, [c, d]: Fraction<L>) -> Fraction<L> {
        [self.field.dot([(a, d), (b, c)].into_iter()), self.field.mul(b, d)]
    }

    #[inline(always)]
    fn powers<const N: usize>(&self, bases: [L::Vector; N], exponent: usize) -> [L::Vector; N] {
        let mut powers = bases;
        for bit in (0..exponent.ilog2()).rev() {
            for power in &mut powers {
                *power = self.field.mul(*power, *power);
            }
            if exponent >> bit & 1 == 1 {
                for i in 0..N {
                    powers[i] = self.field.mul(powers[i], bases[i]);
                }
            }
        }
        powers
    }

    #[inline(always)]
    fn add_short(
        &mut self,
        lanes: L,
        dimension: usize,
        (terms, width): (&[u64], usize),
        firsts: &[i64],
    ) {
        let field = self.field;
        for (terms, firsts) in
            terms.chunks_exact(ABREAST * width).zip(firsts.as_chunks::<ABREAST>().0)
        {
            let terms: [&[u64]; ABREAST] = from_fn(|i| &terms[i * width..][..=dimension]);
            let (mut above, mut below) = ([field.zero; ABREAST], [field.zero; ABREAST]);
            for i in 0..ABREAST {
                let first = lanes.splat(firsts[i].unsigned_abs());
                above[i] = lanes.splat(terms[i][dimension]);
                below[i] = [first, field.sub(field.zero, first)][usize::from(firsts[i] < 0)];
            }
            for place in 0..dimension {
                for (below, term) in below.iter_mut().zip(terms) {
                    *below = field.mul(*below, lanes.splat(term[place]));
                }
            }
            let above = self.powers(above, dimension);
            for i in 0..ABREAST {
                self.short[i] = self.sum(self.short[i], [above[i], below[i]]);
            }
        }
    }

    #[inline(always)]
    fn element(&mut self, lanes: L, digits: &[u64]) -> L::Vector {
        while self.places.len() < digits.len() {
            let base = self.field.element(&(1_i64 << SHORT_BITS).into());
            self.places.push(self.field.mul(self.places[self.places.len() - 1], base));
        }
        self.field.dot(self.places.iter().zip(digits).map(
            #[inline(always)]
            |(&place, &digit)| (place, lanes.splat(digit)),
        ))
    }

    /// Mends the lanes in which the denominator is 0. It stays 0 where there is no limit.
    #[cold]
    fn with_limits(&self, term: Fraction<L>, corner: &Corner) -> Fraction<L> {
        let [above, below] = term.map(|part| self.field.residues(part));
        let in_lane = |(lane, &prime): (usize, &u64)| match below[lane] {
            0 => corner.limit(prime).map_or([0, 0], |limit| [limit, 1]),
            _ => [above[lane], below[lane]],
        };
        let parts = Vec::from_iter(self.primes.iter().enumerate().map(in_lane));
        let lane = |prime| self.primes.iter().position(|&own| own == prime).expect("its own");
        [0, 1].map(|part| self.field.with_residues(|prime| parts[lane(prime)][part]))
    }
}

impl<L: Lanes> Kernels for Sums<L> {
    fn add_short(&mut self, terms: &[u64], width: usize, firsts: &[i64]) {
        let (lanes, dimension) = (self.lanes, self.dimension);
        lanes.run(
            #[inline(always)]
            || {
                for kernel in &mut self.kernels {
                    kernel.add_short(lanes, dimension, (terms, width), firsts);
                }
            },
        );
    }

    fn add(&mut self, corner: &Corner) {
        let (lanes, dimension) = (self.lanes, self.dimension);
        let (value, divisor) = (&corner.costs[dimension], corner.divisor());
        let is_negative = divisor.is_negative() != (value.is_negative() && dimension % 2 == 1);
        let [value, divisor] = [value, &divisor].map(|number: &Integer| {
            let mut digits = Vec::new();
            number.push_digits(SHORT_BITS, &mut digits);
            digits
        });
        lanes.run(
            #[inline(always)]
            || {
                for kernel in &mut self.kernels {
                    let (field, value) = (kernel.field, kernel.element(lanes, &value));
                    let ([power], below) =
                        (kernel.powers([value], dimension), kernel.element(lanes, &divisor));
                    let mut term =
                        [if is_negative { field.sub(field.zero, power) } else { power }, below];
                    if lanes.store(below)[..L::COUNT].contains(&0) {
                        term = kernel.with_limits(term, corner);
                    }
                    kernel.long = kernel.sum(kernel.long, term);
                }
            },
        );
    }

    fn add_members(&mut self, members: &Members, look: Look) -> Result<bool, Error> {
        self.lanes.run(
            #[inline(always)]
            || {
                let mut sums = Vec::with_capacity(self.kernels.len());
                for kernel in &self.kernels {
                    let term = self.tables.sum(&kernel.field, members, self.dimension, look)?;
                    if self.lanes.store(term[1])[..L::COUNT].contains(&0) {
                        return Ok(false);
                    }
                    sums.push(kernel.sum(kernel.long, term));
                }
                self.kernels.iter_mut().zip(sums).for_each(|(kernel, sum)| kernel.long = sum);
                Ok(true)
            },
        )
    }

    fn finish(&self) -> Vec<(u64, u64)> {
        let mut found = Vec::new();
        for kernel in &self.kernels {
            let (field, mut total) = (kernel.field, kernel.long);
            for [above, below] in kernel.short {
                total = kernel.sum(total, [field.mul(above, self.lanes.splat(1)), below]);
            }
            let [above, below] = total.map(|part| field.residues(part));
            for (lane, &prime) in kernel.primes.iter().enumerate() {
                if below[lane] != 0 {
                    found.push((prime, above[lane] * primes::inverse(below[lane], prime) % prime));
                }
            }
        }
        found
    }
}
