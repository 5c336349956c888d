//! Random cones, and slow, obvious answers about them, for tests.

use super::{Cone, System};
use crate::Control;
use crate::exact::{Integer, Matrix, Random};

/// Cells >= 0 under a few random rules. The last variable is the sum, and no cell exceeds twice it.
#[derive(Debug)]
pub(crate) struct Sample {
    pub cells: usize,
    pub equations: Vec<Vec<i64>>,
    pub inequalities: Vec<Vec<i64>>,
}

impl Sample {
    pub fn new(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let cells = 1 + random.below(6);
        let largest = [1, 2, 3, 5][random.below(4)];
        let mut total: Vec<i64> = (0..cells).map(|_| random.between(1, largest)).collect();
        total.push(-random.between(1, 2));
        let (equations, inequalities) = (random.below(cells.div_ceil(2)), random.below(4));
        let mut rule = |_| {
            let mut row: Vec<i64> =
                (0..cells).map(|_| random.between(-largest.min(2), largest)).collect();
            row.push(random.between(-1, 0));
            row
        };
        let equations = (0..equations).map(&mut rule).chain([total]).collect();
        Self { cells, equations, inequalities: (0..inequalities).map(rule).collect() }
    }

    /// Rules that come with all their images under one or two permutations of the cells.
    pub fn symmetric(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let (cycle, cycles) =
            [(2, 2), (2, 3), (3, 1), (3, 2), (4, 1), (5, 1), (6, 1)][random.below(7)];
        let (moved, is_dihedral) = (cycle * cycles, random.below(3) == 0);
        let cells = moved + random.below(2);
        let orbit = |row: Vec<i64>| {
            let image = |shift: usize, sign: usize| {
                let source = |j: usize| j - j % cycle + (sign * j + shift) % cycle;
                Vec::from_iter((0..=cells).map(|j| row[if j < moved { source(j) } else { j }]))
            };
            let signs = if is_dihedral { vec![1, cycle - 1] } else { vec![1] };
            let images = |&sign: &usize| (0..cycle).map(move |shift| (shift, sign));
            Vec::from_iter(signs.iter().flat_map(images).map(|(shift, sign)| image(shift, sign)))
        };
        let weights = [(); 3].map(|()| random.between(1, 3));
        let total =
            (0..cells).map(|j| weights[j / cycle % 3]).chain([-random.between(1, 2)]).collect();
        let (orbits, largest) =
            (1 + random.below(if is_dihedral { 1 } else { 2 }), random.between(1, 3));
        let mut rule =
            |_| orbit((0..cells).map(|_| random.between(-1, largest)).chain([0]).collect());
        Self {
            cells,
            equations: vec![total],
            inequalities: (0..orbits).flat_map(&mut rule).collect(),
        }
    }

    /// Cells whose columns in the rules are often equal.
    pub fn with_equal_columns(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let kinds = Vec::from_iter((0..2 + random.below(7)).map(|_| random.below(4)));
        let mut rule = |low: i64, last: i64| {
            let entries = [(); 4].map(|()| random.between(low, 3));
            Vec::from_iter(kinds.iter().map(|&kind| entries[kind]).chain([last]))
        };
        let inequalities = (0..seed % 4).map(|_| rule(-2, 0)).collect();
        Self { cells: kinds.len(), equations: vec![rule(1, -1)], inequalities }
    }

    pub fn system(&self) -> System {
        let matrix = |rows: &[Vec<i64>]| Matrix::from_rows(self.cells + 1, rows).widen();
        let mut inequalities = Matrix::identity(self.cells + 1);
        let grading = inequalities[self.cells].to_vec();
        inequalities.truncate(self.cells);
        inequalities.append(&matrix(&self.inequalities));
        System { equations: matrix(&self.equations), inequalities, grading }
    }

    pub fn presolved(&self) -> super::Presolved {
        let control = Control::unlimited();
        self.system().span(&control).unwrap().presolve(&control).unwrap()
    }

    pub fn cone(&self) -> Cone {
        self.presolved().cone
    }

    /// Every solution of one sum, as the cells followed by the sum.
    pub fn points(&self, sum: i64) -> Vec<Vec<i64>> {
        let total = self.equations.last().unwrap();
        let mut partial = vec![(Vec::new(), -total[self.cells] * sum)];
        for &weight in &total[..self.cells] {
            let extend = |(start, left): (Vec<i64>, i64)| {
                (0..=left / weight).map(move |x| ([&start[..], &[x]].concat(), left - weight * x))
            };
            partial = partial.into_iter().flat_map(extend).collect();
        }
        let value = |row: &Vec<i64>, x: &[i64]| crate::exact::dot(row, x);
        let points = partial.into_iter().map(|(cells, _)| [cells, vec![sum]].concat());
        points
            .filter(|x| self.equations.iter().all(|row| value(row, x) == 0))
            .filter(|x| self.inequalities.iter().all(|row| value(row, x) >= 0))
            .collect()
    }

    /// The solutions of sum at most `largest` that are not the sum of two others, each after its sum.
    pub fn irreducible(&self, largest: i64) -> Vec<Vec<Integer>> {
        let mut found: Vec<Vec<i64>> = Vec::new();
        for point in (1..=largest).flat_map(|sum| self.points(sum)) {
            let leaves_a_solution = |part: &Vec<i64>| {
                let rest: Vec<i64> = point.iter().zip(part).map(|(a, b)| a - b).collect();
                rest.iter().all(|&x| x >= 0)
                    && self.inequalities.iter().all(|row| crate::exact::dot(row, &rest) >= 0)
            };
            if !found.iter().any(leaves_a_solution) {
                found.push(point);
            }
        }
        let with_sum = |x: &Vec<i64>| [x[self.cells]].iter().chain(x).map(|&x| x.into()).collect();
        found.iter().map(with_sum).collect()
    }
}
