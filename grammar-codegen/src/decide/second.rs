//! Which tokens can come second, given the first. Worked out on demand, since few choices need it.

use crate::bit_set::BitSet;
use crate::form::sets::Sets;
use crate::form::{ExitId, Form, NonterminalId, Site, Symbol, Tokens};
use crate::ids::IdVec;
use crate::model::TokenId;
use crate::sorted::SortedMap;

/// What can come after a given first token.
#[derive(Clone, Default)]
struct After {
    tokens: Tokens,
    /// The tokens before which the first can be all there is.
    passes: Tokens,
    /// The exits by which a kernel can leave the first token to its callers.
    exits: BitSet<ExitId>,
}

pub struct Seconds<'a> {
    form: &'a Form,
    sets: &'a Sets,
    known: IdVec<NonterminalId, SortedMap<TokenId, After>>,
    known_past_exits: SortedMap<(ExitId, TokenId), Tokens>,
    /// For each exit, the dispatches that go on from it.
    dispatches: SortedMap<ExitId, Vec<NonterminalId>>,
}

impl<'a> Seconds<'a> {
    pub fn new(form: &'a Form, sets: &'a Sets) -> Self {
        let mut dispatches = SortedMap::new();
        for (&kernel, exits) in form.kernel_exits.iter() {
            for &exit in exits {
                let own = sets.uses[kernel].iter().map(|&call| form.dispatch_after(call));
                dispatches.get_or_insert_with(exit, Vec::new).extend(own);
            }
        }
        Self {
            form,
            sets,
            known: form.nonterminals.fill(SortedMap::new()),
            known_past_exits: SortedMap::new(),
            dispatches,
        }
    }

    /// The tokens that can come after `first`, where `symbols` read it and `follow` comes after them.
    pub fn of(&mut self, symbols: &[Symbol], first: TokenId, follow: &Tokens) -> Tokens {
        let After { mut tokens, passes, exits } = self.after(symbols, first);
        tokens.insert_all(&passes.and(follow));
        for exit in exits.iter() {
            if !self.known_past_exits.contains_key(&(exit, first)) {
                let seconds = self.past_exit(exit, first);
                self.known_past_exits.insert((exit, first), seconds);
            }
            tokens.insert_all(&self.known_past_exits[&(exit, first)]);
        }
        tokens
    }

    /// The tokens that can come after `first`, where a kernel leaves by `exit` and some caller reads it.
    fn past_exit(&mut self, exit: ExitId, first: TokenId) -> Tokens {
        let (form, sets) = (self.form, self.sets);
        let (mut seconds, mut left_by, mut returned_from) = (Tokens::default(), BitSet::of(exit), BitSet::default());
        let mut work = Vec::from_iter(self.dispatched(exit));
        while let Some(site) = work.pop() {
            let after = self.after(site.onward(form), first);
            seconds.insert_all(&after.tokens);
            seconds.insert_all(&after.passes.and(&sets.follow[site.owner]));
            for outer in after.exits.iter().filter(|&outer| left_by.insert(outer)) {
                match self.known_past_exits.get(&(outer, first)) {
                    Some(known) => _ = seconds.insert_all(known),
                    None => work.extend(self.dispatched(outer)),
                }
            }
            if sets.start_of(form, site.onward(form)).passes.contains(first) && returned_from.insert(site.owner) {
                work.extend(sets.uses[site.owner].iter().map(|call| call.next()));
            }
        }
        seconds
    }

    /// The options with which the callers of a kernel go on after `exit`.
    fn dispatched(&self, exit: ExitId) -> impl Iterator<Item = Site> {
        let option = self.form.exits[exit].index;
        self.dispatches.get(&exit).into_iter().flatten().map(move |&owner| Site { owner, option, index: 0 })
    }

    /// What comes after `first` when `symbols` read it.
    fn after(&mut self, symbols: &[Symbol], first: TokenId) -> After {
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
                    after.exits.insert_all(&inner.exits);
                    &inner.passes
                }
                Symbol::Exit(exit) => {
                    after.exits.insert(exit);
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
