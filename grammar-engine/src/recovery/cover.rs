//! Gives a typed parse its tokens: those of the mended input, with a token of an `#[error]` alternative in place of each
//! stretch that no action could make a value of.
//!
//! ```text
//! let x = 1; let = 2; ) let y = f(3;      the input
//! let x = 1; ⟨stmt⟩ ⟨stmt⟩ let y = f(3);   what the actions see
//! ```

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::Recovery;
use super::mender::{Fate, Mending, Outcome, Piece};
use crate::token::Token;
use crate::tree::TreeBuilder;
use crate::walker::{Readings, Recogniser};

/// Dropped text is an item of its own if, within this many tokens, the parse is as it would be without it.
const MAX_TO_REJOIN: usize = 64;

/// A stretch for an `#[error]` alternative.
struct Cover {
    /// Among the tokens of the mended input, which are the pieces that are not dropped.
    tokens: Range<usize>,
    pieces: Range<usize>,
    kind: u16,
}

/// The input for the typed functions.
pub(super) struct Covered {
    pub pieces: Vec<Piece>,
    /// The end of the input, or else an invalid token at the first mistake that nothing covers.
    pub last: Token,
    /// For each piece and for the last token, the index of the mended input's piece that it starts at.
    pub origins: Vec<usize>,
}

/// `outline` gives the tree of the mended tokens, with their indices for positions, unless it passes a limit.
pub(super) fn cover(
    grammar: &Recovery,
    input: &str,
    mending: &Mending,
    outline: impl FnOnce() -> Option<TreeBuilder>,
) -> Covered {
    let pieces = &mending.pieces[..];
    let is_sentence = matches!(mending.outcome, Outcome::Sentence);
    let broken = broken_stretches(grammar, pieces);

    let needs_outline = is_sentence && !broken.is_empty() && !grammar.broken.is_empty();
    let mut covers = Vec::new();
    if let Some(outline) = needs_outline.then(outline).flatten() {
        let mut finder = Finder::new(grammar, pieces, &outline);
        covers.extend(broken.iter().map_while(|repair| finder.cover(repair.clone())));
    }
    let stop = broken.get(covers.len()).map(|uncovered| uncovered.start).or((!is_sentence).then_some(pieces.len()));
    give(input, mending, &outermost(covers), stop)
}

/// The ranges of `pieces` that need a cover: each missing token that is no literal, and each run of dropped ones with
/// the token, if any, that takes its place.
fn broken_stretches(grammar: &Recovery, pieces: &[Piece]) -> Vec<Range<usize>> {
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for (index, piece) in pieces.iter().enumerate().filter(|(_, piece)| piece.fate != Fate::Read) {
        match stretches.last_mut() {
            Some(last) if last.end == index && pieces[index - 1].fate == Fate::Dropped => last.end += 1,
            _ if piece.fate == Fate::Missing && grammar.literal(piece.token.kind).is_some() => {}
            _ => stretches.push(index..index + 1),
        }
    }
    stretches
}

struct Finder<'a> {
    grammar: &'a Recovery,
    pieces: &'a [Piece],
    /// For each token, the index of its piece.
    kept: Vec<usize>,
    /// The nodes whose rules have an `#[error]` alternative, inner ones first, with its kind of token.
    nodes: Vec<(Range<usize>, u16)>,
    recogniser: Recogniser,
    /// How many tokens that has read.
    recognised: usize,
}

impl<'a> Finder<'a> {
    fn new(grammar: &'a Recovery, pieces: &'a [Piece], outline: &TreeBuilder) -> Self {
        let kept = (0..pieces.len()).filter(|&index| pieces[index].fate != Fate::Dropped).collect();
        let nodes = outline.nodes().filter_map(|(alternative, tokens)| {
            let index = grammar.broken.binary_search_by_key(&alternative, |&(alternative, _)| alternative).ok()?;
            Some((tokens, grammar.broken[index].1))
        });
        let recogniser = Recogniser::new(grammar.tables, grammar.start);
        Self { grammar, pieces, kept, nodes: nodes.collect(), recogniser, recognised: 0 }
    }

    /// The innermost cover for a range of the pieces. They come in the order of the input.
    fn cover(&mut self, repair: Range<usize>) -> Option<Cover> {
        let tokens_before = |piece: usize| self.kept.partition_point(|&kept| kept < piece);
        let supplied = tokens_before(repair.start)..tokens_before(repair.end);
        if supplied.is_empty()
            && let Some(kind) = self.extra_item(supplied.start)
        {
            return Some(Cover { tokens: supplied, pieces: repair, kind });
        }
        let around = self.nodes.iter().filter(|(node, _)| node.start <= supplied.start && supplied.end <= node.end);
        let (tokens, kind) = around.min_by_key(|(node, _)| node.len())?.clone();
        let own = &self.kept[tokens.clone()];
        let start = own.first().map_or(repair.start, |&first| repair.start.min(first));
        let end = own.last().map_or(repair.end, |&last| repair.end.max(last + 1));
        Some(Cover { tokens, pieces: start..end, kind })
    }

