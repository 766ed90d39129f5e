//! Whether a grammar is LR(1), by Knuth's canonical construction.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::RuleId;
use crate::plain::{Plain, Symbol};

/// A set of tokens, a bit for each.
type Tokens = u64;

const END_OF_INPUT: Tokens = 1 << 63;

/// What is left to read of an alternative. The item of the whole input has no alternative.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item<'a> {
    alternative: Option<(RuleId, usize)>,
    rest: &'a [Symbol],
}

/// Each item, with the tokens that can follow its alternative.
type State<'a> = BTreeMap<Item<'a>, Tokens>;

pub fn is_lr1(plain: &Plain, entry: RuleId) -> bool {
    let mut automaton = Automaton { plain, first: vec![0; plain.rules.len()] };
    while automaton.grow_first_sets() {}

    let whole = [Symbol::Rule(entry)];
    let mut pending = vec![State::from([(Item { alternative: None, rest: &whole }, END_OF_INPUT)])];
    let mut seen = BTreeSet::new();
    while let Some(kernel) = pending.pop() {
        if seen.insert(kernel.clone()) {
            let state = automaton.closure(kernel);
            if has_conflict(&state) {
                return false;
            }
            pending.extend(successors(&state).into_values());
        }
    }
    true
}

fn has_conflict(state: &State) -> bool {
    let mut taken: Tokens = 0;
    for item in state.keys() {
        if let Some(Symbol::Token(token)) = item.rest.first() {
            taken |= 1 << token.0;
        }
    }
    for (_, &follow) in state.iter().filter(|(item, _)| item.rest.is_empty()) {
        if taken & follow != 0 {
            return true;
        }
        taken |= follow;
    }
    false
}

fn successors<'a>(state: &State<'a>) -> BTreeMap<Symbol, State<'a>> {
    let mut successors: BTreeMap<Symbol, State> = BTreeMap::new();
    for (&item, &follow) in state {
        if let Some((&next, rest)) = item.rest.split_first() {
            successors.entry(next).or_default().insert(Item { rest, ..item }, follow);
        }
    }
    successors
}

struct Automaton<'a> {
    plain: &'a Plain,
    /// By rule.
    first: Vec<Tokens>,
}

impl<'a> Automaton<'a> {
    fn grow_first_sets(&mut self) -> bool {
        let before = self.first.clone();
        for (rule, alternatives) in self.plain.rules.iter().enumerate() {
            for symbols in alternatives {
                self.first[rule] |= self.first_of(symbols, 0);
            }
        }
        self.first != before
    }

    fn first_of(&self, symbols: &[Symbol], follow: Tokens) -> Tokens {
        match symbols {
            [] => follow,
            [Symbol::Token(token), ..] => 1 << token.0,
            [Symbol::Rule(rule), rest @ ..] if self.plain.can_vanish(&symbols[..1]) => {
                self.first[rule.0] | self.first_of(rest, follow)
            }
            [Symbol::Rule(rule), ..] => self.first[rule.0],
        }
    }

    fn closure(&self, mut state: State<'a>) -> State<'a> {
        let mut pending = Vec::from_iter(state.keys().copied());
        while let Some(item) = pending.pop() {
            let [Symbol::Rule(rule), after @ ..] = item.rest else { continue };
            let follow = self.first_of(after, state[&item]);
            for (number, rest) in self.plain.rules[rule.0].iter().enumerate() {
                let inner = Item { alternative: Some((*rule, number)), rest };
                let known = state.entry(inner).or_default();
                if follow & !*known != 0 {
                    *known |= follow;
                    pending.push(inner);
                }
            }
        }
        state
    }
}

#[cfg(test)]
mod tests {
    use super::is_lr1;
    use crate::grammar::{Grammar, Item, RuleId, TokenId};
    use crate::plain::Plain;

    /// `A` is the first rule, `B` the second, and small letters are tokens.
    fn judge(rules: &[&str]) -> bool {
        let item = |letter: u8| match letter {
            b'A'..=b'Z' => Item::Rule(RuleId(usize::from(letter - b'A'))),
            _ => Item::Token(TokenId(usize::from(letter - b'a'))),
        };
        let mut grammar = Grammar::with_letters(5);
        for rule in rules {
            grammar.add_rule(rule.split('|').map(|text| Vec::from_iter(text.bytes().map(item)).into()).collect());
        }
        is_lr1(&Plain::new(&grammar), RuleId(0))
    }

    #[test]
    fn accepts_what_lalr_and_ll_do_not() {
        assert!(judge(&["aBd|aCe|bCd|bBe", "c", "c"]));
        assert!(judge(&["B|C", "aBb|c", "aCbb|d"]));
        assert!(judge(&["|AaAb"]));
    }

    #[test]
    fn refuses_ambiguity_two_tokens_of_lookahead_and_hidden_left_recursion() {
        assert!(!judge(&["AaA|b"]));
        assert!(!judge(&["Bab|Cac", "d", "d"]));
        assert!(!judge(&["BAa|b", ""]));
    }
}
