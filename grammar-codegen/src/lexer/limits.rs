//! The sizes past which a lexer is refused, so that expansion ends within seconds.

use super::LexemeId;
pub use crate::diagnostics::Limit;

/// Characters and operators in all literals and patterns, with counted repetitions written out.
pub const MAX_PATTERN_SIZE: usize = 200_000;
/// States of the automaton before it is minimised. Numbers of states, classes and kinds must all fit in a `u16`.
pub const MAX_STATES: usize = 30_000;
/// Elementary steps in making the automaton deterministic.
pub const MAX_STEPS: usize = 10_000_000;

/// A lexer that passed a limit.
pub struct TooLarge {
    /// The lexeme that adds most to the size.
    pub culprit: LexemeId,
    pub limit: Limit,
}
