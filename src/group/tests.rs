//! Each method against the list of all elements.

use std::collections::BTreeSet;

use super::*;
use crate::exact::Table;

fn shuffled(degree: usize, random: &mut Random) -> Permutation {
    Permutation::new(random.order(degree))
}

fn closure(degree: usize, generators: &[Permutation]) -> BTreeSet<Permutation> {
    let (mut all, mut pending) = (BTreeSet::new(), vec![Permutation::identity(degree)]);
    while let Some(element) = pending.pop() {
        if all.insert(element.clone()) {
            pending.extend(generators.iter().map(|generator| element.then(generator)));
        }
    }
    all
}

fn symmetric(degree: usize) -> Vec<Permutation> {
    let cycle = Permutation::new((0..degree).map(|point| (point + 1) % degree));
    vec![cycle, Permutation::swap(degree, 0, 1 % degree)]
}

/// Powers of random permutations generate small groups often enough.
fn sample(seed: u64) -> (Group, BTreeSet<Permutation>, Random) {
    let mut random = Random::new(seed);
    let degree = random.below(8);
    let generator = |_| {
        let base = shuffled(degree, &mut random);
        (0..random.below(6)).fold(base.clone(), |power, _| power.then(&base))
    };
    let generators: Vec<Permutation> = (0..seed % 4).map(generator).collect();
    let all = closure(degree, &generators);
    (Group::generated(degree, generators, None, &Control::unlimited()).unwrap(), all, random)
}

#[test]
fn a_chain_holds_exactly_the_products_of_the_generators() {
    for seed in 0..200 {
        let (group, all, mut random) = sample(seed);
        assert_eq!(group.order(), all.len().into(), "seed {seed}");
        assert_eq!(BTreeSet::from_iter(group.elements(usize::MAX).unwrap()), all, "seed {seed}");
        let other = shuffled(group.degree(), &mut random);
        assert_eq!(group.contains(&other), all.contains(&other), "seed {seed}");
    }
}

#[test]
fn images_stabilisers_and_transporters_agree_with_listing() {
    let control = Control::unlimited();
    for seed in 0..300 {
        let (group, all, mut random) = sample(seed);
        let vector: Vec<u32> = (0..group.degree()).map(|_| random.below(3) as u32).collect();
        let orbit = BTreeSet::from_iter(all.iter().map(|g| g.pull(&vector)));
        let least = (orbit.first().unwrap().clone(), orbit.len().into());
        assert_eq!(group.least_image(&vector, &control).unwrap(), least, "seed {seed}");
        let stabiliser = group.stabiliser(&vector, &control).unwrap();
        assert_eq!(stabiliser.order(), (all.len() / orbit.len()).into(), "seed {seed}");
        let other = shuffled(group.degree(), &mut random).pull(&vector);
        let found = group.transporter(&vector, &other, &control).unwrap();
        assert_eq!(found.is_some(), orbit.contains(&other), "seed {seed}");
        assert!(found.is_none_or(|g| all.contains(&g) && g.pull(&other) == vector), "seed {seed}");
        let rows = orbit.iter().map(|row| Vec::from_iter(row.iter().map(|&x| i64::from(x))));
        let table = Table::from(Matrix::from_rows(group.degree(), rows));
        assert_eq!(group.row_orbits(&table, 0, &control).unwrap().len(), 1, "seed {seed}");
    }
}

#[test]
fn both_ways_of_telling_orbits_apart_agree() {
    let control = Control::unlimited();
    for seed in 0..100 {
        let (group, all, _) = sample(seed);
        let subset = |code: usize| (0..group.degree()).map(|j| (code >> j & 1) as u32).collect();
        let (count, mut seen, mut expected) = (1 << group.degree(), BTreeSet::new(), Vec::new());
        for code in 0..count {
            let (vector, before): (Vec<u32>, _) = (subset(code), seen.len());
            seen.extend(all.iter().map(|g| g.pull(&vector)));
            expected.extend((seen.len() > before).then(|| (code, (seen.len() - before).into())));
        }
        assert_eq!(group.distinct_orbits(count, &subset, &control).unwrap(), expected);
        assert_eq!(group.distinct_orbits_by_search(count, &subset, &control).unwrap(), expected);
    }
}

