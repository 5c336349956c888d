//! Each method against the leading term of the series, and against volumes that are known.

use super::{Routes, VolumeMethod};
use crate::cone::oracle::Sample;
use crate::control::threshold::with_thresholds_lowered;
use crate::exact::{Random, Rational};
use crate::method::Method;
use crate::{Control, Figure, Integer, Merged, Options, Partial, Polyhedron, Shard, UpTo};

const GENERAL: [&str; 3] = ["bases", "descent", "triangulation"];

fn by(method: &str) -> Options {
    Options::default().with_method(method)
}

/// The last variable of a sample is its sum.
fn figure(sample: &Sample) -> Figure {
    let unit = |i: usize| (0..=sample.cells).map(move |j| i64::from(i == j));
    let mut cone =
        Polyhedron::new(sample.cells + 1).unwrap().with_grading(unit(sample.cells)).unwrap();
    for row in &sample.equations {
        cone = cone.with_equation(row.clone(), 0).unwrap();
    }
    for row in (0..sample.cells).map(|i| unit(i).collect()).chain(sample.inequalities.clone()) {
        cone = cone.with_inequality(row, 0).unwrap();
    }
    cone.into()
}

fn hull(points: impl IntoIterator<Item = (Vec<i64>, i64)>) -> Figure {
    let mut points = points.into_iter().peekable();
    let space = Polyhedron::new(points.peek().unwrap().0.len()).unwrap();
    points.fold(space, |hull, (point, below)| hull.with_vertex(point, below).unwrap()).into()
}

#[track_caller]
fn assert_leading_term(figure: &Figure, control: &Control, seed: u64) {
    let formula = figure.formula(&Options::default(), control).unwrap();
    for options in GENERAL.map(by).into_iter().chain([Options::default()]) {
        let volume = figure.volume(&options, control).unwrap();
        let found = (volume.dimension(), volume.relative());
        assert_eq!(found, (formula.degree(), formula.volume()), "{options:?}, seed {seed}");
    }
}

#[test]
fn every_method_gives_the_leading_term_of_the_formula() {
    for (seed, control) in (0..240).zip(Control::variants().iter().cycle()) {
        let draw =
            [Sample::new, Sample::symmetric, Sample::with_equal_columns][seed as usize / 3 % 3];
        assert_leading_term(&figure(&draw(seed)), control, seed);
    }
}

#[test]
fn the_paths_for_large_polytopes_give_the_same() {
    with_thresholds_lowered(
        &[
            "a walk for the periods",
            "tables for members",
            "a small group of vertices",
            "the lattice of the generators",
            "rows that are run through",
        ],
        60,
        |seed, control| {
            let draw = [Sample::symmetric, Sample::with_equal_columns][seed as usize % 2];
            assert_leading_term(&figure(&draw(seed)), control, seed);
        },
    );
}

#[test]
fn the_methods_agree_on_hulls_of_points_of_any_size() {
    for (seed, control) in (0..60).zip(Control::variants().iter().cycle()) {
        let (mut random, size) = (Random::new(seed), [1, 3, 1000, 1 << 50][seed as usize % 4]);
        let (dimension, denominators) = (1 + random.below(4), [1, 3, size][random.below(3)]);
        let point = |_| {
            let point = (0..dimension).map(|_| random.between(-size, size)).collect();
            (point, random.between(1, denominators))
        };
        let figure = hull((0..dimension + 1 + seed as usize % 5).map(point));
        let [first, second, third] =
            GENERAL.map(|method| figure.volume(&by(method), control).unwrap());
        assert!(first == second && second == third, "seed {seed}: {first:?} {second:?} {third:?}");
    }
}

#[test]
fn a_cube_with_more_vertices_than_a_word_has_bits() {
    let cube = hull((0..128).map(|bits| ((0..7).map(|i| (bits >> i & 1) * (i + 1)).collect(), 1)));
    for method in GENERAL {
        let volume = cube.volume(&by(method), &Control::unlimited()).unwrap();
        assert_eq!(
            (volume.relative(), volume.euclidean()),
            (5040.into(), "5040.00000000000".into())
        );
    }
}

#[test]
fn symmetric_hulls_descend_from_the_orbits_of_their_facets() {
    with_thresholds_lowered(&[], 30, |seed, control| {
        let (mut random, size) = (Random::new(seed), 3 + seed as usize % 3);
        let mut points = Vec::new();
        for _ in 0..2 {
            let (point, below) =
                (Vec::from_iter((0..size).map(|_| random.between(-2, 2))), random.between(1, 2));
            for (shift, sign) in (0..size).flat_map(|shift| [(shift, 1), (shift, -1)]) {
                points.push(((0..size).map(|i| sign * point[(i + shift) % size]).collect(), below));
            }
        }
        let by = |options: Options| hull(points.clone()).volume(&options, control).unwrap();
        assert_eq!(by(self::by("descent")), by(self::by("triangulation")), "seed {seed}");
    });
}

#[test]
fn one_vertex_of_each_orbit_stands_for_all() {
    let known = [
        ("magic:4", "21/2"),
        ("graph:petersen", "5"),
        ("magic-cube:3", "22/27"),
        ("semimagic:3", "3"),
    ];
    with_thresholds_lowered(&["a small group of vertices"], 12, |seed, control| {
        let (name, normalised) = known[seed as usize % 4];
        let volume = Figure::named(name).unwrap().volume(&by("bases"), control).unwrap();
        assert_eq!(volume.normalised().to_string(), normalised, "{name}");
    });
}

