//! Counts what the searches of one parse cost. Only the `grammar` command does that.

use alloc::vec;
use alloc::vec::Vec;
use core::cell::Cell;

use super::{Run, Stop, Walker};
use crate::lookahead::Lookahead;
use crate::source::{Placed, Source};
use crate::tables::Tables;
use crate::token::{Flaw, Token};

/// The work of a parse, as far as it gets.
#[derive(Debug)]
pub struct Profile {
    /// How many tokens it has taken.
    pub tokens: u64,
    /// For each fork, the searches that began there. A search also settles the forks that it passes.
    pub forks: Vec<Searches>,
}

/// The searches that began at one fork.
#[derive(Clone, Copy, Debug, Default)]
pub struct Searches {
    /// How many there were.
    pub count: u64,
    /// How many tokens they looked at in all.
    pub tokens: u64,
    /// How many the longest looked at.
    pub longest: u64,
    /// The offset at which the longest began.
    pub longest_start: usize,
}

struct Counting<'a> {
    source: &'a mut dyn Source,
    reads: &'a Cell<u64>,
}

impl Source for Counting<'_> {
    fn first_place(&self) -> usize {
        self.source.first_place()
    }

    fn read(&mut self, input: &str, place: usize) -> Placed {
        let placed = self.source.read(input, place);
        self.reads.set(self.reads.get() + u64::from(placed.token.kind != Token::END));
        placed
    }

    fn flaw(&self) -> Flaw {
        self.source.flaw()
    }
}

/// Walks `input` from the state `start`, up to its end or to the first error.
pub fn profile(input: &str, source: &mut dyn Source, tables: &'static Tables, start: u32) -> Profile {
    let reads = &Cell::new(0);
    let mut run: Run<'_, dyn Source> = Run { tables, input, source: &mut Counting { source, reads } };
    let mut lookahead = Lookahead::new(tables);
    let mut walker = Walker::new(&mut run, &mut lookahead, start, usize::MAX);
    let mut profile = Profile { tokens: 0, forks: vec![Searches::default(); tables.forks.len()] };
    loop {
        let (next, reads_before) = (walker.window.next.token, reads.get());
        // A step that fails does not say at which fork, so a copy of the thread goes first.
        let stop = { walker.thread }.run(tables, walker.window.look());
        let is_decided = !walker.lookahead.decisions.is_empty();
        let has_failed = walker.step(&mut run).is_err();
        match stop {
            Stop::Fork(fork) if !is_decided => profile.forks[fork as usize].add(reads.get() - reads_before, next.start),
            Stop::Shift if next.kind == Token::END => return profile,
            Stop::Shift => {
                profile.tokens += 1;
                walker.window.advance(&mut run);
            }
            _ => {}
        }
        if has_failed {
            return profile;
        }
    }
}

impl Searches {
    fn add(&mut self, tokens: u64, start: usize) {
        self.count += 1;
        self.tokens += tokens;
        if tokens > self.longest {
            (self.longest, self.longest_start) = (tokens, start);
        }
    }
}
