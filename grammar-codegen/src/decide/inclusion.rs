//! Proves that one sequence of symbols matches all the text that another does.
//!
//! If a preferred option matches all that a later one does, the later one is never needed, and the choice takes no
//! search. Inclusion of context-free languages is undecidable, so this is a bounded simulation that may give up:
//! whatever the small side reads, some reading of the large side must read too. A pair that comes up again holds.
//!
//! ```text
//! E' → "+" E E' | ε         E' E' ⊆ E'   since after `"+" E` on both sides, it is the same question
//! ```

use crate::form::sets::{Sets, Start};
use crate::form::{Form, NonterminalId, Symbol, Tokens};
use crate::ids::{Id, IdVec};
use crate::model::TokenId;
use crate::sorted::{SortedMap, SortedSet};

/// One proof may take this many steps, and all proofs of a grammar together this many.
const MAX_STEPS: usize = 6_000;
const MAX_TOTAL_STEPS: usize = 1_500_000;
/// Proofs that fail may take this many steps together, and so many more for each symbol of the grammar. After that,
/// only short proofs are tried: a very ambiguous grammar has thousands of hopeless questions.
const MAX_WASTED_STEPS: usize = 40_000;
const WASTED_STEPS_PER_SYMBOL: usize = 100;
const MAX_SHORT_STEPS: usize = 150;
/// The most questions that may wait for each other, and the most symbols in one.
const MAX_DEPTH: usize = 40;
const MAX_LENGTH: usize = 24;

/// What is left to match, with the next symbol last. It has only tokens, calls, tests and exits.
type Stack = Vec<Symbol>;

/// For each point of a shared start, the sequences of the unshared grammar that it stands for.
pub type Origins = IdVec<NonterminalId, Vec<Vec<Symbol>>>;

/// The token after the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Second {
    pub token: TokenId,
    /// Whether it can also come after the text, which may then be the first token alone.
    pub can_follow: bool,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Question {
    small: Stack,
    large: Vec<Stack>,
    /// If only the text that starts with one token matters: that token, and how many symbols at the bottom of the large
    /// side must not be the ones to read it.
    first: Option<(TokenId, usize)>,
    /// If moreover only the text matters in which this token comes next.
    second: Option<Second>,
    /// Whether the empty text matters.
    can_end: bool,
}

impl Question {
    fn about_all_text(small: Stack, large: Vec<Stack>) -> Self {
        Self { small, large, first: None, second: None, can_end: true }
    }
}

pub struct Prover<'a> {
    /// The grammar before any start was shared.
    plain: &'a Form,
    sets: &'a Sets,
    /// Whether the tests of that grammar count as passed. Those that sharing has added still count.
    ignores_tests: bool,
    answers: SortedMap<Question, bool>,
    assumed: Vec<Question>,
    steps_left: usize,
    total_steps_left: usize,
    steps_to_waste: usize,
}

impl<'a> Prover<'a> {
    pub fn new(plain: &'a Form, sets: &'a Sets, ignores_tests: bool) -> Self {
        let (answers, assumed) = (SortedMap::new(), Vec::new());
        let steps_to_waste = MAX_WASTED_STEPS + WASTED_STEPS_PER_SYMBOL * plain.size();
        Self {
            plain,
            sets,
            ignores_tests,
            answers,
            assumed,
            steps_left: 0,
            total_steps_left: MAX_TOTAL_STEPS,
            steps_to_waste,
        }
    }

    /// The sequences of the unshared grammar that `symbols` stand for. `None` if they cannot be told.
    pub fn unshared(&self, symbols: &[Symbol], origins: &Origins) -> Option<Vec<Vec<Symbol>>> {
        let is_plain = |id: NonterminalId| id.index() < self.plain.nonterminals.len();
        let sequences = match *symbols {
            [ref before @ .., Symbol::Goto(next)] if !is_plain(next) => {
                Vec::from_iter(origins[next].iter().map(|origin| [before, origin].concat()))
            }
            _ => vec![symbols.to_vec()],
        };
        let is_known = |symbol: &Symbol| symbol.target().is_none_or(is_plain);
        (!sequences.is_empty() && sequences.iter().flatten().all(is_known)).then_some(sequences)
    }

    /// Whether one of `sequences` needs no token.
    pub fn can_be_empty(&self, sequences: &[Vec<Symbol>]) -> bool {
        sequences.iter().any(|symbols| symbols.iter().all(|symbol| symbol.is_nullable(&self.sets.nullable)))
    }

