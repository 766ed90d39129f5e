//! Walks quickly over input that is known to be valid, so that a late error costs little more than the parse did.
//!
//! What a thread does with a token, up to reading it or returning, mostly depends on nothing else. Such a *leap* is
//! worked out when it is first needed, and from then on costs one look-up.

use alloc::vec;
use alloc::vec::Vec;

use super::{Caller, Ceiling, Look, Run, Stop, Thread, Window};
use crate::source::Source;
use crate::tables::Tables;
use crate::token::Token;

/// Threads with a floor below this have leaps.
const FLOORS: usize = 16;

#[derive(Clone, Copy)]
enum Leap {
    Unknown,
    /// It makes the calls in this range, reads the token, and goes on with this row.
    Shift {
        calls: (u32, u32),
        row: u32,
    },
    Return,
    /// It takes the walker: there is a second token or a search to ask, or a bar to carry.
    None,
}

#[derive(Default)]
pub(super) struct Leaps {
    /// By state and floor, the number of a row. 0 means that there is none yet.
    rows: Vec<u32>,
    threads: Vec<Thread>,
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
        let (tables, width) = (run.tables, run.tables.token_names.len());
        let Some(mut row) = self.row(tables, thread.state, thread.floor) else { return };
        let mut ahead = window.clone();
        while ahead.second.place < ahead.horizon && ahead.next.token.kind != Token::INVALID {
            let cell = row as usize * width + usize::from(ahead.next.token.kind);
            match self.leaps[cell] {
                Leap::Shift { calls: (first, end), row: next } => {
                    for call in first..end {
                        callers.push(self.calls[call as usize]);
                    }
                    row = next;
                    ahead.advance(run);
                }
                Leap::Return => {
                    let Some(next) = callers.last().and_then(|it| self.row(tables, it.resume, it.floor)) else { break };
                    callers.pop();
                    row = next;
                }
                Leap::Unknown => self.leaps[cell] = self.leap(tables, row, ahead.next.token.kind),
                Leap::None => break,
            }
        }
        (*window, *thread) = (ahead, self.threads[row as usize]);
    }

    #[inline]
    fn row(&mut self, tables: &Tables, state: u32, floor: u16) -> Option<u32> {
        let index = (usize::from(floor) < FLOORS).then(|| state as usize * FLOORS + usize::from(floor))?;
        match self.rows.get(index) {
            Some(&row) if row != 0 => Some(row),
            _ => Some(self.add_row(tables, Thread::at(state, floor), index)),
        }
    }

    #[cold]
    fn add_row(&mut self, tables: &Tables, thread: Thread, index: usize) -> u32 {
        if self.rows.is_empty() {
            (self.rows, self.threads) = (vec![0; tables.steps.len() * FLOORS], vec![thread]);
        }
        self.rows[index] = self.threads.len() as u32;
        self.threads.push(thread);
        self.leaps.resize(self.threads.len() * tables.token_names.len(), Leap::Unknown);
        self.rows[index]
    }

    #[cold]
    fn leap(&mut self, tables: &Tables, row: u32, next: u16) -> Leap {
        let (mut thread, mut calls) = (self.threads[row as usize], Vec::new());
        loop {
            match thread.run(tables, Look { next, second: None }) {
                Stop::Call { entry, floor, .. } => calls.push(thread.call(entry, floor)),
                Stop::Return => match calls.pop() {
                    Some(caller) => thread.resume(caller),
                    None if thread.ceiling == Ceiling::NONE => return Leap::Return,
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
        self.row(tables, thread.state, thread.floor).map_or(Leap::None, |row| Leap::Shift { calls, row })
    }
}
