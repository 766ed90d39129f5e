//! Whether a few tokens settle every choice, once alternatives that start alike have been factored.
//!
//! The test is the textbook's for strong LL(k), with a left-recursive rule read as a loop. Left recursion must be direct.

use std::collections::BTreeSet;

use crate::grammar::{Grammar, RuleId, TokenId};
use crate::plain::{Plain, Symbol};

/// Strings of at most k tokens. A shorter one is followed by nothing.
type Strings = BTreeSet<Vec<TokenId>>;

/// One token or two, if the grammar is plainly that simple.
pub fn lookahead_needed(grammar: &Grammar, plain: &Plain) -> Option<usize> {
    let is_simple = plain.has_only_direct_left_recursion() && !plain.has_operators();
    [1, 2].into_iter().find(|&count| is_simple && tokens_settle_every_choice(grammar, plain, count))
}

/// The same test, also for rules that can stand at both of their own edges.
pub fn two_tokens_suffice(grammar: &Grammar, plain: &Plain) -> bool {
    plain.has_only_direct_left_recursion() && tokens_settle_every_choice(grammar, plain, 2)
}

fn tokens_settle_every_choice(grammar: &Grammar, plain: &Plain, token_count: usize) -> bool {
    let empty = vec![Strings::new(); plain.rules.len()];
    let mut sets = Sets { plain, token_count, first: empty.clone(), follow: empty.clone(), follow_last: empty };
    for entry in grammar.entries() {
        sets.follow[entry.0].insert(Vec::new());
        sets.follow_last[entry.0].insert(Vec::new());
    }
    while sets.grow() {}
    plain.ids().all(|rule| sets.settle_choices_of(rule))
}

struct Sets<'a> {
    plain: &'a Plain,
    token_count: usize,
    first: Vec<Strings>,
    follow: Vec<Strings>,
    /// What follows a rule where it is not its own left operand.
    follow_last: Vec<Strings>,
}

impl Sets<'_> {
    fn grow(&mut self) -> bool {
        let size_before = self.size();
        for rule in self.plain.ids() {
            for symbols in &self.plain.rules[rule.0] {
                let first = self.starts(symbols, &Strings::from([Vec::new()]));
                self.first[rule.0].extend(first);
            }
        }
        for (rule, before, used, after) in self.plain.uses() {
            let follow = self.starts(after, &self.follow[rule.0]);
            if used != rule || !before.is_empty() {
                self.follow_last[used.0].extend(follow.clone());
            }
            self.follow[used.0].extend(follow);
        }
        self.size() > size_before
    }

    fn size(&self) -> usize {
        self.first.iter().chain(&self.follow).chain(&self.follow_last).map(Strings::len).sum()
    }

    /// How the symbols can start, if one of `then` comes after them.
    fn starts(&self, symbols: &[Symbol], then: &Strings) -> Strings {
        symbols.iter().rev().fold(then.clone(), |backs, symbol| {
            let fronts = match symbol {
                Symbol::Token(token) => &Strings::from([vec![*token]]),
                Symbol::Rule(rule) => &self.first[rule.0],
            };
            let pairs = fronts.iter().flat_map(|front| backs.iter().map(move |back| front.iter().chain(back)));
            pairs.map(|tokens| tokens.copied().take(self.token_count).collect()).collect()
        })
    }

    fn settle_choices_of(&self, rule: RuleId) -> bool {
        let alternatives = self.plain.rules[rule.0].iter().map(Vec::as_slice);
        let tails: Vec<_> = alternatives.clone().filter_map(|each| each.strip_prefix(&[Symbol::Rule(rule)])).collect();
        let bases: Vec<_> = alternatives.filter(|each| each.first() != Some(&Symbol::Rule(rule))).collect();
        let follow = &self.follow[rule.0];
        self.tell_apart(&bases, follow)
            && self.tell_apart(&tails, follow)
            && tails.iter().all(|tail| self.starts(tail, follow).is_disjoint(&self.follow_last[rule.0]))
    }

    fn tell_apart(&self, alternatives: &[&[Symbol]], follow: &Strings) -> bool {
        alternatives.iter().enumerate().all(|(index, one)| {
            alternatives[..index].iter().all(|other| {
                let shared = one.iter().zip(*other).take_while(|(a, b)| a == b).count();
                self.starts(&one[shared..], follow).is_disjoint(&self.starts(&other[shared..], follow))
            })
        })
    }
}