    /// Whether each of `small` matches only what one of `large` matches.
    pub fn includes(&mut self, large: &[Vec<Symbol>], small: &[Vec<Symbol>]) -> bool {
        small.iter().all(|small| self.ask(Question::about_all_text(self.stack(small), self.stacks(large))))
    }

    /// The same for the text that starts with `token`, and then with `second` if that is given.
    ///
    /// Each of `large` must read `token` itself, and then goes on with `then`.
    pub fn includes_from(
        &mut self,
        (token, second): (TokenId, Option<Second>),
        large: &[Vec<Symbol>],
        then: &[Symbol],
        small: &[Vec<Symbol>],
    ) -> bool {
        let large = self.stacks(&Vec::from_iter(large.iter().map(|start| [start, then].concat())));
        let first = Some((token, self.stack(then).len()));
        small.iter().all(|small| {
            self.ask(Question { small: self.stack(small), large: large.clone(), first, second, can_end: false })
        })
    }

    fn ask(&mut self, question: Question) -> bool {
        if let Some(&answer) = self.answers.get(&question) {
            return answer;
        }
        let allowed = self.steps_to_waste.clamp(MAX_SHORT_STEPS, MAX_STEPS).min(self.total_steps_left);
        self.steps_left = allowed;
        self.assumed.clear();
        let answer = self.holds(question.clone(), 0);
        let spent = allowed - self.steps_left;
        self.total_steps_left -= spent;
        if !answer {
            self.steps_to_waste = self.steps_to_waste.saturating_sub(spent);
        }
        self.answers.insert(question, answer);
        // All that was assumed on the way to a proof is proved with it. Other proofs come to the same few loops.
        for lemma in std::mem::take(&mut self.assumed)
            .into_iter()
            .filter(|it| answer && self.is_loop(&it.small))
            .collect::<Vec<_>>()
        {
            self.answers.insert(lemma, true);
        }
        answer
    }

    fn is_loop(&self, stack: &[Symbol]) -> bool {
        stack.last().and_then(|next| next.callee()).is_some_and(|id| self.plain[id].role.is_tail())
    }

    fn spend(&mut self) -> bool {
        let is_affordable = self.steps_left > 0;
        self.steps_left = self.steps_left.saturating_sub(1);
        is_affordable
    }

    fn holds(&mut self, question: Question, depth: usize) -> bool {
        if question.large.is_empty() || depth > MAX_DEPTH || question.small.len() > MAX_LENGTH || !self.spend() {
            return false;
        }
        if let Some(answer) = self.at_a_glance(&question) {
            return answer;
        }
        let assumptions = self.assumed.len();
        self.assumed.push(question.clone());
        let holds = self.step(question, depth + 1);
        if !holds {
            // What was proved in the meantime may rest on this.
            self.assumed.truncate(assumptions);
        }
        holds
    }

    /// The answer, if it is known or needs no step.
    fn at_a_glance(&self, question: &Question) -> Option<bool> {
        if question.first.is_none() {
            if question.large.iter().any(|large| self.is_padded(large, &question.small)) {
                return Some(true);
            }
            let mut readable = Tokens::default();
            for large in &question.large {
                readable.insert_all(&self.first_tokens(large));
            }
            if !self.first_tokens(&question.small).is_subset_of(&readable) {
                return Some(false);
            }
        }
        self.answers.get(question).copied().or(self.assumed.contains(question).then_some(true))
    }

    /// Whether `large` is `small` with some symbols put in that can be empty.
    fn is_padded(&self, large: &[Symbol], mut small: &[Symbol]) -> bool {
        for &symbol in large {
            match small {
                [first, rest @ ..] if *first == symbol => small = rest,
                _ if self.is_always_empty(symbol) => {}
                _ => return false,
            }
        }
        small.is_empty()
    }

    /// At least the tokens that `stack` can start with.
    fn first_tokens(&self, stack: &[Symbol]) -> Tokens {
        let mut tokens = Tokens::default();
        for &symbol in stack.iter().rev() {
            match symbol {
                Symbol::Token(token) => self.plain.looks.add(token, &mut tokens),
                Symbol::Call(id, _) => _ = tokens.insert_all(&self.sets.start[id].reads),
                _ => {}
            }
            if !symbol.is_nullable(&self.sets.nullable) {
                break;
            }
        }
        tokens
    }

