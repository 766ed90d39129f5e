//! The whole macro on damaged grammars: it never panics, and what it cannot read it reports.
//!
//! `GRAMMAR_FUZZ_ROUNDS` and `GRAMMAR_FUZZ_SEED` make a longer or another run.

use fastrand::Rng;
use proc_macro2::TokenStream;

use crate::diagnostics::Diagnostic;
use crate::emit;
use crate::pipeline::{compile, default_runtime};

/// Words are separated by spaces, so that they can be changed one at a time.
const SEEDS: [&str; 5] = [
    r#"skip r"\x20+" ; token N = r"[0-9]+" ; left "+" "-" ; right NEG ; nonassoc "<" ;
    pub e -> i64 = l : e "+" r : e { l + r } | e ( "-" | "<" ) e { 0 } | #[prec(NEG)] "-" e
    | n : N s : @ { n . parse () ? } ;"#,
    r#"use super :: T ; state env : & mut Env < '_ > ; state n : u8 ;
    pub s -> Vec < T > = list < ( a | "x" ) , "," > ;
    list < X , S > -> Vec < X > = mut v : list < X , S > S x : X { env ; n } | x : X { vec ! [ x ] } ;
    a = "a" * "b" ? ;"#,
    r#"skip "/*" => close ; pub a = b "x" | opt a "y" | () ; #[greedy] b = a "z" | c ** "," ;
    opt = "o" ? ; c = "(" a ")" + ; #[all_parses] pub f = f f | "a" ;"#,
    r#"tokens Token < 'input > ; token "+" = Token :: Plus ; token N -> u8 = Token :: N ( n ) if n > 1 { n } ;
    pub e -> u8 = e "+" N { 1 } | N ; pub t = e ++ "+" ;"#,
    r#"#![elimination(paull)] pub a = b "a" | c | "x" ; pub b = a "b" | b c "c" ;
    c = c ? "c" | a b | ( "(" a ")" ) * "d" ;"#,
];
const STRAYS: &str = r##"pub mut self _ crate r#fn type skip token tokens state left use impl = -> => ::= : ; |
    / ~ , < > <- * + ? ** @ & ! # $ . ' 'a '+' 1 1.5 b"x" c"x" "" r"" r"(" r"a*" "é" "a"b () {} [] #[doc="x"]
    #[allow(dead_code)] #[prec] #[prec("+")] #[greedy] #[all_parses] #[max_depth(-1)] #![ignore_case]
    #![deterministic] #[] é 中"##;

#[test]
fn damaged_grammars_never_panic() {
    let setting = |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let mut rng = Rng::with_seed(setting("GRAMMAR_FUZZ_SEED", 1));
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..setting("GRAMMAR_FUZZ_ROUNDS", 1500) {
        let text = damage(&mut rng);
        let Ok(tokens) = text.parse() else { continue };
        match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| is_accepted(tokens))) {
            Ok(true) => accepted += 1,
            Ok(false) => refused += 1,
            Err(_) => panic!("on this grammar: {text}"),
        }
    }
    assert!(accepted > 0 && refused > accepted, "{accepted} accepted, {refused} refused");
}

#[test]
fn the_seeds_are_sound() {
    for seed in SEEDS {
        assert!(is_accepted(format!("mod m {{ {seed} }}").parse().unwrap()), "{seed}");
    }
}

#[test]
fn the_deepest_nesting_fits_a_test_thread() {
    let groups = format!("{} \"a\" {}", "(\"b\" ".repeat(64), ")? ".repeat(64));
    let action = format!("{} super::A {}", "{".repeat(255), "}".repeat(255));
    assert!(is_accepted(format!("mod m {{ pub s -> T = x:{groups} {action}; }}").parse().unwrap()));
}

fn is_accepted(tokens: TokenStream) -> bool {
    let mut diagnostics = Vec::new();
    let compilation = compile(tokens, &mut diagnostics);
    let expansion = emit::for_macro(compilation.as_ref(), &diagnostics, &default_runtime()).to_string();
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
    assert_eq!(expansion.matches("compile_error").count(), errors);
    assert!(errors > 0 || !expansion.contains("__Type0"), "something is unknown, but nothing is reported");
    !diagnostics.iter().any(Diagnostic::is_error)
}

fn damage(rng: &mut Rng) -> String {
    let mut words = Vec::from_iter(SEEDS[rng.usize(..SEEDS.len())].split_whitespace());
    let own = words.clone();
    let strays = Vec::from_iter(STRAYS.split_whitespace());
    for _ in 0..rng.usize(1..=4) {
        let (at, other) = (rng.usize(..words.len()), rng.usize(..words.len()));
        let pool = if rng.bool() { &own } else { &strays };
        let word = pool[rng.usize(..pool.len())];
        match rng.u8(..5) {
            0 => drop(words.remove(at)),
            1 => words.insert(at, word),
            2 => words[at] = word,
            3 => words.swap(at, other),
            _ => words.extend_from_within(at..words.len().min(at + 8)),
        }
    }
    format!("mod m {{ {} }}", words.join(" "))
}
