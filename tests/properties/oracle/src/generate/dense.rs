//! Small grammars in which anything may stand anywhere.

use fastrand::Rng;

use super::chance;
use crate::grammar::{Alternative, Associativity, Grammar, Item, Level, RuleId, TokenId};

/// `compound_percent` of the items are groups, options and repetitions.
pub fn propose(rule_count: usize, compound_percent: u8, rng: &mut Rng) -> Grammar {
    let token_count = rng.usize(2..=4);
    let mut grammar = Grammar::with_letters(token_count);
    let mut drawer = Drawer { rule_count, token_count, rng };
    for _ in 0..rule_count {
        grammar.add_rule(drawer.alternatives(compound_percent));
    }
    grammar
}

/// Gives most tokens and some alternatives a level that is `left` or `right`.
pub fn with_levels(mut grammar: Grammar, rng: &mut Rng) -> Grammar {
    let level_count = rng.usize(1..=3);
    for _ in 0..level_count {
        let associativity = if rng.bool() { Associativity::Left } else { Associativity::Right };
        grammar.levels.push(Level { associativity, tokens: Vec::new() });
    }
    for token in (0..grammar.tokens.len()).map(TokenId) {
        if chance(75, rng) {
            grammar.levels[rng.usize(..level_count)].tokens.push(token);
        }
    }
    for alternative in grammar.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        alternative.prec = chance(15, rng).then(|| rng.usize(..level_count));
    }
    grammar
}

struct Drawer<'a> {
    rule_count: usize,
    token_count: usize,
    rng: &'a mut Rng,
}

impl Drawer<'_> {
    fn alternatives(&mut self, compound_percent: u8) -> Vec<Alternative> {
        let mut alternatives: Vec<Alternative> = Vec::new();
        for _ in 0..self.rng.usize(1..=3) + usize::from(self.rule_count < 3) {
            let mut items = self.sequence(3, compound_percent);
            if let Some(earlier) = self.rng.choice(&alternatives).filter(|_| chance(25, self.rng)) {
                let shared = &earlier.items[..self.rng.usize(..=earlier.items.len())];
                items.splice(..items.len().min(1), shared.iter().cloned());
                items.truncate(4);
            }
            alternatives.push(items.into());
        }
        alternatives
    }

    fn sequence(&mut self, longest: usize, compound_percent: u8) -> Vec<Item> {
        let length = if chance(12, self.rng) { 0 } else { self.rng.usize(1..=longest) };
        (0..length).map(|index| self.item(if index == 0 { 55 } else { 35 }, compound_percent)).collect()
    }

    fn item(&mut self, rule_percent: u8, compound_percent: u8) -> Item {
        if !chance(compound_percent, self.rng) {
            return self.symbol(rule_percent);
        }
        let inner_percent = compound_percent / 2;
        match self.rng.u8(..7) {
            0 | 1 => self.group(inner_percent),
            2 | 3 => Item::Optional(self.unsuffixed(inner_percent)),
            _ => Item::Repeated {
                item: self.unsuffixed(inner_percent),
                separator: chance(40, self.rng).then(|| self.unsuffixed(0)),
                may_be_empty: self.rng.bool(),
            },
        }
    }

    fn unsuffixed(&mut self, compound_percent: u8) -> Box<Item> {
        Box::new(if chance(30, self.rng) { self.group(compound_percent) } else { self.symbol(40) })
    }

    fn group(&mut self, compound_percent: u8) -> Item {
        let mut alternatives = vec![self.sequence(2, compound_percent)];
        if alternatives[0].len() < 2 || self.rng.bool() {
            alternatives.push(self.sequence(2, compound_percent));
        }
        Item::Group(alternatives)
    }

    fn symbol(&mut self, rule_percent: u8) -> Item {
        if chance(rule_percent, self.rng) {
            Item::Rule(RuleId(self.rng.usize(..self.rule_count)))
        } else {
            Item::Token(TokenId(self.rng.usize(..self.token_count)))
        }
    }
}
