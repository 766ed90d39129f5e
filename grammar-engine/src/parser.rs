//! The state of one parse, which the generated functions pass around.
//!
//! They give `None` for any failure, and leave the rest to [`Parser::finish`]: errors are the cold path.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::error::Error;
use core::ops::Range;

use crate::error::ParseError;
use crate::lookahead::Lookahead;
use crate::source::{Reader, Supply};
use crate::stack;
use crate::tables::Tables;
use crate::token::Token;
use crate::tree::{Schema, Tree, TreeBuilder};
use crate::walker::{self, Bar, Caller, Halt, Run, Thread};

/// Reads tokens from `R`, and counts nesting with `COUNTERS` counters.
pub struct Parser<'input, R, const COUNTERS: usize> {
    input: &'input str,
    next: Token,
    previous_end: usize,
    reader: R,
    /// How much deeper each counter lets the parser go.
    room: [u32; COUNTERS],
    tree: TreeBuilder,
    /// The `nonassoc` level that is barred, and the place at which it is.
    barred: (Bar, usize),
    tables: &'static Tables,
    /// Only the calls that can come to a search are in here.
    callers: Vec<Caller>,
    lookahead: Option<Box<Lookahead>>,
    /// Without one, the next token did not fit.
    failure: Option<Failure>,
}

pub(crate) enum Failure {
    Halt(Halt),
    Action(ParseError),
}

impl<'input, R: Reader, const COUNTERS: usize> Parser<'input, R, COUNTERS> {
    /// A parser before the first token, whose counters each admit `room` calls.
    #[inline]
    pub fn new(input: &'input str, mut reader: R, tables: &'static Tables, room: u32) -> Self {
        Self {
            input,
            next: reader.begin(input),
            previous_end: 0,
            reader,
            room: [room; COUNTERS],
            tree: TreeBuilder::new(),
            barred: (Bar::NONE, 0),
            tables,
            callers: Vec::new(),
            lookahead: None,
            failure: None,
        }
    }

    /// The value, or else the error of the parse that began at the state `start`.
    #[inline]
    pub fn finish<T>(&mut self, value: Option<T>, start: u32) -> Result<T, ParseError> {
        match value {
            Some(value) => Ok(value),
            None => Err(self.error(start)),
        }
    }

