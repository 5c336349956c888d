//! The fuzzer's seeds are read, and no damage to them makes a reader panic.

#[path = "../../fuzz/fuzz_targets/feed.rs"]
mod feed;

use std::{env, fs, panic};

/// What readers treat specially, between spaces.
const PIECES: &str = "[ ] { } ( ) \" ' \\ , ; | & # % - -- -> = < > / * : . ? ~ \t \n \n\n \r \0 é – \
                      \u{a0} 0 1 -1 1/0 1e9 4294967296 99999999999999999999";

fn seeds() -> Vec<Vec<u8>> {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fuzz/seeds")).unwrap();
    let mut seeds: Vec<_> = files.map(|file| fs::read(file.unwrap().path()).unwrap()).collect();
    seeds.sort();
    seeds
}

#[test]
fn every_seed_is_read() {
    for seed in seeds() {
        assert!(feed::feed(&seed), "{}", String::from_utf8_lossy(&seed));
    }
}

/// `LOSHU_DAMAGE_ROUNDS` sets the number of inputs, for a longer search.
#[test]
fn a_damaged_seed_is_read_or_refused() {
    let rounds = env::var("LOSHU_DAMAGE_ROUNDS").map_or(10_000, |rounds| rounds.parse().unwrap());
    let (seeds, pieces) = (seeds(), Vec::from_iter(PIECES.split(' ').chain([" "])));
    let mut state = 1u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % bound
    };
    for round in 0..rounds {
        let mut input = seeds[round % seeds.len()].clone();
        let start = input.iter().position(|&byte| byte == b'\n').unwrap() + 1;
        for _ in 0..=below(4) {
            let at = start + below(input.len() + 1 - start);
            let end = input.len().min(at + [0, 0, 1, 1, 2, 5, 12, 999][below(8)]);
            let other = &seeds[[round % seeds.len(), below(seeds.len())][below(2)]];
            let copied = other[below(other.len())..].iter().take(below(20));
            let patch = match below(3) {
                0 => Vec::new(),
                1 => pieces[below(pieces.len())].into(),
                _ => copied.copied().collect(),
            };
            input.splice(at..end, patch);
        }
        let outcome = panic::catch_unwind(|| feed::feed(&input));
        assert!(outcome.is_ok(), "round {round}: {:?}", String::from_utf8_lossy(&input));
    }
}
