//! From the kinds of token that could have come to the words that a message has for them.

use alloc::vec::Vec;

use super::{Found, ParseError};
use crate::tables::Tables;
use crate::token::{Flaw, Token};

/// What a grammar adds to the names of its tokens.
#[derive(Debug)]
pub struct Wording {
    /// Those that stand for more tokens come first.
    pub labels: &'static [Label],
    /// Each literal, with a pattern that matches its text too.
    pub hosts: &'static [(u16, u16)],
}

impl Wording {
    /// That of a grammar with no labels and no keywords.
    pub const NONE: Self = Self { labels: &[], hosts: &[] };
}

/// A `#[label]`. Its sets have a bit for each kind of token.
#[derive(Debug)]
pub struct Label {
    /// Such as `an expression`.
    pub text: &'static str,
    /// The tokens that start it.
    pub first: &'static [u8],
    /// The tokens that can come before it. The end of the input stands for its start. A token's label has none,
    /// and applies anywhere.
    pub after: &'static [u8],
}

/// A token at which no sentence can continue.
pub(crate) struct Mismatch {
    pub token: Token,
    /// Only read if the token is invalid.
    pub flaw: Flaw,
    /// The kind of the token before it, or [`Token::END`] if there is none.
    pub previous: u16,
    pub expected: Vec<Expected>,
}

/// A kind of token that could have come.
#[derive(Clone, Copy)]
pub(crate) struct Expected {
    pub kind: u16,
    /// How many calls would still be open after it. A token that finishes what is open leaves the fewest.
    pub depth: u32,
}

/// What could have come, in words.
pub(crate) struct Expectation {
    pub names: Vec<&'static str>,
    /// What the message lists, each with its depth.
    pub phrases: Vec<(&'static str, u32)>,
    /// An expected pattern that matches the text of the literal that was found.
    pub host: Option<&'static str>,
}

impl Mismatch {
    #[cold]
    pub fn into_error(self, tables: &Tables, input: &str) -> ParseError {
        let name = |kind: u16| tables.token_names[usize::from(kind)];
        let is_expected = |kind: u16| self.expected.iter().any(|expected| expected.kind == kind);
        let mut hosts = tables.wording.hosts.iter();
        let host = hosts.find(|&&(literal, host)| literal == self.token.kind && is_expected(host));
        let expectation = Expectation {
            names: self.expected.iter().map(|expected| name(expected.kind)).collect(),
            phrases: self.phrases(tables),
            host: host.map(|&(_, host)| tables.wording.word_for(host).unwrap_or(name(host))),
        };
        let found = match (self.token.kind, self.flaw) {
            (Token::END, _) => Found::End,
            (Token::INVALID, flaw @ (Flaw::Unterminated(kind) | Flaw::BadLength(kind))) => {
                Found::Invalid(flaw, kind.map(name))
            }
            (Token::INVALID, flaw) => Found::Invalid(flaw, None),
            (kind, _) => Found::Token(name(kind)),
        };
        ParseError::unexpected(input, self.token.start..self.token.end, found, expectation, tables.has_skip)
    }

    /// The labels that apply, and then the tokens that none of them stands for.
    fn phrases(&self, tables: &Tables) -> Vec<(&'static str, u32)> {
        let (mut phrases, mut unlabelled) = (Vec::new(), self.expected.clone());
        for label in tables.wording.labels.iter().filter(|label| label.applies(self)) {
            let count = unlabelled.len();
            unlabelled.retain(|expected| !contains(label.first, expected.kind));
            if unlabelled.len() < count && !phrases.contains(&(label.text, 0)) {
                phrases.push((label.text, 0));
            }
        }
        let phrase = |expected: &Expected| (tables.token_names[usize::from(expected.kind)], expected.depth);
        phrases.extend(unlabelled.iter().map(phrase));
        phrases
    }
}

impl Wording {
    /// The label of a token.
    pub(crate) fn word_for(&self, kind: u16) -> Option<&'static str> {
        let mut labels = self.labels.iter();
        labels.find(|label| label.after.is_empty() && contains(label.first, kind)).map(|label| label.text)
    }
}

impl Label {
    fn applies(&self, mismatch: &Mismatch) -> bool {
        let size: u32 = self.first.iter().map(|byte| byte.count_ones()).sum();
        let expected = mismatch.expected.iter().filter(|expected| contains(self.first, expected.kind));
        (self.after.is_empty() || contains(self.after, mismatch.previous)) && expected.count() == size as usize
    }
}

fn contains(set: &[u8], kind: u16) -> bool {
    set.get(usize::from(kind / 8)).is_some_and(|byte| byte >> (kind % 8) & 1 == 1)
}

#[cfg(test)]
impl From<Vec<&'static str>> for Expectation {
    fn from(names: Vec<&'static str>) -> Self {
        Self { phrases: names.iter().map(|&name| (name, 0)).collect(), names, host: None }
    }
}
