//! Reads the input from start to end, and makes a repair wherever a token does not fit.
//!
//! A repair is first chosen quickly, by the next few tokens. If the input then fails again, that may be the repair's
//! fault, so a wider search looks for one that gets past the second place too. An input with one mistake mostly pays
//! for the quick search alone.

use alloc::vec::Vec;
use core::ops::Range;

use super::distance::Distances;
use super::rescan::Rescan;
use super::search::{FAR, RepairSearch};
use super::walk::{Spot, Walk};
use super::{Recovery, advice, resync};
use crate::error::{Expected, Mismatch, ParseError};
use crate::lookahead::budget;
use crate::token::Token;
use crate::tree::TreeBuilder;
use crate::walker::Recogniser;

/// After this many errors, the rest of the input is set aside.
pub(super) const MAX_ERRORS: usize = 100;
/// The tokens between two checkpoints. Only the stacks at those are kept.
const CHECKPOINT_SPACING: usize = 16;
/// What the search for one repair may spend on ambiguous input, as a number of tokens.
const TOKENS_PER_SEARCH: u64 = 1_000;

/// A guess that saves most reallocations, and the most pieces that are reserved on it.
const BYTES_PER_TOKEN: usize = 5;
const MAX_RESERVED: usize = 1 << 16;

/// What mending has made of a piece of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    /// A token of the input that fits.
    Read,
    /// A token that the input lacks. It is empty, and stands at the end of the piece before it.
    Missing,
    /// A token of the input, or invalid text, that is passed over.
    Dropped,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub token: Token,
    pub fate: Fate,
}

/// Some tokens out and then some in, at one place.
#[derive(Clone, Debug)]
pub(super) struct Repair {
    /// How many tokens before the one that did not fit the place is.
    pub back: usize,
    pub deletion: Deletion,
    pub inserted: Vec<u16>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Deletion {
    pub tokens: usize,
    /// If the last of them is an opening with no end, the byte to which it is taken to go on.
    pub up_to: Option<usize>,
}

/// One mistake in the input.
pub(super) struct Mistake {
    pub error: ParseError,
    /// The index of the first piece that its repair dropped or supplied.
    pub piece: usize,
}

/// An input as recovery leaves it.
pub(super) struct Mending {
    /// Without the end of the input.
    pub pieces: Vec<Piece>,
    /// The end of the input, with the flags of the text that was skipped before it.
    pub end: Token,
    pub mistakes: Vec<Mistake>,
    pub outcome: Outcome,
}

pub(super) enum Outcome {
    /// The pieces that are not dropped are a sentence.
    Sentence,
    /// No way was found to finish what was open at the last mistake.
    Unfinished,
    /// The pieces stop short, with this error.
    PassedLimit(ParseError),
}

/// A token that does not fit.
pub(super) struct Failure<C> {
    pub token: Token,
    /// The number of pieces before it.
    index: usize,
    /// The lexer's progress after it.
    pub progress: usize,
    /// The spots from which the pieces since the last repair can be read again, with the number of pieces before each.
    checkpoints: Vec<(usize, Spot<C>)>,
}

/// A repair that has been made, and what came of it.
struct Attempt<C> {
    repair: Repair,
    pieces: Range<usize>,
    next: Option<Failure<C>>,
}

struct Mender<'a, L> {
    walk: Walk<'a, L>,
    pieces: Vec<Piece>,
    end: Token,
    mistakes: Vec<Mistake>,
    distances: Distances,
    judge: Option<Judge<'a>>,
}

/// Whether some pieces are a sentence. Generated functions tell that much faster than the tables do.
type Judge<'a> = &'a mut dyn FnMut(&mut Vec<Piece>) -> bool;

/// Ways to be quicker, which change nothing in the result.
pub(super) struct Shortcuts<'a> {
    /// The tree of the parse that failed. Its tokens need not be lexed again.
    pub start: TreeBuilder,
    /// Most inputs have one mistake. So this is asked once, about the first repair with all the tokens after it.
    pub judge: Judge<'a>,
}

#[cold]
pub(super) fn mend<'a, L: Rescan>(
    grammar: &'static Recovery,
    input: &'a str,
    lexer: &'a mut L,
    shortcuts: Option<Shortcuts<'a>>,
) -> Mending {
    let (walk, distances) = (Walk::new(grammar, input, lexer), Distances::new(grammar.tables));
    let pieces = Vec::with_capacity((input.len() / BYTES_PER_TOKEN).min(MAX_RESERVED));
    let end = Token::new(Token::END, input.len(), input.len());
    let mut mender = Mender { walk, pieces, end, mistakes: Vec::new(), distances, judge: None };
    let mut spot = mender.walk.first_spot();
    // Tokens in context cannot be found without the recogniser, nor from the middle of the input.
    if let Some(Shortcuts { start, judge }) = shortcuts.filter(|_| !L::IS_IN_CONTEXT) {
        mender.judge = Some(judge);
        mender.read_known(&start, &mut spot);
    }
    let outcome = mender.run(spot);
    Mending { pieces: mender.pieces, end: mender.end, mistakes: mender.mistakes, outcome }
}

