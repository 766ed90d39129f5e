//! The table walker: the same parser as the generated one, run from [`Tables`] and without actions.

mod diagnose;
mod mismatch;
mod profile;
mod recogniser;
mod seen;
mod skim;
mod step;
mod tree;

pub(crate) use diagnose::diagnose;
pub use profile::{Profile, Searches, profile};
pub(crate) use recogniser::{Readings, Recogniser, Savepoint};
pub(crate) use seen::Seen;
pub(crate) use step::{Bar, Look, Stop, Thread};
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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Caller {
    pub resume: u32,
    pub context: u16,
}

/// Why a parse stopped, and at which place.
#[derive(Clone, Debug)]
pub(crate) enum Halt {
    /// The input up to here can start a sentence. The error is here or a little further on.
    Stuck(usize),
    /// The error is here, and these kinds of token could have come instead.
    Unexpected(usize, Vec<u16>),
    TooDeep(usize),
    TooAmbiguous {
        place: usize,
        /// The fork whose choice stayed open, and the place where the search began.
        opened: Option<(u32, usize)>,
    },
}

/// The next two tokens.
#[derive(Clone)]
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
            next: self.next.token.look(),
            second: (self.second.place < self.horizon).then_some(self.second.token.look()),
        }
    }
}

/// A parse that follows one line, and searches at the forks.
struct Walker<'a> {
    lookahead: &'a mut Lookahead,
    window: Window,
    thread: Thread,
    callers: Vec<Caller>,
}

impl<'a> Walker<'a> {
    /// Before the first token, at the state `start`.
    fn new<S: Source + ?Sized>(run: &mut Run<'_, S>, lookahead: &'a mut Lookahead, start: u32, horizon: usize) -> Self {
        let window = Window::new(run, run.source.first_place(), horizon);
        Self { lookahead, window, thread: Thread::at(start, 0), callers: Vec::new() }
    }

    /// Runs to the next stop, deals with it, and tells which it was. After a shift, the window is still to be advanced.
    #[inline]
    fn step<S: Source + ?Sized>(&mut self, run: &mut Run<'_, S>) -> Result<Stop, Halt> {
        let (stop, place) = (self.thread.run(run.tables, self.window.look()), self.window.next.place);
        match stop {
            Stop::Fail => return Err(Halt::Stuck(place)),
            Stop::Call { entry, context, .. } => self.callers.push(self.thread.call(entry, context)),
            Stop::Return => self.thread.resume(self.callers.pop().ok_or(Halt::Stuck(place))?),
            Stop::Fork(_) => {
                self.thread.state =
                    self.lookahead.choose(run, self.thread, &self.callers, place, self.window.horizon)?.1;
            }
            Stop::Shift | Stop::Reduce { .. } => {}
        }
        Ok(stop)
    }
}
