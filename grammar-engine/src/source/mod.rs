//! Where a parser's tokens come from.
//!
//! A *place* says where a token is among the others: its first byte for the built-in lexer, and its index for the
//! user's own tokens and for tokens in context, which may be empty.

pub mod context;
mod supplied;
mod text;

pub(crate) use supplied::split;
pub use supplied::{SpannedToken, Supplied, Supply};
pub use text::{ByFirstByte, FirstByteLexer, Scanned};

use crate::token::{Flaw, Token};

/// A token with its place.
#[derive(Clone, Copy, Debug)]
pub struct Placed {
    /// The token.
    pub token: Token,
    /// Its place.
    pub place: usize,
    /// The place from which to read the next token.
    pub after: usize,
}

/// Tokens that can be read again and out of turn, as lookahead does.
pub trait Source {
    /// The place from which to read the first token.
    fn first_place(&self) -> usize;
    /// The first token at or after `place`, which an earlier answer gave.
    fn read(&mut self, input: &str, place: usize) -> Placed;
    /// Why the last invalid token is invalid.
    fn flaw(&self) -> Flaw;
}

/// Tokens that are read in turn, as fast as may be. The parser holds the next one.
pub trait Reader: Source {
    /// Whether the functions that build a tree do so with this reader, and do not just check the input.
    const BUILDS_TREE: bool = true;

    /// The first token.
    fn begin(&mut self, input: &str) -> Token;
    /// If `next` is of this kind, replaces it with the token after it, and gives the end of the one that was read.
    #[inline]
    fn shift<const KIND: u16>(&mut self, input: &str, next: &mut Token) -> Option<usize> {
        if next.kind == KIND { Some(self.shift_any(input, next)) } else { None }
    }
    /// The same, for the text of the token that was read.
    #[inline]
    fn shift_text<'input, const KIND: u16>(&mut self, input: &'input str, next: &mut Token) -> Option<&'input str> {
        let start = next.start;
        input.get(start..self.shift::<KIND>(input, next)?)
    }
    /// As `shift`, for any kind. A reader that goes by bytes only does it for a token of one byte.
    fn shift_any(&mut self, input: &str, next: &mut Token) -> usize;
    /// The place of `next`.
    fn place(&self, next: &Token) -> usize;
    /// Whether a token's look can differ from its kind. A parser is quicker if it knows that it cannot.
    #[inline(always)]
    fn has_skip_flags(&self) -> bool {
        false
    }
    /// The look of the token after `next`.
    fn second(&mut self, input: &str, next: &Token) -> u16 {
        let first = self.read(input, self.place(next));
        if first.token.kind == Token::INVALID { Token::INVALID } else { self.read(input, first.after).token.look() }
    }
    /// The text of the next token, if it is a literal that recovery supplied.
    #[inline(always)]
    fn missing_text(&self) -> Option<&'static str> {
        None
    }
    /// The same for the last token that was read, if that stands at `start`.
    #[inline(always)]
    fn missing_text_from(&self, _start: usize) -> Option<&'static str> {
        None
    }
    /// Whether a tree keeps the nodes that `#[collapse]` would leave out.
    #[inline(always)]
    fn keeps_every_node(&self) -> bool {
        false
    }
}
