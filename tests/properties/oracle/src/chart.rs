//! Which rules derive which stretches of an input, by plain iteration to a fixed point.
//!
//! The input is taken to go on with any tokens at all. One extra position stands for all that lies beyond its end, so
//! the same chart tells both whether the input is a sentence and whether it starts one.

use std::collections::BTreeSet;

use crate::grammar::{RuleId, TokenId};
use crate::plain::{Plain, Symbol};

/// A set of positions between tokens, a bit for each.
type Positions = u64;

/// An alternative over the tokens from `start` to `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Match {
    pub rule: RuleId,
    pub alternative: usize,
    pub start: usize,
    pub end: usize,
}

/// A symbol over the tokens from `start` to `end`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stretch {
    pub symbol: Symbol,
    pub start: usize,
    pub end: usize,
}

pub struct Chart<'a> {
    pub plain: &'a Plain,
    input: &'a [TokenId],
    /// By start, then by rule.
    ends: Vec<Vec<Positions>>,
    banned: Option<Match>,
}

impl<'a> Chart<'a> {
    pub fn new(plain: &'a Plain, input: &'a [TokenId]) -> Self {
        Self::without(None, plain, input)
    }

    fn without(banned: Option<Match>, plain: &'a Plain, input: &'a [TokenId]) -> Self {
        assert!(input.len() + 1 < Positions::BITS as usize, "the input is too long for the chart");
        let mut chart = Self { plain, input, ends: vec![vec![0; plain.rules.len()]; input.len() + 2], banned };
        for start in (0..=chart.beyond()).rev() {
            while chart.grow(start) {}
        }
        chart
    }

    fn grow(&mut self, start: usize) -> bool {
        let mut has_grown = false;
        for (rule, alternatives) in self.plain.rules.iter().enumerate().rev() {
            let ends = (0..alternatives.len())
                .fold(0, |ends, each| ends | self.ends_of_alternative(RuleId(rule), each, start));
            has_grown |= std::mem::replace(&mut self.ends[start][rule], ends) != ends;
        }
        has_grown
    }

    fn ends_of_alternative(&self, rule: RuleId, alternative: usize, start: usize) -> Positions {
        let ends = self.ends_of(&self.plain.rules[rule.0][alternative], start);
        let banned = self.banned.filter(|node| *node == Match { rule, alternative, start, end: node.end });
        banned.map_or(ends, |node| ends & !(1 << node.end))
    }

    pub fn is_sentence(&self, entry: RuleId) -> bool {
        self.ends[0][entry.0] & (1 << self.input.len()) != 0
    }

    pub fn starts_sentence(&self, entry: RuleId) -> bool {
        self.can_start(&[Symbol::Rule(entry)])
    }

    /// Whether the symbols derive something that starts with the input.
    pub fn can_start(&self, symbols: &[Symbol]) -> bool {
        self.ends_of(symbols, 0) >> self.input.len() != 0
    }

    /// Every node of every tree of every sentence that starts with the input.
    pub fn possible_nodes(&self, entry: RuleId) -> BTreeSet<Match> {
        let root = |end| Stretch { symbol: Symbol::Rule(entry), start: 0, end };
        let mut pending = vec![root(self.input.len()), root(self.beyond())];
        let (mut seen, mut nodes) = (BTreeSet::new(), BTreeSet::new());
        while let Some(stretch) = pending.pop() {
            if seen.insert(stretch) {
                for (node, parts) in self.expansions(stretch) {
                    nodes.insert(node);
                    pending.extend(parts);
                }
            }
        }
        nodes
    }

    /// Whether the node is in every tree of every sentence that starts with the input.
    pub fn settles(&self, entry: RuleId, node: Match) -> bool {
        !Self::without(Some(node), self.plain, self.input).starts_sentence(entry)
    }

    /// Each way to share out a rule's stretch among the symbols of one of its alternatives.
    pub fn expansions(&self, Stretch { symbol, start, end }: Stretch) -> Vec<(Match, Vec<Stretch>)> {
        let Symbol::Rule(rule) = symbol else { return Vec::new() };
        let mut expansions = Vec::new();
        for (alternative, symbols) in self.plain.rules[rule.0].iter().enumerate() {
            let node = Match { rule, alternative, start, end };
            expansions.extend(self.divisions(symbols, start, end).into_iter().map(|parts| (node, parts)));
        }
        expansions
    }

    fn divisions(&self, symbols: &[Symbol], start: usize, end: usize) -> Vec<Vec<Stretch>> {
        let Some((&symbol, front)) = symbols.split_last() else {
            return if start == end { vec![Vec::new()] } else { Vec::new() };
        };
        let mut divisions = Vec::new();
        for middle in members(self.ends_of(front, start)).filter(|&at| self.step(symbol, at) & (1 << end) != 0) {
            for mut parts in self.divisions(front, start, middle) {
                parts.push(Stretch { symbol, start: middle, end });
                divisions.push(parts);
            }
        }
        divisions
    }

    fn ends_of(&self, symbols: &[Symbol], start: usize) -> Positions {
        symbols
            .iter()
            .fold(1 << start, |starts, &symbol| members(starts).fold(0, |all, at| all | self.step(symbol, at)))
    }

    fn step(&self, symbol: Symbol, start: usize) -> Positions {
        match (symbol, self.input.get(start)) {
            (Symbol::Rule(rule), _) => self.ends[start][rule.0],
            (Symbol::Token(token), Some(&found)) => Positions::from(token == found) << (start + 1),
            (Symbol::Token(_), None) => 1 << self.beyond(),
        }
    }

    fn beyond(&self) -> usize {
        self.input.len() + 1
    }
}

fn members(mut positions: Positions) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (positions != 0).then(|| positions.trailing_zeros() as usize)?;
        positions &= positions - 1;
        Some(lowest)
    })
}
