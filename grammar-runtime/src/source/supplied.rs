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

/// Pulls from the iterator only as far as the parser looks. It keeps the kinds and spans, to find an error with.
pub struct Supplied<T, I, C> {
    tokens: I,
    classify: C,
    seen: Vec<Token>,
    /// The index of the next token.
    next: usize,
    /// The tokens from the next on that have been pulled.
    waiting: VecDeque<Option<T>>,
    flaw: Flaw,
}

impl<T, I: Iterator<Item: SpannedToken<T>>, C: Fn(&T) -> u16> Supplied<T, I, C> {
    /// `classify` gives a token's kind.
    pub fn new(tokens: I, classify: C) -> Self {
        Self { tokens, classify, seen: Vec::new(), next: 0, waiting: VecDeque::new(), flaw: Flaw::default() }
    }

    /// The token at `index`, or the last one if the input ends or is invalid before that.
    #[inline]
    fn get(&mut self, input: &str, index: usize) -> (usize, Token) {
        while self.seen.len() <= index {
            match self.seen.last() {
                Some(&last) if matches!(last.kind, Token::END | Token::INVALID) => return (self.seen.len() - 1, last),
                _ => self.pull(input),
            }
        }
        (index, self.seen[index])
    }

    fn pull(&mut self, input: &str) {
        let Some((token, span)) = self.tokens.next().map(split) else {
            return self.seen.push(Token::new(Token::END, input.len(), input.len()));
        };
        let kind = match token.and_then(|token| input.get(span.clone()).map(|_| token).ok_or(Flaw::BadSpan)) {
            Ok(token) => {
                let kind = (self.classify)(&token);
                self.waiting.push_back(Some(token));
                kind
            }
            Err(flaw) => {
                self.flaw = flaw;
                Token::INVALID
            }
        };
        self.seen.push(Token::new(kind, span.start, span.end));
    }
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
        self.waiting.pop_front();
        (self.next, *next) = self.get(input, self.next + 1);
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
        self.waiting.front_mut()?.take()
    }
}
