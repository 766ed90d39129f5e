//! Larger grammars, shaped like those of programming languages.

use fastrand::Rng;

use super::chance;
use crate::grammar::{Grammar, Item, RuleId, TokenId};

pub fn propose(rule_count: usize, rng: &mut Rng) -> Grammar {
    let token_count = rule_count * 2;
    let mut grammar = Grammar::with_letters(token_count);
    for rule in 0..rule_count {
        let mut drawer = Drawer { rule, rule_count, token_count, rng };
        let mut alternatives = vec![drawer.base()];
        alternatives.extend((0..drawer.rng.usize(..=2)).map(|_| drawer.alternative()));
        rng.shuffle(&mut alternatives);
        grammar.add_rule(alternatives.into_iter().map(Into::into).collect());
    }
    grammar
}

struct Drawer<'a> {
    rule: usize,
    rule_count: usize,
    token_count: usize,
    rng: &'a mut Rng,
}

impl Drawer<'_> {
    /// An alternative that uses only later rules, so that every rule has a base case.
    fn base(&mut self) -> Vec<Item> {
        match self.rng.u8(..5) {
            0 => vec![self.token()],
            1 => vec![self.later()],
            2 => vec![self.token(), self.later()],
            3 => vec![self.later(), self.token()],
            _ => vec![self.later(), self.token(), self.later()],
        }
    }

    fn alternative(&mut self) -> Vec<Item> {
        let itself = Item::Rule(RuleId(self.rule));
        match self.rng.u8(..12) {
            0 => vec![itself, self.token(), self.later()],
            1 => vec![itself, self.later()],
            2 => vec![self.later(), self.token(), itself],
            3 | 4 => vec![self.token(), self.any(), self.token()],
            5 => vec![self.near(), self.token()],
            6 => vec![self.near(), self.token(), self.any(), self.token()],
            7 => vec![self.token(), self.any()],
            8 if chance(60, self.rng) => Vec::new(),
            9 => vec![self.later(), Item::Optional(self.token().into()), self.token()],
            _ => self.base(),
        }
    }

    fn token(&mut self) -> Item {
        Item::Token(TokenId(self.rng.usize(..self.token_count)))
    }

    /// One of the next few rules, or a token after the last.
    fn later(&mut self) -> Item {
        let rule = self.rule + self.rng.usize(1..=3);
        if rule < self.rule_count { Item::Rule(RuleId(rule)) } else { self.token() }
    }

    fn near(&mut self) -> Item {
        Item::Rule(RuleId(self.rng.usize(self.rule.saturating_sub(2)..self.rule_count.min(self.rule + 2))))
    }

    fn any(&mut self) -> Item {
        Item::Rule(RuleId(self.rng.usize(..self.rule_count)))
    }
}
