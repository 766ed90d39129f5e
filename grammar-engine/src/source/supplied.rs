//! The user's own tokens, after `tokens Type;`.

use alloc::collections::VecDeque;
use alloc::format;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::ops::Range;

use super::{Placed, Reader, Source};
use crate::actions::ActionError;
use crate::token::{Flaw, LexerError, Token};

/// What the iterator gives to a parser that reads the user's own tokens of type `T`.
///
/// | item | how a [`ParseError`](crate::ParseError) shows the lexer's error |
/// |---|---|
/// | `(T, Range<usize>)` | there is none |
/// | `(Result<T, E>, Range<usize>)`, as logos's `spanned()` has it | with `Debug` |
/// | `Result<(T, Range<usize>), (E, Range<usize>)>` | with `Display`, and as its `source()` |
///
/// The range is the bytes in the input. An `Err` ends the parse with [`InvalidToken`](crate::ErrorKind::InvalidToken).
///
/// The trait is sealed.
pub trait SpannedToken<T>: sealed::Split<T> {}

impl<T> SpannedToken<T> for (T, Range<usize>) {}
impl<T, E: Debug> SpannedToken<T> for (Result<T, E>, Range<usize>) {}
// This needs a shape of its own, because generic code cannot ask whether a type that is `Debug` is an `Error` too.
impl<T, E: Into<ActionError>> SpannedToken<T> for Result<(T, Range<usize>), (E, Range<usize>)> {}

mod sealed {
    use super::{ActionError, Debug, Flaw, LexerError, Range, format};

    pub trait Split<T> {
        fn split(self) -> (Result<T, Flaw>, Range<usize>);
    }

    impl<T> Split<T> for (T, Range<usize>) {
        fn split(self) -> (Result<T, Flaw>, Range<usize>) {
            (Ok(self.0), self.1)
        }
    }

    impl<T, E: Debug> Split<T> for (Result<T, E>, Range<usize>) {
        fn split(self) -> (Result<T, Flaw>, Range<usize>) {
            let flaw = |error| Flaw::Lexer(Some(format!("{error:?}")).filter(|text| text != "()"));
            (self.0.map_err(flaw), self.1)
        }
    }

    impl<T, E: Into<ActionError>> Split<T> for Result<(T, Range<usize>), (E, Range<usize>)> {
        fn split(self) -> (Result<T, Flaw>, Range<usize>) {
            match self {
                Ok((token, span)) => (Ok(token), span),
                Err((error, span)) => (Err(Flaw::Failed(LexerError(error.into().into()))), span),
            }
        }
    }
}

/// The token, or why there is none, and its span.
pub(crate) fn split<T>(item: impl SpannedToken<T>) -> (Result<T, Flaw>, Range<usize>) {
    sealed::Split::split(item)
}

/// A reader that can hand over the token itself.
pub trait Supply<T>: Reader {
    /// Takes the next token, which is then still to be shifted.
    fn take(&mut self) -> Option<T>;
}

/// Room for this many tokens is set aside at the start. An endless iterator promises more than any memory holds.
const MIN_RESERVED: usize = 31;
const MAX_RESERVED: usize = 1 << 20;

/// Pulls from the iterator only as far as the parser looks. It keeps the kinds and spans, to find an error with.
pub struct Supplied<T, I, C> {
    tokens: I,
    classify: C,
    seen: Vec<Token>,
    /// The index of the next token.
    next: usize,
    /// The value of the next token, until it is taken.
    current: Option<T>,
    /// The values after it that lookahead has pulled.
    ahead: VecDeque<T>,
    flaw: Flaw,
}

impl<T, I: Iterator<Item: SpannedToken<T>>, C: Fn(&T) -> u16> Supplied<T, I, C> {
    /// `classify` gives a token's kind.
    pub fn new(tokens: I, classify: C) -> Self {
        let seen = Vec::with_capacity(tokens.size_hint().0.clamp(MIN_RESERVED, MAX_RESERVED) + 1);
        Self { tokens, classify, seen, next: 0, current: None, ahead: VecDeque::new(), flaw: Flaw::default() }
    }

    /// The token at `index`, or the last one if the input ends or is invalid before that.
    #[inline]
    fn get(&mut self, input: &str, index: usize) -> (usize, Token) {
        while self.seen.len() <= index {
            match self.seen.last() {
                Some(&last) if is_last(last) => return (self.seen.len() - 1, last),
                _ => self.pull_ahead(input),
            }
        }
        (index, self.seen[index])
    }

    #[inline(never)]
    fn pull_ahead(&mut self, input: &str) {
        let is_next = self.seen.is_empty();
        match self.pull(input) {
            (value, _) if is_next => self.current = value,
            (Some(value), _) => self.ahead.push_back(value),
            (None, _) => {}
        }
    }

    #[inline(always)]
    fn pull(&mut self, input: &str) -> (Option<T>, Token) {
        let (value, kind, span) = match self.tokens.next().map(split) {
            Some((Ok(value), span)) if input.get(span.clone()).is_some() => {
                let kind = (self.classify)(&value);
                (Some(value), kind, span)
            }
            Some((outcome, span)) => {
                self.note_flaw(outcome);
                (None, Token::INVALID, span)
            }
            None => (None, Token::END, input.len()..input.len()),
        };
        let token = Token::new(kind, span.start, span.end);
        self.seen.push(token);
        (value, token)
    }

    /// A token that the lexer did give can only be refused for its span.
    #[cold]
    #[inline(never)]
    fn note_flaw(&mut self, outcome: Result<T, Flaw>) {
        self.flaw = outcome.err().unwrap_or(Flaw::BadSpan);
    }

    /// Moves on to a token that lookahead has already pulled, or stays at the last.
    #[inline(never)]
    fn shift_to_seen(&mut self, next: &mut Token) {
        self.next = (self.next + 1).min(self.seen.len() - 1);
        self.current = self.ahead.pop_front();
        *next = self.seen[self.next];
    }

    /// A large grammar reads tokens in thousands of places, so this is not inlined.
    #[inline(never)]
    fn advance(&mut self, input: &str, next: &mut Token) {
        if self.next + 1 < self.seen.len() || is_last(*next) {
            return self.shift_to_seen(next);
        }
        self.next += 1;
        (self.current, *next) = self.pull(input);
    }
}

#[inline]
fn is_last(token: Token) -> bool {
    matches!(token.kind, Token::END | Token::INVALID)
}

impl<T, I: Iterator<Item: SpannedToken<T>>, C: Fn(&T) -> u16> Source for Supplied<T, I, C> {
    fn first_place(&self) -> usize {
        0
    }

    fn read(&mut self, input: &str, place: usize) -> Placed {
        let (place, token) = self.get(input, place);
        Placed { token, place, after: place + 1 }
    }

    fn flaw(&self) -> Flaw {
        self.flaw.clone()
    }
}

impl<T, I: Iterator<Item: SpannedToken<T>>, C: Fn(&T) -> u16> Reader for Supplied<T, I, C> {
    fn begin(&mut self, input: &str) -> Token {
        self.get(input, 0).1
    }

    #[inline]
    fn shift_any(&mut self, input: &str, next: &mut Token) -> usize {
        let end = next.end;
        self.advance(input, next);
        end
    }

    #[inline]
    fn place(&self, _: &Token) -> usize {
        self.next
    }
}

impl<T, I: Iterator<Item: SpannedToken<T>>, C: Fn(&T) -> u16> Supply<T> for Supplied<T, I, C> {
    #[inline]
    fn take(&mut self) -> Option<T> {
        self.current.take()
    }
}
