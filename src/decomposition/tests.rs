//! Decompositions against the plain recursion over a whole Hilbert basis.

use super::*;
use crate::cone::System;
use crate::cone::oracle::Sample;

fn all_sums(rest: &[Integer], basis: &[Vec<Integer>]) -> BTreeSet<Parts> {
    let Some((last, others)) = basis.split_last() else {
        return BTreeSet::from_iter(rest.iter().all(Integer::is_zero).then(Vec::new));
    };
    let mut sums = all_sums(rest, others);
    let mut rest = rest.to_vec();
    for times in 1..=quotient(&rest, last).to_i64().unwrap() {
        add_multiple(&mut rest, &-Integer::ONE, last);
        let with_last = |parts: Parts| [parts, vec![(last.clone(), times.into())]].concat();
        sums.extend(all_sums(&rest, others).into_iter().map(with_last));
    }
    sums
}

#[test]
fn all_decompositions_are_found_and_no_others() {
    let control = Control::unlimited();
    for seed in 0..250 {
        let (cone, mut random) = (Sample::new(seed).cone(), Random::new(seed));
        let basis = basis::basis(&cone, &Options::default(), &control).unwrap().sorted();
        let basis = Vec::from_iter(basis.rows());
        if basis.len() > 30 {
            continue;
        }
        let mut point = vec![Integer::ZERO; cone.coordinates()];
        for _ in 0..random.below(4).min(basis.len()) {
            add_multiple(&mut point, &Integer::ONE, &basis[random.below(basis.len())]);
        }
        let decomposer = Decomposer::new(&cone, &control).unwrap();
        let found = decomposer.decompositions(&point, usize::MAX).unwrap();
        let expected = all_sums(&point, &basis);
        assert_eq!(found.len(), expected.len(), "seed {seed}");
        assert_eq!(BTreeSet::from_iter(found), expected, "seed {seed}");
    }
}

#[test]
fn huge_entries_take_few_steps() {
    let (control, huge) = (Control::unlimited(), Integer::from(10).pow(30));
    // The cone 0 <= y <= huge x, whose irreducible points are those with x = 1.
    let rows = [[Integer::ZERO, Integer::ONE], [huge.clone(), -Integer::ONE]];
    let (equations, inequalities) = (Matrix::new(2), Matrix::from_rows(2, rows));
    let system = System { equations, inequalities, grading: vec![Integer::ZERO; 2] };
    let cone = system.span(&control).unwrap().presolve(&control).unwrap().cone;
    let (x, y) = (Integer::from(7).pow(20), Integer::from(3).pow(90));
    let point = [y.clone(), &huge * &x - y];
    let parts = Decomposer::new(&cone, &control).unwrap().decompositions(&point, 1).unwrap();
    assert!(parts[0].iter().all(|(part, _)| &part[0] + &part[1] == huge));
    assert_eq!(parts[0].iter().map(|(_, times)| times.clone()).sum::<Integer>(), x);
}
