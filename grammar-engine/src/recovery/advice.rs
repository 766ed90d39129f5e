//! Adds the repair to an error, where it is small and says something that the user can type.

use alloc::vec::Vec;
use core::ops::Range;

use super::Recovery;
use super::mender::{Fate, Piece};
use crate::error::{Advice, ParseError};
use crate::token::Token;

/// A longer repair is recovery's way on, and no guess at what was meant.
const MAX_TOKENS: usize = 3;
const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

/// `repair` is a range of `pieces`. It `is_earlier` if it lies before the error's token.
pub(super) fn add(
    error: ParseError,
    grammar: &Recovery,
    input: &str,
    pieces: &[Piece],
    repair: Range<usize>,
    is_earlier: bool,
) -> ParseError {
    let edits = &pieces[repair.clone()];
    let (dropped, missing) = edits.split_at(edits.partition_point(|piece| piece.fate == Fate::Dropped));
    let is_visible = |token: Token| input.get(token.start..token.end).is_some_and(|text| !text.trim().is_empty());
    let is_legible = |piece: &Piece| piece.token.kind != Token::INVALID && is_visible(piece.token);
    if edits.is_empty() || edits.len() > MAX_TOKENS || !dropped.iter().all(is_legible) {
        return error;
    }
    let literals = missing.iter().map(|piece| grammar.literal(piece.token.kind).filter(|text| !text.trim().is_empty()));
    let Some(inserted) = literals.collect::<Option<Vec<_>>>() else { return error };
    let removed = dropped.first().zip(dropped.last()).map(|(first, last)| first.token.start..last.token.end);
    if removed.clone().and_then(|span| input.get(span)).is_some_and(|text| text.contains('\n')) {
        return error;
    }
    let place = removed.as_ref().map(|span| span.start).or(pieces.get(repair.end).map(|piece| piece.token.start));
    let opening = inserted.first().and_then(|closing| open_bracket(grammar, &pieces[..repair.start], closing));
    error.with_advice(input, &Advice { removed, inserted, place: place.filter(|_| is_earlier), opening })
}

/// The span of the bracket in `before` that `closing` would close, if it is one.
fn open_bracket(grammar: &Recovery, before: &[Piece], closing: &str) -> Option<Range<usize>> {
    let &(opening, _) = BRACKETS.iter().find(|&&(_, other)| other == closing)?;
    let mut closed = 0_usize;
    for piece in before.iter().rev().filter(|piece| piece.fate != Fate::Dropped) {
        match grammar.literal(piece.token.kind) {
            Some(text) if text == closing => closed += 1,
            Some(text) if text == opening && closed > 0 => closed -= 1,
            Some(text) if text == opening => {
                return (piece.fate == Fate::Read).then_some(piece.token.start..piece.token.end);
            }
            _ => {}
        }
    }
    None
}
