//! Turns "it failed here" into an exact error.
//!
//! By the time a parser is stuck it has made choices on the strength of the wrong token, and has forgotten what else
//! could have come. So the input is walked again, and from just before that place all options are followed at once.

use alloc::vec::Vec;

use super::skim::Leaps;
use super::{Halt, Run, Stop, Walker};
use crate::error::{Found, ParseError};
use crate::lookahead::{Lookahead, budget};
use crate::source::Source;
use crate::token::{Flaw, Token};

/// The error of the parse that began at the state `start`.
#[cold]
pub(crate) fn diagnose<S: Source + ?Sized>(run: &mut Run<'_, S>, start: u32, mut halt: Halt) -> ParseError {
    let (tables, input) = (run.tables, run.input);
    if let Halt::Stuck(place) = halt {
        halt = walk_to_error(run, start, place).err().unwrap_or(halt);
    }
    let (Halt::Stuck(place) | Halt::Unexpected(place, _) | Halt::TooDeep(place) | Halt::TooAmbiguous(place)) = halt;
    let token = run.source.read(input, place).token;
    let (span, name) = (token.start..token.end, |kind: u16| tables.token_names[usize::from(kind)]);
    let expected = match halt {
        Halt::TooDeep(_) => return ParseError::too_deep(input, span, tables.max_depth),
        Halt::TooAmbiguous(_) => return ParseError::too_ambiguous(input, span, budget(tables)),
        Halt::Unexpected(_, kinds) => kinds.into_iter().map(name).collect(),
        Halt::Stuck(_) => Vec::new(),
    };
    let found = match (token.kind, run.source.flaw()) {
        (Token::END, _) => Found::End,
        (Token::INVALID, flaw @ (Flaw::Unterminated(kind) | Flaw::BadLength(kind))) => {
            Found::Invalid(flaw, kind.map(name))
        }
        (Token::INVALID, flaw) => Found::Invalid(flaw, None),
        (kind, _) => Found::Token(name(kind)),
    };
    ParseError::unexpected(input, span, found, expected, tables.has_skip)
}

/// The input is valid up to `horizon`.
fn walk_to_error<S: Source + ?Sized>(run: &mut Run<'_, S>, start: u32, horizon: usize) -> Result<(), Halt> {
    let (mut lookahead, mut leaps) = (Lookahead::new(run.tables), Leaps::default());
    let mut walker = Walker::new(run, &mut lookahead, start, horizon);
    loop {
        leaps.skim(run, &mut walker.window, &mut walker.thread, &mut walker.callers);
        if walker.window.look().second.is_none() {
            return walker.lookahead.explore(run, walker.thread, &walker.callers, walker.window.next.place);
        }
        while !matches!(walker.step(run)?, Stop::Shift) {}
        walker.window.advance(run);
    }
}