impl<C: Clone> Failure<C> {
    /// The last checkpoint that lies `back` tokens or more before the token, or else the first.
    fn checkpoint(&self, back: usize) -> (usize, Spot<C>) {
        let early_enough = self.checkpoints.partition_point(|&(index, _)| index + back <= self.index);
        self.checkpoints[early_enough.saturating_sub(1)].clone()
    }

    /// The spots before the last `back` tokens, as far as they come after the last repair, and the one after them.
    pub fn history<L: Rescan<Cursor = C>>(&self, walk: &mut Walk<'_, L>, back: usize) -> Vec<Spot<C>> {
        let (first, mut spot) = self.checkpoint(back);
        let mut history = Vec::with_capacity(back + 1);
        for index in first..self.index {
            if index + back >= self.index {
                history.push(spot.clone());
            }
            walk.read_again(&mut spot);
        }
        history.push(spot);
        history
    }
}

impl<L: Rescan> Mender<'_, L> {
    /// Takes the leaves of `tree` as the first pieces, but for the last few, among which a repair may lie.
    fn read_known(&mut self, tree: &TreeBuilder, spot: &mut Spot<L::Cursor>) {
        if self.walk.lexer.jump(&mut spot.cursor.clone(), 0).is_none() {
            return;
        }
        self.pieces.extend(tree.leaves().map(|token| Piece { token, fate: Fate::Read }));
        let known = &self.pieces[..self.pieces.len().saturating_sub(FAR + 1)];
        let kinds = Vec::from_iter(known.iter().map(|piece| piece.token.kind));
        let skimmed;
        (self.walk.recogniser, skimmed) =
            Recogniser::skimming(self.walk.grammar.tables, self.walk.grammar.start, &kinds);
        spot.readings = self.walk.recogniser.readings();
        self.walk.allow_for(skimmed as u64);
        let savepoint = self.walk.recogniser.savepoint();
        let fits = |piece: &&Piece| {
            self.walk.allow_for(1);
            let fits = self.walk.take(&mut spot.readings, piece.token.kind);
            self.walk.recogniser.release(savepoint, &mut spot.readings);
            fits
        };
        let count = skimmed + known[skimmed..].iter().take_while(fits).count();
        self.pieces.truncate(count);
        if let Some(last) = self.pieces.last() {
            self.walk.lexer.jump(&mut spot.cursor, last.token.end);
        }
    }

    fn run(&mut self, first: Spot<L::Cursor>) -> Outcome {
        let mut next = self.read_on(first);
        while let Some(failure) = next {
            if self.walk.is_exhausted() {
                let span = failure.token.start..failure.token.end;
                let limit = budget(self.walk.grammar.tables);
                return Outcome::PassedLimit(ParseError::too_ambiguous(self.walk.input, span, limit, None));
            }
            self.walk.allow_for(TOKENS_PER_SEARCH);
            let savepoint = self.walk.recogniser.savepoint();
            let spot = failure.history(&mut self.walk, 0).swap_remove(0);
            let error = (self.mistakes.len() < MAX_ERRORS).then(|| self.describe(spot.clone()));
            let repair = match error {
                Some(_) => self.choose_repair(&failure, spot),
                None => resync::drop_rest(&mut self.walk, &mut self.distances, spot, 0),
            };
            self.walk.recogniser.rewind(savepoint);

            let Some(repair) = repair else {
                let everything = Deletion { tokens: usize::MAX, up_to: None };
                let attempt = self.attempt(&failure, Repair { back: 0, deletion: everything, inserted: Vec::new() }, 0);
                self.record(error, &attempt);
                return Outcome::Unfinished;
            };
            let attempt = self.attempt_and_revise(&failure, repair);
            self.record(error, &attempt);
            next = attempt.next;
        }
        Outcome::Sentence
    }

    /// Adds the tokens from `spot` on to the pieces, up to the end of the input or to one that does not fit.
    fn read_on(&mut self, mut spot: Spot<L::Cursor>) -> Option<Failure<L::Cursor>> {
        let mut checkpoints = Vec::new();
        loop {
            checkpoints.push((self.pieces.len(), spot.clone()));
            self.walk.allow_for(CHECKPOINT_SPACING as u64);
            let savepoint = self.walk.recogniser.savepoint();
            for _ in 0..CHECKPOINT_SPACING {
                match self.walk.read_and_release(&mut spot, savepoint) {
                    Ok(token) if token.kind == Token::END => {
                        self.end = token;
                        return None;
                    }
                    Ok(token) => self.pieces.push(Piece { token, fate: Fate::Read }),
                    Err(token) => {
                        let (index, progress) = (self.pieces.len(), L::progress(&spot.cursor));
                        return Some(Failure { token, index, progress, checkpoints });
                    }
                }
            }
        }
    }

    /// The error for the token after `spot`, in the words of a plain parse.
    fn describe(&mut self, mut spot: Spot<L::Cursor>) -> ParseError {
        let walk = &mut self.walk;
        let token = walk.scan(&mut spot);
        let kinds = walk.kinds().chain([Token::END]);
        let expected =
            |kind| Some(Expected { kind, depth: walk.recogniser.depth_after(spot.readings, kind | token.skipped)? });
        let expected = kinds.filter_map(expected).collect();
        let previous = self.pieces.iter().rfind(|piece| piece.fate != Fate::Dropped);
        let previous = previous.map_or(Token::END, |piece| piece.token.kind);
        Mismatch { token, flaw: walk.lexer.flaw(), previous, expected }.into_error(walk.grammar.tables, walk.input)
    }

    fn choose_repair(&mut self, failure: &Failure<L::Cursor>, spot: Spot<L::Cursor>) -> Option<Repair> {
        let found = RepairSearch::new(&mut self.walk, failure, failure.progress).first_choice(&spot);
        found.or_else(|| resync::resynchronise(&mut self.walk, &mut self.distances, spot))
    }

    fn attempt_and_revise(&mut self, failure: &Failure<L::Cursor>, repair: Repair) -> Attempt<L::Cursor> {
        let back = repair.back;
        let attempt = self.attempt(failure, repair, back);
        let Some(second) = &attempt.next else { return attempt };
        let savepoint = self.walk.recogniser.savepoint();
        let distance = second.index - attempt.pieces.end;
        let better = RepairSearch::new(&mut self.walk, failure, second.progress).second_choice(distance);
        self.walk.recogniser.rewind(savepoint);
        match better {
            Some(better) => {
                let back = back.max(better.back);
                self.attempt(failure, better, back)
            }
            None => attempt,
        }
    }

    /// Makes `repair` and reads on. The pieces are as the failure left them, but for the last `back`.
    fn attempt(&mut self, failure: &Failure<L::Cursor>, repair: Repair, back: usize) -> Attempt<L::Cursor> {
        let (index, mut spot) = failure.checkpoint(back);
        self.pieces.truncate(index);
        let first = failure.index - repair.back;
        for _ in index..first {
            let token = self.walk.read_again(&mut spot);
            self.pieces.push(Piece { token, fate: Fate::Read });
        }
        self.drop_tokens(&mut spot, repair.deletion);
        for &kind in &repair.inserted {
            let at = self.pieces.last().map_or(failure.token.start.min(self.walk.input.len()), |it| it.token.end);
            self.pieces.push(Piece { token: Token::new(kind, at, at), fate: Fate::Missing });
            spot = self.walk.insert(&spot, kind).unwrap_or(spot);
        }
        let pieces = first..self.pieces.len();
        let next = if self.is_sentence_with_rest(spot.clone()) { None } else { self.read_on(spot) };
        Attempt { repair, pieces, next }
    }

    /// Adds the tokens from `spot` on to the pieces, if there is a judge and it finds no mistake in them.
    fn is_sentence_with_rest(&mut self, mut spot: Spot<L::Cursor>) -> bool {
        let Some(judge) = self.judge.take() else { return false };
        let length = self.pieces.len();
        let mut token = self.walk.scan(&mut spot);
        while !matches!(token.kind, Token::END | Token::INVALID) {
            self.pieces.push(Piece { token, fate: Fate::Read });
            token = self.walk.scan(&mut spot);
        }
        let is_sentence = token.kind == Token::END && judge(&mut self.pieces);
        if !is_sentence {
            self.pieces.truncate(length);
        }
        is_sentence
    }

    fn drop_tokens(&mut self, spot: &mut Spot<L::Cursor>, deletion: Deletion) {
        let input = self.walk.input;
        for left in (0..deletion.tokens).rev() {
            let mut token = self.walk.delete(spot);
            if token.kind == Token::END {
                break;
            }
            let up_to = match deletion.up_to {
                Some(byte) if left == 0 => Some(byte),
                _ => (left > 0 && self.walk.is_unterminated(token)).then_some(input.len()),
            };
            if let Some(byte) = up_to
                && self.walk.lexer.jump(&mut spot.cursor, byte).is_some()
            {
                token.end = byte;
            }
            // The user's own lexer can give any span.
            if input.get(token.start..token.end).is_none() {
                let at = self.pieces.last().map_or(0, |piece| piece.token.end);
                (token.start, token.end) = (at, at);
            }
            self.pieces.push(Piece { token, fate: Fate::Dropped });
        }
    }

    fn record(&mut self, error: Option<ParseError>, attempt: &Attempt<L::Cursor>) {
        let Some(error) = error else { return };
        let Walk { grammar, input, .. } = self.walk;
        let error = advice::add(error, grammar, input, &self.pieces, attempt.pieces.clone(), attempt.repair.back > 0);
        self.mistakes.push(Mistake { error, piece: attempt.pieces.start });
    }
}
