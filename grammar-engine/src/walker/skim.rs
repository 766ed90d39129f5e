//! Walks quickly over input that is known to be valid, so that a late error costs little more than the parse did.
//!
//! What a thread does with a token, up to reading it or returning, mostly depends on nothing else. Such a *leap* is
//! worked out when it is first needed, and from then on costs one look-up.

use alloc::vec;
use alloc::vec::Vec;

use super::{Bar, Caller, Look, Run, Stop, Thread, Window};
use crate::source::Source;
use crate::tables::Tables;
use crate::token::Token;

#[derive(Clone, Copy)]
enum Leap {
    Unknown,
    /// It makes the calls in this range, reads the token, and goes on with this row.
    Shift {
        calls: (u32, u32),
        row: u32,
    },
    /// It returns by this exit.
    Return(u32),
    /// It takes the walker: there is a second token or a search to ask, or a bar to carry.
    None,
}

#[derive(Default)]
pub(super) struct Leaps {
    /// By state, the number of its latest row. 0 means that there is none yet.
    rows: Vec<u32>,
    /// By row, its thread and the previous row of the same state, which has another context.
    threads: Vec<(Thread, u32)>,
    /// By row and kind of token.
    leaps: Vec<Leap>,
    calls: Vec<Caller>,
}

impl Leaps {
    /// Takes `thread` as far as leaps go, but not to the last token before the window's horizon.
    pub fn skim<S: Source + ?Sized>(
        &mut self,
        run: &mut Run<'_, S>,
        window: &mut Window,
        thread: &mut Thread,
        callers: &mut Vec<Caller>,
    ) {
        let (tables, width) = (run.tables, run.tables.look_limit());
        let mut row = self.row(tables, thread.state, thread.context);
        let mut ahead = window.clone();
        while ahead.second.place < ahead.horizon && ahead.next.token.kind != Token::INVALID {
            let cell = row as usize * width + usize::from(ahead.next.token.look());
            match self.leaps[cell] {
                Leap::Shift { calls: (first, end), row: next } => {
                    for call in first..end {
                        callers.push(self.calls[call as usize]);
                    }
                    row = next;
                    ahead.advance(run);
                }
                Leap::Return(exit) => {
                    let Some(caller) = callers.pop() else { break };
                    row = self.row(tables, caller.resume + exit, caller.context);
                }
                Leap::Unknown => self.leaps[cell] = self.leap(tables, row, ahead.next.token.look()),
                Leap::None => break,
            }
        }
        (*window, *thread) = (ahead, self.threads[row as usize].0);
    }

    #[inline]
    fn row(&mut self, tables: &Tables, state: u32, context: u16) -> u32 {
        let mut row = self.rows.get(state as usize).copied().unwrap_or(0);
        while row != 0 {
            let (thread, previous) = self.threads[row as usize];
            if thread.context == context {
                return row;
            }
            row = previous;
        }
        self.add_row(tables, Thread::at(state, context))
    }

    #[cold]
    fn add_row(&mut self, tables: &Tables, thread: Thread) -> u32 {
        if self.rows.is_empty() {
            (self.rows, self.threads) = (vec![0; tables.steps.len()], vec![(thread, 0)]);
        }
        let row = self.threads.len() as u32;
        self.threads.push((thread, core::mem::replace(&mut self.rows[thread.state as usize], row)));
        self.leaps.resize(self.threads.len() * tables.look_limit(), Leap::Unknown);
        row
    }

    #[cold]
    fn leap(&mut self, tables: &Tables, row: u32, next: u16) -> Leap {
        let (mut thread, mut calls) = (self.threads[row as usize].0, Vec::new());
        loop {
            match thread.run(tables, Look { next, second: None }) {
                Stop::Call { entry, context, .. } => calls.push(thread.call(entry, context)),
                Stop::Return => match calls.pop() {
                    Some(caller) => thread.resume(caller),
                    None if thread.bar == Bar::NONE => return Leap::Return(thread.state),
                    None => return Leap::None,
                },
                Stop::Shift => break,
                Stop::Reduce { .. } => {}
                Stop::Fork(_) | Stop::Fail => return Leap::None,
            }
        }
        let first = self.calls.len() as u32;
        self.calls.append(&mut calls);
        let calls = (first, self.calls.len() as u32);
        Leap::Shift { calls, row: self.row(tables, thread.state, thread.context) }
    }
}
