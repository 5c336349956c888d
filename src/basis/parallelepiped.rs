//! Two ways to spare most points of a large parallelepiped: splitting its cone at a low point, and
//! sieving the others by the lowest ones.
//!
//! A point is given by its parts, the multiples of ray / determinant that add up to it.

use crate::cone::System;
use crate::cone::points::Points;
use crate::control::Threshold;
use crate::exact::finite_group::FiniteGroup;
use crate::exact::{Integer, Matrix, dot};
use crate::program::pivot;
use crate::{Control, Error};

/// Looking for a low point takes about as long as sieving this many.
const SMALLEST_SPLIT: Threshold<f64> =
    Threshold::new("a split at a low point", (1 << 17) as f64, 24.0);
/// A split is worth it if it leaves at most this share of the points.
const WORTHWHILE: f64 = 0.8;
/// A cone with this many points takes any split.
const DESPERATE: Threshold<f64> = Threshold::new("any split", (1 << 24) as f64, 24.0);
/// The point that is found is about this many places from the lowest.
const TYPICAL_RANK: f64 = 4.0;
/// A split takes as long as this many points that pass a sieve.
const SPLIT_COST: f64 = 1e4;
/// The nanoseconds of a search for a low point, over the cube of the dimension.
const SEARCH_WORK: f64 = 1e3;
/// The points among which the lowest is taken.
const TRIALS: usize = 32;

/// Parallelepipeds with fewer points are not sieved.
const SMALLEST_SIEVED: Threshold<i64> = Threshold::new("a sieve", 128, 3);
/// About one point in this many passes a sieve, or costs as much in it.
const SIEVE_GAIN: f64 = 6.0;
const MOST_SIEVING: usize = 256;
const LANES: usize = 16;

fn factorial(n: usize) -> f64 {
    (1..=n).map(|k| k as f64).product()
}

/// An estimate of the points that get past splitting and sieving.
pub(super) fn effective_points(determinant: f64, dimension: usize) -> f64 {
    let (mut size, mut pieces, mut splits) = (determinant.min(f64::MAX), 1.0, 0.0);
    while size >= SMALLEST_SPLIT.get() {
        let share = (TYPICAL_RANK * factorial(dimension) / size).powf(1.0 / dimension as f64);
        if share > WORTHWHILE {
            break;
        }
        splits += pieces;
        pieces *= dimension as f64;
        size *= share / dimension as f64;
    }
    splits * SPLIT_COST + pieces * sieved_points(size)
}

/// The same for a parallelepiped that is not split.
pub(super) fn sieved_points(determinant: f64) -> f64 {
    let unsieved = determinant.min(SMALLEST_SIEVED.get() as f64);
    unsieved + (determinant - unsieved) / SIEVE_GAIN
}

/// A simplicial cone.
pub(super) struct Piece {
    /// Each ray, followed by its degree.
    pub rays: Matrix,
    /// The parts of a basis of the lattice.
    pub lattice: Matrix,
    pub determinant: Integer,
}

impl Piece {
    /// The cones that a low point of the parallelepiped divides this one into. Each part of the
    /// point is the determinant of one, so together they have fewer points. Empty if none is found.
    pub fn split(&self, control: &Control) -> Result<Vec<Self>, Error> {
        let Some(parts) = self.low_point(control)? else { return Ok(Vec::new()) };
        let entry = |j| dot(&parts, &self.rays.column(j)).over(&self.determinant);
        let point = Vec::from_iter((0..self.rays.width()).map(entry));
        let piece = |ray: usize| {
            let (mut rays, mut lattice) = (self.rays.clone(), self.lattice.clone());
            let mut determinant = self.determinant.clone();
            rays[ray].clone_from_slice(&point);
            lattice.push(&parts);
            pivot(&mut lattice, &mut determinant, parts.len(), ray);
            lattice.truncate(parts.len());
            Self { rays, lattice, determinant }
        };
        Ok((0..parts.len()).filter(|&ray| !parts[ray].is_zero()).map(piece).collect())
    }

