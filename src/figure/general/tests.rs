//! Counts and minimal points of polyhedra, against a scan of a box.

use crate::exact::{Random, dot};
use crate::{Control, Figure, Integer, Options, Polyhedron};

/// Rows (a, b) with a.x + b >= 0 in the plane, and one that is 0 modulo 3 or modulo 1.
struct Sample {
    rows: Vec<[i64; 3]>,
    congruence: ([i64; 3], i64),
}

impl Sample {
    fn new(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let (height, modulus) = (2 + random.below(4), [1, 3][random.below(2)]);
        let mut row = |_| [random.between(-2, 2), random.between(-2, 2), random.between(-2, 5)];
        let congruence = (row(0), modulus);
        Self { rows: (0..height).map(row).chain([[0, 0, 1]]).collect(), congruence }
    }

    fn figure(&self) -> Figure {
        let ([a, b, c], modulus) = self.congruence;
        let plane = Polyhedron::new(2).and_then(|plane| plane.with_congruence([a, b], -c, modulus));
        let cut = |part: Polyhedron, &[a, b, c]: &[i64; 3]| part.with_inequality([a, b], -c);
        self.rows.iter().try_fold(plane.unwrap(), cut).unwrap().into()
    }

    fn holds(&self, point: [i64; 3]) -> bool {
        self.rows.iter().all(|row| dot(row, &point) >= 0)
            && dot(&self.congruence.0, &point) % self.congruence.1 == 0
    }

    /// The points (x, y, t) with |x| and |y| at most `reach`.
    fn points(&self, t: i64, reach: i64) -> Vec<[i64; 3]> {
        let all = (-reach..=reach).flat_map(|x| (-reach..=reach).map(move |y| [x, y, t]));
        all.filter(|&point| self.holds(point)).collect()
    }
}

#[test]
fn a_count_is_infinite_just_if_a_larger_box_holds_more_points() {
    let (options, control) = (Options::default().with_verify(true), Control::unlimited());
    let mut kinds = [0; 3];
    for seed in 0..300 {
        let (sample, t) = (Sample::new(seed), 1 + seed as i64 % 2);
        let figure = sample.figure();
        let general = figure.general().unwrap();
        let near = sample.points(t, 45);
        let expected = (near.len() == sample.points(t, 70).len()).then(|| near.len().into());
        assert_eq!(
            general.count(Some(&t.into()), &options, &control),
            Ok(expected.clone()),
            "{seed}"
        );
        let listed = general.points(Some(&t.into()), &control).and_then(|all| all.count(&control));
        assert_eq!(listed.ok(), expected, "seed {seed}");
        kinds[expected.map_or(2, |count: Integer| usize::from(count.is_zero()))] += 1;
    }
    assert!(kinds.iter().all(|&seeds| seeds > 20), "{kinds:?}");
}

#[test]
fn solutions_and_elements_are_the_points_that_no_direction_leads_to() {
    let (options, control) = (Options::default().with_verify(true), Control::unlimited());
    for seed in 0..150 {
        let sample = Sample::new(seed);
        let basis = sample.figure().basis(&options, &control).unwrap();
        if !basis.lines().is_empty() {
            continue;
        }
        let mut directions = sample.points(0, 12);
        directions.retain(|&direction| direction != [0; 3]);
        let minimal = |mut points: Vec<[i64; 3]>| {
            points.retain(|&[x, y, t]| {
                let mut rests = directions.iter().map(|[u, v, _]| [x - u, y - v, t]);
                !rests.any(|rest| rest != [0; 3] && sample.holds(rest))
            });
            Vec::from_iter(points.into_iter().map(|[x, y, _]| vec![Integer::from(x), y.into()]))
        };
        assert_eq!(Vec::from_iter(basis.iter()), minimal(directions.clone()), "seed {seed}");
        let solutions = Vec::from_iter(basis.solutions().unwrap().iter());
        assert_eq!(solutions, minimal(sample.points(1, 30)), "seed {seed}");
    }
}
