//! Hands an input to one of the readers.
//!
//! The first line of an input says how to read the rest: `name`, `figure [FORMAT]`,
//! `graph [FORMAT]`, `digraph [FORMAT]`, `filled [FIGURE]`, or `project`. In a 4ti2 project, a line
//! `@ENDING` begins each file after the `.mat`.

use std::fs;
use std::path::Path;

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

/// Whether the input was read without an error.
pub fn feed(input: &[u8]) -> bool {
    let Some(end) = input.iter().position(|&byte| byte == b'\n') else { return false };
    let (how, content) = (String::from_utf8_lossy(&input[..end]), &input[end + 1..]);
    // A rules file can name a graph's file, which must not lead out of the folder.
    if content.windows(6).any(|word| word.eq_ignore_ascii_case(b"graph:")) && how != "name" {
        return false;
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
        "name" => Figure::named(String::from_utf8_lossy(content).trim()).is_ok(),
        "figure" | "project" => open(name, detail).is_ok(),
        "graph" | "digraph" => open(&format!("{kind}:{name}"), detail).is_ok(),
        "filled" => match Figure::named(detail) {
            Ok(figure) if figure.cells() < 1000 => Filled::open_as(&path, &figure)
                .inspect(|filled| assert_eq!(filled.entries().len(), figure.cells()))
                .is_ok(),
            _ => Filled::open(&path).is_ok(),
        },
        _ => false,
    }
}