    /// The simplex of points whose parts add up to a share r of the determinant D has the volume
    /// r^d D / d!. The search starts where that is a few points. Floats only set its bounds.
    fn low_point(&self, control: &Control) -> Result<Option<Vec<Integer>>, Error> {
        let (dimension, size) = (self.lattice.height(), self.determinant.approximate());
        let root = 1.0 / dimension as f64;
        let mut halvings =
            (f64::from(self.determinant.bits()) - factorial(dimension).log2() - 3.0) * root;
        if !SMALLEST_SPLIT.is_reached_by(size) || halvings < -WORTHWHILE.log2() {
            return Ok(None);
        }
        let mut step = 3.0 * root;
        while halvings >= -WORTHWHILE.log2() {
            let scaled =
                &self.determinant * &Integer::from((1024.0 * (-halvings.fract()).exp2()) as i64);
            let bound = scaled.over(&Integer::from(2).pow(10 + halvings as usize));
            if let Some(parts) = self.point_within(bound, control)? {
                return Ok(Some(parts));
            }
            (halvings, step) = (halvings - step, 1.5 * step);
        }
        if !DESPERATE.is_reached_by(size) {
            return Ok(None);
        }
        self.point_within(&self.determinant - &Integer::ONE, control)
    }

    /// A point other than 0 whose parts are >= 0 and add up to at most `bound`.
    fn point_within(
        &self,
        bound: Integer,
        control: &Control,
    ) -> Result<Option<Vec<Integer>>, Error> {
        let (dimension, forms) = (self.lattice.height(), self.lattice.transposed());
        control.spend(SEARCH_WORK * dimension.pow(3) as f64)?;
        let total = || self.lattice.rows().map(|parts| parts.iter().cloned().sum::<Integer>());
        let mut inequalities = forms.beside(&Matrix::zeros(dimension, 1));
        inequalities.push(&Vec::from_iter(total().chain([-Integer::ONE])));
        inequalities.push(&Vec::from_iter(total().map(|sum| -sum).chain([bound])));
        let grading = (0..=dimension).map(|j| i32::from(j == dimension).into()).collect();
        let system = System { equations: Matrix::new(dimension + 1), inequalities, grading };
        let presolved = system.span(control)?.presolve(control)?;
        let (mut points, mut found) =
            (Points::new(&presolved, &Integer::ONE, control)?, Vec::new());
        while found.len() < TRIALS
            && let Some(point) = points.next(control)?
        {
            found.push(Vec::from_iter(forms.rows().map(|form| dot(form, point))));
        }
        Ok(found.into_iter().min_by_key(|parts| parts.iter().cloned().sum::<Integer>()))
    }
}

/// Some lowest points of a parallelepiped. Any other point that has no smaller part than one of
/// them is reducible.
#[derive(Default)]
pub(super) struct Sieve {
    points: usize,
    /// For each [`LANES`] points, a row for each part.
    blocks: Vec<[i32; LANES]>,
}

impl Sieve {
    /// The determinant must fit in an `i32`.
    #[inline(always)]
    pub fn new(
        group: &mut FiniteGroup<i64>,
        determinant: i64,
        control: &Control,
    ) -> Result<Self, Error> {
        let mut sieve = Self::default();
        if !SMALLEST_SIEVED.is_reached_by(determinant) {
            return Ok(sieve);
        }
        let wanted = MOST_SIEVING.min(determinant.isqrt() as usize * 2);
        let (mut lowest, mut ceiling, mut seen) = (Vec::new(), i64::MAX, 0_u32);
        group.for_each(
            #[inline(always)]
            |parts| {
                let sum: i64 = parts.iter().sum();
                if sum < ceiling && sum > 0 {
                    lowest.push((sum, parts.to_vec()));
                    if lowest.len() == 2 * wanted {
                        ceiling = lowest.select_nth_unstable(wanted).1.0;
                        lowest.truncate(wanted);
                    }
                }
                seen += 1;
                if seen.is_multiple_of(1 << 16) { control.check() } else { Ok(()) }
            },
        )?;
        lowest.sort_unstable();
        for (_, parts) in lowest.into_iter().take(wanted) {
            if !sieve.catches(&parts) {
                sieve.add(&parts);
            }
        }
        Ok(sieve)
    }

    fn add(&mut self, parts: &[i64]) {
        let lane = self.points % LANES;
        if lane == 0 {
            self.blocks.extend(parts.iter().map(|_| [i32::MAX; LANES]));
        }
        let start = self.blocks.len() - parts.len();
        self.blocks[start..].iter_mut().zip(parts).for_each(|(row, &part)| row[lane] = part as i32);
        self.points += 1;
    }

