//! The nullable, FIRST and FOLLOW sets of a grammar.

use crate::bit_set::BitSet;
use crate::form::{Form, NonterminalId, Site, Symbol, left_edge};
use crate::graph;
use crate::ids::IdVec;
use crate::model::TokenId;

pub type Tokens = BitSet<TokenId>;

pub struct Sets {
    pub nullable: BitSet<NonterminalId>,
    pub first: IdVec<NonterminalId, Tokens>,
    pub follow: IdVec<NonterminalId, Tokens>,
    /// Where each nonterminal is called or gone on with.
    pub uses: IdVec<NonterminalId, Vec<Site>>,
}

impl Sets {
    pub fn new(form: &Form) -> Self {
        let none = form.nonterminals.fill(Tokens::default());
        let uses = form.nonterminals.fill(Vec::new());
        let mut sets = Self { nullable: form.nullable(), first: none.clone(), follow: none, uses };
        let corners = form.graph(|option| left_edge(option, &sets.nullable));
        for members in graph::components(&corners).members {
            let mut first = Tokens::default();
            for option in members.iter().flat_map(|&member| &form[member].options) {
                sets.add_first(option, &mut first);
            }
            members.iter().for_each(|&member| sets.first[member] = first.clone());
        }
        sets.find_follow(form);
        sets
    }

    fn find_follow(&mut self, form: &Form) {
        // An edge leads from a nonterminal to each whose end it can be.
        let mut ends = form.nonterminals.fill(Vec::new());
        for (owner, nonterminal) in form.live() {
            for (option, symbols) in nonterminal.options.iter().enumerate() {
                for (index, symbol) in symbols.iter().enumerate() {
                    let Some(target) = symbol.target() else { continue };
                    self.uses[target].push(Site { owner, option, index });
                    let mut follow = std::mem::take(&mut self.follow[target]);
                    if self.add_first(&symbols[index + 1..], &mut follow) {
                        ends[target].push(owner);
                    }
                    self.follow[target] = follow;
                }
            }
        }
        for members in graph::components(&ends).members {
            let mut follow = Tokens::default();
            for &id in members.iter().chain(members.iter().flat_map(|&member| &ends[member])) {
                follow.insert_all(&self.follow[id]);
            }
            members.iter().for_each(|&member| self.follow[member] = follow.clone());
        }
    }

    /// Adds the tokens that can start `symbols`, and returns whether those are nullable.
    pub fn add_first(&self, symbols: &[Symbol], tokens: &mut Tokens) -> bool {
        for &symbol in symbols {
            if let Symbol::Token(token) = symbol {
                tokens.insert(token);
            } else if let Some(target) = symbol.target() {
                tokens.insert_all(&self.first[target]);
            }
            if !symbol.is_nullable(&self.nullable) {
                return false;
            }
        }
        true
    }

    pub fn starts_with(&self, symbol: Symbol, token: TokenId) -> bool {
        match symbol {
            Symbol::Token(own) => own == token,
            _ => symbol.target().is_some_and(|target| self.first[target].contains(token)),
        }
    }

    /// Whether `symbols` can start with `token`.
    pub fn can_read(&self, symbols: &[Symbol], token: TokenId) -> bool {
        left_edge(symbols, &self.nullable).iter().any(|&symbol| self.starts_with(symbol, token))
    }

    pub fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| symbol.is_nullable(&self.nullable))
    }
}
