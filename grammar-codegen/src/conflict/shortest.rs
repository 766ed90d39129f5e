//! The shortest text of each nonterminal, and the shortest sentence around it.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::form::sets::Sets;
use crate::form::{ExitId, Form, NonterminalId, Role, Site, Symbol};
use crate::ids::{Id, IdVec};
use crate::model::{Grammar, TokenId};

/// The length of what has no text, or none that is short enough to show.
pub const TOO_LONG: u32 = 200;

/// The shortest way through a nonterminal. Inside a kernel there is one for each exit.
#[derive(Clone, Copy)]
pub struct Passage {
    pub exit: Option<ExitId>,
    pub length: u32,
    option: usize,
}

/// A kernel's text depends on its exit, so it is counted with the option of the dispatch that follows its call.
pub struct Shortest<'a> {
    form: &'a Form,
    /// The tokens from this one on are in no input.
    input_token_count: usize,
    pub passages: IdVec<NonterminalId, Vec<Passage>>,
    /// The length of each nonterminal's shortest passage.
    lengths: IdVec<NonterminalId, u32>,
    /// For each dispatch, its kernel.
    kernels: IdVec<NonterminalId, Option<NonterminalId>>,
    /// The use of each nonterminal that has the fewest tokens around it, and their number.
    pub surroundings: IdVec<NonterminalId, (Option<Site>, u32)>,
}

impl<'a> Shortest<'a> {
    pub fn new(grammar: &Grammar, form: &'a Form, sets: &Sets) -> Self {
        let mut shortest = Self {
            form,
            input_token_count: grammar.input_token_count(),
            passages: form.nonterminals.fill(Vec::new()),
            lengths: form.nonterminals.fill(TOO_LONG),
            kernels: form.nonterminals.fill(None),
            surroundings: form.nonterminals.fill((None, TOO_LONG)),
        };
        for (id, _) in form.live().filter(|(_, nonterminal)| nonterminal.role == Role::Dispatch) {
            let call = sets.uses[id].first().map(|&site| Site { index: site.index - 1, ..site });
            shortest.kernels[id] = call.and_then(|call| call.symbol(form).callee());
        }
        shortest.find_passages(sets);
        shortest.find_surroundings();
        shortest
    }

    pub fn length(&self, symbols: &[Symbol]) -> u32 {
        let mut length = 0;
        for symbol in symbols {
            length += match *symbol {
                Symbol::Token(token) if token.index() >= self.input_token_count => TOO_LONG,
                Symbol::Token(_) => 1,
                Symbol::Call(callee, _) if self.form[callee].role == Role::Kernel => 0,
                Symbol::Call(target, _) | Symbol::Goto(target) => self.lengths[target],
                _ => 0,
            };
        }
        length
    }

    /// The length of what the owner of `site` has read when it gets there.
    pub fn length_before(&self, site: Site) -> u32 {
        let own = self.length(&self.form[site.owner].options[site.option][..site.index]);
        match self.kernels[site.owner] {
            Some(kernel) => own + self.by_exit(kernel, site.option).map_or(TOO_LONG, |passage| passage.length),
            None => own,
        }
    }

    fn by_exit(&self, kernel: NonterminalId, index: usize) -> Option<Passage> {
        let is_wanted = |passage: &&Passage| passage.exit.is_some_and(|exit| self.form.exits[exit].index == index);
        self.passages[kernel].iter().filter(is_wanted).min_by_key(|passage| passage.length).copied()
    }

    fn find_passages(&mut self, sets: &Sets) {
        let form = self.form;
        let mut work = VecDeque::new();
        for (id, nonterminal) in form.live() {
            work.extend((0..nonterminal.options.len()).map(|option| (id, option)));
        }
        while let Some((id, option)) = work.pop_front() {
            if !self.try_option(id, option) {
                continue;
            }
            for site in &sets.uses[id] {
                match site.onward(form) {
                    [_, Symbol::Goto(dispatch)] if form[id].role == Role::Kernel => {
                        work.extend((0..form[*dispatch].options.len()).map(|option| (*dispatch, option)));
                    }
                    _ => work.push_back((site.owner, site.option)),
                }
            }
        }
    }