    /// Whether the point lies above one of the sieve's.
    #[inline(always)]
    pub fn catches(&self, parts: &[i64]) -> bool {
        for block in self.blocks.chunks_exact(parts.len()) {
            let mut differences = [0; LANES];
            for (row, &part) in block.iter().zip(parts) {
                crate::simd::keep_turns_apart();
                for lane in 0..LANES {
                    differences[lane] |= part as i32 - row[lane];
                }
            }
            // The bits of all differences together are positive if none is negative and some is not 0.
            if differences.into_iter().fold(0, Ord::max) > 0 {
                return true;
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use crate::basis::basis;
    use crate::exact::{Integer, Matrix, Random, Table};
    use crate::{Control, Options, Polyhedron};

    fn cone(rays: Vec<Vec<Integer>>) -> crate::cone::Presolved {
        let space = Polyhedron::new(rays[0].len()).unwrap();
        let cone = rays.into_iter().fold(space, |cone, ray| cone.with_ray(ray).unwrap());
        cone.reduced(&Control::unlimited())
            .unwrap()
            .presolved(&Control::unlimited())
            .unwrap()
            .clone()
    }

    #[test]
    fn pyramids_and_sieves_agree_with_cuts() {
        let controls = Control::variants();
        for seed in 0..100 {
            let (mut random, control) =
                (Random::new(seed), &controls[seed as usize % controls.len()]);
            let (dimension, extra, largest) =
                [(2, 1, 20), (3, 0, 5), (3, 3, 4), (4, 4, 2), (5, 4, 1)][seed as usize % 5];
            let mut entry = |j| random.between(if j == 0 { 1 } else { -largest }, largest).into();
            let rays = (0..dimension + extra).map(|_| (0..dimension).map(&mut entry).collect());
            let cone = cone(rays.collect()).cone;
            let by = |name| {
                basis(&cone, &Options::default().with_method(name), control).unwrap().sorted()
            };
            let expected = by("cuts");
            assert_eq!(by("primal"), expected, "seed {seed}");
            assert_eq!(by("pyramids"), expected, "seed {seed}");
        }
    }

    #[test]
    fn a_split_cone_keeps_the_minimal_points_of_its_parallelepiped() {
        // The lattice of the multiples of one vector modulo a prime, which is the determinant.
        let (prime, control) = (300_007_i64, Control::unlimited());
        for seed in 0..6 {
            let (mut random, dimension) = (Random::new(seed), 2 + seed as usize % 3);
            let step = Vec::from_iter((0..dimension).map(|_| random.between(1, prime - 1)));
            let ray = |i| Vec::from_iter((0..dimension).map(|j| prime * i64::from(i == j)));
            let multiple = |k| Vec::from_iter(step.iter().map(|x| x * k % prime));
            let mut points =
                Vec::from_iter((1..prime).map(multiple).chain((0..dimension).map(ray)));
            points.sort_by_cached_key(|point| point.iter().sum::<i64>());
            let mut minimal: Vec<Vec<i64>> = Vec::new();
            for point in points {
                if !minimal.iter().any(|low| low.iter().zip(&point).all(|(a, b)| a <= b)) {
                    minimal.push(point);
                }
            }
            let mut cone =
                Polyhedron::new(dimension).unwrap().with_lattice_generator(step).unwrap();
            for i in 0..dimension {
                cone = cone.with_lattice_generator(ray(i)).unwrap().with_ray(ray(i)).unwrap();
            }
            let presolved = cone.reduced(&control).unwrap().presolved(&control).unwrap().clone();
            let found = basis(&presolved.cone, &Options::default().with_method("primal"), &control);
            let found = presolved.embedding.apply(&found.unwrap(), &control).unwrap();
            let expected = Table::from(Matrix::from_rows(dimension, minimal).sorted());
            assert_eq!(found.select_columns(1..=dimension).sorted(), expected, "seed {seed}");
        }
    }

    #[test]
    fn a_plane_cone_with_a_huge_determinant_has_its_continued_fraction() {
        // The basis of a plane cone obeys v[i - 1] + v[i + 1] = b[i] v[i] for any b[i] >= 2.
        let (control, mut random) = (Control::unlimited(), Random::new(0));
        let mut expected =
            vec![[0, 1].map(Integer::from).to_vec(), [1, 0].map(Integer::from).to_vec()];
        for i in 1..60 {
            let factor = Integer::from(random.between(2, 9));
            let next = (0..2).map(|j| &factor * &expected[i][j] - &expected[i - 1][j]).collect();
            expected.push(next);
        }
        let presolved = cone(vec![expected[0].clone(), expected[60].clone()]);
        let found = basis(&presolved.cone, &Options::default(), &control).unwrap();
        let found = presolved.embedding.apply(&found, &control).unwrap().select_columns(1..3);
        assert_eq!(Vec::from_iter(found.sorted().rows()), expected);
    }
}
