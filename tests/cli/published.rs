//! The basis sizes and counting formulas of Ahmed's thesis, and counts from the OEIS.

use serde_json::{Value, json};

use crate::json;

/// Holds a command's `key` against the thesis, for each figure for which that gives it.
fn holds_in_the_thesis(command: &str, key: &str) {
    let results = include_str!("thesis.jsonl").lines().map(serde_json::from_str::<Value>);
    let results: Vec<Value> = results.map(Result::unwrap).filter(|r| !r[key].is_null()).collect();
    assert!(results.len() > 20);
    for result in results {
        let figure = result["figure"].as_str().unwrap();
        assert_eq!(json(&format!("{command} {figure}"))[key], result[key], "{figure}");
    }
}

#[test]
fn bases_have_the_sizes_in_the_thesis() {
    holds_in_the_thesis("basis --summary", "by_sum");
}

#[test]
fn formulas_are_those_in_the_thesis() {
    holds_in_the_thesis("formula", "polynomials");
}

/// The thesis leaves this one open. The terms were found by direct counting.
#[test]
fn the_icosahedron_has_its_series() {
    let terms = json!(["1", "125", "8980", "309320", "6075525", "78682879", "742512545"]);
    assert_eq!(json("series graph:icosahedral --terms 7")["terms"], terms);
}

#[test]
fn the_magic_squares_of_order_five_are_a111158() {
    assert_eq!(json("series magic:5 --terms 66")["terms"][65], "10429136618246524604");
}
