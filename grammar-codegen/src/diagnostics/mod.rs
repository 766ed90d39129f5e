//! Every error and warning that a grammar can draw, and their wording.

mod ambiguity;
mod conflict;
mod context;
mod lexer;
mod rewrite;
mod rules;
mod suggestion;
mod syntax;
mod traps;

use std::fmt;

use proc_macro2::Span;

pub use self::ambiguity::{Ambiguity, Example, Reason};
pub use self::conflict::{Cause, Conflict, Phrase};
pub use self::context::{ContextMistake, Untestable};
pub use self::lexer::{LexerMistake, Limit, PatternFault};
pub use self::rewrite::RewriteMistake;
pub use self::rules::{Counted, RuleMistake};
pub use self::suggestion::{Suggestion, nearest};
pub use self::syntax::{Expected, Place, SyntaxMistake};
pub use self::traps::Trap;
use crate::model::{RuleId, TokenId};

/// A mistake, and the user's tokens that it is about.
#[derive(Debug)]
pub struct Diagnostic {
    pub span: Span,
    pub mistake: Mistake,
    /// The items on which an `#[allow]` silences it, if it is a warning. One on the module always does.
    pub subjects: Vec<Subject>,
}

/// An item of the grammar that a warning is about.
#[derive(Clone, Copy, Debug)]
pub enum Subject {
    /// A group or a repetition stands for the rule that it is written in.
    Rule(RuleId),
    Token(TokenId),
    /// The skip that comes after this many others.
    Skip(usize),
}

impl Diagnostic {
    pub fn new(span: Span, mistake: impl Into<Mistake>) -> Self {
        Self { span, mistake: mistake.into(), subjects: Vec::new() }
    }

    /// Lets `#[allow(ambiguous)]` on any of these rules silence this warning.
    pub fn about_rules(mut self, rules: &[RuleId]) -> Self {
        self.subjects.extend(rules.iter().map(|&rule| Subject::Rule(rule)));
        self
    }

    pub fn is_error(&self) -> bool {
        !self.mistake.is_warning()
    }
}

/// What is wrong, by the pass that finds it.
#[derive(Debug)]
pub enum Mistake {
    Syntax(SyntaxMistake),
    Rule(RuleMistake),
    Context(ContextMistake),
    Lexer(LexerMistake),
    Trap(Box<Trap>),
    Rewrite(Box<RewriteMistake>),
    Ambiguity(Box<Ambiguity>),
}

impl Mistake {
    /// Whether the grammar compiles all the same.
    pub fn is_warning(&self) -> bool {
        use RewriteMistake::{GivenWay, Overruled};
        self.is_dead_code()
            || matches!(self, Self::Trap(_) | Self::Ambiguity(_))
            || matches!(self, Self::Rewrite(mistake) if matches!(**mistake, Overruled(_) | GivenWay(_)))
    }

    /// Whether this is a warning that rustc gives by itself, as `dead_code`.
    pub fn is_dead_code(&self) -> bool {
        matches!(self, Self::Rule(RuleMistake::UnusedRule(_) | RuleMistake::UnusedToken(_)))
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(mistake) => mistake.fmt(f),
            Self::Rule(mistake) => mistake.fmt(f),
            Self::Context(mistake) => mistake.fmt(f),
            Self::Lexer(mistake) => mistake.fmt(f),
            Self::Trap(trap) => trap.fmt(f),
            Self::Rewrite(mistake) => mistake.fmt(f),
            Self::Ambiguity(ambiguity) => ambiguity.fmt(f),
        }
    }
}

impl From<SyntaxMistake> for Mistake {
    fn from(mistake: SyntaxMistake) -> Self {
        Self::Syntax(mistake)
    }
}

impl From<RuleMistake> for Mistake {
    fn from(mistake: RuleMistake) -> Self {
        Self::Rule(mistake)
    }
}

impl From<ContextMistake> for Mistake {
    fn from(mistake: ContextMistake) -> Self {
        Self::Context(mistake)
    }
}

impl From<LexerMistake> for Mistake {
    fn from(mistake: LexerMistake) -> Self {
        Self::Lexer(mistake)
    }
}

impl From<Trap> for Mistake {
    fn from(trap: Trap) -> Self {
        Self::Trap(Box::new(trap))
    }
}

impl From<RewriteMistake> for Mistake {
    fn from(mistake: RewriteMistake) -> Self {
        Self::Rewrite(Box::new(mistake))
    }
}

impl From<Ambiguity> for Mistake {
    fn from(ambiguity: Ambiguity) -> Self {
        Self::Ambiguity(Box::new(ambiguity))
    }
}
