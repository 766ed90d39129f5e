//! Damaged and random inputs. `GRAMMAR_FUZZ_SECONDS` makes each test run that long, with seeds of its own.

#[path = "../../examples/lua/syntax.rs"]
mod lua_syntax;

use std::time::{Duration, Instant};

use fastrand::Rng;
use grammar_runtime::{ErrorKind, ParseError, Tree};

use super::Recovered;
use super::lexers::{bytes, lines, optional_ends, own, own_tokens, slashes};
use super::trees::script;
use super::values::fine;
use lua_syntax::lua;

const QUICK_ROUNDS: u64 = 150;

/// Calls `check` on damaged copies of `sample`.
fn fuzz(sample: &str, check: impl Fn(&str)) {
    let seconds = std::env::var("GRAMMAR_FUZZ_SECONDS").ok().map(|seconds| seconds.parse().unwrap());
    let deadline = seconds.map(|seconds| Instant::now() + Duration::from_secs(seconds));
    let first = if deadline.is_some() { fastrand::u64(..1 << 48) } else { 0 };
    for seed in (first..).take_while(|&seed| deadline.map_or(seed < QUICK_ROUNDS, |end| Instant::now() < end)) {
        let input = damaged(sample, &mut Rng::with_seed(seed));
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(&input)));
        assert!(outcome.is_ok(), "on {input:?}");
    }
}

fn damaged(sample: &str, random: &mut Rng) -> String {
    let original = Vec::from_iter(sample.chars());
    let mut text = original.clone();
    let most_edits = [1, 3, 40][random.usize(..3)];
    for _ in 0..random.usize(..=most_edits) {
        let (at, from) = (random.usize(..=text.len()), random.usize(..original.len()));
        let (end, to) = (text.len().min(at + random.usize(..6)), original.len().min(from + random.usize(..9)));
        match random.u8(..16) {
            0 => text.truncate(at),
            1 => drop(text.splice(at..at, (0..random.usize(..30)).map(|_| char::from(random.u8(..))))),
            2..8 => drop(text.drain(at..end)),
            8..12 => drop(text.splice(at..at, original[from..to].iter().copied())),
            _ => drop(text.splice(at..end, original[from..to].iter().copied())),
        }
    }
    text.into_iter().collect()
}

/// The leaves and the skipped pieces spell the input, and every way through the tree agrees.
pub fn check_tree<R: Copy>(tree: &Tree<'_, R>, input: &str) {
    let mut spans = Vec::from_iter(tree.skipped().map(|piece| piece.span()));
    let mut previous_end = 0;
    for node in tree.descendants() {
        let span = node.span();
        if let Some(parent) = node.parent() {
            assert!(parent.span().start <= span.start && span.end <= parent.span().end);
        }
        assert!(
            node.children()
                .all(|child| child.parent().is_some_and(|it| (it.name(), it.span()) == (node.name(), node.span())))
        );
        assert!(!node.is_missing() || span.is_empty());
        if node.rule().is_none() && !node.is_error() && !span.is_empty() {
            assert!(previous_end <= span.start);
            assert_eq!(tree.leaf_at(span.start), Some(node));
            previous_end = span.end;
            spans.push(span);
        }
    }
    spans.sort_by_key(|span| span.start);
    assert_eq!(String::from_iter(spans.into_iter().map(|span| &input[span])), input);
}

fn check_errors(errors: &[ParseError], plain: Option<ParseError>, input: &str) {
    assert_eq!(errors.first(), plain.as_ref());
    assert!(errors.len() <= 100 && errors.is_sorted_by_key(|error| error.span().start));
    assert!(errors.iter().all(|error| error.render("file", input).starts_with("file:")));
}

fn check<'input, R: Copy + 'static>(
    input: &'input str,
    recover: impl Fn(&'input str) -> Recovered<Tree<'input, R>>,
    plain: Option<ParseError>,
) {
    let recovered = recover(input);
    assert!(recovered == recover(input));
    let (tree, errors) = recovered;
    check_errors(&errors, plain, input);
    let Some(tree) = tree else { return assert_eq!(errors.last().unwrap().kind(), ErrorKind::TooDeep) };
    check_tree(&tree, input);
    assert_eq!(tree.descendants().any(|node| node.is_missing() || node.is_error()), !errors.is_empty());
    // Recovery could always set the whole input aside. These grammars can finish whatever is open.
    assert!(errors.len() < 2 || tree.children().len() != 1 || !tree.children().all(|only| only.is_error()));
}

#[test]
fn lua_is_always_mended() {
    fuzz(include_str!("../fuzz/sample.lua"), |input| check(input, lua::file, lua::chunk(input).err()));
}

#[test]
fn a_script_with_fields_and_comments_is_always_mended() {
    let sample = "let a = f(1, \"b\") * (2 + c); // d\nif a { for e in g() { h; } } else { /* i */ let j = 3; }";
    fuzz(sample, |input| check(input, script::program, script::plain(input).err()));
}

#[test]
fn indented_text_is_always_mended() {
    fuzz("a = b(c,\n d)\nif e:\n  if f(g):\n    h = i\n\n  else:\n    j = k\n  l = m\nn = o\n", |input| {
        check(input, lines::file, lines::plain(input).err());
        let (value, errors) = lines::count(input);
        assert_eq!(errors, lines::file(input).1);
        assert!(value.is_some());
    });
}

#[test]
fn contextual_tokens_are_always_mended() {
    fuzz("a = b / c / d; e = /f;g/ / (h / /i/);\nj = k;", |input| {
        check(input, slashes::file, slashes::plain(input).err())
    });
}

#[test]
fn text_with_tests_of_skips_is_always_mended() {
    fuzz("a = b\nc = d(e)(f); g = h(\n(i))\nj = k;\nl = m", |input| {
        check(input, optional_ends::file, optional_ends::plain(input).err());
        assert!(optional_ends::names(input).0.is_some());
    });
}

#[test]
fn the_users_own_tokens_are_always_mended() {
    fuzz("f(a); g(b); h(c); i(d);", |input| {
        check(input, |input| own::tree(input, own_tokens(input)), own::plain(input, own_tokens(input)).err());
        assert!(own::calls(input, own_tokens(input)).0.is_some());
    });
}

#[test]
fn error_alternatives_always_give_a_value() {
    fuzz("let a = [1, 2 + 3, [4]]; let b = 5 + [] + 6; let c = 7;", |input| {
        let (value, errors) = fine::program(input);
        check_errors(&errors, fine::plain(input).err(), input);
        assert!(value.is_some());
    });
    fuzz("[1, [true, [], 23], [[4, 5]], true]", |input| {
        check(input, bytes::tree, bytes::plain(input).err());
        assert!(bytes::value(input).0.is_some());
    });
}
