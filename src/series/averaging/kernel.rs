//! The sum of h_k(z)^N z_1 ... z_N over multisets of (k + 1)-th roots of unity.
//!
//! With q = k + 1, h_k(z) is the sum of the residues of (x^q - 1) x^(N-2) / prod (x - z_i), which has
//! poles only at repeated roots. Near a root z of multiplicity m, with x = z (1 + e), the residue is
//! 1/z times the coefficient of e^(m-2) in B(e) / prod (1 - z_i / z + e) over the other roots, where
//! B(e) = ((1 + e)^q - 1) (1 + e)^(N-2) / e. Those few coefficients are carried from root to root.

use super::patterns::Job;
use crate::exact::{Integer, primes};
use crate::simd::{Field, Lanes};
use crate::{Control, Error};

/// Values that are raised to the N-th power side by side.
const QUEUE: usize = 64;

struct Kernel<L: Lanes> {
    lanes: L,
    field: Field<L>,
    order: usize,
    /// The powers of the root w.
    roots: Vec<L::Vector>,
    /// For each d below 2q, the first `order` coefficients of 1 / (1 - w^d + e).
    reciprocals: Vec<L::Vector>,
    numerator: Vec<L::Vector>,
}

/// One coefficient that is carried.
#[derive(Clone, Copy)]
struct Place {
    /// The row of `reciprocals` for the root w^0, times the length of a row.
    row: usize,
    power: usize,
    /// The last power that is carried for this repeated root.
    top: usize,
}

/// The jobs' share of the average, modulo each prime.
pub(super) fn sum<L: Lanes>(
    lanes: L,
    (order, roots): (usize, usize),
    primes: &[u64],
    jobs: &[Job],
    control: &Control,
) -> Result<Vec<u64>, Error> {
    let mut sums = Vec::new();
    for primes in primes.chunks(L::COUNT) {
        let kernel = Kernel::new(lanes, primes, order, roots);
        let field = &kernel.field;
        let shares = control.map_chunks(jobs.len(), 1 + jobs.len() / 256, |range| {
            jobs[range].iter().try_fold(field.zero, |sum, job| {
                control.check()?;
                Ok::<_, Error>(lanes.run(
                    #[inline(always)]
                    || field.add(sum, kernel.job(job)),
                ))
            })
        })?;
        let total = shares.into_iter().fold(field.zero, |total, share| field.add(total, share));
        let average = |(sum, &prime): (u64, &u64)| {
            sum * primes::power(primes::inverse(roots as u64, prime), order as u64, prime) % prime
        };
        sums.extend(field.residues(total).into_iter().zip(primes).map(average));
    }
    Ok(sums)
}

impl<L: Lanes> Kernel<L> {
    fn new(lanes: L, primes: &[u64], order: usize, count: usize) -> Self {
        let field = Field::new(lanes, primes);
        let root = field.with_residues(|prime| primes::root_of_unity(count as u64, prime));
        let mut roots = vec![field.one; count];
        (1..count).for_each(|d| roots[d] = field.mul(roots[d - 1], root));
        let mut inverses = Vec::from_iter(roots.iter().map(|&root| field.sub(field.one, root)));
        inverses[0] = field.one;
        field.invert_all(&mut inverses);
        let mut reciprocals = Vec::new();
        for inverse in inverses {
            let ratio = field.sub(field.zero, inverse);
            reciprocals.push(inverse);
            for _ in 1..order {
                reciprocals.push(field.mul(reciprocals[reciprocals.len() - 1], ratio));
            }
        }
        reciprocals.extend_from_within(..);
        let (mut long, mut short, mut numerator) = (Integer::ONE, Integer::ONE, Vec::new());
        for i in 0..order - 1 {
            long = (long * &(count + order - 2 - i).into()).over(&(i + 1).into());
            short = (short * &(order - 2 - i).into()).over(&(i + 1).into());
            numerator.push(field.element(&(&long - &short)));
        }
        Self { lanes, field, order, roots, reciprocals, numerator }
    }

    /// The coefficient at one place, once the root w^exponent has joined.
    #[inline(always)]
    fn divided(
        &self,
        carried: &[L::Vector],
        at: usize,
        place: Place,
        exponent: usize,
    ) -> L::Vector {
        let reciprocal = &self.reciprocals[place.row + exponent * self.order..];
        if place.power == 0 {
            return self.field.mul(carried[at], reciprocal[0]);
        }
        self.field.dot((0..place.power + 1).map(|i| (carried[at - i], reciprocal[i])))
    }

