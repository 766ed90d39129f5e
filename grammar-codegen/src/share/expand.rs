//! Opens up the threads of a point until, for each token, those that can do the same next are seen to.
//!
//! ```text
//! sum ";"   |   unary "=" e        →        unary sum' ";"   |   unary "=" e
//! ```

use super::extent::Liberty;
use super::point::{Scope, Sharer};
use crate::decide::order::{self, Tier};
use crate::form::{NonterminalId, Operator, Symbol, Tokens, splice};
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
    /// Whether it starts an operand with a token that can be a part of an operator here.
    pub starts_operand: bool,
}

/// An option of a choice, for some next tokens.
pub struct OpenOption {
    pub option: usize,
    pub tokens: Tokens,
    /// As for a [`Thread`].
    pub starts_operand: bool,
}

impl Thread {
    /// What it does next. `None` is a return.
    pub fn action(&self) -> Option<Symbol> {
        match *self.symbols.first()? {
            Symbol::Goto(tail) => Some(Symbol::call(tail)),
            other => Some(other),
        }
    }
}

impl Sharer<'_> {
    /// The threads that `sequences` become, in order of preference for each token.
    pub fn expand(&mut self, scope: &Scope, sequences: &[Vec<Symbol>]) -> Vec<Thread> {
        let mut threads = Vec::new();
        for symbols in sequences {
            let thread = Thread {
                symbols: symbols.clone(),
                tokens: self.plain.all_tokens.clone(),
                operator: None,
                starts_operand: false,
            };
            self.add(scope, thread, &mut threads);
        }
        while self.has_room() {
            self.spend(threads.len() / 4);
            if let Some((callee, tokens)) = self.call_to_open(&threads) {
                for thread in std::mem::take(&mut threads) {
                    let is_caller = thread.action() == Some(Symbol::call(callee));
                    self.open_for(scope, thread, is_caller.then_some((0, &tokens)), &mut threads);
                }
            } else if !self.open_undecided(scope, &mut threads) {
                break;
            }
        }
        self.join_equal(threads)
    }

    /// Adds `thread`. If `at` gives the index of a nonterminal and some tokens, that is opened for them.
    pub fn open_for(
        &mut self,
        scope: &Scope,
        mut thread: Thread,
        at: Option<(usize, &Tokens)>,
        threads: &mut Vec<Thread>,
    ) {
        if let Some((index, tokens)) = at.filter(|(_, tokens)| thread.tokens.intersects(tokens)) {
            self.open(scope, &Thread { tokens: thread.tokens.and(tokens), ..thread.clone() }, index, threads);
            thread.tokens = thread.tokens.without(tokens);
        }
        if !thread.tokens.is_empty() {
            threads.push(thread);
        }
    }

    /// The highest rule that some threads call, with the tokens for which that hides what they have in common with
    /// others.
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
            let callers = threads.iter().filter(|thread| thread.action() == Some(Symbol::call(callee)));
            if self.hides_weights(callee, &Vec::from_iter(callers.map(|thread| &thread.symbols[1..]))) {
                to_open.insert_all(&tokens);
            }
            if self.can_reduce_first.contains(callee) {
                to_open.insert_all(&tokens.and(&reduced));
            }
            if !to_open.is_empty() {
                return Some((callee, if self.caution.liberty == Liberty::OpensAll { tokens } else { to_open }));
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
            Some(&Symbol::Goto(rest)) if !self.plain[rest].role.is_tail() => self.open(scope, &thread, 0, threads),
            _ => threads.push(thread),
        }
    }

    /// Adds a thread for each option of the nonterminal at `index` in `thread`, in the order that its choice has.
    fn open(&mut self, scope: &Scope, thread: &Thread, index: usize, threads: &mut Vec<Thread>) {
        let choice = thread.symbols[index].target().expect("only a nonterminal is opened");
        for OpenOption { option, tokens, starts_operand } in self.ordered_options(choice, &thread.tokens) {
            let symbols = splice(&thread.symbols, index, &self.plain[choice].options[option]);
            self.add(
                scope,
                Thread {
                    symbols,
                    tokens,
                    operator: thread.operator,
                    starts_operand: thread.starts_operand || starts_operand,
                },
                threads,
            );
        }
    }

    /// The options of `choice`, each with some of `tokens`. For any one token they come in order of preference.
    pub fn ordered_options(&mut self, choice: NonterminalId, tokens: &Tokens) -> Vec<OpenOption> {
        let (mut open, mut seen, mut disputed) = (Vec::new(), Tokens::default(), Tokens::default());
        for (option, start) in self.sets.options[choice].iter().enumerate() {
            if start.reads.intersects(tokens) || start.passes.intersects(tokens) {
                let own = start.viable(tokens).and(tokens);
                disputed.insert_all(&seen.and(&own));
                seen.insert_all(&own);
                open.push((option, own));
            }
        }
        let mut ordered = Vec::from_iter(open.iter().map(|&(option, ref own)| OpenOption {
            option,
            tokens: own.without(&disputed),
            starts_operand: false,
        }));
        ordered.retain(|it| !it.tokens.is_empty());
        let starts = open.iter().map(|(option, _)| &self.sets.options[choice][*option]);
        for class in disputed.classes(starts.flat_map(|start| [&start.reads, &start.passes])) {
            let options =
                Vec::from_iter(open.iter().filter(|(_, own)| own.intersects(&class)).map(|(option, _)| *option));
            let parts = if class.len() < LARGE_CLASS { class.iter().map(Tokens::of).collect() } else { vec![class] };
            for part in parts {
                let token = part.iter().next().expect("no class is empty");
                let candidates = order::candidates(self.plain, &mut self.ways, choice, &options, token);
                ordered.extend(candidates.iter().map(|it| OpenOption {
                    option: it.option,
                    tokens: part.clone(),
                    starts_operand: it.tier == Tier::StartsOperand,
                }));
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
