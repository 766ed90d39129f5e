//! The built-in lexer of a grammar whose tokens depend on more than their own text.
//!
//! Each token follows from the input before it. So the parser, its searches and the search for an error all see one
//! stream, in which a token's place is its index. The stream is not stored: only its last few tokens are, and a cursor
//! now and then from which it can be read again.

mod lines;
mod prefix;
mod rescan;
mod rivals;
mod scanner;
mod tables;

use alloc::vec::Vec;

pub use tables::{Automaton, ContextTables, LayoutKinds, LayoutRole, Meaning, Rival, Rivals};

use super::{Placed, Reader, Source};
use crate::tables::Tables;
use crate::token::{Flaw, Token};
use prefix::Prefix;
use scanner::{Cursor, Scanner};

/// How many tokens are kept, and how many lie between two checkpoints.
const STRIDE: usize = 64;

/// The tokens of one input.
pub struct InContext<A> {
    scanner: Scanner<A>,
    cursor: Cursor,
    /// The tokens before `cursor`, each at its place modulo the length.
    recent: [Token; STRIDE],
    /// The place at which `cursor` was last put down. `recent` has nothing from before it.
    resumed_at: usize,
    /// The cursor at each multiple of [`STRIDE`].
    checkpoints: Vec<Cursor>,
    /// The place of the parser's next token.
    next: usize,
}

impl<A: Automaton> InContext<A> {
    /// For a parse that begins at the state `start` of `tables`.
    pub fn new(input: &str, automaton: A, tables: &'static Tables, start: u32) -> Self {
        let first_byte = Placed::first_in_text(input, automaton.tables().keeps_byte_order_mark);
        Self {
            scanner: Scanner::new(automaton, Prefix::new(tables, start)),
            cursor: Cursor::new(input, first_byte),
            recent: [Token::new(Token::INVALID, 0, 0); STRIDE],
            resumed_at: 0,
            checkpoints: Vec::new(),
            next: 0,
        }
    }

    #[inline(always)]
    fn token_at(&mut self, input: &str, place: usize) -> Token {
        if place == self.cursor.place {
            self.advance(input);
        } else if !self.is_recent(place) {
            self.seek(input, place);
        }
        self.recent[place % STRIDE]
    }

    /// An invalid token is always lexed again, so that the flaw is its own.
    #[inline(always)]
    fn is_recent(&self, place: usize) -> bool {
        let oldest = self.resumed_at.max(self.cursor.place.saturating_sub(STRIDE));
        (oldest..self.cursor.place).contains(&place) && self.recent[place % STRIDE].kind != Token::INVALID
    }

    /// The one copy of the lexer.
    #[inline(never)]
    fn advance(&mut self, input: &str) {
        let place = self.cursor.place;
        if place == self.checkpoints.len() * STRIDE {
            self.checkpoints.push(self.cursor.clone());
        }
        self.recent[place % STRIDE] = self.scanner.next(input, &mut self.cursor);
    }

    /// Makes the token at `place` the last one that was lexed.
    #[cold]
    fn seek(&mut self, input: &str, place: usize) {
        if let Some(checkpoint) = self.checkpoints.get(place / STRIDE)
            && !(checkpoint.place..=place).contains(&self.cursor.place)
        {
            self.cursor = checkpoint.clone();
            self.resumed_at = checkpoint.place;
        }
        while self.cursor.place <= place {
            self.advance(input);
        }
    }
}

impl<A: Automaton> Source for InContext<A> {
    fn first_place(&self) -> usize {
        0
    }

    #[inline]
    fn read(&mut self, input: &str, place: usize) -> Placed {
        let token = self.token_at(input, place);
        Placed { token, place, after: place + usize::from(token.kind != Token::END) }
    }

    fn flaw(&self) -> Flaw {
        self.scanner.state.flaw.clone()
    }
}

impl<A: Automaton> Reader for InContext<A> {
    fn begin(&mut self, input: &str) -> Token {
        self.next = 0;
        self.token_at(input, 0)
    }

    #[inline(never)]
    fn shift_any(&mut self, input: &str, next: &mut Token) -> usize {
        let end = next.end;
        self.next += 1;
        *next = self.token_at(input, self.next);
        end
    }

    #[inline(always)]
    fn has_skip_flags(&self) -> bool {
        self.scanner.automaton.tables().has_skip_flags
    }

    #[inline]
    fn place(&self, _: &Token) -> usize {
        self.next
    }
}