    /// Runs `parse`, which began at the state `start`, for its tree.
    pub fn finish_tree<Rule>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Option<()>,
        start: u32,
        schema: &'static Schema,
        rules: &'static [Rule],
    ) -> Result<Tree<'input, Rule>, ParseError> {
        let input = self.input;
        self.tree = TreeBuilder::for_input(input).ok_or_else(|| ParseError::too_long(input))?;
        let outcome = parse(self);
        self.finish(outcome, start)?;
        core::mem::take(&mut self.tree).finish(input, schema, rules).ok_or_else(|| ParseError::too_long(input))
    }

    #[cold]
    fn error(&mut self, start: u32) -> ParseError {
        let halt = match self.take_failure() {
            Failure::Action(error) => return error,
            Failure::Halt(halt) => halt,
        };
        (self.tree, self.lookahead) = (TreeBuilder::new(), None);
        walker::diagnose(&mut Run { tables: self.tables, input: self.input, source: &mut self.reader }, start, halt)
    }

    fn take_failure(&mut self) -> Failure {
        self.failure.take().unwrap_or(Failure::Halt(Halt::Stuck(self.place())))
    }

    /// The place of the next token.
    pub(crate) fn place(&self) -> usize {
        self.reader.place(&self.next)
    }

    pub(crate) fn start_tree(&mut self, tree: TreeBuilder) {
        self.tree = tree;
    }

    /// The reader, the tree so far, and why the parse stopped if it failed.
    pub(crate) fn into_parts(mut self) -> (R, TreeBuilder, Failure) {
        let failure = self.take_failure();
        (self.reader, self.tree, failure)
    }

    /// The look of the next token.
    #[inline(always)]
    pub fn peek(&self) -> u16 {
        if self.reader.has_skip_flags() { self.next.look() } else { self.next.kind }
    }

    /// The first byte of the next token, for a reader that goes by it.
    #[inline(always)]
    pub fn peek_byte(&self) -> u8 {
        self.next.kind as u8
    }

    /// The look of the token after the next.
    #[inline]
    pub fn peek_second(&mut self) -> u16 {
        self.reader.second(self.input, &self.next)
    }

    /// Reads a token of this kind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token<const KIND: u16>(&mut self) -> Option<()> {
        self.previous_end = self.reader.shift::<KIND>(self.input, &mut self.next)?;
        Some(())
    }

    /// The same, for a large parser: the optimiser takes quadratic time over a function with thousands of these inlined.
    #[inline(never)]
    pub fn token_by_call<const KIND: u16>(&mut self) -> Option<()> {
        self.token::<KIND>()
    }

    /// [`leaf`](Self::leaf), for a large parser.
    #[inline(never)]
    pub fn leaf_by_call<const KIND: u16>(&mut self) -> Option<()> {
        self.leaf::<KIND>()
    }

    /// [`node`](Self::node), for a large parser.
    #[inline(never)]
    pub fn node_by_call(&mut self, alternative: u32, mark: usize) {
        self.node(alternative, mark);
    }

    /// Reads a token of this kind, for its text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text<const KIND: u16>(&mut self) -> Option<&'input str> {
        let (start, missing) = (self.next.start, self.reader.missing_text());
        let text = self.reader.shift_text::<KIND>(self.input, &mut self.next)?;
        self.previous_end = start + text.len();
        Some(missing.unwrap_or(text))
    }

    /// Reads the next token, which is known to fit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn any_token(&mut self) {
        self.previous_end = self.reader.shift_any(self.input, &mut self.next);
    }

    /// Reads the next token, which is known to fit, for its text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn any_text(&mut self) -> Option<&'input str> {
        let (start, missing) = (self.next.start, self.reader.missing_text());
        self.any_token();
        missing.or(self.input.get(start..self.previous_end))
    }

    /// Reads a token of this kind, for the user's own value.
    #[inline]
    pub fn supplied<const KIND: u16, T>(&mut self) -> Option<T>
    where
        R: Supply<T>,
    {
        let token = self.reader.take();
        self.token::<KIND>()?;
        token
    }

    /// Where the next token starts.
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.next.start
    }

    /// What has been read since `start` was the position. If that is nothing, the empty range there.
    #[inline]
    pub fn span_from(&self, start: usize) -> Range<usize> {
        start..self.previous_end.max(start)
    }

    /// The text of [`span_from`](Self::span_from).
    #[inline]
    pub fn text_from(&self, start: usize) -> &'input str {
        let text = &self.input[self.span_from(start)];
        self.reader.missing_text_from(start).filter(|_| text.is_empty()).unwrap_or(text)
    }

    /// Runs `empty`, which reads nothing, as if the parser were back at `position`.
    pub fn back_at<T>(&mut self, position: usize, empty: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let now = (self.next.start, self.previous_end);
        (self.next.start, self.previous_end) = (position, position);
        let value = empty(self);
        (self.next.start, self.previous_end) = now;
        value
    }

    /// The value of the action for the alternative that began at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn check<T>(&mut self, result: Result<T, Box<dyn Error + Send + Sync>>, start: usize) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(error) => {
                self.fail_action(error, start);
                None
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn fail_action(&mut self, error: Box<dyn Error + Send + Sync>, start: usize) {
        self.failure = Some(Failure::Action(ParseError::action(self.input, self.span_from(start), error)));
    }

    /// Where the next subtree starts.
    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.tree.mark()
    }

    /// Reads a token of this kind into the tree.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leaf<const KIND: u16>(&mut self) -> Option<()> {
        let start = self.next.start;
        self.token::<KIND>()?;
        if R::BUILDS_TREE {
            self.tree.leaf(KIND, start, self.previous_end);
        }
        Some(())
    }

    /// Reads the next token, which is known to be of this kind, into the tree.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn any_leaf(&mut self, kind: u16) {
        let start = self.next.start;
        self.any_token();
        if R::BUILDS_TREE {
            self.tree.leaf(kind, start, self.previous_end);
        }
    }

    /// Makes a node of the subtrees since `mark`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn node(&mut self, alternative: u32, mark: usize) {
        if self.reader.keeps_every_node() {
            self.tree.kept_node(alternative, mark, self.next.start, self.previous_end);
        } else if R::BUILDS_TREE {
            self.tree.node(alternative, mark, self.next.start, self.previous_end);
        }
    }

    /// Puts the empty subtrees since `from` before those since `mark`.
    pub fn move_to_front(&mut self, mark: usize, from: usize) {
        self.tree.move_to_front(mark, from);
    }

    /// Goes one level deeper on this counter.
    #[inline]
    pub fn enter<const COUNTER: usize>(&mut self) -> Option<()> {
        if self.room[COUNTER] == 0 {
            self.fail_too_deep();
            return None;
        }
        self.room[COUNTER] -= 1;
        Some(())
    }

    /// Fails unless `#[max_stack]` leaves room for so many more bytes. The parser itself lies in the entry's frame.
    #[inline]
    pub fn check_stack(&mut self, bytes: usize) -> Option<()> {
        let needed = stack::used_since(self) as u64 + bytes as u64;
        if self.tables.max_stack.is_some_and(|limit| needed > limit) {
            self.fail_too_deep();
            return None;
        }
        Some(())
    }

    #[cold]
    #[inline(never)]
    fn fail_too_deep(&mut self) {
        self.failure = Some(Failure::Halt(Halt::TooDeep(self.reader.place(&self.next))));
    }

    /// Undoes [`enter`](Self::enter).
    #[inline]
    pub fn leave<const COUNTER: usize>(&mut self) {
        self.room[COUNTER] += 1;
    }

    /// Keeps the operators of this `nonassoc` level from reading the next token.
    #[inline]
    pub fn bar(&mut self, level: u16) {
        self.barred = (Bar(level), self.reader.place(&self.next));
    }

    /// Whether the operators of this level may not read the next token.
    #[inline]
    pub fn is_barred(&self, level: u16) -> bool {
        self.current_bar() == Bar(level)
    }

    #[inline]
    fn current_bar(&self) -> Bar {
        if self.barred.1 == self.reader.place(&self.next) { self.barred.0 } else { Bar::NONE }
    }

    /// Tells lookahead of a call that goes on at the state `resume`, with this context.
    #[inline]
    pub fn push_caller(&mut self, resume: u32, context: u16) {
        let caller = Caller { resume, context };
        if self.callers.len() < self.callers.capacity() { self.callers.push(caller) } else { self.grow_callers(caller) }
    }

    /// The same, for a large parser.
    #[inline(never)]
    pub fn push_caller_by_call(&mut self, resume: u32, context: u16) {
        self.push_caller(resume, context);
    }

    /// One allocation serves a short input.
    #[cold]
    #[inline(never)]
    fn grow_callers(&mut self, caller: Caller) {
        self.callers.reserve(64);
        self.callers.push(caller);
    }

    /// Undoes [`push_caller`](Self::push_caller).
    #[inline]
    pub fn pop_caller(&mut self) {
        self.callers.pop();
    }

    /// The number of the best option that leads to a parse, at the choice whose state is `state`.
    #[inline(never)]
    pub fn search(&mut self, state: u32, context: u16) -> Option<u32> {
        let (thread, place) = (Thread { state, context, bar: self.current_bar() }, self.reader.place(&self.next));
        let lookahead = self.lookahead.get_or_insert_with(|| Box::new(Lookahead::new(self.tables)));
        let mut run = Run { tables: self.tables, input: self.input, source: &mut self.reader };
        match lookahead.choose(&mut run, thread, &self.callers, place, usize::MAX) {
            Ok(branch) => Some(branch.0),
            Err(halt) => {
                self.failure = Some(Failure::Halt(halt));
                None
            }
        }
    }
}
