//! Readers through which the generated functions parse for recovery.

use alloc::vec::Vec;

use super::Recovery;
use super::mender::{Fate, Piece};
use crate::source::{Placed, Reader, Source, Supply};
use crate::token::{Flaw, Token};

/// Stands for the end of the input, and for an invalid token, where a parser goes by first bytes.
const NO_BYTE: u8 = 0xFF;

/// A reader that has kept the user's own tokens.
pub trait Values<T> {
    /// Takes the token with this index in the input.
    fn take_at(&mut self, index: usize) -> Option<T>;
}

/// Reads the pieces that are not dropped. A token's place is its index. `V` has the values of the user's own tokens.
pub struct Mended<V> {
    grammar: &'static Recovery,
    pieces: Vec<Piece>,
    /// What comes after the pieces: the end of the input, or an invalid token.
    last: Token,
    next: usize,
    /// How many of the pieces before the next are not in the input.
    missing: usize,
    values: V,
    keeps_every_node: bool,
}

impl<V> Mended<V> {
    pub(super) fn new(grammar: &'static Recovery, pieces: Vec<Piece>, last: Token, values: V) -> Self {
        debug_assert!(matches!(last.kind, Token::END | Token::INVALID));
        Self { grammar, pieces, last, next: 0, missing: 0, values, keeps_every_node: false }
    }

    /// Makes a tree of it ignore `#[inline]` and `#[collapse]`, as far as the parser marks such nodes.
    pub(super) fn keeping_every_node(self) -> Self {
        Self { keeps_every_node: true, ..self }
    }

    pub(super) fn into_pieces(self) -> Vec<Piece> {
        self.pieces
    }

    /// The first token from `place` on, and its place.
    #[inline]
    fn token_from(&self, mut place: usize) -> (Token, usize) {
        while let Some(piece) = self.pieces.get(place) {
            if piece.fate != Fate::Dropped {
                return (piece.token, place);
            }
            place += 1;
        }
        (self.last, self.pieces.len())
    }

    /// Goes to the first token from `place` on, and gives it as the parser holds it.
    #[inline]
    fn go_to(&mut self, place: usize) -> Token {
        let (token, place) = self.token_from(place);
        self.next = place;
        if self.grammar.first_bytes.is_empty() {
            return token;
        }
        let byte = self.grammar.first_bytes.get(usize::from(token.kind)).copied().unwrap_or(NO_BYTE);
        Token { kind: byte.into(), ..token }
    }

    #[inline]
    fn missing_at(&self, place: usize) -> Option<Token> {
        self.pieces.get(place).filter(|piece| piece.fate == Fate::Missing).map(|piece| piece.token)
    }
}

impl<V> Source for Mended<V> {
    fn first_place(&self) -> usize {
        0
    }

    #[inline]
    fn read(&mut self, _: &str, place: usize) -> Placed {
        let (token, place) = self.token_from(place);
        Placed { token, place, after: place + 1 }
    }

    fn flaw(&self) -> Flaw {
        Flaw::default()
    }
}

impl<V> Reader for Mended<V> {
    fn begin(&mut self, _: &str) -> Token {
        self.go_to(0)
    }

    #[inline]
    fn shift<const KIND: u16>(&mut self, input: &str, next: &mut Token) -> Option<usize> {
        (self.token_from(self.next).0.kind == KIND).then(|| self.shift_any(input, next))
    }

    fn shift_any(&mut self, _: &str, next: &mut Token) -> usize {
        self.missing += usize::from(self.missing_at(self.next).is_some());
        core::mem::replace(next, self.go_to(self.next + 1)).end
    }

    #[inline(always)]
    fn has_skip_flags(&self) -> bool {
        true
    }

    #[inline]
    fn place(&self, _: &Token) -> usize {
        self.next
    }

    fn missing_text(&self) -> Option<&'static str> {
        self.grammar.literal(self.missing_at(self.next)?.kind)
    }

    fn missing_text_from(&self, start: usize) -> Option<&'static str> {
        let previous = self.missing_at(self.next.checked_sub(1)?).filter(|token| token.start == start)?;
        self.grammar.literal(previous.kind)
    }

    #[inline]
    fn keeps_every_node(&self) -> bool {
        self.keeps_every_node
    }
}

impl<T, V: Values<T>> Supply<T> for Mended<V> {
    fn take(&mut self) -> Option<T> {
        self.values.take_at(self.next - self.missing)
    }
}

/// Reads as `R` does, and makes the functions that build a tree build nothing. They then only check the input.
pub struct Checking<R>(pub(super) R);

impl<R: Source> Source for Checking<R> {
    fn first_place(&self) -> usize {
        self.0.first_place()
    }

    #[inline]
    fn read(&mut self, input: &str, place: usize) -> Placed {
        self.0.read(input, place)
    }

    fn flaw(&self) -> Flaw {
        self.0.flaw()
    }
}

impl<R: Reader> Reader for Checking<R> {
    const BUILDS_TREE: bool = false;

    #[inline]
    fn begin(&mut self, input: &str) -> Token {
        self.0.begin(input)
    }

    #[inline(always)]
    fn shift<const KIND: u16>(&mut self, input: &str, next: &mut Token) -> Option<usize> {
        self.0.shift::<KIND>(input, next)
    }

    #[inline(always)]
    fn shift_any(&mut self, input: &str, next: &mut Token) -> usize {
        self.0.shift_any(input, next)
    }

    #[inline(always)]
    fn has_skip_flags(&self) -> bool {
        self.0.has_skip_flags()
    }

    #[inline]
    fn place(&self, next: &Token) -> usize {
        self.0.place(next)
    }

    #[inline]
    fn second(&mut self, input: &str, next: &Token) -> u16 {
        self.0.second(input, next)
    }
}
