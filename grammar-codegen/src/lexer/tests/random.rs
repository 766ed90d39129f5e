//! Random lexicons, run from their tables and held against the engine of the `regex` crate, set to longest match.

use std::time::{Duration, Instant};

use fastrand::Rng;
use grammar_runtime::__private as rt;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

use super::{Declarations, Tables, table_lexer};

const CHARACTERS: [char; 12] = ['a', 'a', 'a', 'b', 'b', 'c', 'A', ' ', '\n', 'é', '→', '😀'];
const CLASSES: [&str; 10] = ["[a-zA]", "[^\0- c]", "[ab]", "[^a]", "[^b\n]", ".", r"\s", "[a-cé]", "[^ -~]", "(?i:a)"];
const SUFFIXES: [&str; 8] = ["{1,30}", "*", "*", "+", "?", "{2}", "{1,3}", "{2,}"];

#[test]
fn random_lexicons_split_text_as_the_regex_crate_does() {
    let checked = seeds(200).filter(|&seed| check(&mut Rng::with_seed(seed))).count();
    assert!(checked > 50, "only {checked} lexicons were valid");
}

/// Returns whether the lexicon was valid.
fn check(rng: &mut Rng) -> bool {
    let lexicon = random_lexicon(rng);
    let Some(tables) = lexicon.build().ok().and_then(|lexer| lexer.tables()) else { return false };
    let oracle = Oracle::new(&lexicon);
    for _ in 0..4 {
        let (input, places) = random_input(&lexicon, &tables, rng);
        let mut state = rt::ScanState::default();
        for at in places {
            let token = table_lexer(&tables).scan(&input, at, &mut state);
            assert_eq!(token, oracle.scan(&input, at), "{lexicon:?} on {input:?} at {at}");
        }
    }
    true
}

/// The first `count` seeds, and more until `GRAMMAR_FUZZ_SECONDS` have passed. `GRAMMAR_FUZZ_SEED` is the first.
pub fn seeds(count: u64) -> impl Iterator<Item = u64> {
    let setting = |name| std::env::var(name).map_or(0, |value| value.parse().unwrap());
    let end = Instant::now() + Duration::from_secs(setting("GRAMMAR_FUZZ_SECONDS"));
    let first = setting("GRAMMAR_FUZZ_SEED");
    (first..).take_while(move |seed| seed - first < count || Instant::now() < end)
}

pub fn random_lexicon(rng: &mut Rng) -> Declarations {
    // Lexemes that start differently can have scanners of their own.
    let prefixes = if rng.u8(..3) == 0 { ["a", "b", "é", " ", "→", "c"] } else { [""; 6] };
    let (count, ignore_case) = (rng.usize(1..=6), rng.u8(..4) == 0);
    let lexeme = |index: usize| {
        let name = (rng.u8(..5) > 0).then(|| format!("T{index}"));
        let (text, is_pattern) = match rng.u8(..12) {
            0..2 => (text(rng), false),
            2..4 => (text(rng).repeat(rng.usize(1..5)) + &text(rng), false),
            4 => (format!("{}+", rng.choice(CLASSES).unwrap()), true),
            shape => (pattern(rng, u32::from(shape) / 2), true),
        };
        (name, prefixes[index].to_owned() + &text, is_pattern)
    };
    Declarations { lexemes: (0..count).map(lexeme).collect(), ignore_case }
}

/// A text, and places in it. Scans share what they remember, so the places come in any order.
pub fn random_input(lexicon: &Declarations, tables: &Tables, rng: &mut Rng) -> (String, Vec<usize>) {
    let (mut input, mut places) = (String::new(), Vec::new());
    for _ in 0..rng.usize(..10) {
        places.push(input.len());
        input += &match (rng.u8(..4), rng.choice(&lexicon.lexemes)) {
            (0, _) => text(rng).repeat(1 << rng.u32(..6)),
            (1, Some((_, literal, false))) if rng.bool() => literal.clone(),
            (1, Some((_, literal, false))) => literal.to_ascii_uppercase(),
            _ => walk(tables, rng),
        };
    }
    places.extend((0..20).map(|_| input.floor_char_boundary(rng.usize(..=input.len()))));
    rng.shuffle(&mut places);
    (input, places)
}

/// The start of a match, which reaches states that unguided text seldom does.
fn walk(tables: &Tables, rng: &mut Rng) -> String {
    let (lexer, mut state, length) = (table_lexer(tables), 0, 1 << rng.u32(..8));
    let step = |_| {
        let character = rng.choice(CHARACTERS)?;
        let class = lexer.ascii_classes.get(character as usize).copied();
        let class = class.unwrap_or_else(|| lexer.wide_classes.at(&character.to_string(), 0).0);
        let next = lexer.transitions[state * lexer.class_count + usize::from(class)];
        state = (next != u16::MAX).then_some(next.into())?;
        Some(character)
    };
    (0..400).filter_map(step).take(length).collect()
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
pub struct Oracle(Vec<(u16, PikeVM)>);

impl Oracle {
    pub fn new(lexicon: &Declarations) -> Self {
        let (mut kinds, mut literals, mut patterns) = (1.., Vec::new(), Vec::new());
        for (name, text, is_pattern) in &lexicon.lexemes {
            let kind = name.as_ref().and_then(|_| kinds.next()).unwrap_or(rt::SKIP);
            let pattern = if lexicon.ignore_case && !is_pattern { in_any_case(text) } else { text.clone() };
            let regex = PikeVM::builder().configure(PikeVM::config().match_kind(MatchKind::All)).build(&pattern);
            if *is_pattern { &mut patterns } else { &mut literals }.push((kind, regex.unwrap()));
        }
        Self(literals.into_iter().chain(patterns).collect())
    }

    pub fn scan(&self, input: &str, mut start: usize) -> rt::Token {
        loop {
            let (kind, end) = match (self.longest_match(input, start), input[start..].chars().next()) {
                ((rt::SKIP, end), _) => {
                    start = end;
                    continue;
                }
                (_, None) => (rt::Token::END, start),
                ((rt::Token::INVALID, _), Some(character)) => (rt::Token::INVALID, start + character.len_utf8()),
                (longest, _) => longest,
            };
            return rt::Token::new(kind, start, end);
        }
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
