//! What every lexer gives the parser.

use alloc::string::String;
use alloc::sync::Arc;
use core::error::Error;

/// A token's kind and its bytes in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// An index into the grammar's token names, or [`Token::INVALID`].
    pub kind: u16,
    /// In a grammar that tests skips, a flag for each test whose skips lie right before the token.
    pub skipped: u16,
    /// The first byte.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

impl Token {
    /// The kind of the empty token that stands at the end of the input.
    pub const END: u16 = 0;
    /// The kind of text that is no token. No parser reads past it, and the lexer keeps its [`Flaw`].
    pub const INVALID: u16 = u16::MAX;

    /// A token with no flags.
    #[inline(always)]
    pub const fn new(kind: u16, start: usize, end: usize) -> Self {
        Self { kind, skipped: 0, start, end }
    }

    /// What choices go by: the kind, with the flags in bits that no kind has.
    #[inline(always)]
    pub const fn look(self) -> u16 {
        self.kind | self.skipped
    }
}

/// Why a token is invalid.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Flaw {
    /// No token starts here.
    #[default]
    NoMatch,
    /// The function that finishes this kind of token, or a skip, found no end.
    Unterminated(Option<u16>),
    /// That function gave a length past the end of the input or inside a character.
    BadLength(Option<u16>),
    /// The user's lexer gave an error, which reads like this unless it has nothing to say.
    Lexer(Option<String>),
    /// The user's lexer gave an error that can be kept.
    Failed(LexerError),
    /// The user's lexer gave a span that is not a part of the input.
    BadSpan,
    /// A line's indentation matches no open level.
    Indentation,
    /// Finding out whether a contextual token fits used up the grammar's budget.
    TooAmbiguous,
}

/// An error of the user's lexer. It is equal only to its own clones.
#[derive(Clone, Debug)]
pub struct LexerError(pub Arc<dyn Error + Send + Sync>);

impl PartialEq for LexerError {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for LexerError {}
