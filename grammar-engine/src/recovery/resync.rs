//! The repair of last resort: drops text up to a token that something open can take, and finishes what lies inside that.
//!
//! The shortest way to finish the input passes through every open construct. So its first few steps are the places at
//! which the input may go on. In `f(1 + $ $ $; g();` they are after `1 +`, after an operand, and after `)`.

use alloc::vec::Vec;

use super::distance::Distances;
use super::mender::{Deletion, Repair};
use super::rescan::Rescan;
use super::search::CONVINCING;
use super::walk::{Spot, Walk};
use crate::token::Token;
use crate::walker::Readings;

/// The most tokens that are supplied anywhere but at the end of the input.
const MAX_SUPPLIED: usize = 24;
/// This many supplied tokens are as bad as one that is dropped.
const SUPPLIED_PER_DROPPED: usize = 2;
/// Finishing is given up after this many tokens that close no call. A rule's shortest sentence can be any length.
const PATIENCE: usize = 1_000;
/// How many calls below the innermost ones are counted when two tokens are compared.
const MARGIN: u32 = 8;

/// A repair at `spot`, unless the input cannot be finished.
pub(super) fn resynchronise<L: Rescan>(
    walk: &mut Walk<'_, L>,
    distances: &mut Distances,
    mut spot: Spot<L::Cursor>,
) -> Option<Repair> {
    let (mut kinds, mut stages) = (Vec::new(), Vec::from([spot.readings]));
    while kinds.len() < MAX_SUPPLIED
        && let Some((kind, readings)) = next_to_finish(walk, distances, stages[kinds.len()])
    {
        kinds.push(kind);
        stages.push(readings);
    }
    let mut fits_nowhere = alloc::vec![false; usize::from(walk.kinds().end)];
    let mut best: Option<(usize, Repair)> = None;
    for dropped in 0.. {
        if best.as_ref().is_some_and(|(cost, _)| *cost <= dropped * SUPPLIED_PER_DROPPED) {
            break;
        }
        let before = spot.clone();
        let token = walk.delete(&mut spot);
        let is_last = token.kind == Token::END || walk.is_unterminated(token);
        if is_last && best.is_none() {
            return drop_rest(walk, distances, before, dropped);
        }
        if is_last {
            break;
        }
        let Some(is_hopeless) = fits_nowhere.get_mut(usize::from(token.kind)).filter(|it| !**it) else { continue };
        walk.allow_for(1);
        let mut stage = before;
        let mut most_read = 0;
        for supplied in 0..stages.len() {
            stage.readings = stages[supplied];
            let read = walk.tokens_that_fit(stage.clone(), CONVINCING);
            most_read = most_read.max(read);
            let cost = dropped * SUPPLIED_PER_DROPPED + supplied;
            if read >= CONVINCING && cost > 0 && best.as_ref().is_none_or(|(known, _)| cost < *known) {
                let deletion = Deletion { tokens: dropped, up_to: None };
                best = Some((cost, Repair { back: 0, deletion, inserted: kinds[..supplied].to_vec() }));
            }
            if let Some(&kind) = kinds.get(supplied) {
                walk.lexer.note_insertion(&mut stage.cursor, kind);
            }
        }
        *is_hopeless = most_read == 0 && !L::IS_IN_CONTEXT;
    }
    best.map(|(_, repair)| repair)
}

/// The repair that drops all from `spot` on and finishes the input, if that can be done. It also drops the
/// `dropped` tokens before `spot`.
pub(super) fn drop_rest<L: Rescan>(
    walk: &mut Walk<'_, L>,
    distances: &mut Distances,
    mut spot: Spot<L::Cursor>,
    dropped: usize,
) -> Option<Repair> {
    let mut deletion = Deletion { tokens: dropped, up_to: None };
    while deletion.up_to.is_none() {
        let mut after = spot.clone();
        let token = walk.delete(&mut after);
        if token.kind == Token::END {
            break;
        }
        if walk.is_unterminated(token) && walk.lexer.jump(&mut after.cursor, walk.input.len()).is_some() {
            deletion.up_to = Some(walk.input.len());
        }
        deletion.tokens += 1;
        spot = after;
    }

    let (mut inserted, mut least_depth, mut patience) = (Vec::new(), u32::MAX, PATIENCE);
    let savepoint = walk.recogniser.savepoint();
    while walk.tokens_that_fit(spot.clone(), usize::MAX) < usize::MAX {
        walk.allow_for(1);
        let (kind, readings) = next_to_finish(walk, distances, spot.readings)?;
        spot.readings = readings;
        walk.recogniser.release(savepoint, &mut spot.readings);
        walk.lexer.note_insertion(&mut spot.cursor, kind);
        inserted.push(kind);
        let depth = walk.recogniser.depth(spot.readings);
        patience = if depth < least_depth { PATIENCE } else { patience.checked_sub(1)? };
        least_depth = least_depth.min(depth);
    }
    Some(Repair { back: 0, deletion, inserted })
}

/// The token that brings `readings` nearest to the end of a sentence, unless they are there.
fn next_to_finish<L: Rescan>(
    walk: &mut Walk<'_, L>,
    distances: &mut Distances,
    readings: Readings,
) -> Option<(u16, Readings)> {
    let savepoint = walk.recogniser.savepoint();
    if walk.recogniser.depth_after(readings, Token::END).is_some() {
        return None;
    }
    let fitting = Vec::from_iter(walk.kinds().filter_map(|kind| Some((kind, walk.after(readings, kind)?))));
    // Far enough down, all the stacks are the same, and what is open there need not be counted.
    let depths = fitting.iter().map(|&(_, after)| walk.recogniser.depth(after));
    let depth = depths.min()?.saturating_sub(MARGIN);
    let ranks = fitting.iter().filter_map(|&(kind, after)| {
        let distance = distances.tokens_to_leave(&walk.recogniser, after, depth)?;
        Some((distance, walk.grammar.literal(kind).is_some(), kind))
    });
    let (.., kind) = ranks.min()?;
    walk.recogniser.rewind(savepoint);
    Some((kind, walk.after(readings, kind)?))
}
