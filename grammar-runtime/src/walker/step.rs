//! What the steps of the tables mean.

use super::Caller;
use crate::tables::{Outcome, Step, Tables};

/// One line of a parse, without its callers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Thread {
    pub state: u32,
    pub floor: u16,
    pub ceiling: Ceiling,
}

/// The operators that are barred until the next token: those of one rule, from one height up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ceiling {
    pub family: u32,
    pub height: u16,
}

/// The kinds of the tokens that a choice may go by.
#[derive(Clone, Copy)]
pub(crate) struct Look {
    pub next: u16,
    pub second: Option<u16>,
}

/// Why a thread cannot go on by itself. Its state is the one with which to go on afterwards.
pub(crate) enum Stop {
    /// It has read the next token.
    Shift,
    Fail,
    Call {
        entry: u32,
        floor: u16,
        nests: bool,
    },
    Return,
    /// It needs one of this fork's options. Its state is still that of the choice.
    Fork(u32),
    Reduce {
        alternative: Option<u32>,
        arity: u16,
        skipped: u16,
    },
}

impl Ceiling {
    pub const NONE: Self = Self { family: 0, height: u16::MAX };

    #[inline]
    pub fn lowered(self, family: u32, height: u16) -> Self {
        if self.family == family && self.height < height { self } else { Self { family, height } }
    }

    #[inline(always)]
    pub fn key(self) -> u64 {
        (self.family as u64) << 16 | self.height as u64
    }

    #[inline]
    pub fn admits(self, family: u32, height: u16) -> bool {
        self.family != family || height < self.height
    }
}

impl Thread {
    #[inline(always)]
    pub fn at(state: u32, floor: u16) -> Self {
        Self { state, floor, ceiling: Ceiling::NONE }
    }

    /// Goes into a callee, and gives the way back.
    pub fn call(&mut self, entry: u32, floor: u16) -> Caller {
        let Self { state: resume, floor, .. } = core::mem::replace(self, Self::at(entry, floor));
        Caller { resume, floor }
    }

    /// Comes back from a callee, whose bar still holds.
    pub fn resume(&mut self, caller: Caller) {
        (self.state, self.floor) = (caller.resume, caller.floor);
    }

    #[inline(always)]
    pub fn run(&mut self, tables: &Tables, look: Look) -> Stop {
        loop {
            let step = &tables.steps[self.state as usize];
            self.state += 1;
            match *step {
                Step::Choose(row) => {
                    let mut outcome = tables.outcome(row, look.next);
                    if let Outcome::Peek { row, fork } = outcome {
                        outcome = look.second.map_or(Outcome::Fork(fork), |second| tables.outcome(row, second));
                    }
                    self.state = match outcome {
                        Outcome::Go(state) => state,
                        Outcome::Guarded { guard, .. } if self.passes(tables.steps[guard as usize]) => guard + 1,
                        Outcome::Guarded { otherwise, .. } => otherwise,
                        Outcome::Fork(fork) => {
                            self.state -= 1;
                            return Stop::Fork(fork);
                        }
                        Outcome::Fail | Outcome::Peek { .. } => return Stop::Fail,
                    };
                }
                Step::Shift(kind) if kind == look.next => {
                    self.ceiling = Ceiling::NONE;
                    return Stop::Shift;
                }
                Step::Call { entry, floor, nests } => {
                    return Stop::Call { entry, floor: if floor == u16::MAX { self.floor } else { floor }, nests };
                }
                Step::Return => return Stop::Return,
                Step::Enter(entry) => *self = Self::at(entry, self.floor),
                Step::Jump(state) => self.state = state,
                Step::Bar { family, height } => self.ceiling = self.ceiling.lowered(family, height),
                Step::Reduce { alternative, arity, skipped } => return Stop::Reduce { alternative, arity, skipped },
                Step::Guard { .. } if self.passes(*step) => {}
                Step::Guard { .. } | Step::Shift(_) => return Stop::Fail,
            }
        }
    }

    #[inline]
    fn passes(&self, step: Step) -> bool {
        let Step::Guard { family, height, heeds_floor } = step else { return true };
        (!heeds_floor || self.floor <= height) && self.ceiling.admits(family, height)
    }
}