#[test]
fn each_method_comes_to_the_same_in_another_way() {
    let control = Control::unlimited();
    let square = Figure::named("semimagic:4").unwrap();
    let routes = Routes::new(None, |control| Ok(&square.model.presolved(control)?.cone));
    for &(method, name) in VolumeMethod::ALL {
        assert_eq!(routes.again(method, &control), Ok(352.into()), "{name}");
    }
}

#[test]
fn shards_and_resumed_runs_give_the_whole() {
    let control = Control::unlimited().with_threads(2);
    for (name, method) in [
        ("symmetric:5", GENERAL[0]),
        ("symmetric:5", GENERAL[1]),
        ("magic:4", GENERAL[2]),
        ("semimagic:4", "averaging"),
    ] {
        let (figure, options) = (Figure::named(name).unwrap(), by(method));
        let whole = figure.volume(&Options::default(), &control).unwrap();
        assert_eq!(control.resumed(|control| figure.volume(&options, control)), whole, "{method}");
        let part = |index| {
            let shard = Shard::new(index, 3).unwrap();
            let part = control.resumed(|control| figure.volume_shard(shard, &options, control));
            Partial::from_bytes(&part.to_bytes()).unwrap()
        };
        let merged = Partial::merge(&[2, 1, 3].map(part), &control);
        assert_eq!(merged, Ok(Merged::Volume(whole)), "{method}");
    }
}

#[test]
fn shards_with_too_few_primes_ask_for_a_top_up() {
    // Nearly all vertices of this polygon are whole, and one has a huge period.
    let corner = Integer::from(7).pow(400);
    let polygon =
        Polyhedron::new(2).unwrap().with_vertex([Integer::ZERO, (-1).into()], corner).unwrap();
    let figure =
        Figure::from((-40..=40).fold(polygon, |all, x| all.with_vertex([x, x * x], 1).unwrap()));
    let (options, control) = (by("bases"), Control::unlimited());
    let part =
        |shard: &str| figure.volume_shard(shard.parse().unwrap(), &options, &control).unwrap();
    let whole = figure.volume(&by("descent"), &control).unwrap();
    let mut parts = Vec::from(["1/2", "2/2"].map(part));
    assert!(Partial::merge(&parts, &control).unwrap_err().to_string().contains("top-up"));
    parts.extend(["1/2+90", "2/2+90"].map(part));
    assert_eq!(Partial::merge(&parts, &control), Ok(Merged::Volume(whole)));
}

#[test]
fn up_to_a_group_it_is_the_leading_term_of_the_classes() {
    let control = Control::unlimited();
    for name in ["magic:3", "semimagic:3", "symmetric:3", "graph:C4", "graph:C5"] {
        for up_to in [UpTo::Geometry, UpTo::Symmetry] {
            let (figure, options) =
                (Figure::named(name).unwrap(), Options::default().with_up_to(up_to));
            let expected = figure.formula(&options, &control).unwrap().volume();
            assert_eq!(figure.volume(&options, &control).unwrap().relative(), expected, "{name}");
        }
    }
}

#[test]
fn odd_polytopes_have_a_volume_or_a_reason() {
    let measure = |text: &str| {
        let options = Options::default().with_verify(true);
        Figure::from_text(&format!("amb_space {text}"))?.volume(&options, &Control::unlimited())
    };
    for (text, dimension, relative, euclidean) in [
        ("1 inhom_inequalities 2  1 -2  -1 1", -1, "0", "0"),
        ("2 inequalities 2  1 0  0 1 equations 1  1 1 grading 1 1", -1, "0", "0"),
        ("2 cone 1  1 1 excluded_faces 1  1 -1 grading 1 0", -1, "0", "0"),
        ("2 nonnegative excluded_faces 1  1 0 grading 1 1", 1, "1", "1.41421356237310"),
        ("2 vertices 1  1 1 3", 0, "1", "1.00000000000000"),
        ("2 nonnegative grading 2 6", 1, "1/6", "0.527046276694730"),
        ("2 cone 2  1 0  1 3", 1, "3", "3.00000000000000"),
        ("2 cone_and_lattice 2  1 0  1 3 grading 1 0", 1, "1", "3.00000000000000"),
        ("1 vertices 2  0 1  10 1 inhom_congruences 1  1 -1 4", 1, "5/2", "10.0000000000000"),
        ("1 vertices 2  0 1  3 1 rational_lattice 1  1/2", 1, "6", "3.00000000000000"),
        ("3 vertices 3  1 0 1 2  5 1 1 2  1 7 1 2", 2, "7/2", "3.50000000000000"),
    ] {
        let (volume, relative) = (measure(text).unwrap(), relative.parse::<Rational>().unwrap());
        let found = (volume.dimension(), volume.relative(), volume.euclidean());
        assert_eq!(found, (dimension, relative, euclidean.into()), "{text}");
    }
    for (text, cause) in [
        ("1 inhom_inequalities 1  1 -2", "unbounded"),
        ("2 vertices 1  0 0 1 cone 1  1 1", "unbounded"),
        ("2 inequalities 1  1 0 grading 1 0", "holds a line"),
        ("2 cone 2  2 1  1 2", "no grading"),
        ("2 cone 2  1 0  0 1 grading 1 0", "not positive"),
        ("2 nonnegative grading 1 -1", "not positive"),
    ] {
        let error = measure(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}
