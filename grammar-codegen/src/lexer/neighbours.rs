//! Which tokens the rules allow right before a token.
//!
//! It pays no heed to tests and levels, so it may list too many, but never too few.

use crate::bit_set::BitSet;
use crate::graph::{self, Graph};
use crate::model::{Grammar, Item, RuleId, TokenId};

/// What the rules of a grammar can start and end with.
pub struct Neighbours<'a> {
    grammar: &'a Grammar,
    nullable: BitSet<RuleId>,
    /// For each rule, those that can start with it.
    starts: Graph<RuleId>,
    /// For each rule, those that it can end with.
    ends_with: Graph<RuleId>,
}

impl<'a> Neighbours<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let clauses = grammar.productions.iter().filter_map(|production| {
            Some((production.rule, production.items.iter().map(|&item| rule_of(item)).collect::<Option<_>>()?))
        });
        let nullable = graph::least_fixed_point(grammar.rules.len(), clauses);
        let mut starts = grammar.rules.fill(Vec::new());
        let mut ends_with = grammar.rules.fill(Vec::new());
        for production in grammar.productions.iter() {
            for &item in leading(&production.items, &nullable) {
                if let Item::Rule(first) = item {
                    starts[first].push(production.rule);
                }
            }
            let last_items = trailing(&production.items, &nullable);
            ends_with[production.rule].extend(last_items.iter().filter_map(|&item| rule_of(item)));
        }
        Self { grammar, nullable, starts, ends_with }
    }

    /// The tokens that can come right before `token`. The end of the input stands for its start, and is always there.
    pub fn before(&self, token: TokenId) -> BitSet<TokenId> {
        let productions = || self.grammar.productions.iter();
        let own = productions().filter(|it| leading(&it.items, &self.nullable).contains(&Item::Token(token)));
        let starters = graph::reachable(&self.starts, own.map(|production| production.rule));

        let mut items = Vec::new();
        for production in productions() {
            for (index, &item) in production.items.iter().enumerate() {
                if item == Item::Token(token) || rule_of(item).is_some_and(|rule| starters.contains(rule)) {
                    items.extend(trailing(&production.items[..index], &self.nullable));
                }
            }
        }
        let rules = graph::reachable(&self.ends_with, items.iter().filter_map(|&item| rule_of(item)));
        for production in productions().filter(|production| rules.contains(production.rule)) {
            items.extend(trailing(&production.items, &self.nullable));
        }
        let tokens =
            items.into_iter().filter_map(|item| if let Item::Token(token) = item { Some(token) } else { None });
        tokens.chain([TokenId::end()]).collect()
    }
}

fn rule_of(item: Item) -> Option<RuleId> {
    if let Item::Rule(rule) = item { Some(rule) } else { None }
}

fn is_solid(item: Item, nullable: &BitSet<RuleId>) -> bool {
    rule_of(item).is_none_or(|rule| !nullable.contains(rule))
}

/// The items that can hold the first token of `items`.
fn leading<'a>(items: &'a [Item], nullable: &BitSet<RuleId>) -> &'a [Item] {
    items.iter().position(|&item| is_solid(item, nullable)).map_or(items, |index| &items[..=index])
}

/// The items that can hold the last.
fn trailing<'a>(items: &'a [Item], nullable: &BitSet<RuleId>) -> &'a [Item] {
    items.iter().rposition(|&item| is_solid(item, nullable)).map_or(items, |index| &items[index..])
}
