//! Which tokens can come second, given the first. Worked out on demand, since few choices need it.

use crate::form::sets::Sets;
use crate::form::{Form, NonterminalId, Symbol, Tokens};
use crate::ids::IdVec;
use crate::model::TokenId;
use crate::sorted::SortedMap;

/// What can come after a given first token.
#[derive(Clone, Default)]
pub struct After {
    pub tokens: Tokens,
    /// The tokens before which the first can be all there is.
    pub passes: Tokens,
}

impl After {
    /// The second tokens, if `follow` comes after the symbols.
    pub fn followed_by(mut self, follow: &Tokens) -> Tokens {
        self.tokens.insert_all(&self.passes.and(follow));
        self.tokens
    }
}

pub struct Seconds<'a> {
    form: &'a Form,
    sets: &'a Sets,
    known: IdVec<NonterminalId, SortedMap<TokenId, After>>,
}

impl<'a> Seconds<'a> {
    pub fn new(form: &'a Form, sets: &'a Sets) -> Self {
        Self { form, sets, known: form.nonterminals.fill(SortedMap::new()) }
    }

    /// What comes after `first` when `symbols` read it.
    pub fn after(&mut self, symbols: &[Symbol], first: TokenId) -> After {
        let mut work = Vec::new();
        self.add_unknown(symbols, first, &mut work);
        while let Some(&id) = work.last() {
            if !self.known[id].contains_key(&first) {
                let (waiting, options) = (work.len(), self.sets.options_for(id, first));
                for &option in &options {
                    self.add_unknown(&self.form[id].options[option], first, &mut work);
                }
                if work.len() > waiting {
                    continue;
                }
                let mut after = After::default();
                for option in options {
                    self.add(&self.form[id].options[option], first, &mut after);
                }
                self.known[id].insert(first, after);
            }
            work.pop();
        }
        let mut after = After::default();
        self.add(symbols, first, &mut after);
        after
    }

    fn add_unknown(&self, symbols: &[Symbol], first: TokenId, work: &mut Vec<NonterminalId>) {
        for &symbol in self.sets.edge(self.form, symbols, first) {
            if let Symbol::Call(id, _) | Symbol::Goto(id) = symbol
                && self.sets.start[id].reads.contains(first)
                && !self.known[id].contains_key(&first)
            {
                work.push(id);
            }
        }
    }

    fn add(&self, symbols: &[Symbol], first: TokenId, after: &mut After) {
        for (index, &symbol) in self.sets.edge(self.form, symbols, first).iter().enumerate() {
            if !self.sets.reads(self.form, symbol, first) {
                continue;
            }
            let passes = match symbol {
                Symbol::Call(id, _) | Symbol::Goto(id) => {
                    let inner = &self.known[id][&first];
                    after.tokens.insert_all(&inner.tokens);
                    &inner.passes
                }
                // Only the caller of a kernel knows what comes then.
                Symbol::Exit(_) => {
                    after.tokens.insert_all(&self.form.all_tokens);
                    continue;
                }
                _ => &self.form.all_tokens,
            };
            if !passes.is_empty() {
                let rest = self.sets.start_of(self.form, &symbols[index + 1..]);
                after.tokens.insert_all(&rest.reads.and(passes));
                after.passes.insert_all(&rest.passes.and(passes));
            }
        }
    }
}
