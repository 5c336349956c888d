//! Toric ideals, Markov and Gröbner bases, and the methods that rest on them.

use serde_json::json as value;

use crate::{Folder, json};

#[test]
fn ideals_have_the_known_numbers_of_generators() {
    for (figure, by_sum) in [
        ("magic:4", value!({"3": 16, "4": 41})),
        ("semimagic:4", value!({"2": 18, "3": 160})),
        ("pandiagonal:5", value!({"5": 1})),
        ("magic-cube:3", value!({"6": 69, "9": 8})),
        ("graph:dodecahedral", value!({"2": 105, "3": 207, "4": 741})),
        ("semimagic-cube:3", value!({"3": 165, "4": 1323})),
        ("graph:P3", value!({})),
    ] {
        assert_eq!(json(&format!("ideal {figure} --summary"))["by_sum"], by_sum, "{figure}");
    }
}

#[test]
fn each_binomial_is_a_relation_among_the_elements_that_basis_prints() {
    let (ideal, basis) = (json("ideal magic:4 --groebner"), json("basis magic:4"));
    assert_eq!(ideal["basis"], basis["elements"]);
    let [binomials, basis]: [Vec<Vec<i64>>; 2] =
        [ideal, basis].map(|answer| serde_json::from_value(answer["elements"].clone()).unwrap());
    let cell = |u: &[i64], j: usize| u.iter().zip(&basis).map(|(a, x)| a * x[j]).sum::<i64>();
    assert!(binomials.iter().all(|u| (0..16).all(|j| cell(u, j) == 0)));
    let lead = |u: &[i64]| Vec::from_iter(u.iter().map(|&a| a.max(0)));
    let sum = |u: &Vec<i64>| (0..4).map(|j| cell(&lead(u), j)).sum::<i64>();
    assert!(binomials.len() > 57 && binomials.is_sorted_by_key(|u| (sum(u), u)));
}

#[test]
fn methods_and_threads_change_no_byte() {
    let folder = Folder::new();
    for question in ["ideal magic:4", "ideal graph:petersen --groebner"] {
        let expected = folder.text(&format!("{question} --verify"));
        for method in ["covers", "lifting", "saturation", "elimination"] {
            assert_eq!(folder.text(&format!("{question} --method {method}")), expected, "{method}");
        }
    }
    let on = |threads| folder.text(&format!("markov rectangle:6,6 --threads {threads} --json"));
    assert_eq!(on(1), on(3));
    for figure in ["magic:4", "magic-cube:3", "graph:petersen"] {
        let [found, expected] = ["ideal", "bases"]
            .map(|method| json(&format!("series {figure} --method {method}"))["numerator"].clone());
        assert_eq!(found, expected, "{figure}");
    }
    assert_eq!(json("basis magic:3 --method groebner"), json("basis magic:3"));
}

#[test]
fn large_entries_take_another_method() {
    let folder = Folder::new().with("cone.in", "amb_space 2 cone 2\n1 0\n-1 1000\n");
    assert!(folder.text("ideal cone.in --verify").contains("x2^1000 - x1*x3"));
    folder.fails("ideal cone.in --method covers", 3, "try `lifting`");
}

#[test]
fn projects_have_markov_and_groebner_bases() {
    let folder = Folder::new()
        .with("cubic.mat", "2 4\n1 1 1 1\n0 1 2 3\n")
        .with("points.mat", "2 7\n8 2 7 4 6 3 1\n1 5 9 1 7 4 6\n")
        .with("run.mat", "1 3\n1000000000000 1000000000001 1000000000002\n")
        .with("even.lat", "1 2\n2 -2\n")
        .with("free.mat", "1 4\n1 2 3 5\n")
        .with("free.sign", "1 4\n1 1 0 0\n");
    let minors = value!([[-1, 1, 1, -1], [-1, 2, -1, 0], [0, -1, 2, -1]]);
    assert_eq!(folder.json("markov cubic.mat --verify")["elements"], minors);
    assert_eq!(folder.json("groebner cubic --verify")["elements"], minors);
    assert_eq!(folder.json("markov points.mat --verify")["size"], 14);
    assert_eq!(folder.json("markov run.mat --verify")["size"], 2);
    assert_eq!(folder.json("groebner even")["elements"], value!([[-2, 2]]));
    assert_eq!(folder.json("groebner free")["size"], 2);
    let folder = folder.with("cubic.cost", "1 4\n1 0 0 0\n");
    let costly = value!([[0, -1, 2, -1], [1, -2, 1, 0], [1, -1, -1, 1]]);
    assert_eq!(folder.json("groebner cubic")["elements"], costly);
}

#[test]
fn a_lattice_with_no_graded_part_needs_only_a_basis() {
    for (matrix, size) in [("2 2\n1 2\n3 4\n", 0), ("1 3\n1 -2 3\n", 2), ("1 2\n0 0\n", 2)] {
        let folder = Folder::new().with("a.mat", matrix);
        assert_eq!(folder.json("markov a.mat --verify")["size"], size, "{matrix}");
    }
}

#[test]
fn what_has_no_such_basis_is_refused() {
    let folder = Folder::new()
        .with("ray.mat", "1 2\n1 -1\n")
        .with("ray.cost", "1 2\n-1 0\n")
        .with("half.rules", "a + b = s\na <= b\n");
    folder.fails("groebner ray", 2, "not bounded below");
    folder.fails("markov half.rules", 2, "has inequalities");
    folder.fails("markov ray --method covers", 2, "lifting, saturation");
    folder.fails("ideal semimagic:7 --time-limit 0.2", 3, "time limit");
}
