//! Earley's recogniser, with a lexer that asks it about each contextual token.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use crate::case::{Case, Item, Pattern};

/// A token, or the end of the input.
#[derive(Clone, Debug)]
pub struct Token {
    /// `None` at the end.
    pub lexeme: Option<usize>,
    pub span: Range<usize>,
    /// The skips between the token before and this one.
    pub skipped: BTreeSet<usize>,
}

/// Where the input stops fitting, and what would have fitted after the same skipped text.
#[derive(Debug, PartialEq)]
pub struct Mistake {
    pub span: Range<usize>,
    pub expected: BTreeSet<String>,
}

/// A rule, one of its alternatives, how many items of that have been read, and the token at which it began.
type Dotted = (usize, usize, usize, usize);

struct Chart<'a> {
    case: &'a Case,
    /// For each token that has been read, all that was open before it.
    sets: Vec<BTreeSet<Dotted>>,
    /// What has read the last token. What follows from it depends on the next one.
    kernel: BTreeSet<Dotted>,
}

/// The tokens of a valid input, with its end last.
pub fn parse(case: &Case, input: &str) -> Result<Vec<Token>, Mistake> {
    let kernel = (0..case.rules[0].len()).map(|alternative| (0, alternative, 0, 0)).collect();
    let mut chart = Chart { case, sets: Vec::new(), kernel };
    let mut tokens = Vec::new();
    let mut next = Token { lexeme: None, span: 0..0, skipped: BTreeSet::new() };
    loop {
        let start = next.span.end;
        let winner = chart.longest_match(input, start, &next.skipped);
        next.lexeme = winner.map(|(lexeme, _)| lexeme);
        next.span = start..winner.map_or(input.len().min(start + 1), |(_, end)| end);
        if let Some(skip) = next.lexeme.filter(|&lexeme| case.lexemes[lexeme].is_skip) {
            next.skipped.insert(skip);
            continue;
        }
        let is_invalid = winner.is_none() && start < input.len();
        if is_invalid || !chart.accepts(&next) {
            return Err(Mistake { expected: chart.expected(&next), span: next.span });
        }
        tokens.push(next.clone());
        if next.lexeme.is_none() {
            return Ok(tokens);
        }
        chart.shift(&next);
        next.skipped.clear();
    }
}

/// Whether the test holds before `next`.
pub fn holds(is_negated: bool, lexemes: &[usize], next: &Token) -> bool {
    let is_named = |lexeme: &usize| next.lexeme == Some(*lexeme) || next.skipped.contains(lexeme);
    let is_there = if lexemes.is_empty() { next.lexeme.is_some() } else { lexemes.iter().any(is_named) };
    is_there != is_negated
}

/// The end of each match at `start`.
fn ends(pattern: &Pattern, input: &str, start: usize) -> BTreeSet<usize> {
    let mut ends = BTreeSet::from([start]);
    for &(characters, repeats) in &pattern.0 {
        let after_step = |&from: &usize| {
            let run = input[from..].chars().take_while(|&character| characters.contains(character)).count();
            from + 1..=from + if repeats { run } else { run.min(1) }
        };
        ends = ends.iter().flat_map(after_step).collect();
    }
    ends
}

impl Chart<'_> {
    /// The lexeme that wins at `start`, and its end.
    fn longest_match(&self, input: &str, start: usize, skipped: &BTreeSet<usize>) -> Option<(usize, usize)> {
        let mut matches = Vec::new();
        for (index, lexeme) in self.case.lexemes.iter().enumerate() {
            for end in ends(&lexeme.pattern, input, start) {
                let is_barred = lexeme.not_before.as_ref().is_some_and(|it| !ends(it, input, end).is_empty());
                let token = Token { lexeme: Some(index), span: start..end, skipped: skipped.clone() };
                if !is_barred && (!lexeme.is_contextual || self.accepts(&token)) {
                    matches.push((end, lexeme.pattern.is_literal(), Reverse(index)));
                }
            }
        }
        matches.into_iter().max().map(|(end, _, Reverse(index))| (index, end))
    }

    fn expected(&self, found: &Token) -> BTreeSet<String> {
        let tokens = (0..self.case.lexemes.len()).filter(|&index| !self.case.lexemes[index].is_skip);
        let fitting = tokens.map(Some).chain([None]).filter(|&lexeme| self.accepts(&Token { lexeme, ..found.clone() }));
        fitting.map(|lexeme| lexeme.map_or("end of input".to_owned(), |it| self.case.name(it))).collect()
    }

    fn accepts(&self, next: &Token) -> bool {
        let ends_entry = |dotted: &Dotted| dotted.0 == 0 && dotted.3 == 0 && self.item(dotted).is_none();
        let set = self.closure(next);
        if next.lexeme.is_some() { set.iter().any(|it| self.reads(it, next)) } else { set.iter().any(ends_entry) }
    }

    fn shift(&mut self, next: &Token) {
        let set = self.closure(next);
        self.kernel = set.iter().filter(|dotted| self.reads(dotted, next)).map(advanced).collect();
        self.sets.push(set);
    }

    fn closure(&self, next: &Token) -> BTreeSet<Dotted> {
        let here = self.sets.len();
        let mut set = self.kernel.clone();
        loop {
            let known = set.clone();
            for dotted @ &(own_rule, _, _, origin) in &known {
                match self.item(dotted) {
                    Some(&Item::Rule(rule)) => {
                        set.extend((0..self.case.rules[rule].len()).map(|it| (rule, it, 0, here)))
                    }
                    Some(Item::Test { is_negated, lexemes }) if holds(*is_negated, lexemes, next) => {
                        set.insert(advanced(dotted));
                    }
                    Some(_) => {}
                    None => {
                        let waits =
                            |caller: &&Dotted| matches!(self.item(caller), Some(&Item::Rule(it)) if it == own_rule);
                        set.extend(self.sets.get(origin).unwrap_or(&known).iter().filter(waits).map(advanced));
                    }
                }
            }
            if set.len() == known.len() {
                return set;
            }
        }
    }

    fn reads(&self, dotted: &Dotted, next: &Token) -> bool {
        match self.item(dotted) {
            Some(&Item::Token(token)) => next.lexeme == Some(token),
            item => matches!(item, Some(Item::AnyToken)),
        }
    }

    fn item(&self, &(rule, alternative, read, _): &Dotted) -> Option<&Item> {
        self.case.rules[rule][alternative].get(read)
    }
}

fn advanced(&(rule, alternative, read, origin): &Dotted) -> Dotted {
    (rule, alternative, read + 1, origin)
}
