//! Turns "it failed here" into an exact error.
//!
//! By the time a parser is stuck it has made choices on the strength of the wrong token, and has forgotten what else
//! could have come. So the input is walked again, and from just before that place all options are followed at once.

use super::skim::Leaps;
use super::{Halt, Recogniser, Run, Stop, Walker, mismatch};
use crate::error::ParseError;
use crate::lookahead::{Lookahead, budget};
use crate::source::Source;
use crate::token::{Flaw, Token};

/// The error of the parse that began at the state `start`.
#[cold]
pub(crate) fn diagnose<S: Source + ?Sized>(run: &mut Run<'_, S>, start: u32, mut halt: Halt) -> ParseError {
    let (tables, input, first_place) = (run.tables, run.input, run.source.first_place());
    let (mut lookahead, mut walked) = (Lookahead::new(tables), None);
    if let Halt::Stuck(place) = halt {
        let walker = walked.insert(Walker::new(run, &mut lookahead, start, place));
        halt = walk_to_error(run, walker).err().unwrap_or(halt);
    }
    let (Halt::Stuck(place) | Halt::Unexpected(place, _) | Halt::TooDeep(place) | Halt::TooAmbiguous { place, .. }) =
        halt;
    let token = run.source.read(input, place).token;
    if token.kind == Token::INVALID && run.source.flaw() == Flaw::TooAmbiguous {
        halt = Halt::TooAmbiguous { place, opened: None };
    }
    let kinds = match &halt {
        Halt::TooDeep(_) => {
            return ParseError::too_deep(input, token.start..token.end, tables.max_depth, tables.max_stack);
        }
        Halt::TooAmbiguous { opened, .. } => {
            let opened = opened
                .map(|(fork, place)| (tables.fork_rules[fork as usize], run.source.read(input, place).token.start));
            return ParseError::too_ambiguous(input, token.start..token.end, budget(tables), opened);
        }
        Halt::Unexpected(_, kinds) => &kinds[..],
        Halt::Stuck(_) => &[],
    };
    // A walker that stands at the error has not seen the token before it.
    let resume = || match walked.filter(|walker| walker.window.next.place < place) {
        Some(walker) => (Recogniser::resuming(tables, walker.thread, &walker.callers), walker.window.next.place),
        None => (Recogniser::new(tables, start), first_place),
    };
    mismatch::at_place(run, place, kinds, resume).into_error(tables, input)
}

/// The input is valid up to the walker's horizon.
fn walk_to_error<S: Source + ?Sized>(run: &mut Run<'_, S>, walker: &mut Walker<'_>) -> Result<(), Halt> {
    let mut leaps = Leaps::default();
    loop {
        leaps.skim(run, &mut walker.window, &mut walker.thread, &mut walker.callers);
        if walker.window.look().second.is_none() {
            return walker.lookahead.explore(run, walker.thread, &walker.callers, walker.window.next.place);
        }
        while !matches!(walker.step(run)?, Stop::Shift) {}
        walker.window.advance(run);
    }
}
