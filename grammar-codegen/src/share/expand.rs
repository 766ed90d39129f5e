//! Opens up the threads of a point until, for each token, those that can do the same next are seen to.
//!
//! ```text
//! sum ";"   |   unary "=" e        →        unary sum' ";"   |   unary "=" e
//! ```

use super::point::{Scope, Sharer};
use crate::decide::order;
use crate::form::{Ending, NonterminalId, Operator, Symbol, Tokens};
use crate::rewrite::Parses;
use crate::sorted::SortedMap;

/// In a class of this many tokens, such as the keywords that can be names, the order for the first stands for all.
const LARGE_CLASS: usize = 16;

/// Copying this many symbols of a thread counts as much as looking at one.
const SYMBOLS_PER_WORK: usize = 8;

/// One way to go on from a point, in the symbols of the plain grammar.
///
/// A `Goto` can stand in the middle here. It then comes back, as a call does.
#[derive(Clone)]
pub struct Thread {
    pub symbols: Vec<Symbol>,
    /// The next tokens for which it is open.
    pub tokens: Tokens,
    /// The operator that it has just gone into.
    pub operator: Option<Operator>,
}

impl Thread {
    /// What it does next. `None` is a return.
    pub fn action(&self) -> Option<Symbol> {
        match *self.symbols.first()? {
            Symbol::Goto(tail) => Some(Symbol::call(tail)),
            other => Some(other),
        }
    }

    /// Whether it returns before the next token, or finishes an alternative that has a level.
    pub fn may_finish(&self) -> bool {
        self.symbols.iter().all(|symbol| symbol.is_silent()) || self.finishes_ranked()
    }

    pub fn has_level(&self) -> bool {
        self.operator.is_some_and(|operator| operator.level.is_some()) || self.finishes_ranked()
    }

    fn finishes_ranked(&self) -> bool {
        let mut silent = self.symbols.iter().take_while(|symbol| symbol.is_silent());
        silent.any(|symbol| matches!(symbol, Symbol::Reduce(it) if matches!(it.ending, Ending::Ranked(_))))
    }
}

