//! Damages a sample at random, and goes on from the results that still parse.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use fastrand::Rng;

const INPUTS_PER_SEED: usize = 3000;
const MAX_BYTES: usize = 4000;
const ODD_TEXT: [&str; 20] = [
    "\0", "\r", "\r\n", "\t", "\u{1b}", "\u{7f}", "\u{a0}", "\u{feff}", "\u{202e}", "é", "😀", "\\", "\\u", "\"", "'",
    "--[[", "]]", "0", "e+", " ",
];

#[derive(PartialEq)]
pub enum Verdict {
    Accepted,
    Rejected,
}

/// Runs `check`, which panics on a fault, on inputs made from `sample`.
pub fn fuzz(sample: &str, check: impl Fn(&str) -> Verdict) {
    let seconds = std::env::var("GRAMMAR_FUZZ_SECONDS").map_or(0, |text| text.parse().expect("a number of seconds"));
    let deadline = Instant::now() + Duration::from_secs(seconds);
    let mut accepted = 0;
    let mut seeds = 0;
    while seeds == 0 || Instant::now() < deadline {
        accepted += run_seed(seeds, sample, &check);
        seeds += 1;
    }
    let inputs = seeds as usize * INPUTS_PER_SEED;
    println!("{accepted} of {inputs} inputs were accepted");
    assert!(accepted > inputs / 50 && accepted < inputs * 49 / 50, "the inputs are too one-sided to test much");
}

/// Gives the number of inputs that were accepted.
fn run_seed(seed: u64, sample: &str, check: &impl Fn(&str) -> Verdict) -> usize {
    let mut rng = Rng::with_seed(seed);
    let mut valid = vec![sample.to_owned()];
    for _ in 0..INPUTS_PER_SEED {
        let mut input = valid[rng.usize(..valid.len())].clone();
        for _ in 0..rng.usize(1..=3) {
            mutate(&mut input, sample, &mut rng);
        }
        let verdict = catch_unwind(AssertUnwindSafe(|| check(&input)));
        if verdict.unwrap_or_else(|_| panic!("seed {seed} fails on {input:?}")) == Verdict::Accepted {
            valid.push(input);
        }
    }
    valid.len() - 1
}

fn mutate(input: &mut String, sample: &str, rng: &mut Rng) {
    let replaced = if rng.bool() { piece(input, 8, rng) } else { piece(input, 0, rng) };
    let replacement = match rng.u8(..20) {
        0..5 => String::new(),
        5..11 => sample[piece(sample, 24, rng)].to_owned(),
        11..15 => ODD_TEXT[rng.usize(..ODD_TEXT.len())].to_owned(),
        15..19 => rng.char(' '..='~').to_string(),
        _ => sample[piece(sample, 3, rng)].repeat(rng.usize(..400)),
    };
    input.replace_range(replaced, &replacement);
    input.truncate(input.floor_char_boundary(MAX_BYTES));
}

fn piece(text: &str, max_bytes: usize, rng: &mut Rng) -> std::ops::Range<usize> {
    let start = text.floor_char_boundary(rng.usize(..=text.len()));
    start..text.floor_char_boundary(start + rng.usize(..=max_bytes))
}
