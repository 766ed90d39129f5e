//! What the steps of the tables mean.

use super::Caller;
use crate::tables::{Outcome, Step, Tables};

/// One line of a parse, without its callers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Thread {
    /// The next step. After a return, the number of the exit that was taken.
    pub state: u32,
    pub context: u16,
    pub bar: Bar,
}

/// The `nonassoc` level whose operators may not read the next token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bar(pub u16);

impl Bar {
    /// Declared levels count from 1.
    pub const NONE: Self = Self(0);
}

/// The looks of the tokens that a choice may go by.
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
        context: u16,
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

impl Thread {
    #[inline(always)]
    pub fn at(state: u32, context: u16) -> Self {
        Self { state, context, bar: Bar::NONE }
    }

    /// Goes into a callee, and gives the way back.
    #[inline]
    pub fn call(&mut self, entry: u32, context: u16) -> Caller {
        let caller = Caller { resume: self.state, context: self.context };
        (self.state, self.context) = (entry, context);
        caller
    }

    /// Comes back from a callee. A caller has a step for each exit of its callee, one after the other.
    #[inline]
    pub fn resume(&mut self, caller: Caller) {
        (self.state, self.context) = (caller.resume + self.state, caller.context);
    }

    #[inline(always)]
    pub fn run(&mut self, tables: &Tables, look: Look) -> Stop {
        loop {
            let step = &tables.steps[self.state as usize];
            self.state += 1;
            let row = match *step {
                Step::Choose(row) => row,
                Step::ChooseByContext(first_row) => first_row + u32::from(self.context),
                Step::Shift(kind) if kind == tables.kind_of(look.next) => {
                    self.bar = Bar::NONE;
                    return Stop::Shift;
                }
                Step::Shift(_) => return Stop::Fail,
                Step::Call { entry, context: Step::SAME_CONTEXT, nests } => {
                    return Stop::Call { entry, context: self.context, nests };
                }
                Step::Call { entry, context, nests } => return Stop::Call { entry, context, nests },
                Step::MappedCall { entry, map, nests } => {
                    let context = tables.context_maps[map as usize + usize::from(self.context)];
                    return Stop::Call { entry, context, nests };
                }
                Step::Return(exit) => {
                    self.state = exit;
                    return Stop::Return;
                }
                Step::Enter(state) | Step::Jump(state) => {
                    self.state = state;
                    continue;
                }
                Step::Reduce { alternative, arity, skipped } => return Stop::Reduce { alternative, arity, skipped },
            };
            match tables.outcome(row, look.next) {
                Outcome::Go(state) => self.state = state,
                outcome => {
                    if let Some(stop) = self.follow(tables, outcome, look) {
                        return stop;
                    }
                }
            }
        }
    }

    /// Goes to the option that `outcome` leads to, or else says why it cannot.
    // In line, so that a thread can stay in registers.
    #[inline(always)]
    fn follow(&mut self, tables: &Tables, mut outcome: Outcome, look: Look) -> Option<Stop> {
        loop {
            outcome = match outcome {
                Outcome::Go(state) => {
                    self.state = state;
                    return None;
                }
                Outcome::Fail => return Some(Stop::Fail),
                Outcome::Fork(fork) => {
                    self.state -= 1;
                    return Some(Stop::Fork(fork));
                }
                Outcome::Peek { row, fork } => {
                    look.second.map_or(Outcome::Fork(fork), |second| tables.outcome(row, second))
                }
                Outcome::Bar { level, then } => {
                    self.bar = Bar(level);
                    tables.outcomes[then as usize]
                }
                Outcome::IfBarred { level, then, .. } if self.bar == Bar(level) => tables.outcomes[then as usize],
                Outcome::IfBarred { otherwise, .. } => tables.outcomes[otherwise as usize],
            };
        }
    }
}
