//! Operators that are spread over several rules, which are each other's operands and may be empty.

use fastrand::Rng;

use super::chance;
use crate::grammar::{Alternative, Grammar, Item, RuleId, TokenId};

const ATOM: Item = Item::Token(TokenId(0));

pub fn propose(size: usize, rng: &mut Rng) -> Grammar {
    let token_count = size + rng.usize(3..=6);
    let mut grammar = Grammar::with_letters(token_count);
    let rule_count = rng.usize(1..=size.min(3));
    let empty_percent = rng.u8(..2) * 20;
    let mut drawer = Drawer { rule_count, token_count, empty_percent, rng };
    let mut rules = Vec::from_iter((0..rule_count).map(|rule| drawer.bases(rule)));
    for _ in 0..size + 1 {
        rules[drawer.rng.usize(..rule_count)].extend(drawer.operator());
    }
    for mut alternatives in rules {
        rng.shuffle(&mut alternatives);
        grammar.add_rule(alternatives.into_iter().map(Alternative::from).collect());
    }
    grammar
}

/// Two tokens and a few rules, of which some are empty, so that nearly every alternative is an operator of some kind.
pub fn propose_hollow(size: usize, rng: &mut Rng) -> Grammar {
    let mut grammar = Grammar::with_letters(2);
    let rule_count = size.max(2);
    let mut drawer = Drawer { rule_count, token_count: 2, empty_percent: 0, rng };
    for _ in 0..rule_count {
        let alternatives = (0..drawer.rng.usize(2..=3)).map(|_| drawer.any_items().into());
        grammar.add_rule(alternatives.collect());
    }
    grammar
}

struct Drawer<'a> {
    rule_count: usize,
    token_count: usize,
    /// How often a rule is empty, and an operand optional.
    empty_percent: u8,
    rng: &'a mut Rng,
}

impl Drawer<'_> {
    fn bases(&mut self, rule: usize) -> Vec<Vec<Item>> {
        let is_layer = rule + 1 < self.rule_count && chance(70, self.rng);
        let mut bases = vec![vec![if is_layer { Item::Rule(RuleId(rule + 1)) } else { ATOM }]];
        bases.extend(chance(self.empty_percent, self.rng).then(Vec::new));
        bases
    }

    /// One alternative, or two of which the longer has a dangling end.
    fn operator(&mut self) -> Vec<Vec<Item>> {
        let items = match self.rng.u8(..15) {
            0..5 => vec![self.operand(), self.sign(), self.operand()],
            5..8 => vec![self.sign(), self.operand()],
            8 | 9 => vec![self.operand(), self.sign()],
            10 => vec![self.operand(), self.sign(), self.operand(), self.sign(), self.operand()],
            11 => vec![self.sign(), self.operand(), self.sign(), self.operand()],
            12 => vec![self.operand(), self.sign(), self.operand(), self.sign()],
            13 => vec![self.operand(), self.operand()],
            _ => {
                let item = Item::Group(vec![vec![self.sign(), self.operand()]]).into();
                vec![self.operand(), Item::Repeated { item, separator: None, may_be_empty: false }]
            }
        };
        if chance(15, self.rng) {
            let longer = [items.clone(), vec![self.sign(), self.operand()]].concat();
            return vec![items, longer];
        }
        vec![items]
    }

    fn any_items(&mut self) -> Vec<Item> {
        let length = self.rng.usize(..=4);
        let mut item = || match self.rng.bool() {
            true => self.operand(),
            false => Item::Token(TokenId(self.rng.usize(..self.token_count))),
        };
        (0..length).map(|_| item()).collect()
    }

    fn operand(&mut self) -> Item {
        let rule = Item::Rule(RuleId(self.rng.usize(..self.rule_count)));
        if chance(self.empty_percent, self.rng) { Item::Optional(rule.into()) } else { rule }
    }

    fn sign(&mut self) -> Item {
        Item::Token(TokenId(self.rng.usize(1..self.token_count)))
    }
}
