//! The table walker: the same parser as the generated one, run from [`Tables`] and without actions.

mod diagnose;
mod step;
mod tree;

pub(crate) use diagnose::diagnose;
pub(crate) use step::{Ceiling, Look, Stop, Thread};
pub use tree::parse_tree;
pub(crate) use tree::replay;

use alloc::vec::Vec;

use crate::lookahead::Lookahead;
use crate::source::{Placed, Source};
use crate::tables::Tables;
use crate::token::Token;

/// A grammar and an input.
pub(crate) struct Run<'a, S: ?Sized> {
    pub tables: &'static Tables,
    pub input: &'a str,
    pub source: &'a mut S,
}

/// An open call.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Caller {
    pub resume: u32,
    pub floor: u16,
    pub nests: bool,
}

/// Why a parse stopped, and at which place.
#[derive(Clone, Debug)]
pub(crate) enum Halt {
    /// The input up to here can start a sentence. The error is here or a little further on.
    Stuck(usize),
    /// The error is here, and these kinds of token could have come instead.
    Unexpected(usize, Vec<u16>),
    TooDeep(usize),
    TooAmbiguous(usize),
}

/// The next two tokens.
pub(crate) struct Window {
    pub next: Placed,
    second: Placed,
    /// No choice may go by a second token from this place on, which may be the wrong one.
    horizon: usize,
}

impl Window {
    pub fn new<S: Source + ?Sized>(run: &mut Run<'_, S>, place: usize, horizon: usize) -> Self {
        let first = run.source.read(run.input, place);
        let mut window = Self { next: first, second: first, horizon };
        window.advance(run);
        window
    }

    #[inline]
    pub fn advance<S: Source + ?Sized>(&mut self, run: &mut Run<'_, S>) {
        self.next = self.second;
        if self.next.token.kind != Token::INVALID {
            self.second = run.source.read(run.input, self.next.after);
        }
    }

    #[inline]
    pub fn look(&self) -> Look {
        Look {
            next: self.next.token.kind,
            second: (self.second.place < self.horizon).then_some(self.second.token.kind),
        }
    }
}

/// What a walk does with the symbols that it passes.
trait Visitor {
    fn shift(&mut self, _token: Token) {}
    fn reduce(&mut self, _alternative: Option<u32>, _arity: u16, _skipped: u16, _next: Token) {}
}

impl Visitor for () {}

/// Parses the whole input from the state `start`. From the last token before `horizon` on it follows all options.
fn walk<S: Source + ?Sized>(
    run: &mut Run<'_, S>,
    lookahead: &mut Lookahead,
    start: u32,
    horizon: usize,
    nesting_limit: u32,
    visitor: &mut impl Visitor,
) -> Result<(), Halt> {
    let tables = run.tables;
    let mut window = Window::new(run, run.source.first_place(), horizon);
    let (mut thread, mut callers, mut depth) = (Thread::at(start, 0), Vec::new(), 0);
    loop {
        let look = window.look();
        if look.second.is_none() {
            return lookahead.explore(run, thread, &callers, window.next.place);
        }
        loop {
            match thread.run(tables, look) {
                Stop::Shift => break,
                Stop::Fail => return Err(Halt::Stuck(window.next.place)),
                Stop::Call { entry, floor, nests } => {
                    depth += u32::from(nests);
                    if depth > nesting_limit {
                        return Err(Halt::TooDeep(window.next.place));
                    }
                    callers.push(Caller { resume: thread.state, floor: thread.floor, nests });
                    thread = Thread::at(entry, floor);
                }
                Stop::Return => {
                    let Some(caller) = callers.pop() else { return Ok(()) };
                    depth -= u32::from(caller.nests);
                    (thread.state, thread.floor) = (caller.resume, caller.floor);
                }
                Stop::Fork(_) => thread.state = lookahead.choose(run, thread, &callers, window.next.place, horizon)?.1,
                Stop::Reduce { alternative, arity, skipped } => {
                    visitor.reduce(alternative, arity, skipped, window.next.token)
                }
            }
        }
        if look.next == Token::END {
            return Ok(());
        }
        visitor.shift(window.next.token);
        window.advance(run);
    }
}
