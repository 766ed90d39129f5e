//! The cheap search: the few most preferred readings, side by side and with no chart.
//!
//! A race is over when one reading is left and none has been dropped, or when one reaches the end of the input. Whatever
//! was dropped was less preferred than all that stayed, so the winner is the preferred parse either way. It takes linear
//! time, and memory only for the winner's stack and its decisions. If all that stayed fail, the full search must tell.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::Branch;
use super::chains::{Chain, Chains};
use crate::source::Source;
use crate::tables::Tables;
use crate::token::Token;
use crate::walker::{Caller, Look, Run, Stop, Thread, Window};

/// The most readings that run at once.
const WIDTH: usize = 8;
/// Once some have been dropped the race must go to the end of the input, so a rival gets only this many tokens to win.
const PATIENCE: usize = 6;
/// The most steps that the less preferred readings get for one token, and the most that may fail on it.
const MAX_RIVAL_STEPS: usize = 64;
const MAX_FAILURES: usize = 64;
/// Stacks that agree on this many frames, and are still not the same frames, are taken to differ.
const MAX_COMPARED_FRAMES: usize = 16;

pub(super) enum Result {
    /// The decisions have been queued.
    Won,
    /// No reading can take the token at this place.
    Stuck(usize),
    /// It got as far as this place, and could not tell.
    Undecided(usize),
}

#[derive(Clone, Copy)]
struct Reading {
    thread: Thread,
    /// The calls that it has made, each with the depth before it.
    calls: Chain,
    /// How many of the parser's own callers it has not returned to.
    parser_callers: usize,
    /// How many of its calls count as nesting.
    depth: u32,
    decisions: Chain,
    /// The number of tokens that it has read since it parted from a more preferred reading.
    age: usize,
}

/// Its vectors are kept from one search to the next.
#[derive(Default)]
pub(super) struct Race {
    /// In order of preference.
    readings: Vec<Reading>,
    /// Those that are still to read the current token, the most preferred last.
    waiting: Vec<Reading>,
    calls: Chains<(Caller, u32)>,
    decisions: Chains<Branch>,
    has_dropped: bool,
}

impl Race {
    /// Runs from the fork where `thread` stands, before the token at `place`, but not past `horizon`.
    pub fn run<S: Source + ?Sized>(
        &mut self,
        run: &mut Run<'_, S>,
        thread: Thread,
        callers: &[Caller],
        (place, horizon): (usize, usize),
        decisions: &mut VecDeque<Branch>,
    ) -> Result {
        self.calls.clear();
        self.decisions.clear();
        self.readings.clear();
        let (calls, parser_callers) = (Chain::EMPTY, callers.len());
        self.readings.push(Reading { thread, calls, parser_callers, depth: 0, decisions: Chain::EMPTY, age: 0 });
        self.has_dropped = false;
        let mut window = Window::new(run, place, horizon);
        loop {
            let (look, place) = (window.look(), window.next.place);
            if look.second.is_none() {
                return Result::Undecided(place);
            }
            self.read(run.tables, look, callers);
            match self.readings[..] {
                [] if !self.has_dropped => return Result::Stuck(place),
                [] => return Result::Undecided(place),
                [best, ..] if best.depth > run.tables.nesting_limit => return Result::Undecided(place),
                [best, ref rivals @ ..]
                    if window.next.token.kind == Token::END || rivals.is_empty() && !self.has_dropped =>
                {
                    let mut rest = best.decisions;
                    while let Some((branch, earlier)) = self.decisions.split(rest) {
                        decisions.push_front(branch);
                        rest = earlier;
                    }
                    return Result::Won;
                }
                _ => {}
            }
            self.collect();
            window.advance(run);
        }
    }

    /// Takes the readings through one token, the most preferred first.
    fn read(&mut self, tables: &Tables, look: Look, callers: &[Caller]) {
        self.waiting.clear();
        self.waiting.extend(self.readings.drain(..).rev());
        let (mut rival_steps, mut failures) = (0, 0);
        while let Some(mut reading) = self.waiting.pop() {
            let is_rival = !self.readings.is_empty();
            if self.readings.len() == WIDTH || failures > MAX_FAILURES {
                self.has_dropped = true;
                return;
            }
            if is_rival && self.has_dropped && reading.age > PATIENCE {
                // Those behind it must go too, since one of them could otherwise win in its place.
                return;
            }
            loop {
                rival_steps += usize::from(is_rival);
                if rival_steps > MAX_RIVAL_STEPS {
                    self.has_dropped = true;
                    return;
                }
                match self.step(&mut reading, tables, look, callers) {
                    None => {}
                    Some(true) => break self.add(reading),
                    Some(false) => break failures += 1,
                }
            }
        }
    }

    /// Runs `reading` to its next stop. Says whether it has read the token, once that is known.
    #[inline(always)]
    fn step(&mut self, reading: &mut Reading, tables: &Tables, look: Look, callers: &[Caller]) -> Option<bool> {
        match reading.thread.run(tables, look) {
            Stop::Shift => return Some(true),
            Stop::Fail => return Some(false),
            Stop::Reduce { .. } => {}
            Stop::Call { entry, context, nests } => {
                reading.calls = self.calls.push((reading.thread.call(entry, context), reading.depth), reading.calls);
                reading.depth += u32::from(nests);
            }
            Stop::Return => match self.calls.split(reading.calls) {
                Some(((caller, depth), rest)) => {
                    reading.thread.resume(caller);
                    (reading.calls, reading.depth) = (rest, depth);
                }
                None => {
                    let Some(&caller) = callers[..reading.parser_callers].last() else { return Some(false) };
                    reading.thread.resume(caller);
                    reading.parser_callers -= 1;
                }
            },
            Stop::Fork(fork) => {
                let at_fork = *reading;
                for (index, &branch) in tables.forks[fork as usize].iter().enumerate().rev() {
                    let decisions = self.decisions.push(branch, at_fork.decisions);
                    *reading = Reading { thread: Thread { state: branch.1, ..at_fork.thread }, decisions, ..at_fork };
                    if index > 0 {
                        self.waiting.push(Reading { age: 0, ..*reading });
                    }
                }
            }
        }
        None
    }

    /// Keeps a reading that has read the token, unless a more preferred one has the same future.
    fn add(&mut self, reading: Reading) {
        if !self.readings.iter().any(|better| self.have_same_future(better, &reading)) {
            self.readings.push(Reading { age: reading.age + 1, ..reading });
        }
    }

    fn have_same_future(&self, one: &Reading, other: &Reading) -> bool {
        if one.thread != other.thread || one.parser_callers != other.parser_callers {
            return false;
        }
        let (mut ours, mut theirs) = (one.calls, other.calls);
        for _ in 0..MAX_COMPARED_FRAMES {
            match (self.calls.split(ours), self.calls.split(theirs)) {
                _ if ours == theirs => return true,
                (Some(((one, _), below_one)), Some(((other, _), below_other))) if one == other => {
                    (ours, theirs) = (below_one, below_other)
                }
                _ => return false,
            }
        }
        false
    }

    fn collect(&mut self) {
        if self.calls.is_due_for_collection() {
            self.calls.keep_only(&mut Vec::from_iter(self.readings.iter_mut().map(|it| &mut it.calls)));
        }
        if self.decisions.is_due_for_collection() {
            self.decisions.keep_only(&mut Vec::from_iter(self.readings.iter_mut().map(|it| &mut it.decisions)));
        }
    }
}
