//! The user's own tokens, all pulled at once so that they can be read again.

use alloc::vec::Vec;

use super::mended::Values;
use super::rescan::{Prospects, Rescan, scan_by_place};
use crate::source::{Placed, Reader, Source, SpannedToken, Supply, split};
use crate::token::{Flaw, Token};

/// A token's place is its index.
pub struct Recorded<T> {
    /// The last one is the end of the input.
    tokens: Vec<Token>,
    /// By place. It is empty if the values are not wanted.
    values: Vec<Option<T>>,
    /// The lexer's errors, with their places.
    flaws: Vec<(usize, Flaw)>,
    last_read: usize,
    next: usize,
}

impl<T> Recorded<T> {
    /// `classify` gives a token's kind.
    pub fn new(
        input: &str,
        tokens: impl IntoIterator<Item: SpannedToken<T>>,
        classify: impl Fn(&T) -> u16,
        keeps_values: bool,
    ) -> Self {
        let mut recorded = Self { tokens: Vec::new(), values: Vec::new(), flaws: Vec::new(), last_read: 0, next: 0 };
        for (value, span) in tokens.into_iter().map(split) {
            let value = value.and_then(|value| input.get(span.clone()).map(|_| value).ok_or(Flaw::BadSpan));
            let kind = value.as_ref().map_or(Token::INVALID, &classify);
            let token = Token::new(kind, span.start, span.end);
            // A lexer that is stuck may give the same error for ever.
            if kind == Token::INVALID && recorded.tokens.last() == Some(&token) {
                break;
            }
            let value = value.map_err(|flaw| recorded.flaws.push((recorded.tokens.len(), flaw))).ok();
            if keeps_values {
                recorded.values.push(value);
            }
            recorded.tokens.push(token);
        }
        recorded.tokens.push(Token::new(Token::END, input.len(), input.len()));
        recorded
    }
}

impl<T> Source for Recorded<T> {
    fn first_place(&self) -> usize {
        0
    }

    #[inline]
    fn read(&mut self, _: &str, place: usize) -> Placed {
        let place = place.min(self.tokens.len() - 1);
        let token = self.tokens[place];
        if token.kind == Token::INVALID {
            self.last_read = place;
        }
        Placed { token, place, after: place + 1 }
    }

    fn flaw(&self) -> Flaw {
        let found = self.flaws.binary_search_by_key(&self.last_read, |&(place, _)| place);
        found.map_or(Flaw::NoMatch, |index| self.flaws[index].1.clone())
    }
}

impl<T> Reader for Recorded<T> {
    fn begin(&mut self, _: &str) -> Token {
        self.next = 0;
        self.tokens[0]
    }

    #[inline]
    fn shift_any(&mut self, _: &str, next: &mut Token) -> usize {
        self.next = (self.next + 1).min(self.tokens.len() - 1);
        core::mem::replace(next, self.tokens[self.next]).end
    }

    #[inline]
    fn place(&self, _: &Token) -> usize {
        self.next
    }
}

impl<T> Supply<T> for Recorded<T> {
    #[inline]
    fn take(&mut self) -> Option<T> {
        self.take_at(self.next)
    }
}

impl<T> Values<T> for Recorded<T> {
    #[inline]
    fn take_at(&mut self, index: usize) -> Option<T> {
        self.values.get_mut(index)?.take()
    }
}

impl<T> Rescan for Recorded<T> {
    type Cursor = usize;

    fn first_cursor(&self, _: &str) -> usize {
        0
    }

    #[inline]
    fn scan(&mut self, input: &str, cursor: &mut usize, _: Prospects<'_>) -> Token {
        scan_by_place(self, input, cursor)
    }

    fn progress(cursor: &usize) -> usize {
        *cursor
    }

    fn jump(&self, _: &mut usize, _: usize) -> Option<()> {
        None
    }
}
