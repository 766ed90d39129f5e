//! Readers through which the generated functions parse for recovery.

use alloc::vec::Vec;

use super::Recovery;
use crate::source::{Placed, Reader, Source, Supply};
use crate::token::{Flaw, Token};

/// Stands for the end of the input, and for an invalid token, where a parser goes by first bytes.
const NO_BYTE: u8 = 0xFF;

/// A reader that has kept the user's own tokens.
pub trait Values<T> {
    /// Takes the token with this index in the input.
    fn take_at(&mut self, index: usize) -> Option<T>;
}

/// A token of the mended input.
#[derive(Clone, Copy)]
pub(super) struct Given {
    pub token: Token,
    /// Its index among the input's own tokens, unless recovery made it.
    pub origin: Option<usize>,
}

/// The mended input. A token's place is its index. `V` has the values of the user's own tokens.
pub struct Mended<V> {
    grammar: &'static Recovery,
    /// The last one is the end of the input, or invalid.
    tokens: Vec<Given>,
    next: usize,
    values: V,
    keeps_every_node: bool,
}

impl<V> Mended<V> {
    pub(super) fn new(grammar: &'static Recovery, tokens: Vec<Given>, values: V) -> Self {
        debug_assert!(tokens.last().is_some_and(|last| matches!(last.token.kind, Token::END | Token::INVALID)));
        Self { grammar, tokens, next: 0, values, keeps_every_node: false }
    }

    /// Makes a tree of it ignore `#[inline]` and `#[collapse]`, as far as the parser marks such nodes.
    pub(super) fn keeping_every_node(self) -> Self {
        Self { keeps_every_node: true, ..self }
    }

    /// The next token as the parser holds it.
    #[inline]
    fn ahead(&self) -> Token {
        let token = self.tokens[self.next].token;
        if self.grammar.first_bytes.is_empty() {
            return token;
        }
        let byte = self.grammar.first_bytes.get(usize::from(token.kind)).copied().unwrap_or(NO_BYTE);
        Token { kind: byte.into(), ..token }
    }

    fn supplied_literal(&self, place: usize) -> Option<&'static str> {
        let given = self.tokens[place];
        if given.origin.is_none() { self.grammar.literal(given.token.kind) } else { None }
    }
}

impl<V> Source for Mended<V> {
    fn first_place(&self) -> usize {
        0
    }

    #[inline]
    fn read(&mut self, _: &str, place: usize) -> Placed {
        let place = place.min(self.tokens.len() - 1);
        Placed { token: self.tokens[place].token, place, after: place + 1 }
    }

    fn flaw(&self) -> Flaw {
        Flaw::default()
    }
}

impl<V> Reader for Mended<V> {
    fn begin(&mut self, _: &str) -> Token {
        self.ahead()
    }

    #[inline]
    fn shift<const KIND: u16>(&mut self, input: &str, next: &mut Token) -> Option<usize> {
        (self.tokens[self.next].token.kind == KIND).then(|| self.shift_any(input, next))
    }

    #[inline]
    fn shift_any(&mut self, _: &str, next: &mut Token) -> usize {
        self.next = (self.next + 1).min(self.tokens.len() - 1);
        core::mem::replace(next, self.ahead()).end
    }

    #[inline]
    fn place(&self, _: &Token) -> usize {
        self.next
    }

    fn missing_text(&self) -> Option<&'static str> {
        self.supplied_literal(self.next)
    }

    fn missing_text_from(&self, start: usize) -> Option<&'static str> {
        let previous = self.next.checked_sub(1)?;
        self.supplied_literal(previous).filter(|_| self.tokens[previous].token.start == start)
    }

    #[inline]
    fn keeps_every_node(&self) -> bool {
        self.keeps_every_node
    }
}

impl<T, V: Values<T>> Supply<T> for Mended<V> {
    fn take(&mut self) -> Option<T> {
        self.values.take_at(self.tokens[self.next].origin?)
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

    #[inline]
    fn place(&self, next: &Token) -> usize {
        self.0.place(next)
    }

    #[inline]
    fn second(&mut self, input: &str, next: &Token) -> u16 {
        self.0.second(input, next)
    }
}