    fn look(&self, token: usize) -> u16 {
        self.kept.get(token).map_or(Token::END, |&piece| self.pieces[piece].token.look())
    }

    /// A kind of broken text that can stand before this token as one more item of a list.
    fn extra_item(&mut self, token: usize) -> Option<u16> {
        while self.recognised < token {
            self.recogniser.shift(self.look(self.recognised));
            self.recognised += 1;
        }
        let without = self.recogniser.readings();
        let kinds = self.grammar.broken.iter().map(|&(_, kind)| kind);
        let fitting = kinds.filter_map(|kind| {
            let with = self.recogniser.after(without, kind)?;
            Some((self.tokens_to_rejoin(token, with, without)?, kind))
        });
        fitting.min().map(|(_, kind)| kind)
    }

    fn tokens_to_rejoin(&mut self, first: usize, mut with: Readings, mut without: Readings) -> Option<usize> {
        for count in 0..MAX_TO_REJOIN {
            let look = self.look(first + count);
            with = self.recogniser.after(with, look)?;
            without = self.recogniser.after(without, look)?;
            if look == Token::END || self.recogniser.are_alike(with, without) {
                return Some(count);
            }
        }
        None
    }
}

/// The covers that lie in no other, in order. Each also takes the dropped text of those inside it.
fn outermost(mut covers: Vec<Cover>) -> Vec<Cover> {
    covers.sort_by_key(|cover| (cover.tokens.start, Reverse(cover.tokens.end)));
    let mut outermost: Vec<Cover> = Vec::new();
    for cover in covers {
        match outermost.last_mut() {
            Some(outer) if cover.tokens.end <= outer.tokens.end && !cover.is_next_to(outer) => {
                outer.pieces = outer.pieces.start.min(cover.pieces.start)..outer.pieces.end.max(cover.pieces.end);
            }
            // An extra item in front of the last one.
            Some(outer) if cover.pieces.end <= outer.pieces.start => outermost.insert(outermost.len() - 1, cover),
            _ => outermost.push(cover),
        }
    }
    outermost
}

impl Cover {
    /// Whether this is an extra item in the list that `other` is an item of, and not a part of `other`.
    fn is_next_to(&self, other: &Self) -> bool {
        let is_apart = self.pieces.end <= other.pieces.start || other.pieces.end <= self.pieces.start;
        self.tokens.is_empty() && self.kind == other.kind && is_apart
    }
}

/// The pieces before `stop`, or all of them. Each cover is a missing token, and then the text that it covers, dropped.
fn give(input: &str, mending: &Mending, covers: &[Cover], stop: Option<usize>) -> Covered {
    let pieces = &mending.pieces;
    let is_real = |piece: &&Piece| piece.fate != Fate::Missing;
    let next_start = |index: usize| pieces[index..].iter().find(is_real).map_or(input.len(), |it| it.token.start);
    let (mut given, mut origins) = (Vec::with_capacity(pieces.len() + covers.len()), Vec::new());
    let (mut covers, mut index) = (covers.iter().peekable(), 0);
    while index < stop.unwrap_or(pieces.len()) {
        let first = index;
        if let Some(cover) = covers.next_if(|cover| cover.pieces.start <= index) {
            index = cover.pieces.end.max(first);
            let (start, text) = (next_start(first), pieces[first..index].iter().filter(is_real));
            let end = text.clone().next_back().map_or(start, |last| last.token.end.max(start));
            // The tests before it must come out as they did for the node that it replaces.
            let first_kept = pieces[first..index].iter().find(|piece| piece.fate != Fate::Dropped);
            let skipped = first_kept.map_or(0, |piece| piece.token.skipped);
            given.push(Piece { token: Token { kind: cover.kind, skipped, start, end }, fate: Fate::Missing });
            given.extend(text.map(|&piece| Piece { fate: Fate::Dropped, ..piece }));
        } else {
            given.push(pieces[index]);
            index += 1;
        }
        origins.resize(given.len(), first);
    }
    origins.push(index);
    let (kind, at) = (if stop.is_some() { Token::INVALID } else { Token::END }, next_start(index));
    Covered { pieces: given, last: Token { kind, start: at, end: at, ..mending.end }, origins }
}
