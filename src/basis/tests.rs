//! Each method against brute force, and against the others.

use super::cuts::Variant;
use super::*;
use crate::cone::oracle::Sample;
use crate::control::threshold::with_thresholds_lowered;
use crate::exact::Integer;

#[test]
fn every_method_agrees_with_brute_force() {
    let controls = Control::variants();
    for seed in 0..600 {
        let (sample, control) = (Sample::new(seed), &controls[seed as usize % controls.len()]);
        let presolved = sample.presolved();
        let found = |options: &Options| {
            let elements = basis(&presolved.cone, options, control).unwrap();
            presolved.embedding.apply(&elements, control).unwrap().sorted()
        };
        let (largest, mut expected) =
            (1 + seed as i64 % 6, sample.irreducible(1 + seed as i64 % 6));
        expected.sort();
        let whole = found(&Options::default().with_verify(true));
        let small = whole.rows().filter(|row| row[0] <= largest.into());
        assert_eq!(Vec::from_iter(small), expected, "seed {seed}, {sample:?}");
        if presolved.cone.dimension() > 0
            && facets::Cover::new(&presolved.cone, control).unwrap().is_some()
        {
            assert_eq!(found(&Options::default().with_method("facets")), whole, "seed {seed}");
        }
        let listed = found(&Options::default().with_method("sums").with_max_sum(largest));
        assert_eq!(Vec::from_iter(listed.rows()), expected, "seed {seed}");
        for method in ["cuts", "plain-cuts", "primal"] {
            let options = Options::default().with_method(method);
            assert_eq!(found(&options), whole, "{method}, seed {seed}");
            let truncated = found(&options.with_max_sum(largest));
            assert_eq!(Vec::from_iter(truncated.rows()), expected, "{method}, seed {seed}");
        }
    }
}

#[test]
fn rays_are_the_elements_of_minimal_support() {
    let controls = Control::variants();
    for seed in 0..300 {
        let (cone, control) = (Sample::new(seed).cone(), &controls[seed as usize % controls.len()]);
        let elements = basis(&cone, &Options::default().with_method("cuts"), control).unwrap();
        let elements = Vec::from_iter(elements.sorted().rows());
        let within = |x: &[Integer], y: &[Integer]| {
            x.iter().zip(y).all(|(x, y)| x.is_zero() || !y.is_zero())
        };
        let is_minimal = |y: &&Vec<Integer>| elements.iter().all(|x| x == *y || !within(x, y));
        let expected = Vec::from_iter(elements.iter().filter(is_minimal).cloned());
        assert_eq!(
            Vec::from_iter(cone.rays(control).unwrap().sorted().rows()),
            expected,
            "seed {seed}"
        );
    }
}

#[test]
fn the_paths_for_large_cones_agree_with_brute_force() {
    const SEEDS: u64 = 90;
    let found = |sample: &Sample, options: &Options, control: &Control| {
        let presolved = sample.presolved();
        let elements = basis(&presolved.cone, options, control).unwrap();
        Vec::from_iter(presolved.embedding.apply(&elements, control).unwrap().sorted().rows())
    };
    let by = |method| Options::default().with_method(method);
    let whole = |seed| {
        let (sample, control) = (Sample::symmetric(seed), Control::unlimited());
        let is_quick = |method| {
            let attempt = |control: &Control| basis(&sample.cone(), &by(method), control);
            control.within(2e6, attempt).unwrap().is_some()
        };
        (is_quick("primal") && is_quick("plain-cuts"))
            .then(|| found(&sample, &by("primal"), &control))
    };
    let wholes = Vec::from_iter((0..SEEDS).map(whole));
    assert!(wholes.iter().flatten().count() > 40);
    let paths = [
        "cuts with symmetries",
        "two generators",
        "a cover by facets",
        "a try of sums",
        "a large simplex",
        "a split at a low point",
        "a sieve",
        "reducing candidates on the way",
        "a start that is not tuned",
    ];
    with_thresholds_lowered(&paths, SEEDS, |seed, control| {
        let Some(whole) = &wholes[seed as usize] else { return };
        let (sample, largest) = (Sample::symmetric(seed), 2 + seed as i64 % 4);
        let mut expected = sample.irreducible(largest);
        expected.sort();
        let chosen = Options::default();
        for options in [by("cuts").with_verify(true), by("pyramids").with_verify(true), chosen] {
            assert_eq!(&found(&sample, &options, control), whole, "seed {seed}");
            let truncated = found(&sample, &options.with_max_sum(largest), control);
            assert_eq!(truncated, expected, "seed {seed}");
        }
    });
}

/// These cones have several blocks of partners, and ties between a cap and a value across them.
#[test]
fn cuts_with_symmetries_lose_nothing_past_the_first_block() {
    with_thresholds_lowered(&["cuts with symmetries"], 3, |seed, control| {
        let cone = Sample::symmetric([29, 32, 71][seed as usize]).cone();
        let [symmetric, weighted] = [Variant::Symmetric, Variant::Weighted]
            .map(|variant| cuts::alone(&cone, None, variant, control).unwrap().sorted());
        assert!(symmetric.height() > 1000);
        assert_eq!(symmetric, weighted, "seed {seed}");
    });
}

/// What `--verbose` says of a basis, without the times.
fn trace(cone: &Cone, options: &Options, control: &Control) -> Vec<String> {
    let (sender, lines) = std::sync::mpsc::channel();
    let control = control.clone().with_trace(move |line| sender.send(line.to_owned()).unwrap());
    basis(cone, options, &control).unwrap();
    lines.try_iter().filter(|line| !line.ends_with(" s")).collect()
}

#[test]
fn a_race_goes_the_same_way_on_any_threads_and_processor() {
    let outcomes = std::cell::RefCell::new(std::collections::BTreeSet::new());
    with_thresholds_lowered(&[], 60, |seed, control| {
        let options = match seed % 2 {
            0 => Options::default(),
            _ => Options::default().with_max_sum(9),
        };
        let by = |control: Control| trace(&Sample::symmetric(seed).cone(), &options, &control);
        let lines = by(Control::unlimited().with_threads(1));
        assert_eq!(by(control.clone().with_threads(4)), lines, "seed {seed}");
        let winner = lines.last().and_then(|line| line.split('`').nth(1));
        outcomes.borrow_mut().extend(winner.map(str::to_owned));
    });
    let winners = outcomes.into_inner();
    assert!(winners.contains("cuts") && winners.contains("primal"), "{winners:?}");
}

#[test]
fn a_second_route_of_cuts_passes_through_other_sums() {
    let cone = crate::Figure::named("magic:4").unwrap();
    let (cone, control) =
        (&cone.model.presolved(&Control::unlimited()).unwrap().cone, Control::unlimited());
    let [plain, weighted] = [Variant::Plain, Variant::Weighted]
        .map(|variant| cuts::alone(cone, None, variant, &control).unwrap());
    assert_ne!(plain, weighted);
    assert_eq!(plain.sorted(), weighted.sorted());
}
