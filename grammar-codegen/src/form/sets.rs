//! The FIRST and FOLLOW sets of a grammar.

use super::{Form, NonterminalId, Site, Symbol, Tokens, left_edge};
use crate::bit_set::BitSet;
use crate::graph;
use crate::ids::IdVec;
use crate::model::TokenId;

/// What some symbols do with the next token.
#[derive(Clone, Default)]
pub struct Start {
    /// The tokens that they can read first: the textbook's FIRST.
    pub reads: Tokens,
    /// The tokens before which they can be empty. That is all tokens or none, unless there is a test.
    pub passes: Tokens,
}

pub struct Sets {
    pub nullable: BitSet<NonterminalId>,
    pub start: IdVec<NonterminalId, Start>,
    /// The start of each option.
    pub options: IdVec<NonterminalId, Vec<Start>>,
    pub follow: IdVec<NonterminalId, Tokens>,
    /// Where each nonterminal is called or gone on with.
    pub uses: IdVec<NonterminalId, Vec<Site>>,
    /// A nonterminal is higher than all those that it can start with, once left recursion is gone.
    pub height: IdVec<NonterminalId, usize>,
}

impl Start {
    /// The tokens for which the symbols can lead anywhere, if `follow` comes after them.
    pub fn viable(&self, follow: &Tokens) -> Tokens {
        let mut viable = self.passes.and(follow);
        viable.insert_all(&self.reads);
        viable
    }
}

impl Sets {
    pub fn new(form: &Form) -> Self {
        let mut sets = Self {
            nullable: form.nullable(),
            start: form.nonterminals.fill(Start::default()),
            options: form.nonterminals.fill(Vec::new()),
            follow: form.nonterminals.fill(Tokens::default()),
            uses: form.nonterminals.fill(Vec::new()),
            height: form.nonterminals.fill(0),
        };
        let corners = form.graph(|option| left_edge(option, &sets.nullable));
        let (order, mut is_left_recursive) = (graph::post_order(&corners, corners.ids()), false);
        for (height, &id) in order.iter().enumerate() {
            is_left_recursive |= corners[id].iter().any(|&corner| sets.height[corner] == 0);
            sets.height[id] = height + 1;
        }
        while sets.grow_starts(form, &order) && is_left_recursive {}
        sets.find_follow(form);
        sets
    }

    /// Returns whether any has grown.
    fn grow_starts(&mut self, form: &Form, order: &[NonterminalId]) -> bool {
        let mut has_grown = false;
        for &id in order {
            self.options[id].clear();
            for option in &form[id].options {
                let start = self.start_of(form, option);
                has_grown |= self.start[id].reads.insert_all(&start.reads);
                has_grown |= self.start[id].passes.insert_all(&start.passes);
                self.options[id].push(start);
            }
        }
        has_grown
    }

    fn find_follow(&mut self, form: &Form) {
        // An edge leads from a nonterminal to each whose end it can be.
        let mut ends = form.nonterminals.fill(Vec::new());
        for (owner, nonterminal) in form.live() {
            for (option, symbols) in nonterminal.options.iter().enumerate() {
                for (index, symbol) in symbols.iter().enumerate() {
                    let Some(target) = symbol.target() else { continue };
                    self.uses[target].push(Site { owner, option, index });
                    let after = self.start_of(form, &symbols[index + 1..]);
                    self.follow[target].insert_all(&after.reads);
                    if !after.passes.is_empty() {
                        ends[target].push(owner);
                    }
                }
            }
        }
        for members in graph::components(&ends).members {
            let mut follow = Tokens::default();
            for &member in &members {
                follow.insert_all(&self.follow[member]);
                for &outer in &ends[member] {
                    follow.insert_all(&self.follow[outer]);
                }
            }
            for &member in &members {
                self.follow[member] = follow.clone();
            }
        }
    }

    pub fn start_of(&self, form: &Form, symbols: &[Symbol]) -> Start {
        let mut reads = Tokens::default();
        // `None` stands for all tokens, which spares most of the work.
        let mut open: Option<Tokens> = None;
        let within = |open: &Option<Tokens>, tokens: &Tokens| match open {
            Some(open) => open.and(tokens),
            None => tokens.clone(),
        };
        for &symbol in symbols {
            let passes = match symbol {
                Symbol::Token(token) => {
                    match &open {
                        None => form.looks.add(token, &mut reads),
                        Some(open) => _ = reads.insert_all(&open.and(&form.looks.of(token))),
                    }
                    Tokens::default()
                }
                Symbol::Exit(exit) => {
                    reads.insert_all(&within(&open, &form.exits[exit].follow));
                    Tokens::default()
                }
                Symbol::Call(target, _) | Symbol::Goto(target) => {
                    reads.insert_all(&within(&open, &self.start[target].reads));
                    within(&open, &self.start[target].passes)
                }
                Symbol::Test(set) => within(&open, &form.token_sets[set]),
                Symbol::Skipped { .. } | Symbol::Operator(_) | Symbol::Reduce(_) => continue,
            };
            if passes.is_empty() {
                return Start { reads, passes };
            }
            open = Some(passes);
        }
        Start { reads, passes: open.unwrap_or_else(|| form.all_tokens.clone()) }
    }

    /// Whether `symbol` can read `token` first.
    pub fn reads(&self, form: &Form, symbol: Symbol, token: TokenId) -> bool {
        match symbol {
            Symbol::Token(own) => own == form.looks.token(token),
            Symbol::Call(target, _) | Symbol::Goto(target) => self.start[target].reads.contains(token),
            Symbol::Exit(exit) => form.exits[exit].follow.contains(token),
            _ => false,
        }
    }

    /// Whether `symbol` can be empty before `token`.
    pub fn passes(&self, form: &Form, symbol: Symbol, token: TokenId) -> bool {
        match symbol {
            Symbol::Token(_) | Symbol::Exit(_) => false,
            Symbol::Call(target, _) | Symbol::Goto(target) => self.start[target].passes.contains(token),
            Symbol::Test(set) => form.token_sets[set].contains(token),
            Symbol::Skipped { .. } | Symbol::Operator(_) | Symbol::Reduce(_) => true,
        }
    }

    /// The symbols at the start of `symbols` that get to see `token`.
    pub fn edge<'a>(&self, form: &Form, symbols: &'a [Symbol], token: TokenId) -> &'a [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.passes(form, symbol, token));
        solid.map_or(symbols, |index| &symbols[..=index])
    }

    /// The options of `id` that can read `token` or be empty before it.
    pub fn options_for(&self, id: NonterminalId, token: TokenId) -> Vec<usize> {
        let (starts, mut found, mut index) = (self.options[id].as_slice(), Vec::new(), 0);
        while index < starts.len() {
            if starts[index].reads.contains(token) || starts[index].passes.contains(token) {
                found.push(index);
            }
            index += 1;
        }
        found
    }
}