    /// The places, and their coefficients for the chosen roots.
    #[inline(always)]
    fn start(&self, job: &Job) -> (Vec<Place>, Vec<L::Vector>) {
        let (count, mut places, mut carried) = (self.roots.len(), Vec::new(), Vec::new());
        for &(root, multiplicity) in job.chosen.iter().filter(|root| root.1 > 1) {
            let first = places.len();
            for power in 0..multiplicity - 1 {
                places.push(Place {
                    row: (count - root) * self.order,
                    power,
                    top: multiplicity - 2,
                });
                carried.push(
                    self.field.mul(self.numerator[power], self.roots[(count - root) % count]),
                );
            }
            for &(other, times) in job.chosen.iter().filter(|other| other.0 != root) {
                for at in (0..times).flat_map(|_| (first..places.len()).rev()) {
                    carried[at] = self.divided(&carried, at, places[at], other);
                }
            }
        }
        (places, carried)
    }

    #[inline(always)]
    fn job(&self, job: &Job) -> L::Vector {
        let (field, count, others) = (&self.field, self.roots.len(), &job.others[..]);
        let (places, mut carried) = self.start(job);
        let phase = job.chosen.iter().map(|(root, times)| root * times).sum::<usize>() % count;
        let wrap = |phase: usize| if phase >= count { phase - count } else { phase };
        let (mut queue, mut sum, width) =
            (Vec::with_capacity(QUEUE + count), field.zero, places.len());
        let Some(last) = job.missing.checked_sub(1) else {
            let tops = places.iter().zip(&carried).filter(|(place, _)| place.power == place.top);
            queue.push((tops.fold(field.zero, |h, (_, &residue)| field.add(h, residue)), phase));
            return field.mul(self.flush(&mut queue), field.element(&job.weight));
        };
        let finals = Vec::from_iter(places.iter().map(|place| place.row + place.top - place.power));
        carried.resize(width * job.missing, field.zero);
        // For each depth, the place in `others` of the next root to try, and the phase so far.
        let (mut stack, mut depth) = (vec![(0, phase); job.missing], 0);
        loop {
            let (next, phase) = stack[depth];
            let (current, deeper) = carried[depth * width..].split_at_mut(width);
            if depth == last {
                for &root in &others[next..] {
                    let table = &self.reciprocals[root * self.order..];
                    let h = field.dot(current.iter().zip(&finals).map(|(&c, &at)| (c, table[at])));
                    queue.push((h, wrap(phase + root)));
                }
                if queue.len() >= QUEUE {
                    sum = field.add(sum, self.flush(&mut queue));
                }
            } else if next + job.missing - depth <= others.len() {
                for (at, &place) in places.iter().enumerate() {
                    deeper[at] = self.divided(current, at, place, others[next]);
                }
                stack[depth].0 += 1;
                depth += 1;
                stack[depth] = (next + 1, wrap(phase + others[next]));
                continue;
            }
            let Some(above) = depth.checked_sub(1) else { break };
            depth = above;
        }
        field.mul(field.add(sum, self.flush(&mut queue)), field.element(&job.weight))
    }

    /// Empties the queue, and returns the sum of h^N w^phase.
    #[inline(never)]
    fn flush(&self, queue: &mut Vec<(L::Vector, usize)>) -> L::Vector {
        let (field, mut sum) = (&self.field, self.field.zero);
        self.lanes.run(
            #[inline(always)]
            || {
                queue.resize(queue.len().next_multiple_of(8), (field.zero, 0));
                for eight in queue.as_chunks::<8>().0 {
                    let mut powers = [field.zero; 8];
                    (0..8).for_each(
                        #[inline(always)]
                        |i| powers[i] = eight[i].0,
                    );
                    for bit in (0..self.order.ilog2()).rev() {
                        for power in &mut powers {
                            *power = field.mul(*power, *power);
                        }
                        if self.order >> bit & 1 == 1 {
                            for i in 0..8 {
                                powers[i] = field.mul(powers[i], eight[i].0);
                            }
                        }
                    }
                    sum = field
                        .add(sum, field.dot((0..8).map(|i| (powers[i], self.roots[eight[i].1]))));
                }
            },
        );
        queue.clear();
        sum
    }
}
