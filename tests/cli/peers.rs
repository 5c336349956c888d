//! Files of Normaliz, 4ti2, LattE and cdd, as they lie in a folder.

use serde_json::json;

use crate::Folder;

fn knapsack() -> Folder {
    Folder::new().with("sack.mat", "1 3\n1 2 3\n").with("sack.rhs", "1 1\n12\n")
}

#[test]
fn a_4ti2_project_is_found_by_its_name_or_its_matrix() {
    let folder = knapsack().with("even.lat", "2 2\n2 0\n1 1\n");
    assert_eq!(folder.json("count sack")["count"], "19");
    assert_eq!(folder.json("count sack.mat")["count"], "19");
    assert_eq!(folder.json("count sack.rhs")["count"], "19");
    let capitals = Folder::new().with("SACK.MAT", "1 3\n1 2 3\n").with("SACK.RHS", "1 1\n12\n");
    assert_eq!(capitals.json("count SACK.MAT")["count"], "19");
    assert_eq!(folder.json("basis even")["elements"], json!([[0, 2], [1, 1], [2, 0]]));
    folder.with("sack.sign", "1 3\n1 1\n").fails("count sack", 2, "sack.sign, line 2");
}

#[test]
fn a_lone_lat_file_is_read_as_latte_and_vertices_need_their_flag() {
    let folder = Folder::new().with("segment.lat", "2 2\n1 -1\n1 3\n");
    assert_eq!(folder.json("count segment.lat")["count"], "2");
    assert_eq!(folder.json("count segment.lat --from latte-vrep")["count"], "5");
}

#[test]
fn a_knapsack_with_huge_coefficients_is_counted() {
    // a x + b y = 1000 a b has the solutions (b k, a (1000 - k)), for coprime a and b.
    let (a, b) = (1_000_000_007_u128, 998_244_353_u128);
    let rows = format!("1 3\n{} -{a} -{b}\nlinearity 1 1\nnonnegative 2 1 2\n", 1000 * a * b);
    let folder = Folder::new().with("sack", rows);
    assert_eq!(folder.json("count sack --verify")["count"], "1001");
    assert_eq!(folder.json("count sack --sum 1000000000000")["count"], "1000000000000001");
}

#[test]
fn an_export_keeps_the_count_and_never_joins_an_older_project() {
    let folder = knapsack().with("old.ub", "1 3\n1 1 1\n");
    for name in ["new.in", "new.mat", "new.latte", "new.ine"] {
        folder.text(&format!("export sack -o {name}"));
        assert_eq!(folder.json(&format!("count {name}"))["count"], "19", "{name}");
    }
    folder.fails("export sack -o old.mat", 2, "old.ub is in the way");
    folder.fails("export sack --format 4ti2", 2, "-o NAME.mat");
}

#[test]
fn no_part_of_an_answer_is_dropped_and_no_condition_ignored() {
    let folder = knapsack().with("half.in", "amb_space 2\ninequalities 1\n1 0\n");
    assert_eq!(folder.json("rays half.in")["lineality"], 1);
    assert_eq!(folder.json("count half.in")["count"], "infinite");
    folder.fails("series half.in", 2, "holds a line");
    folder.fails("basis sack --format csv", 2, "also has solutions");
    folder.fails("basis sack --max-sum 1", 2, "needs a cone");
    assert_eq!(folder.json("count sack --distinct")["count"], "9");
    folder.fails("count half.in --max-entry 3", 2, "does not state that x2 >= 0");
    folder.fails("construct sack", 2, "general cone");
}

#[test]
fn no_file_of_a_4ti2_project_is_ignored() {
    let early = Folder::new().with("sack", "1 3\n1 2 3\n").with("sack.rhs", "1 1\n12\n");
    assert_eq!(early.json("count sack")["count"], "19");
    for ending in ["zsol", "weights"] {
        let folder = knapsack().with(&format!("sack.{ending}"), "1 3\n2 0 0\n");
        assert_eq!(folder.json("count sack")["count"], "19");
        folder.fails("markov sack", 2, &format!(".{ending} file asks for a truncated"));
        folder.fails("groebner sack", 2, "truncated");
    }
}
