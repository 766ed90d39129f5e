//! A lexer that follows tables, in linear time on any input.
//!
//! Longest match is quadratic when scan after scan reads far ahead and then backs up. So a scan that backs up notes
//! the states in which it passed the input's checkpoints as dead ends, and a later scan stops when it meets one. No
//! stretch between two checkpoints is then read to its end in vain twice from the same state.

use alloc::vec::Vec;

use super::{SHORT_WAY_BACK, SKIP, ScanState, no_match};
use crate::token::Token;

/// The state from which nothing matches.
const DEAD: u16 = u16::MAX;

/// A deterministic automaton over classes of characters. It starts in state 0.
#[derive(Clone, Copy, Debug)]
pub struct TableLexer<'a> {
    /// The class of each ASCII character.
    pub ascii_classes: &'a [u16; 128],
    /// The classes of the others.
    pub wide_classes: WideClasses<'a>,
    /// The length of a row of `transitions`.
    pub class_count: usize,
    /// For each state, a row with the next state for each class, or `u16::MAX` for none.
    pub transitions: &'a [u16],
    /// For each state, the kind that it has matched: a token's, [`SKIP`], or [`Token::INVALID`] for none.
    pub kinds: &'a [u16],
}

/// The classes of the characters outside ASCII, by range.
#[derive(Clone, Copy, Debug)]
pub struct WideClasses<'a> {
    /// The first code point of each range, ascending from 0x80.
    pub starts: &'a [u32],
    /// The class of each range.
    pub classes: &'a [u16],
}

/// A state of the automaton at a place in the input.
#[derive(Clone, Copy)]
struct Cursor {
    state: u16,
    at: usize,
}

impl TableLexer<'_> {
    /// As [`Lexer::scan`](super::Lexer::scan).
    pub fn scan(&self, input: &str, mut at: usize, state: &mut ScanState) -> Token {
        loop {
            match self.longest_match(input, at, state) {
                (SKIP, end) => at = end,
                (Token::INVALID, _) => return no_match(input, at, state),
                (kind, end) => return Token::new(kind, at, end),
            }
        }
    }

    /// The kind and the end of the longest match at `start`. The kind is [`Token::INVALID`] if there is none.
    pub fn longest_match(&self, input: &str, start: usize, state: &mut ScanState) -> (u16, usize) {
        self.longest_match_from(0, input, start, state, |_| true)
    }

    /// The same from the state `first`, among the matches whose end `counts`.
    #[inline]
    pub(crate) fn longest_match_from(
        &self,
        first: u16,
        input: &str,
        start: usize,
        state: &mut ScanState,
        mut counts: impl FnMut(usize) -> bool,
    ) -> (u16, usize) {
        let checkpoints = Checkpoints::new(self.kinds.len());
        let mut cursor = Cursor { state: first, at: start };
        let mut longest = cursor;
        while let Some(next) = self.step(input, cursor) {
            if self.is_match(next) && counts(next.at) {
                longest = next;
            } else if checkpoints.is_noted(cursor, next, &state.dead_ends) {
                break;
            }
            cursor = next;
        }
        self.note(input, longest, cursor.at, checkpoints, &mut state.dead_ends);
        (self.kinds[usize::from(longest.state)], longest.at)
    }

    /// Whether anything at all matches at `start`, from the state `first`.
    pub(crate) fn has_match(&self, first: u16, input: &str, start: usize, state: &mut ScanState) -> bool {
        let checkpoints = Checkpoints::new(self.kinds.len());
        let from = Cursor { state: first, at: start };
        let mut cursor = from;
        let has_match = loop {
            let Some(next) = self.step(input, cursor) else { break false };
            if self.is_match(next) || checkpoints.is_noted(cursor, next, &state.live_ends) {
                break true;
            }
            if checkpoints.is_noted(cursor, next, &state.dead_ends) {
                break false;
            }
            cursor = next;
        };
        let noted = if has_match { &mut state.live_ends } else { &mut state.dead_ends };
        self.note(input, from, cursor.at, checkpoints, noted);
        has_match
    }

    /// Walks a stretch again, to note its checkpoints. Keeping a trail instead would cost memory on every long token.
    fn note(&self, input: &str, mut from: Cursor, to: usize, checkpoints: Checkpoints, noted: &mut Vec<u64>) {
        if to - from.at <= SHORT_WAY_BACK {
            return;
        }
        while checkpoints.lie_between(from.at, to)
            && let Some(next) = self.step(input, from)
        {
            if let Some((word, bit)) = checkpoints.passed(from, next) {
                if word >= noted.len() {
                    noted.resize(word + 1, 0);
                }
                noted[word] |= bit;
            }
            from = next;
        }
    }

    #[inline]
    fn is_match(&self, cursor: Cursor) -> bool {
        self.kinds[usize::from(cursor.state)] != Token::INVALID
    }

    #[inline]
    fn step(&self, input: &str, from: Cursor) -> Option<Cursor> {
        let (class, length) = match *input.as_bytes().get(from.at)? {
            byte @ ..0x80 => (self.ascii_classes[usize::from(byte)], 1),
            _ => self.wide_classes.at(input, from.at),
        };
        let state = self.transitions[usize::from(from.state) * self.class_count + usize::from(class)];
        (state != DEAD).then_some(Cursor { state, at: from.at + length })
    }
}

impl WideClasses<'_> {
    /// The class and the length of the character at `at`, which is not ASCII.
    #[cold]
    pub fn at(&self, input: &str, at: usize) -> (u16, usize) {
        let character = input[at..].chars().next().unwrap_or(char::MAX);
        let range = self.starts.partition_point(|&start| start <= u32::from(character)) - 1;
        (self.classes[range], character.len_utf8())
    }
}

/// The layout of the dead ends: a row of bits for each multiple of a power of two.
#[derive(Clone, Copy)]
struct Checkpoints {
    words_in_row: usize,
    spacing_log2: u32,
}

impl Checkpoints {
    /// Longer rows are further apart, so that the dead ends never need more room than the input.
    fn new(state_count: usize) -> Self {
        let words_in_row = state_count.div_ceil(64);
        Self { words_in_row, spacing_log2: (8 * words_in_row).max(16).next_power_of_two().ilog2() }
    }

    fn lie_between(self, from: usize, to: usize) -> bool {
        from >> self.spacing_log2 != to >> self.spacing_log2
    }

    #[inline]
    fn is_noted(self, from: Cursor, to: Cursor, noted: &[u64]) -> bool {
        self.passed(from, to).is_some_and(|(word, bit)| noted.get(word).is_some_and(|noted| noted & bit != 0))
    }

    /// The word and the bit that stand for `to`, if the step to it passed a checkpoint.
    fn passed(self, from: Cursor, to: Cursor) -> Option<(usize, u64)> {
        let row = (to.at >> self.spacing_log2) * self.words_in_row;
        self.lie_between(from.at, to.at).then(|| (row + usize::from(to.state / 64), 1 << (to.state % 64)))
    }
}
