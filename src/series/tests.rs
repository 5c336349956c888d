//! Each method against brute force, and against the others.

use super::*;
use crate::cone::System;
use crate::cone::oracle::Sample;
use crate::control::threshold::with_thresholds_lowered;
use crate::exact::{Matrix, Random};
use crate::method::Method;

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
fn the_paths_for_large_cones_agree_with_brute_force() {
    let paths = ["few orders", "a reduced slice", "a slice of high dimension", "forgetting cuts"];
    with_thresholds_lowered(&paths, 60, |seed, control| {
        let sample = Sample::symmetric(seed);
        let presolved = sample.presolved();
        let expected: Vec<Integer> = (0..6).map(|sum| sample.points(sum).len().into()).collect();
        let found = series(&presolved.cone, &by("bases").with_verify(true), control).unwrap();
        assert_eq!(found.terms(6), expected, "seed {seed}");
        let sum = Integer::from(6).pow(20);
        assert_eq!(count(&presolved.cone, &sum, &by("bases"), control), Ok(found.term(&sum)));
        let points = crate::cone::points::Points::new(&presolved, &12.into(), control).unwrap();
        assert_eq!(points.count(control), Ok(found.term(&12.into())), "seed {seed}");
    });
}

#[test]
fn merged_columns_give_the_counts_of_single_ones() {
    let check = |seed, control: &Control| {
        let (sample, options) = (Sample::with_equal_columns(seed), by("bases"));
        let expected: Vec<Integer> = (0..7).map(|sum| sample.points(sum).len().into()).collect();
        let (cone, sum) = (sample.cone(), Integer::from(7).pow(20));
        let found = series(&cone, &options, control).unwrap();
        assert_eq!(found.terms(7), expected, "seed {seed}");
        assert_eq!(count(&cone, &sum, &options, control), Ok(found.term(&sum)), "seed {seed}");
        // With a checkpoint nothing is merged.
        assert_eq!(
            control.resumed(|control| series(&cone, &options, control)),
            found,
            "seed {seed}"
        );
    };
    (0..40)
        .zip(Control::variants().iter().cycle())
        .for_each(|(seed, control)| check(seed, control));
    with_thresholds_lowered(&[], 12, check);
}

#[test]
fn averaging_in_small_jobs_gives_the_same_series() {
    let of_order = |order: u64, method, control: &Control| {
        let square = crate::Figure::named(&format!("semimagic:{order}")).unwrap();
        square.series(&by(method), control).unwrap()
    };
    let expected = [3, 4, 5].map(|order| of_order(order, "bases", &Control::unlimited()));
    with_thresholds_lowered(&[], 3, |seed, control| {
        assert_eq!(of_order(3 + seed, "averaging", control), expected[seed as usize]);
    });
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
            assert_eq!(
                bases.corners(Some(&k), 0, Shard::WHOLE, &control).unwrap().count().unwrap(),
                expected.term(&sum),
                "{weights:?}"
            );
        }
    }
}

#[test]
fn edges_without_cost_do_not_change_the_sum_over_bases() {
    let controls = Control::variants();
    let squares = ["magic:4", "symmetric:4", "graph:K5"].map(|name| {
        crate::Figure::named(name).unwrap().model.presolved(&controls[0]).unwrap().cone.clone()
    });
    let split = [knapsack(&[17, 19, 23, 23, 29]), knapsack(&[2, 2, 3, 3, 4, 6])];
    let cones = (0..60).map(|seed| Sample::new(seed).cone()).chain(squares).chain(split);
    for (cone, control) in cones.filter(|cone| cone.dimension() > 0).zip(controls.iter().cycle()) {
        let polytope = crate::cone::Polytope::new(&cone, control).unwrap();
        let mut bases = bases::Bases::new(&polytope, control).unwrap();
        let expected = series(&cone, &by("triangulation"), control).unwrap();
        bases.objective_bits = 3;
        let corners = |k: Option<&Integer>| bases.corners(k, 0, Shard::WHOLE, control).unwrap();
        let (found, step) = (corners(None).series(control).unwrap(), cone.degree_step());
        assert_eq!(found.stretched(&step).unwrap(), expected);
        let k = Integer::from(77);
        assert_eq!(corners(Some(&k)).count().unwrap(), expected.term(&(k * step)));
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

#[test]
fn averaging_agrees_with_the_sum_over_bases() {
    for (order, control) in (3..=5).zip(Control::variants().iter().cycle()) {
        let figure = crate::Figure::named(&format!("semimagic:{order}")).unwrap();
        let mut system = figure.model.system(figure.model.lines().unwrap()).unwrap();
        let shuffled = Random::new(1).order(order * order);
        system.inequalities = system.inequalities.select_rows(&shuffled);
        let cone = system.span(control).unwrap().presolve(control).unwrap().cone;
        let expected = series(&cone, &by("bases").with_verify(true), control).unwrap();
        assert_eq!(series(&cone, &by("averaging"), control).unwrap(), expected);
        for sum in (0..9).map(Integer::from) {
            assert_eq!(count(&cone, &sum, &by("averaging"), control).unwrap(), expected.term(&sum));
        }
    }
    assert!(series(&knapsack(&[1; 9]), &by("averaging"), &Control::unlimited()).is_err());
}

#[test]
fn shares_add_up_to_the_whole() {
    let control = Control::unlimited();
    let square =
        |name| crate::Figure::named(name).unwrap().model.presolved(&control).unwrap().cone.clone();
    let samples =
        (0..24).map(|seed| (Sample::new(seed).cone(), SeriesMethod::ALL[seed as usize % 2].1));
    let large =
        [("symmetric:6", "bases"), ("symmetric:5", "triangulation"), ("semimagic:6", "averaging")];
    for (seed, (cone, method)) in
        samples.chain(large.map(|(name, method)| (square(name), method))).enumerate()
    {
        let (whole, shards) = (series(&cone, &Options::default(), &control).unwrap(), 2 + seed % 3);
        let total = |sum: Option<&Integer>| {
            let part = |index| {
                share(&cone, sum, Shard::new(index, shards).unwrap(), &by(method), &control)
                    .unwrap()
            };
            let mut total = part(1);
            (2..=shards).for_each(|index| total.add(&part(index)).unwrap());
            total
        };
        assert_eq!(total(None).series(&control).unwrap(), whole, "seed {seed}");
        for sum in [0, 6, 6000].map(Integer::from) {
            assert_eq!(total(Some(&sum)).count(&control).unwrap(), whole.term(&sum), "seed {seed}");
        }
    }
}

impl crate::control::fault::Spoil for Series {
    fn spoiled(self) -> Self {
        let numerator = [self.numerator(), &[Integer::ONE]].concat();
        Self::new(numerator, self.denominator().to_vec())
    }
}