    /// Returns whether the option gives a passage that is shorter than the known one.
    fn try_option(&mut self, owner: NonterminalId, option: usize) -> bool {
        let symbols = &self.form[owner].options[option];
        let before = |index| self.length_before(Site { owner, option, index });
        let (length, ends) = match symbols.last() {
            Some(&Symbol::Goto(next)) => (before(symbols.len() - 1), self.passages[next].clone()),
            Some(&Symbol::Exit(exit)) => (before(symbols.len()), vec![Passage { exit: Some(exit), length: 0, option }]),
            _ => (before(symbols.len()), vec![Passage { exit: None, length: 0, option }]),
        };
        let mut is_shorter = false;
        for end in ends {
            let passage = Passage { exit: end.exit, length: length + end.length, option };
            match self.passages[owner].iter_mut().find(|known| known.exit == passage.exit) {
                Some(known) if passage.length < known.length => *known = passage,
                None if passage.length < TOO_LONG => self.passages[owner].push(passage),
                _ => continue,
            }
            self.lengths[owner] = self.lengths[owner].min(passage.length);
            is_shorter = true;
        }
        is_shorter
    }

    fn find_surroundings(&mut self) {
        let form = self.form;
        let mut work = BinaryHeap::new();
        for &start in &form.starts {
            self.surroundings[start].1 = 0;
            work.push(Reverse((0, start.index())));
        }
        while let Some(Reverse((distance, owner))) = work.pop() {
            let owner = NonterminalId::new(owner);
            if distance > self.surroundings[owner].1 {
                continue;
            }
            for (option, symbols) in form[owner].options.iter().enumerate() {
                for (index, symbol) in symbols.iter().enumerate() {
                    let Some(target) = symbol.target().filter(|&it| distance < self.surroundings[it].1) else {
                        continue;
                    };
                    let site = Site { owner, option, index };
                    let distance = distance + self.length_before(site) + self.length(&symbols[index + 1..]);
                    if distance < self.surroundings[target].1 {
                        self.surroundings[target] = (Some(site), distance);
                        work.push(Reverse((distance, target.index())));
                    }
                }
            }
        }
    }

    /// Adds what the owner of `site` has read when it gets there.
    pub fn spell_before(&self, site: Site, text: &mut Vec<TokenId>) {
        if let Some(kernel) = self.kernels[site.owner]
            && let Some(passage) = self.by_exit(kernel, site.option)
        {
            self.spell_passage(kernel, passage, text);
        }
        for &symbol in &self.form[site.owner].options[site.option][..site.index] {
            match symbol {
                Symbol::Token(token) => text.push(token),
                Symbol::Call(callee, _) if self.form[callee].role != Role::Kernel => self.spell(&[symbol], text),
                _ => {}
            }
        }
    }

    pub fn spell_passage(&self, mut owner: NonterminalId, mut passage: Passage, text: &mut Vec<TokenId>) {
        // An empty text can have a derivation of any size.
        while passage.length > 0 {
            let symbols = &self.form[owner].options[passage.option];
            self.spell_before(Site { owner, option: passage.option, index: symbols.len() }, text);
            let Some(&Symbol::Goto(next)) = symbols.last() else { return };
            let Some(&onward) = self.passages[next].iter().find(|it| it.exit == passage.exit) else { return };
            (owner, passage) = (next, onward);
        }
    }

    /// Adds a text for `symbols`, which may be what is left of several calls, and so lead out of kernels.
    pub fn spell(&self, symbols: &[Symbol], text: &mut Vec<TokenId>) {
        let mut last_exit = None;
        let mut left = Vec::from_iter(symbols.iter().rev().copied());
        while let Some(symbol) = left.pop() {
            match symbol {
                Symbol::Token(token) => text.push(token),
                Symbol::Exit(exit) => last_exit = Some(exit),
                Symbol::Goto(dispatch) if self.kernels[dispatch].is_some() && last_exit.is_some() => {
                    let index = last_exit.take().map_or(0, |exit| self.form.exits[exit].index);
                    left.extend(self.form[dispatch].options[index].iter().rev());
                }
                Symbol::Call(kernel, _) if self.form[kernel].role == Role::Kernel => {}
                Symbol::Call(target, _) | Symbol::Goto(target) => {
                    if let Some(&passage) = self.passages[target].iter().min_by_key(|passage| passage.length) {
                        self.spell_passage(target, passage, text);
                        last_exit = passage.exit;
                    }
                }
                _ => {}
            }
        }
    }
}