impl Sharer<'_> {
    /// The threads that `sequences` become, in order of preference for each token.
    pub fn expand(&mut self, scope: &Scope, sequences: &[Vec<Symbol>]) -> Vec<Thread> {
        let mut threads = Vec::new();
        for symbols in sequences {
            let thread = Thread { symbols: symbols.clone(), tokens: self.plain.all_tokens.clone(), operator: None };
            self.add(scope, thread, &mut threads);
        }
        while self.has_room()
            && let Some((callee, tokens)) = self.call_to_open(&threads)
        {
            self.spend(threads.len() / 4);
            for mut thread in std::mem::take(&mut threads) {
                if thread.action() == Some(Symbol::call(callee)) && thread.tokens.intersects(&tokens) {
                    self.open(scope, &Thread { tokens: thread.tokens.and(&tokens), ..thread.clone() }, &mut threads);
                    thread.tokens = thread.tokens.without(&tokens);
                }
                if !thread.tokens.is_empty() {
                    threads.push(thread);
                }
            }
        }
        self.join_equal(threads)
    }

    /// The highest rule that some threads call, with the tokens for which that hides what they have in common with others.
    fn call_to_open(&self, threads: &[Thread]) -> Option<(NonterminalId, Tokens)> {
        let mut calls: SortedMap<(usize, NonterminalId), (Tokens, Tokens)> = SortedMap::new();
        let (mut read, mut reduced) = (Tokens::default(), Tokens::default());
        for thread in threads {
            match thread.action() {
                Some(Symbol::Call(callee, _)) => {
                    let (all, to_open) = calls.get_or_insert_with((self.sets.height[callee], callee), Default::default);
                    all.insert_all(&thread.tokens);
                    if self.must_open(callee, &thread.symbols[1..]) {
                        to_open.insert_all(&thread.tokens);
                    }
                }
                Some(Symbol::Token(_)) => _ = read.insert_all(&thread.tokens),
                Some(Symbol::Reduce(_) | Symbol::Skipped { .. }) => _ = reduced.insert_all(&thread.tokens),
                _ => {}
            }
        }
        let mut disputed = Tokens::default();
        for (tokens, _) in calls.values() {
            disputed.insert_all(&read.and(tokens));
            read.insert_all(tokens);
        }
        for ((_, callee), (tokens, mut to_open)) in Vec::from_iter(calls).into_iter().rev() {
            to_open.insert_all(&tokens.and(&disputed));
            if self.can_reduce_first.contains(callee) {
                to_open.insert_all(&tokens.and(&reduced));
            }
            if !to_open.is_empty() {
                return Some((callee, to_open));
            }
        }
        None
    }

    /// Adds `thread`, or what it becomes once it stands at something that it does.
    fn add(&mut self, scope: &Scope, mut thread: Thread, threads: &mut Vec<Thread>) {
        self.spend(1 + thread.symbols.len() / SYMBOLS_PER_WORK);
        thread.tokens = thread.tokens.and(&self.viable(scope, &thread.symbols));
        if thread.tokens.is_empty() {
            return;
        }
        let notes = thread.symbols.iter().take_while(|it| matches!(it, Symbol::Test(_) | Symbol::Operator(_))).count();
        for symbol in thread.symbols.drain(..notes) {
            if let Symbol::Operator(operator) = symbol {
                thread.operator = Some(operator);
            }
        }
        match thread.symbols.first() {
            Some(&Symbol::Goto(rest)) if !self.plain[rest].role.is_tail() => self.open(scope, &thread, threads),
            _ => threads.push(thread),
        }
    }

    /// Adds a thread for each option of the nonterminal that `thread` starts with, in the order that its choice has.
    fn open(&mut self, scope: &Scope, thread: &Thread, threads: &mut Vec<Thread>) {
        let choice = thread.symbols[0].target().expect("only a nonterminal is opened");
        for (option, tokens) in self.ordered_options(choice, &thread.tokens) {
            let symbols = [&self.plain[choice].options[option], &thread.symbols[1..]].concat();
            self.add(scope, Thread { symbols, tokens, operator: thread.operator }, threads);
        }
    }

    /// The options of `choice`, each with some of `tokens`. For any one token they come in order of preference.
    fn ordered_options(&mut self, choice: NonterminalId, tokens: &Tokens) -> Vec<(usize, Tokens)> {
        let (mut open, mut seen, mut disputed) = (Vec::new(), Tokens::default(), Tokens::default());
        for (option, start) in self.sets.options[choice].iter().enumerate() {
            if start.reads.intersects(tokens) || start.passes.intersects(tokens) {
                let own = start.viable(tokens).and(tokens);
                disputed.insert_all(&seen.and(&own));
                seen.insert_all(&own);
                open.push((option, own));
            }
        }
        let mut ordered = Vec::from_iter(open.iter().map(|(option, own)| (*option, own.without(&disputed))));
        ordered.retain(|(_, own)| !own.is_empty());
        let starts = open.iter().map(|(option, _)| &self.sets.options[choice][*option]);
        for class in disputed.classes(starts.flat_map(|start| [&start.reads, &start.passes])) {
            let options =
                Vec::from_iter(open.iter().filter(|(_, own)| own.intersects(&class)).map(|(option, _)| *option));
            let parts = if class.len() < LARGE_CLASS { class.iter().map(Tokens::of).collect() } else { vec![class] };
            for part in parts {
                let token = part.iter().next().expect("no class is empty");
                let candidates = order::candidates(self.plain, &mut self.ways, choice, &options, token);
                ordered.extend(candidates.iter().map(|candidate| (candidate.option, part.clone())));
            }
        }
        ordered
    }

    /// Makes one thread of equal ones, where that changes the order for no token.
    fn join_equal(&self, threads: Vec<Thread>) -> Vec<Thread> {
        let mut joined: Vec<Thread> = Vec::new();
        let mut latest: SortedMap<(Vec<Symbol>, Option<Operator>), usize> = SortedMap::new();
        for mut thread in threads {
            let key = (thread.symbols.clone(), thread.operator);
            if let Some(&earlier) = latest.get(&key) {
                if self.parses == Parses::Preferred {
                    thread.tokens = thread.tokens.without(&joined[earlier].tokens);
                }
                if !joined[earlier..].iter().any(|between| between.tokens.intersects(&thread.tokens)) {
                    joined[earlier].tokens.insert_all(&thread.tokens);
                    continue;
                }
            }
            latest.insert(key, joined.len());
            joined.push(thread);
        }
        joined
    }
}
