//! Random lexicons, run from their tables and held against the engine of the `regex` crate, set to longest match.

use std::time::{Duration, Instant};

use fastrand::Rng;
use grammar_runtime::__private as rt;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

use super::{Declarations, table_lexer};

const CHARACTERS: [char; 12] = ['a', 'a', 'a', 'b', 'b', 'c', 'A', ' ', '\n', 'é', '→', '😀'];
const CLASSES: [&str; 8] = ["[ab]", "[^a]", "[^b\n]", ".", r"\s", "[a-cé]", "[^ -~]", "(?i:a)"];
const SUFFIXES: [&str; 7] = ["*", "*", "+", "?", "{2}", "{1,3}", "{2,}"];

/// `GRAMMAR_FUZZ_SECONDS` lengthens the run.
#[test]
fn random_lexicons_split_text_as_the_regex_crate_does() {
    let seconds = std::env::var("GRAMMAR_FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let end = Instant::now() + Duration::from_secs(seconds);
    let checked = (0..).take_while(|&seed| seed < 200 || Instant::now() < end).filter(|&seed| check(seed)).count();
    assert!(checked > 50, "only {checked} lexicons were valid");
}

/// Returns whether the lexicon was valid.
fn check(seed: u64) -> bool {
    let mut rng = Rng::with_seed(seed);
    let lexicon = random_lexicon(&mut rng);
    let Some(tables) = lexicon.build().ok().and_then(|lexer| lexer.tables()) else { return false };
    let oracle = Oracle::new(&lexicon);
    for _ in 0..4 {
        let input: String = (0..rng.usize(..12)).map(|_| text(&mut rng).repeat(1 << rng.u32(..5))).collect();
        // Scans share what they remember, in whatever order they come.
        let mut places: Vec<usize> = (0..=input.len()).filter(|&at| input.is_char_boundary(at)).collect();
        rng.shuffle(&mut places);
        let mut state = rt::ScanState::default();
        for at in places.into_iter().take(30) {
            let (kind, end) = table_lexer(&tables).longest_match(&input, at, &mut state);
            assert_eq!((kind, end), oracle.longest_match(&input, at), "{:?} on {input:?} at {at}", lexicon.lexemes);
        }
    }
    true
}

fn random_lexicon(rng: &mut Rng) -> Declarations {
    let lexeme = |index| {
        let is_pattern = rng.u8(..3) > 0;
        let name = (rng.u8(..5) > 0).then(|| format!("T{index}"));
        (name, if is_pattern { pattern(rng, 3) } else { text(rng) }, is_pattern)
    };
    Declarations { lexemes: (0..4).map(lexeme).collect(), ignore_case: rng.u8(..4) == 0 }
}

fn text(rng: &mut Rng) -> String {
    (0..rng.usize(1..4)).filter_map(|_| rng.choice(CHARACTERS)).collect()
}

fn pattern(rng: &mut Rng, depth: u32) -> String {
    match rng.u8(..if depth == 0 { 2 } else { 8 }) {
        0 => text(rng),
        1 => rng.choice(CLASSES).unwrap().to_owned(),
        2 => format!("({}|{})", pattern(rng, depth - 1), pattern(rng, depth - 1)),
        3 | 4 => format!("({}){}", pattern(rng, depth - 1), rng.choice(SUFFIXES).unwrap()),
        _ => pattern(rng, depth - 1) + &pattern(rng, depth - 1),
    }
}

/// Each lexeme's kind and regex, the best in a tie first.
struct Oracle(Vec<(u16, PikeVM)>);

impl Oracle {
    fn new(lexicon: &Declarations) -> Self {
        let (mut kinds, mut literals, mut patterns) = (1.., Vec::new(), Vec::new());
        for (name, text, is_pattern) in &lexicon.lexemes {
            let kind = name.as_ref().and_then(|_| kinds.next()).unwrap_or(rt::SKIP);
            let pattern = if lexicon.ignore_case && !is_pattern { in_any_case(text) } else { text.clone() };
            let regex = PikeVM::builder().configure(PikeVM::config().match_kind(MatchKind::All)).build(&pattern);
            if *is_pattern { &mut patterns } else { &mut literals }.push((kind, regex.unwrap()));
        }
        Self(literals.into_iter().chain(patterns).collect())
    }

    fn longest_match(&self, input: &str, at: usize) -> (u16, usize) {
        let input = Input::new(input).range(at..).anchored(Anchored::Yes);
        self.0.iter().fold((rt::Token::INVALID, at), |longest, (kind, regex)| {
            let found = regex.find(&mut regex.create_cache(), input.clone());
            found.filter(|found| found.end() > longest.1).map_or(longest, |found| (*kind, found.end()))
        })
    }
}

fn in_any_case(text: &str) -> String {
    text.chars().map(|it| format!("[{}{}]", it.to_ascii_lowercase(), it.to_ascii_uppercase())).collect()
}