    fn step(&mut self, Question { mut small, large, first, second, can_end }: Question, depth: usize) -> bool {
        let Some(next) = small.pop() else {
            return !can_end || large.iter().any(|stack| stack.iter().all(|&symbol| self.is_always_empty(symbol)));
        };
        match next {
            Symbol::Token(token) if first.is_some_and(|(first, _)| self.plain.looks.token(first) != token) => true,
            // An exit stands for what the kernel's caller does next, which is known only to be like itself.
            Symbol::Exit(_) if first.is_some() => false,
            Symbol::Token(_) | Symbol::Exit(_) => {
                let large = self.after(&large, next, first);
                let (first, can_end) = (second.map(|it| (it.token, 0)), second.is_none_or(|it| it.can_follow));
                self.holds(Question { small, large, first, second: None, can_end }, depth)
            }
            Symbol::Call(id, _) => {
                // A rule that may be empty could leave the first token to the wrong reader.
                let is_whole =
                    !self.plain[id].role.is_continuation() && (first.is_none() || !self.sets.nullable.contains(id));
                if is_whole
                    && second.is_none()
                    && first.is_none_or(|(token, _)| self.sets.start[id].reads.contains(token))
                {
                    let after = self.after(&large, next, first);
                    if !after.is_empty() {
                        return self.holds(Question::about_all_text(small, after), depth);
                    }
                }
                let options = match first {
                    Some((token, _)) => self.sets.options_for(id, token),
                    None => Vec::from_iter(0..self.plain[id].options.len()),
                };
                options.into_iter().all(|option| {
                    let small = [&small[..], &self.stack(&self.plain[id].options[option])].concat();
                    self.holds(Question { small, large: large.clone(), first, second, can_end }, depth)
                })
            }
            Symbol::Test(set) => {
                // The large side may pass the same test. To pass over it only makes the small side larger.
                let passed = self.after(&large, Symbol::Test(set), first);
                let large = SortedSet::from_iter([large, passed].concat()).into_vec();
                self.holds(Question { small, large, first, second, can_end }, depth)
            }
            _ => unreachable!("a stack has no other symbols"),
        }
    }

    fn is_always_empty(&self, symbol: Symbol) -> bool {
        let passes_all = |id| self.sets.start[id].passes == self.plain.all_tokens;
        symbol.callee().is_some_and(|id| passes_all(id) || self.ignores_tests && self.sets.nullable.contains(id))
    }

    /// What is left of those of `large` that can start with `symbol`.
    fn after(&mut self, large: &[Stack], symbol: Symbol, first: Option<(TokenId, usize)>) -> Vec<Stack> {
        let (mut found, mut work) = (SortedSet::new(), large.to_vec());
        while let Some(mut rest) = work.pop() {
            if rest.len() <= first.map_or(0, |(_, kept)| kept) || !self.spend() {
                continue;
            }
            match rest.pop() {
                Some(next) if next == symbol => _ = found.insert(rest),
                Some(Symbol::Call(id, _)) => {
                    for option in self.options_that_lead_to(id, symbol) {
                        work.push([&rest[..], &self.stack(&self.plain[id].options[option])].concat());
                    }
                }
                _ => {}
            }
        }
        found.into_vec()
    }

    /// The options of `id` that may start with `symbol`, or be empty.
    fn options_that_lead_to(&self, id: NonterminalId, symbol: Symbol) -> Vec<usize> {
        let token = match symbol {
            Symbol::Token(token) => Some(token),
            Symbol::Call(callee, _) => self.sets.start[callee].reads.iter().next(),
            _ => None,
        };
        match token {
            Some(token) => self.sets.options_for(id, token),
            None => {
                let starts = self.sets.options[id].iter().enumerate();
                let is_open = |start: &Start| !start.passes.is_empty() || !matches!(symbol, Symbol::Exit(_));
                starts.filter(|(_, start)| is_open(start)).map(|(option, _)| option).collect()
            }
        }
    }

    fn stack(&self, symbols: &[Symbol]) -> Stack {
        let mut stack = Vec::new();
        for &symbol in symbols.iter().rev() {
            match symbol {
                Symbol::Call(id, _) | Symbol::Goto(id) => stack.push(Symbol::call(id)),
                Symbol::Test(set) if self.ignores_tests && set.index() < self.plain.token_sets.values().len() => {}
                Symbol::Token(_) | Symbol::Test(_) | Symbol::Exit(_) => stack.push(symbol),
                _ => {}
            }
        }
        stack
    }

    fn stacks(&self, sequences: &[Vec<Symbol>]) -> Vec<Stack> {
        SortedSet::from_iter(sequences.iter().map(|symbols| self.stack(symbols))).into_vec()
    }
}
