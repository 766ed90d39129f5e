//! The wording of every [`ParseError`](super::ParseError).

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use super::position::Position;
use super::text::{ELLIPSIS, escape, first_chars, quote};
use super::{Expectation, Found};
use crate::token::Flaw;

/// The most expected tokens that a message lists in full.
pub(crate) const MAX_LISTED: usize = 8;
/// How many it lists if there are more.
const LISTED_OF_MANY: usize = 6;
/// A forgotten one of these is the likeliest mistake, so they stay in a list that is cut short.
pub(crate) const TERMINATORS: [&str; 5] = [r#"")""#, r#""]""#, r#""}""#, r#"";""#, r#"",""#];
/// The most characters shown of an action's or a lexer's own message, which may quote any amount of input.
const MAX_FOREIGN: usize = 400;

pub(super) fn unexpected(text: &str, found: &Found, expectation: &Expectation, has_skip: bool) -> String {
    let found = match found {
        Found::End => "end of input".to_string(),
        Found::Token(name) => match expectation.host {
            Some(host) => format!("{}, which is reserved and does not count as {host}", token(name, text)),
            None => token(name, text),
        },
        Found::Invalid(Flaw::NoMatch, _) => unmatched(text, has_skip),
        Found::Invalid(Flaw::Lexer(None) | Flaw::TooAmbiguous, _) => quote(text),
        Found::Invalid(Flaw::Lexer(Some(reason)), _) => {
            return format!("invalid token {}: {}", quote(text), foreign(reason));
        }
        Found::Invalid(Flaw::Failed(error), _) => {
            return format!("invalid token {}: {}", quote(text), foreign(&error.0.to_string()));
        }
        Found::Invalid(Flaw::Unterminated(_), name) => return format!("{} is not terminated", opened(*name, text)),
        Found::Invalid(Flaw::BadLength(_), name) => {
            let opened = opened(*name, text);
            return format!(
                "the function that finishes {opened} gave a length past the end of the input or inside a character"
            );
        }
        Found::Invalid(Flaw::Indentation, _) => return "the indentation matches no open level".to_string(),
        Found::Invalid(Flaw::BadSpan, _) => return "the lexer gave a span that does not fit the input".to_string(),
    };
    match one_of(&expectation.phrases) {
        Some(expected) => format!("expected {expected}, found {found}"),
        None => format!("unexpected {found}"),
    }
}

pub(super) fn action(error: &dyn Display) -> String {
    foreign(&error.to_string())
}

pub(super) fn too_deep(max_depth: u32, max_stack: Option<u64>) -> String {
    let stack = max_stack.map(|bytes| format!(", or {bytes} bytes of stack")).unwrap_or_default();
    format!("the input is nested too deeply (the limit is {max_depth} levels{stack})")
}

/// `opened` is the rule whose choice stayed open, and where that choice came up.
pub(super) fn too_ambiguous(budget: u64, opened: Option<(&str, Position)>) -> String {
    let cause = opened.map_or(String::new(), |(rule, Position { line, column })| {
        format!(": a choice in `{rule}` has been open since {line}:{column}")
    });
    format!("the input is too ambiguous{cause} (lookahead used up its budget of {budget} steps)")
}

pub(super) fn too_long(length: usize) -> String {
    format!("the input is too long for a tree (it has {length} bytes)")
}

fn one_of(phrases: &[(&str, u32)]) -> Option<String> {
    let names = Vec::from_iter(phrases.iter().map(|&(name, _)| name));
    Some(match &names[..] {
        [] => return None,
        [only] => only.to_string(),
        [others @ .., last] if names.len() <= MAX_LISTED => format!("{} or {last}", others.join(", ")),
        _ => format!("{} or one of {} more", shortlist(phrases).join(", "), names.len() - LISTED_OF_MANY),
    })
}

/// The terminators, and those of the others that leave the least open, in the order given.
fn shortlist<'name>(phrases: &[(&'name str, u32)]) -> Vec<&'name str> {
    let mut is_listed = alloc::vec![false; phrases.len()];
    for _ in 0..LISTED_OF_MANY {
        let rank = |&index: &usize| (!TERMINATORS.contains(&phrases[index].0), phrases[index].1);
        if let Some(best) = (0..phrases.len()).filter(|&index| !is_listed[index]).min_by_key(rank) {
            is_listed[best] = true;
        }
    }
    phrases.iter().zip(is_listed).filter(|&(_, is_listed)| is_listed).map(|(&(name, _), _)| name).collect()
}

fn token(name: &str, text: &str) -> String {
    if text.is_empty() {
        name.to_string()
    } else if name.starts_with('"') {
        quote(text)
    } else {
        format!("{name} {}", quote(text))
    }
}

fn unmatched(text: &str, has_skip: bool) -> String {
    let hint = match text.chars().next() {
        Some(' ' | '\t' | '\n' | '\r') if !has_skip => "; the grammar has no `skip`, so white space is not passed over",
        // Without this, a bad string reads as "expected STRING, found a quote".
        Some('"' | '\'') => ", which starts no valid token",
        _ => "",
    };
    format!("{}{hint}", quote(text))
}

fn opened(name: Option<&str>, opening: &str) -> String {
    format!("the {} that starts with {}", name.unwrap_or("text"), quote(opening))
}

fn foreign(message: &str) -> String {
    let shown = first_chars(message, MAX_FOREIGN);
    escape(shown) + if shown.len() < message.len() { ELLIPSIS } else { "" }
}
