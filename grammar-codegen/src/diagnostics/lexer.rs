//! Mistakes in tokens and skips.

use std::fmt;

/// What the lexer's construction finds.
#[derive(Debug)]
pub enum LexerMistake {}

impl fmt::Display for LexerMistake {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {}
    }
}
