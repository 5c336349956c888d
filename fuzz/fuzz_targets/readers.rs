//! No file makes a reader panic, hang or take memory out of proportion.
//!
//! The first line of an input says how to read the rest: `name`, `figure [FORMAT]`,
//! `graph [FORMAT]`, `digraph [FORMAT]`, `filled [FIGURE]`, or `project`. In a 4ti2 project, a line
//! `@ENDING` begins each file after the `.mat`.
#![no_main]

use std::fs;
use std::path::Path;

use libfuzzer_sys::fuzz_target;
use loshu::{Error, Figure, Filled};

const ENDINGS: [&str; 7] = ["sign", "rel", "rhs", "lat", "cost", "lb", "ub"];

fn open(name: &str, format: &str) -> Result<Figure, Error> {
    if format.is_empty() { Figure::open(name) } else { Figure::open_as(name, format) }
}

fn write_project(path: &Path, content: &str) {
    let mut files = content.split("\n@");
    fs::write(path.with_extension("mat"), files.next().unwrap_or_default()).unwrap();
    for (ending, content) in files.filter_map(|file| file.split_once('\n')) {
        if ENDINGS.contains(&ending) {
            fs::write(path.with_extension(ending), content).unwrap();
        }
    }
}

fuzz_target!(|input: &[u8]| {
    let Some(end) = input.iter().position(|&byte| byte == b'\n') else { return };
    let (how, content) = (String::from_utf8_lossy(&input[..end]), &input[end + 1..]);
    // A rules file can name a graph's file, which must not lead out of the folder.
    if content.windows(6).any(|word| word.eq_ignore_ascii_case(b"graph:")) && how != "name" {
        return;
    }
    let (kind, detail) = how.split_once(' ').unwrap_or((&how, ""));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("input");
    let name = path.to_str().unwrap();
    if kind == "project" {
        write_project(&path, &String::from_utf8_lossy(content));
    } else {
        fs::write(&path, content).unwrap();
    }
    match kind {
        "name" => drop(Figure::named(String::from_utf8_lossy(content).trim())),
        "figure" | "project" => drop(open(name, detail)),
        "graph" | "digraph" => drop(open(&format!("{kind}:{name}"), detail)),
        "filled" => match Figure::named(detail) {
            Ok(figure) if figure.cells() < 1000 => {
                let filled = Filled::open_as(&path, &figure);
                assert!(filled.ok().is_none_or(|filled| filled.entries().len() == figure.cells()));
            }
            _ => drop(Filled::open(&path)),
        },
        _ => {}
    }
});
