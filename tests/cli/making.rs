//! `count`, `list`, `solve`, `sample` and `construct`.

use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::Stdio;

use serde_json::json;

use super::{Folder, json};

#[test]
fn counts_agree_with_published_and_enumerated_ones() {
    for (arguments, count) in [
        ("magic:4 --sum 9 --positive", "1904"),
        ("magic:4 --sum 6 --max-entry 2 --verify", "48"),
        ("magic:3 --sum 3000 --distinct --positive", "1989344"),
        ("magic:3 --max-entry 30 --distinct --positive --up-to geometry", "346"),
        ("magic:3 --numbers 5,17,29,47,59,71,89,101,113", "8"),
        ("magic:3 --numbers -4..4", "8"),
        ("magic:4 --natural --up-to symmetry", "220"),
        ("star:6 --natural --up-to geometry --verify", "80"),
        ("magic:12 --sum 1", "65097600"),
        ("franklin:16 --sum 28", "13281934912"),
        ("graph:grid8,8 --sum 1 --verify", "12988816"),
        ("graph:K6 --sum 5 --up-to geometry", "54"),
        ("magic:4 --sum 6 --up-to geometry --method series", "632"),
        ("graph:cubical --sum 1 --up-to isomorphism", "1"),
        ("semimagic:4 --natural --up-to geometry", "68688"),
        ("franklin:8 --natural", "8847360"),
    ] {
        assert_eq!(json(&format!("count {arguments}"))["count"], count, "{arguments}");
    }
}

#[test]
fn a_range_of_sums_is_counted_and_listed_sum_by_sum() {
    let few = json("count magic:3 --sum 3..6");
    assert_eq!(few, json!({"count": "18", "by_sum": {"3": "5", "4": "0", "5": "0", "6": "13"}}));
    assert_eq!(
        json("count magic:4 --sum -1..7"),
        json("count magic:4 --sum -1..7 --method dynamic")
    );
    assert_eq!(json("list magic:3 --sum 3..6 --summary"), json!({"size": 18}));
    assert_eq!(json("list magic:3 --sum 3..6 --limit 7")["elements"].as_array().unwrap().len(), 7);
    assert_eq!(json("solve magic:3 --sum 1..20 --distinct")["sum"], 12);
}

#[test]
fn a_count_takes_shards_and_a_checkpoint() {
    let folder = Folder::new();
    for (question, count) in
        [("magic:4 --sum 6 --up-to geometry", "632"), ("star:9 --natural", "54252")]
    {
        folder.text(&format!("count {question} --shard 1/2 -o 1.part"));
        folder.text(&format!("count {question} --shard 2/2 -o 2.part"));
        assert_eq!(folder.json("merge 2.part 1.part")["count"], count);
    }
    assert_eq!(folder.json("count star:9 --natural --checkpoint state")["count"], "54252");
    folder.fails("count star:9 --distinct --sum 38 --checkpoint state", 2, "state");
    folder.fails("count magic:4 --sum 3 --method walk --checkpoint new", 2, "keeps no checkpoint");
    folder.fails(
        "count magic:4 --sum 3 --method dynamic --shard 1/2 -o 1.part",
        2,
        "cannot be split",
    );
}

