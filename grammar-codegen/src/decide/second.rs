//! Which tokens can come second, given the first. Worked out on demand, since few choices need it.

use std::collections::HashMap;

use super::sets::{Sets, Tokens};
use crate::form::{Form, NonterminalId, Symbol, left_edge};
use crate::model::TokenId;

/// What can come after a given first token.
#[derive(Default)]
pub struct After {
    tokens: Tokens,
    /// Whether that token can be all there is.
    can_end: bool,
}

impl After {
    /// The second tokens, if `follow` comes after the symbols that were added.
    pub fn followed_by(mut self, follow: &Tokens) -> Tokens {
        if self.can_end {
            self.tokens.insert_all(follow);
        }
        self.tokens
    }
}

pub struct Seconds<'a> {
    form: &'a Form,
    sets: &'a Sets,
    known: HashMap<(NonterminalId, TokenId), After>,
}

impl<'a> Seconds<'a> {
    pub fn new(form: &'a Form, sets: &'a Sets) -> Self {
        Self { form, sets, known: HashMap::new() }
    }

    /// What comes after `first` when one of the first `readers` of `symbols` reads it.
    pub fn after(&mut self, symbols: &[Symbol], readers: usize, first: TokenId) -> After {
        let mut work: Vec<_> = self.unknown(&symbols[..readers], first).collect();
        while let Some(&id) = work.last() {
            let (waiting, options) = (work.len(), &self.form[id].options);
            if !self.known.contains_key(&(id, first)) {
                work.extend(options.iter().flat_map(|option| self.unknown(option, first)));
                if work.len() > waiting {
                    continue;
                }
                let mut after = After::default();
                options.iter().for_each(|option| self.add(option, option.len(), first, &mut after));
                self.known.insert((id, first), after);
            }
            work.pop();
        }
        let mut after = After::default();
        self.add(symbols, readers, first, &mut after);
        after
    }

    fn unknown(&self, symbols: &[Symbol], first: TokenId) -> impl Iterator<Item = NonterminalId> {
        let targets = left_edge(symbols, &self.sets.nullable).iter().filter_map(|symbol| symbol.target());
        targets.filter(move |&id| self.sets.first[id].contains(first) && !self.known.contains_key(&(id, first)))
    }

    fn add(&self, symbols: &[Symbol], readers: usize, first: TokenId, after: &mut After) {
        for (index, &symbol) in left_edge(&symbols[..readers], &self.sets.nullable).iter().enumerate() {
            if self.sets.starts_with(symbol, first) {
                let inner = symbol.target().map(|target| &self.known[&(target, first)]);
                inner.map(|inner| after.tokens.insert_all(&inner.tokens));
                if inner.is_none_or(|inner| inner.can_end) {
                    after.can_end |= self.sets.add_first(&symbols[index + 1..], &mut after.tokens);
                }
            }
        }
    }
}
