//! A lexer and a recogniser that move together, along the input or along a trial repair of it.

use super::Recovery;
use super::rescan::{Prospects, Rescan};
use crate::lookahead::budget;
use crate::token::{Flaw, Token};
use crate::walker::{Readings, Recogniser, Savepoint};

/// The work on ambiguous input that each token of it adds to the grammar's budget.
const WORK_PER_TOKEN: u64 = 1_000;
/// A function that looks in vain for the end of a token reads about this many bytes in the time of a step.
const BYTES_PER_STEP: usize = 64;

/// A point between two tokens. Any number of trials can go on from it.
#[derive(Clone)]
pub(super) struct Spot<C> {
    pub cursor: C,
    pub readings: Readings,
}

pub(super) struct Walk<'a, L> {
    pub grammar: &'static Recovery,
    pub input: &'a str,
    pub lexer: &'a mut L,
    pub recogniser: Recogniser,
    /// How many tokens have been tried.
    steps: u64,
    work_limit: u64,
}

impl<'a, L: Rescan> Walk<'a, L> {
    pub fn new(grammar: &'static Recovery, input: &'a str, lexer: &'a mut L) -> Self {
        let recogniser = Recogniser::new(grammar.tables, grammar.start);
        Self { grammar, input, lexer, recogniser, steps: 0, work_limit: budget(grammar.tables) }
    }

    pub fn first_spot(&self) -> Spot<L::Cursor> {
        Spot { cursor: self.lexer.first_cursor(self.input), readings: self.recogniser.readings() }
    }

    /// The kinds of token that a repair can insert.
    pub fn kinds(&self) -> core::ops::Range<u16> {
        1..self.grammar.tables.token_names.len() as u16
    }

    /// A measure of the time taken so far that is the same on every run.
    pub fn effort(&self) -> u64 {
        self.steps + self.recogniser.work()
    }

    /// Allows for the work of this many more tokens.
    #[inline]
    pub fn allow_for(&mut self, tokens: u64) {
        self.work_limit = self.work_limit.saturating_add(tokens * WORK_PER_TOKEN);
    }

    /// Whether the input has too many readings. From then on no token fits.
    #[inline]
    pub fn is_exhausted(&self) -> bool {
        self.recogniser.work() > self.work_limit
    }

    /// Returns whether a token of this kind fits, and if so moves `readings` past it.
    #[inline(always)]
    pub fn take(&mut self, readings: &mut Readings, kind: u16) -> bool {
        self.steps += 1;
        !self.is_exhausted() && self.recogniser.advance(readings, kind)
    }

    pub fn after(&mut self, mut readings: Readings, kind: u16) -> Option<Readings> {
        self.take(&mut readings, kind).then_some(readings)
    }

    /// Moves only the cursor past the next token.
    #[inline(always)]
    pub fn scan(&mut self, spot: &mut Spot<L::Cursor>) -> Token {
        let prospects = Prospects { recogniser: &mut self.recogniser, readings: spot.readings };
        let token = self.lexer.scan(self.input, &mut spot.cursor, prospects);
        if token.kind == Token::INVALID {
            self.charge_for_invalid(token.end);
        }
        token
    }

    #[cold]
    fn charge_for_invalid(&mut self, end: usize) {
        if self.has_no_end() {
            self.steps += (self.input.len().saturating_sub(end) / BYTES_PER_STEP) as u64;
        }
    }

    fn has_no_end(&self) -> bool {
        matches!(self.lexer.flaw(), Flaw::Unterminated(_) | Flaw::BadLength(_))
    }

    /// Whether `token`, which was the last to be scanned, is an opening with no end.
    #[inline]
    pub fn is_unterminated(&self, token: Token) -> bool {
        token.kind == Token::INVALID && self.has_no_end()
    }

    /// Reads the next token. If it does not fit, only the cursor has moved.
    #[inline(always)]
    pub fn read(&mut self, spot: &mut Spot<L::Cursor>) -> Result<Token, Token> {
        let token = self.scan(spot);
        if self.take(&mut spot.readings, token.look()) { Ok(token) } else { Err(token) }
    }

    /// Reads a token that is known to fit, even if no more work is allowed.
    pub fn read_again(&mut self, spot: &mut Spot<L::Cursor>) -> Token {
        let token = self.scan(spot);
        self.recogniser.advance(&mut spot.readings, token.look());
        token
    }

    /// As [`read`](Self::read), and frees all that was made since `savepoint` and that `spot` does not need.
    #[inline(always)]
    pub fn read_and_release(&mut self, spot: &mut Spot<L::Cursor>, savepoint: Savepoint) -> Result<Token, Token> {
        let token = self.read(spot)?;
        self.recogniser.release(savepoint, &mut spot.readings);
        Ok(token)
    }

    /// How many tokens fit from `spot` on, up to `limit`. If the end of the input does, that is `limit`.
    pub fn tokens_that_fit(&mut self, mut spot: Spot<L::Cursor>, limit: usize) -> usize {
        let (savepoint, mut count) = (self.recogniser.savepoint(), 0);
        while count < limit
            && let Ok(token) = self.read(&mut spot)
        {
            count = if token.kind == Token::END { limit } else { count + 1 };
        }
        self.recogniser.rewind(savepoint);
        count
    }

    /// Passes over the next token as if it were not there.
    pub fn delete(&mut self, spot: &mut Spot<L::Cursor>) -> Token {
        let before = spot.cursor.clone();
        let token = self.scan(spot);
        self.lexer.note_deletion(&before, &mut spot.cursor, token.kind);
        token
    }

    /// Where `spot` would be after a token of this kind, if one fits.
    pub fn insert(&mut self, spot: &Spot<L::Cursor>, kind: u16) -> Option<Spot<L::Cursor>> {
        let readings = self.after(spot.readings, kind)?;
        let mut cursor = spot.cursor.clone();
        self.lexer.note_insertion(&mut cursor, kind);
        Some(Spot { cursor, readings })
    }

    /// If this holds, the rest of the input does the same from both.
    pub fn are_alike(&self, first: &Spot<L::Cursor>, second: &Spot<L::Cursor>) -> bool {
        first.cursor == second.cursor && self.recogniser.are_alike(first.readings, second.readings)
    }
}
