//! Each method against brute force, and against the others.

use super::*;
use crate::cone::System;
use crate::cone::oracle::Sample;
use crate::exact::{Matrix, Random};

fn by(method: &str) -> Options {
    Options::default().with_method(method)
}

/// The points x >= 0 with weights.x = s.
fn knapsack(weights: &[i64]) -> Cone {
    let control = Control::unlimited();
    let system = System {
        equations: Matrix::new(weights.len()),
        inequalities: Matrix::identity(weights.len()),
        grading: weights.iter().map(|&weight| weight.into()).collect(),
    };
    system.span(&control).unwrap().presolve(&control).unwrap().cone
}

#[test]
fn every_method_agrees_with_brute_force() {
    let controls = Control::variants();
    for seed in 0..400 {
        let (sample, control) = (Sample::new(seed), &controls[seed as usize % controls.len()]);
        let cone = sample.cone();
        let expected: Vec<Integer> = (0..7).map(|sum| sample.points(sum).len().into()).collect();
        let first = series(&cone, &Options::default(), control).unwrap();
        assert_eq!(first.terms(7), expected, "seed {seed}, {sample:?}");
        for (_, method) in &SeriesMethod::ALL[..2] {
            assert_eq!(
                series(&cone, &by(method), control).unwrap(),
                first,
                "{method}, seed {seed}"
            );
        }
        for sum in [5.into(), 1000.into(), Integer::from(7).pow(30)] {
            let found = count(&cone, &sum, &by("bases"), control).unwrap();
            assert_eq!(found, first.term(&sum), "seed {seed}, sum {sum}");
        }
    }
}

#[test]
fn split_corners_count_knapsacks() {
    let control = Control::unlimited();
    for seed in 0..30 {
        let mut random = Random::new(seed);
        let largest = [40, 3000][random.below(2)];
        let weights: Vec<i64> =
            (0..2 + random.below(3)).map(|_| random.between(1, largest)).collect();
        let denominator = weights.iter().map(|&weight| weight as usize).collect();
        let (cone, expected) = (knapsack(&weights), Series::new(vec![Integer::ONE], denominator));
        assert_eq!(series(&cone, &by("bases"), &control).unwrap(), expected, "{weights:?}");
        let polytope = crate::cone::Polytope::new(&cone, &control).unwrap();
        let bases = bases::Bases::new(&polytope, &control).unwrap();
        for k in [Integer::from(12_345), Integer::from(3).pow(if seed < 3 { 3000 } else { 50 })] {
            let sum = &k * &cone.degree_step();
            assert_eq!(bases.count(&k, 0, &control).unwrap(), expected.term(&sum), "{weights:?}");
        }
    }
}

#[test]
fn a_count_needs_no_period() {
    // Sylvester: ab - a - b is the largest number that is no sum of a's and b's.
    let (a, b) = (1_000_000_007, 998_244_353);
    let (cone, control) = (knapsack(&[a, b]), Control::unlimited());
    let ways = |sum: i64| count(&cone, &sum.into(), &Options::default(), &control).unwrap();
    assert_eq!(
        [a * b - a - b, a * b - a - b + 1, 5 * a * b].map(ways),
        [0, 1, 6].map(Integer::from)
    );
    assert!(matches!(series(&cone, &Options::default(), &control), Err(Error::Limit(_))));
}

#[test]
fn a_grading_must_be_positive() {
    for weights in [[1, 0], [2, -1], [0, 0]] {
        let found = series(&knapsack(&weights), &Options::default(), &Control::unlimited());
        assert!(matches!(found, Err(Error::Input(_))), "{weights:?}");
    }
}