#[test]
fn a_list_ends_quietly_when_its_pipe_closes() {
    let folder = Folder::new();
    let mut command = folder.command("list magic:6 --sum 1000000");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn clues_that_cannot_hold_are_named() {
    let folder = Folder::new()
        .with("rows", "4 9 2\n3 5 8\n. . .")
        .with("twice", "4 . .\n. . .\n. 4 .")
        .with("ten", "10 . .\n. . .\n. . .")
        .with("corners", "16 . . 13\n. . . .\n. . . .\n4 . . 2");
    folder.fails(
        "solve magic:3 --given rows",
        1,
        "row 2 cannot meet its rule, as row 1 makes the sum 15",
    );
    folder.fails("solve magic:3 --natural --given twice", 1, "4 at r3c2 is already used at r1c1");
    folder.fails("solve magic:3 --natural --given ten", 1, "10 at r1c1 is not one of the numbers");
    folder.fails("solve magic:3 --max-entry 9 --given ten", 1, "above the largest entry, 9");
    folder.fails("sample magic:4 --sum 34 --given corners", 1, "make r4c4 1, not 2");
    let run = folder.run("count magic:3 --natural --given ten");
    assert!(run.code == 0 && run.stdout == "0\n" && run.stderr.contains("10 at r1c1"), "{run:?}");
}

#[test]
fn none_exists_comes_with_its_proof() {
    let folder = Folder::new();
    folder.fails("solve pandiagonal:6 --natural --verify", 1, "a multiple of 36, not 666");
    folder.fails("solve star:5 --natural --verify", 1, "every possibility");
    folder.fails("construct pandiagonal:3", 1, "have to be equal");
    folder.fails("sample magic:3 --sum 16", 1, "a multiple of 3, not 16");
    folder.fails("solve star:5 --natural --method annealing --time-limit 0.1", 3, "time limit");
}

#[test]
fn questions_that_make_no_sense_are_refused() {
    let folder = Folder::new().with("one", "1");
    for (arguments, words) in [
        ("count magic:4", "--sum"),
        ("solve magic:4 --distinct", "--sum"),
        ("count magic:3 --numbers 1..8", "9 cells, but there are 8 numbers"),
        ("count magic:3 --numbers 1,2,x", "`x` is not a whole number"),
        ("count magic:3 --sum 9..3", "runs backwards"),
        ("count magic:3 --sum 9 --method dinamic", "did you mean `dynamic`"),
        ("count magic:3 --natural --method series", "cannot keep entries distinct"),
        ("list magic:3 --sum 9 --method sieve", "--natural"),
        ("sample magic:3 --sum 3..6", "not a range"),
        ("construct magic:4 --method siamese", "odd order"),
        ("construct magic:3 --pythagorean 2,3", "not the legs"),
        ("construct magic:3 --combine h6", "has 5 elements"),
        ("construct magic:3 --combine '2 k1'", "`2 k1` is not a term"),
        ("construct star:6 --tile one", "no tiling"),
    ] {
        folder.fails(arguments, 2, words);
    }
}

#[test]
fn natural_figures_of_many_kinds_are_found() {
    for name in ["magic:20", "associative:7", "franklin:8", "star:12", "rectangle:3,7", "graph:K7"]
    {
        let found = json(&format!("solve {name} --natural"));
        let mut entries: Vec<u64> = serde_json::from_value(found["element"].clone()).unwrap();
        entries.sort_unstable();
        assert!(entries.iter().copied().eq(1..=entries.len() as u64), "{name}");
    }
}

#[test]
fn the_first_figures_of_an_endless_list_come_soon() {
    assert_eq!(json("list magic:6 --natural --limit 100 --summary")["size"], 100);
    assert_eq!(json("list magic:10 --sum 1000 --limit 100 --summary")["size"], 100);
}

#[test]
fn a_class_can_be_left_out() {
    let folder = Folder::new();
    folder.text("construct franklin:8 -o known.txt");
    let question = "franklin:8 --natural --up-to symmetry";
    assert_eq!(folder.json(&format!("count {question}"))["count"], "270");
    assert_eq!(folder.json(&format!("list {question} --unlike known.txt"))["size"], 269);
}

#[test]
fn the_command_in_each_example_finds_a_figure() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    for name in ["birthday", "primes", "triangle", "ornate", "concentric", "die"] {
        let text = fs::read_to_string(root.join(format!("examples/{name}.rules"))).unwrap();
        let arguments = text.lines().find_map(|line| line.strip_prefix("#   loshu ")).unwrap();
        let folder = Folder::new();
        let output = folder.command(arguments).arg("--json").current_dir(root).output().unwrap();
        let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert!(answer["element"].is_array() || answer["size"].as_u64() > Some(0), "{name}");
    }
}
