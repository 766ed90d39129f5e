//! The two ways in which a parser reads from the built-in lexer.

use core::marker::PhantomData;

use super::{Placed, Reader, Source};
use crate::lexer::{Lexer, ScanState};
use crate::token::{Flaw, Token};

/// Keeps one whole token ahead of the parser.
pub struct Scanned<L> {
    first_place: usize,
    state: ScanState,
    lexer: PhantomData<L>,
}

impl<L> Scanned<L> {
    /// Starts after a byte-order mark, unless the grammar `keeps_mark`.
    #[inline]
    pub fn new(input: &str, keeps_mark: bool) -> Self {
        Self { first_place: Placed::first_in_text(input, keeps_mark), state: ScanState::default(), lexer: PhantomData }
    }
}

impl Placed {
    /// A token of the built-in lexer.
    #[inline]
    pub fn in_text(token: Token) -> Self {
        Self { token, place: token.start, after: token.end }
    }

    /// Where the built-in lexer starts.
    #[inline]
    pub fn first_in_text(input: &str, keeps_mark: bool) -> usize {
        const MARK: &str = "\u{feff}";
        if !keeps_mark && input.starts_with(MARK) { MARK.len() } else { 0 }
    }
}

impl<L: Lexer> Source for Scanned<L> {
    fn first_place(&self) -> usize {
        self.first_place
    }

    #[inline]
    fn read(&mut self, input: &str, place: usize) -> Placed {
        let mut token = Token::new(Token::END, place, place);
        self.advance(input, &mut token);
        Placed::in_text(token)
    }

    fn flaw(&self) -> Flaw {
        self.state.flaw.clone()
    }
}

impl<L: Lexer> Scanned<L> {
    /// The one copy of the lexer that all of the parser's functions share.
    #[inline(never)]
    fn advance(&mut self, input: &str, next: &mut Token) {
        *next = L::scan(input, next.end, &mut self.state);
    }
}

impl<L: Lexer> Reader for Scanned<L> {
    #[inline]
    fn begin(&mut self, input: &str) -> Token {
        self.read(input, self.first_place).token
    }

    #[inline]
    fn shift_any(&mut self, input: &str, next: &mut Token) -> usize {
        let end = next.end;
        self.advance(input, next);
        end
    }

    #[inline]
    fn place(&self, next: &Token) -> usize {
        next.start
    }

    #[inline]
    fn second(&mut self, input: &str, next: &Token) -> u16 {
        self.read(input, next.end).token.kind
    }
}

/// A lexer in which the first byte tells every token and skip from all others.
pub trait FirstByteLexer: Lexer {
    /// Whether this byte can be passed over on sight.
    fn is_blank(byte: u8) -> bool;
    /// Whether a skip can start with this byte. It may say so of a few more, if that is quicker to test.
    fn may_skip(byte: u8) -> bool;
    /// The first position from `at` on where no skip starts.
    fn skip(input: &str, at: usize) -> usize;
    /// The end of the token of this kind that starts at `at`, where the byte is `first`.
    fn token<const KIND: u16>(input: &str, at: usize, first: u8) -> Option<usize>;
}

/// Makes no tokens. The next token's *kind* is its first byte, on which the parser branches, and the parser then
/// scans just the token that it expects.
pub struct ByFirstByte<L>(Scanned<L>);

impl<L> ByFirstByte<L> {
    /// Stands for the end of the input. UTF-8 has no such byte.
    const END: u8 = 0xFF;

    /// Starts after a byte-order mark, unless the grammar `keeps_mark`.
    #[inline]
    pub fn new(input: &str, keeps_mark: bool) -> Self {
        Self(Scanned::new(input, keeps_mark))
    }
}

impl<L: FirstByteLexer> ByFirstByte<L> {
    /// Between two tokens there is mostly nothing or one blank. Only those cases are in line.
    #[inline(always)]
    fn advance(input: &str, from: usize, next: &mut Token) {
        let bytes = input.as_bytes();
        let (start, byte) = if from < bytes.len() && !L::may_skip(bytes[from]) {
            (from, bytes[from])
        } else if from < bytes.len()
            && L::is_blank(bytes[from])
            && from + 1 < bytes.len()
            && !L::may_skip(bytes[from + 1])
        {
            (from + 1, bytes[from + 1])
        } else {
            core::hint::cold_path();
            Self::skip(input, from)
        };
        (next.start, next.kind) = (start, byte as u16);
    }

    #[inline(always)]
    fn skip(input: &str, from: usize) -> (usize, u8) {
        let start = L::skip(input, from);
        (start, if start < input.len() { input.as_bytes()[start] } else { Self::END })
    }
}

impl<L: Lexer> Source for ByFirstByte<L> {
    fn first_place(&self) -> usize {
        self.0.first_place
    }

    #[inline]
    fn read(&mut self, input: &str, place: usize) -> Placed {
        self.0.read(input, place)
    }

    fn flaw(&self) -> Flaw {
        self.0.flaw()
    }
}

impl<L: FirstByteLexer> Reader for ByFirstByte<L> {
    #[inline]
    fn begin(&mut self, input: &str) -> Token {
        let mut first = Token::new(Token::END, 0, 0);
        Self::advance(input, self.0.first_place, &mut first);
        first
    }

    #[inline(always)]
    fn shift<const KIND: u16>(&mut self, input: &str, next: &mut Token) -> Option<usize> {
        if KIND == Token::END {
            return (next.start == input.len()).then_some(next.start);
        }
        let end = L::token::<KIND>(input, next.start, next.kind as u8)?;
        Self::advance(input, end, next);
        Some(end)
    }

    /// The text is cut before the skip, while the bytes at its ends are still known.
    #[inline(always)]
    fn shift_text<'input, const KIND: u16>(&mut self, input: &'input str, next: &mut Token) -> Option<&'input str> {
        let end = L::token::<KIND>(input, next.start, next.kind as u8)?;
        let text = input.get(next.start..end)?;
        Self::advance(input, end, next);
        Some(text)
    }

    #[inline(always)]
    fn shift_any(&mut self, input: &str, next: &mut Token) -> usize {
        let end = next.start + 1;
        Self::advance(input, end, next);
        end
    }

    #[inline]
    fn place(&self, next: &Token) -> usize {
        next.start
    }
}
