//! Gathers what the message for an unexpected token needs.

use alloc::vec::Vec;

use super::{Recogniser, Run};
use crate::error::{Expected, MAX_LISTED, Mismatch};
use crate::source::Source;
use crate::token::Token;

/// The mismatch at `place`, where `kinds` could have come. `resume` gives a recogniser at an earlier place.
pub(super) fn at_place<S: Source + ?Sized>(
    run: &mut Run<'_, S>,
    place: usize,
    kinds: &[u16],
    resume: impl FnOnce() -> (Recogniser, usize),
) -> Mismatch {
    let mut expected = Vec::from_iter(kinds.iter().map(|&kind| Expected { kind, depth: 0 }));
    let mut previous = Token::END;
    let has_labels = !run.tables.wording.labels.is_empty();
    if kinds.len() > MAX_LISTED || has_labels && !kinds.is_empty() {
        let (mut recogniser, from) = resume();
        let mut next = run.source.read(run.input, from);
        while next.place < place && recogniser.shift(next.token.look()) {
            previous = next.token.kind;
            next = run.source.read(run.input, next.after);
        }
        for Expected { kind, depth } in &mut expected {
            *depth = recogniser.depth_after(recogniser.readings(), *kind | next.token.skipped).unwrap_or(u32::MAX);
        }
    }
    let token = run.source.read(run.input, place).token;
    Mismatch { token, flaw: run.source.flaw(), previous, expected }
}
