//! Checkpoints, shards and limits.

use std::fs;
use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::Folder;

fn bytes(folder: &Folder, name: &str) -> Vec<u8> {
    fs::read(folder.0.path().join(name)).unwrap()
}

#[track_caller]
fn refused(folder: &Folder, arguments: &str, words: &str) {
    let run = folder.run(arguments);
    assert!(run.code == 2 && run.stdout.is_empty() && run.stderr.contains(words), "{run:?}");
}

#[test]
fn a_run_that_is_killed_at_random_moments_goes_on_to_the_same_bytes() {
    let questions = [
        "series magic:5",
        "formula symmetric:6 --method triangulation",
        "series semimagic:7",
        "count graph:K7 --sum 1000000 --method bases",
        "count magic:6 --sum 4 --method dynamic",
        "count franklin:8 --sum 100 --method merging",
        "count magic:7 --sum 2",
        "basis magic:5",
        "basis symmetric:6 --method primal",
    ];
    let mut state = 1_u64;
    for question in questions {
        let (folder, started) = (Folder::new(), Instant::now());
        let (expected, whole) = (folder.text(question), started.elapsed());
        let resumed = format!("{question} --checkpoint saved --checkpoint-every 0");
        for threads in [1, 3, 2, 1] {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let mut command = folder.command(&format!("{resumed} --threads {threads}"));
            let mut child = command.stdout(Stdio::null()).spawn().unwrap();
            std::thread::sleep(Duration::from_millis(2) + whole * (state >> 56) as u32 / 512);
            child.kill().unwrap();
            child.wait().unwrap();
        }
        let last = format!("{question} --checkpoint saved");
        assert_eq!(folder.text(&last), expected, "{question}");
        assert_eq!(folder.text(&last), expected, "{question}, once it has finished");
    }
}

#[cfg(unix)]
#[test]
fn a_signal_leaves_a_checkpoint_with_the_work_so_far() {
    for signal in ["-INT", "-TERM"] {
        let folder = Folder::new();
        let mut command =
            folder.command("series magic:7 --method bases --checkpoint saved --checkpoint-every 0");
        let mut child = command.stderr(Stdio::null()).spawn().unwrap();
        while fs::metadata(folder.0.path().join("saved")).map_or(0, |file| file.len()) < 1000 {
            assert_eq!(child.try_wait().unwrap(), None);
            std::thread::sleep(Duration::from_millis(10));
        }
        let kill = format!("kill {signal} {}", child.id());
        std::process::Command::new("sh").args(["-c", &kill]).status().unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(130));
        assert_eq!(folder.run("series magic:7 --checkpoint saved --time-limit 0").code, 3);
        assert!(bytes(&folder, "saved").len() > 1000);
    }
}

#[cfg(unix)]
#[test]
fn a_checkpoint_that_cannot_grow_stays_whole() {
    let folder = Folder::new();
    let script = "trap '' XFSZ; ulimit -f 4; exec \"$0\" basis magic:5 --checkpoint saved --checkpoint-every 0";
    let mut shell = std::process::Command::new("sh");
    let run = shell
        .args(["-c", script, env!("CARGO_BIN_EXE_loshu")])
        .current_dir(&folder.0)
        .output()
        .unwrap();
    assert_eq!((run.status.code(), run.stdout.len()), (Some(3), 0), "{run:?}");
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 1);
    assert_eq!(folder.json("basis magic:5 --checkpoint saved --summary")["size"], 4828);
}

