//! What the built-in lexers have in common.

use crate::token::{Flaw, Token};

/// A lexer that was compiled from a grammar.
pub trait Lexer {
    /// Passes over the skips from `at`, which is a character boundary, and gives the longest token there.
    ///
    /// At the end of the input that is [`Token::END`]. With [`Token::INVALID`], `state.flaw` says why.
    fn scan(input: &str, at: usize, state: &mut ScanState) -> Token;
}

/// What a lexer remembers between the scans of one input.
#[derive(Clone, Debug, Default)]
pub struct ScanState {
    /// Why the last invalid token is invalid.
    pub flaw: Flaw,
}
