//! What the built-in lexers have in common: their interface, and the parts that are not worth generating.

mod keywords;
mod runs;
mod table;

use alloc::vec::Vec;
use core::ops::Range;

use crate::token::{Flaw, Token};

pub use keywords::{Keywords, first_word, fold_case};
pub(crate) use runs::pass_spaces;
pub use runs::{byte_table, has_text, has_text_in_any_case, pass_blanks, run_in_set, run_until};
pub use table::{TableLexer, WideClasses};

/// The kind that a lexer gives a skip. It is free, since nothing matches the end of the input.
pub const SKIP: u16 = Token::END;

/// Backing up by no more than this many bytes costs too little to guard against.
pub(crate) const SHORT_WAY_BACK: usize = 32;

/// The user's function, from an opening and the rest of the input to how much of that rest belongs to it.
type Finisher = fn(&str, &str) -> Option<usize>;

/// A lexer that was compiled from a grammar.
pub trait Lexer {
    /// Passes over the skips from `at`, which is a character boundary, and gives the longest token there.
    ///
    /// At the end of the input that is [`Token::END`]. With [`Token::INVALID`], `state.flaw` says why.
    fn scan(input: &str, at: usize, state: &mut ScanState) -> Token;
}

/// What a lexer remembers between the scans of one input, which may come in any order.
#[derive(Clone, Debug, Default)]
pub struct ScanState {
    /// Why the last invalid token is invalid.
    pub flaw: Flaw,
    /// How far a compiled scanner has read in search of a longer match, only to back up a long way.
    read_in_vain: usize,
    /// For each checkpoint in the input, a bit for each state that is known to reach no match from there.
    dead_ends: Vec<u64>,
    /// The same for the states that are known to reach one. Only [`TableLexer::has_match`] needs to know.
    live_ends: Vec<u64>,
}

impl ScanState {
    /// Notes that a compiled scanner read as far as `at` and then settled for the match that ends at `end`.
    #[inline]
    pub fn back_up(&mut self, at: usize, end: usize) {
        if at - end > SHORT_WAY_BACK {
            self.read_in_vain = self.read_in_vain.max(at);
        }
    }

    /// Whether reading on from `at` may repeat a failure, so that it must be left to [`TableLexer::longest_match`].
    #[inline]
    pub fn was_read_in_vain(&self, at: usize) -> bool {
        at < self.read_in_vain
    }
}

// The two functions below build their tokens in line from plain numbers. If any call returned a `Token`, all of the
// scanner's tokens would pass through memory, and reading one back whole stalls the processor.

/// The token at a place where nothing matches: the end of the input, or one invalid character.
#[inline(always)]
pub fn no_match(input: &str, start: usize, state: &mut ScanState) -> Token {
    let end = end_of_invalid(input, start, state);
    Token::new(if end == start { Token::END } else { Token::INVALID }, start, end)
}

/// Extends the opening of a token or skip by as much as the user's function says, or else makes it invalid.
#[inline(always)]
pub fn finish(input: &str, opening: Token, finisher: Finisher, state: &mut ScanState) -> Token {
    let Token { kind, start, end, .. } = opening;
    match end_of_finished(input, kind, start..end, finisher, state) {
        Some(end) => Token::new(kind, start, end),
        None => Token::new(Token::INVALID, start, end),
    }
}

#[cold]
#[inline(never)]
fn end_of_invalid(input: &str, start: usize, state: &mut ScanState) -> usize {
    let Some(character) = input[start..].chars().next() else { return start };
    state.flaw = Flaw::NoMatch;
    start + character.len_utf8()
}

#[inline(never)]
fn end_of_finished(
    input: &str,
    kind: u16,
    opening: Range<usize>,
    finisher: Finisher,
    state: &mut ScanState,
) -> Option<usize> {
    let (end, rest) = (opening.end, &input[opening.end..]);
    let token = (kind != SKIP).then_some(kind);
    state.flaw = match finisher(&input[opening], rest) {
        Some(length) if rest.is_char_boundary(length) => return Some(end + length),
        Some(_) => Flaw::BadLength(token),
        None => Flaw::Unterminated(token),
    };
    None
}