#[test]
fn a_damaged_or_foreign_checkpoint_is_refused_and_left_alone() {
    let mut folder = Folder::new().with("notes", "my notes");
    folder.text("series magic:4 --checkpoint saved");
    let saved = bytes(&folder, "saved");
    for other in ["series magic:3", "basis magic:4", "series magic:4 --up-to geometry"] {
        refused(
            &folder,
            &format!("{other} --checkpoint saved"),
            "saved is the checkpoint of another",
        );
    }
    refused(&folder, "series magic:4 --checkpoint notes", "notes is not a checkpoint");
    refused(&folder, "series magic:4 --checkpoint saved -o saved", "both");
    assert_eq!((bytes(&folder, "saved"), folder.read("notes")), (saved.clone(), "my notes".into()));
    for place in (0..saved.len()).step_by(saved.len() / 7) {
        let mut flipped = saved.clone();
        flipped[place] ^= 4;
        for damaged in [flipped, saved[..place].to_vec()] {
            folder = folder.with("bad", &damaged);
            refused(&folder, "series magic:4 --checkpoint bad", "bad is");
            assert_eq!(bytes(&folder, "bad"), damaged);
        }
    }
}

#[test]
fn merged_parts_print_what_the_whole_run_prints() {
    let questions = [
        "series magic:5 --terms 3",
        "formula franklin:8",
        "formula magic:4 --up-to geometry",
        "series semimagic:6",
        "series graph:P3",
        "count magic:5 --sum 1000",
        "count magic:3 --sum 4",
    ];
    for question in questions {
        let folder = Folder::new();
        for index in 1..=3 {
            assert_eq!(folder.text(&format!("{question} --shard {index}/3 -o {index}.part")), "");
        }
        assert_eq!(folder.text("merge 3.part 1.part 2.part"), folder.text(question));
        assert_eq!(folder.json("merge 1.part 2.part 3.part"), folder.json(question));
    }
}

#[test]
fn merge_refuses_a_missing_doubled_damaged_or_foreign_part() {
    let folder = Folder::new();
    for arguments in
        ["magic:4 --shard 1/2 -o a", "magic:4 --shard 2/2 -o b", "magic:4 --shard 2/3 -o c"]
    {
        folder.text(&format!("series {arguments} --method bases"));
    }
    folder.text("series magic:3 --shard 2/2 -o d");
    folder.text("series magic:4 --shard 2/2 -o e --method triangulation");
    let cut = bytes(&folder, "b")[..60].to_vec();
    let folder = folder.with("cut", cut);
    refused(&folder, "merge a", "2/2 is missing");
    refused(&folder, "merge a b a", "1/2 is there twice");
    refused(&folder, "merge a cut", "cut is a damaged part");
    refused(&folder, "merge a c", "another run");
    refused(&folder, "merge a d", "another run");
    refused(&folder, "merge a e", "another method");
    refused(&folder, "series magic:4 --shard 3/2 -o f", "3/2");
    refused(&folder, "series magic:4 --shard 1/2", "-o");
}

/// The files in `stored/` were written by the first release of each format, and never change.
#[test]
fn stored_samples_still_open() {
    let mut folder = Folder::new();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored")).unwrap() {
        let entry = entry.unwrap();
        folder = folder.with(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    let samples = [
        ("bases", "series symmetric:7 --method bases"),
        ("triangulation", "series symmetric:6 --method triangulation"),
        ("averaging", "series semimagic:8"),
        ("cuts", "basis magic:5 --method cuts --summary"),
        ("dynamic", "count magic:6 --sum 3 --method dynamic"),
        ("merging", "count franklin:8 --sum 40 --method merging"),
    ];
    for (name, question) in samples {
        let expected = folder.text(question);
        assert_eq!(folder.text(&format!("{question} --checkpoint {name}-1.checkpoint")), expected);
        if question.starts_with("series") {
            assert_eq!(folder.text(&format!("merge {name}-1-a.part {name}-1-b.part")), expected);
        }
    }
    // A run that did not find its state there would add one.
    let finished = bytes(&folder, "finished-1.checkpoint");
    assert_eq!(
        folder.json("series magic:6 --checkpoint finished-1.checkpoint")["terms"][2],
        "14763"
    );
    assert_eq!(bytes(&folder, "finished-1.checkpoint"), finished);
}

#[test]
fn the_memory_limit_ends_a_run_with_advice() {
    let run = Folder::new().run("basis magic:7 --memory-limit 24M");
    assert!(
        run.code == 3 && run.stdout.is_empty() && run.stderr.contains("--memory-limit"),
        "{run:?}"
    );
}
