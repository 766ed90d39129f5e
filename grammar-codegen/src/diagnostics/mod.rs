//! Every error and warning that a grammar can draw, and their wording.

mod lexer;
mod rewrite;

use std::fmt;

use proc_macro2::Span;

pub use self::lexer::{LexerMistake, PatternFault};
pub use self::rewrite::RewriteMistake;

/// A mistake, and the user's tokens that it is about.
#[derive(Debug)]
pub struct Diagnostic {
    pub span: Span,
    pub mistake: Mistake,
}

impl Diagnostic {
    pub fn new(span: Span, mistake: impl Into<Mistake>) -> Self {
        Self { span, mistake: mistake.into() }
    }
}

/// What is wrong, by the pass that finds it.
#[derive(Debug)]
pub enum Mistake {
    Lexer(LexerMistake),
    Rewrite(RewriteMistake),
}

impl Mistake {
    /// Whether the grammar compiles all the same.
    pub fn is_warning(&self) -> bool {
        matches!(self, Self::Rewrite(mistake) if mistake.is_warning())
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lexer(mistake) => mistake.fmt(f),
            Self::Rewrite(mistake) => mistake.fmt(f),
        }
    }
}

impl From<LexerMistake> for Mistake {
    fn from(mistake: LexerMistake) -> Self {
        Self::Lexer(mistake)
    }
}

impl From<RewriteMistake> for Mistake {
    fn from(mistake: RewriteMistake) -> Self {
        Self::Rewrite(mistake)
    }
}
