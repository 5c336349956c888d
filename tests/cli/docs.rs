//! The examples in the README and in `docs/` print what they show.
//!
//! In a `console` block, `$ cat FILE` creates a file that is not there yet, and a line `...` stands
//! for any lines. Each page has a folder of its own.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use crate::Folder;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pages() -> impl Iterator<Item = PathBuf> {
    let files = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|ending| ending == "md"))
}

/// Each command of a page, with the lines below it.
fn examples(page: &str) -> Vec<(&str, Vec<&str>)> {
    let (mut examples, mut is_console) = (Vec::<(&str, Vec<&str>)>::new(), false);
    for line in page.lines() {
        if line.starts_with("```") {
            is_console = line == "```console";
        } else if let Some(command) = line.strip_prefix("$ ").filter(|_| is_console) {
            examples.push((command, Vec::new()));
        } else if is_console {
            examples.last_mut().expect("a block begins with a command").1.push(line);
        }
    }
    examples
}

fn agree(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((line, rest)) if line.trim() == "..." => {
            (0..=printed.len()).any(|skipped| agree(rest, &printed[skipped..]))
        }
        Some((line, rest)) => printed.first() == Some(line) && agree(rest, &printed[1..]),
    }
}

/// What a pipeline of loshu's commands prints, errors last.
fn printed(folder: &Folder, pipeline: &str) -> String {
    let (mut piped, mut errors) = (Vec::new(), Vec::new());
    for command in pipeline.split(" | ") {
        let arguments = command.strip_prefix("loshu ").expect("examples run `loshu` and `cat`");
        let mut command = folder.command(arguments);
        let command = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(&piped).unwrap();
        let output = child.wait_with_output().unwrap();
        piped = output.stdout;
        errors.extend(output.stderr);
    }
    String::from_utf8([piped, errors].concat()).unwrap()
}

#[test]
fn examples_print_what_they_show() {
    let (mut faults, mut commands) = (String::new(), 0);
    for path in pages().chain([root().join("README.md")]) {
        let (page, mut folder) = (fs::read_to_string(&path).unwrap(), Folder::new());
        for (command, shown) in examples(&page) {
            let shown = shown.join("\n");
            let printed = match command.strip_prefix("cat ") {
                Some(file) if folder.0.path().join(file).exists() => folder.read(file),
                Some(file) => {
                    folder = folder.with(file, shown + "\n");
                    continue;
                }
                None => printed(&folder, command),
            };
            let [shown, lines] =
                [&shown, &printed].map(|text| Vec::from_iter(text.trim_end().lines()));
            if !agree(&shown, &lines) {
                faults += &format!("{}: `{command}` prints\n{printed}\n", path.display());
            }
            commands += 1;
        }
    }
    assert!(commands > 0 && faults.is_empty(), "{faults}");
}

#[test]
fn the_readme_lists_every_page() {
    let readme = fs::read_to_string(root().join("README.md")).unwrap();
    for page in pages() {
        let link = format!("(docs/{})", page.file_name().unwrap().display());
        assert!(readme.contains(&link), "the README has no link {link}");
    }
}