#[test]
fn the_walk_meets_each_class_once() {
    for seed in 0..120 {
        let (group, all, _) = sample(seed);
        let least_conjugates = |classes: Vec<(Permutation, Integer)>| {
            let least = |h: &Permutation| all.iter().map(|g| g.inverse().then(h).then(g)).min();
            let mut keys = Vec::from_iter(classes.into_iter().map(|(h, size)| (least(&h), size)));
            keys.sort();
            keys
        };
        let walked = group.classes_by_walking(&Control::unlimited()).unwrap();
        let listed = group.classes_among(&Vec::from_iter(all.iter().cloned()));
        assert_eq!(least_conjugates(walked), least_conjugates(listed), "seed {seed}");
    }
}

#[test]
fn a_symmetric_group_has_a_class_for_each_partition() {
    let control = Control::unlimited();
    let group = Group::generated(14, symmetric(14), None, &control).unwrap();
    assert_eq!(group.order(), 87_178_291_200_u64.into());
    assert_eq!(group.classes(&control).unwrap().len(), 135);
}

#[test]
fn automorphisms_and_canonical_forms_agree_with_trying_all_permutations() {
    let control = Control::unlimited();
    for seed in 0..300 {
        let (group, _, mut random) = sample(seed);
        let (size, orbitals) = (group.degree(), group.orbitals(&control).unwrap());
        let graph = Coloured::new(size, |u, v| mix(seed, orbitals[u][v]) % 2).unwrap();
        let found = graph.automorphisms(&|_| true, &control).unwrap();
        if (1..7).contains(&size) {
            let mut all = closure(size, &symmetric(size));
            all.retain(|g| graph.reordered(g) == graph.colours);
            assert_eq!(BTreeSet::from_iter(found.elements(720).unwrap()), all, "seed {seed}");
        }
        let some = graph.some_automorphisms(&|_| true, 5, &control).unwrap();
        assert_eq!(some.order(), closure(size, some.generators()).len().into(), "seed {seed}");
        let colours = graph.reordered(&shuffled(size, &mut random));
        let copy = Coloured::new(size, |u, v| colours[u][v]).unwrap();
        let form = |graph: &Coloured| graph.reordered(&graph.canonical_order(&control).unwrap());
        assert_eq!(form(&graph), form(&copy), "seed {seed}");
    }
}

/// Both are strongly regular with the same parameters, so refinement alone cannot part them.
#[test]
fn the_rooks_graph_is_not_shrikhandes() {
    let control = Control::unlimited();
    let adjacent = |u: usize, v: usize| {
        let step = ((4 + u % 4 - v % 4) % 4, (4 + u / 4 % 4 - v / 4 % 4) % 4);
        let rook = (step.0 == 0) != (step.1 == 0);
        let shrikhande = [(0, 1), (0, 3), (1, 0), (3, 0), (1, 1), (3, 3)].contains(&step);
        u64::from(u / 16 == v / 16 && if u < 16 { rook } else { shrikhande })
    };
    let both = Coloured::new(32, adjacent).unwrap();
    assert_eq!(both.automorphisms(&|_| true, &control).unwrap().order(), (1152 * 192).into());
    let swapped = Coloured::new(32, |u, v| adjacent(31 - u, 31 - v)).unwrap();
    let form = |graph: &Coloured| graph.reordered(&graph.canonical_order(&control).unwrap());
    assert_eq!(form(&both), form(&swapped));
}

#[test]
fn the_paths_for_large_groups_agree_with_listing() {
    let paths = ["a chain by Schreier generators", "orbits by search"];
    crate::control::threshold::with_thresholds_lowered(&paths, 1, |_, _| {
        a_chain_holds_exactly_the_products_of_the_generators();
        images_stabilisers_and_transporters_agree_with_listing();
        both_ways_of_telling_orbits_apart_agree();
    });
}
