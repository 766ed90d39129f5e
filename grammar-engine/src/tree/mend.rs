//! Turns the tree of a mended input into a tree of the real one.

use alloc::vec::Vec;
use core::ops::Range;

use super::layout::{Kind, Record, Tag, bounds, subtree_start};
use super::{Schema, Tree, TreeBuilder};
use crate::recovery::{Fate, Piece};
use crate::token::Token;

/// Builds the new tree, and follows the pieces while it does.
struct Rebuilder<'a> {
    builder: TreeBuilder,
    pieces: &'a [Piece],
    /// The index of the first piece that is not in the tree yet.
    next: usize,
    /// The index of the first from there on that is in the input.
    next_real: usize,
    input_length: usize,
    previous_end: usize,
}

impl<'input, R> Tree<'input, R> {
    /// The leaves of `self` are the `pieces` that are not dropped. What lies before the first repair is kept as it is.
    ///
    /// Dropped pieces go under an error node, in the lowest node that has leaves on both sides of them.
    pub(crate) fn mended(self, pieces: &[Piece]) -> Option<Self> {
        let (old, root) = (&self.records, self.records.len() - 1);
        let mut new = Rebuilder::new(pieces, self.input.len(), old.len());
        let kept = new.keep_start(old);
        new.push_dropped();
        let mut moved_to: Vec<u32> = Vec::with_capacity(old.len() - kept);
        let mut dropped_after = None;
        for (index, record) in old[..root].iter().enumerate().skip(kept) {
            moved_to.push(new.builder.mark() as u32);
            if record.tag.is_leaf() {
                new.push_leaf(record.tag);
                if new.is_at_dropped() {
                    dropped_after = Some(last_to_end_with(&old[..root], index));
                }
            } else {
                let first = subtree_start(old, index);
                new.push_node(record.tag, first.checked_sub(kept).map_or(first, |later| moved_to[later] as usize));
            }
            if dropped_after == Some(index) {
                new.push_dropped();
            }
        }
        new.push_node(old[root].tag, 0);
        Some(Self { records: new.builder.into_records()?, ..self })
    }

    /// A node of the alternative `root`, with all the text of `pieces` under one error node.
    pub(crate) fn all_in_error(
        input: &'input str,
        root: u32,
        pieces: &[Piece],
        schema: &'static Schema,
        rules: &'static [R],
    ) -> Option<Self> {
        let real = pieces.iter().filter(|piece| piece.fate != Fate::Missing);
        let dropped = Vec::from_iter(real.map(|&piece| Piece { fate: Fate::Dropped, ..piece }));
        let mut new = Rebuilder::new(&dropped, input.len(), dropped.len());
        new.push_error();
        new.push_node(Tag::alternative(root), 0);
        Some(Self { input, records: new.builder.into_records()?, schema, rules })
    }
}

impl TreeBuilder {
    /// The tokens so far.
    pub(crate) fn leaves(&self) -> impl Iterator<Item = Token> {
        self.records().iter().filter_map(|record| {
            let Kind::Token(kind) = record.tag.kind() else { return None };
            Some(Token::new(kind, record.start as usize, record.end as usize))
        })
    }

    /// The alternative and the bounds of each node so far, children before their parents.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = (u32, Range<usize>)> {
        let records = self.records();
        (0..records.len()).filter_map(|index| {
            let Kind::Alternative(alternative) = records[index].tag.kind() else { return None };
            let (start, end) = bounds(records, index);
            Some((alternative as u32, start as usize..end as usize))
        })
    }
}

/// The largest subtree whose last leaf is `leaf`.
fn last_to_end_with(records: &[Record], leaf: usize) -> usize {
    let before_next_leaf = (leaf + 1..records.len()).take_while(|&index| !records[index].tag.is_leaf());
    before_next_leaf.filter(|&index| subtree_start(records, index) <= leaf).last().unwrap_or(leaf)
}

impl<'a> Rebuilder<'a> {
    fn new(pieces: &'a [Piece], input_length: usize, node_count: usize) -> Self {
        let dropped = pieces.iter().filter(|piece| piece.fate == Fate::Dropped).count();
        let builder = TreeBuilder::with_capacity(node_count + 2 * dropped);
        Self { builder, pieces, next: 0, next_real: 0, input_length, previous_end: 0 }
    }

    /// Copies the records before the last leaf that precedes all repairs, and gives their number.
    fn keep_start(&mut self, old: &[Record]) -> usize {
        let Some(last) = self.pieces.iter().take_while(|piece| piece.fate == Fate::Read).count().checked_sub(1) else {
            return 0;
        };
        let count = (0..old.len()).filter(|&index| old[index].tag.is_leaf()).nth(last).unwrap_or(0);
        self.builder.push_all(&old[..count]);
        self.next = last;
        count
    }

    fn is_at_dropped(&self) -> bool {
        self.pieces.get(self.next).is_some_and(|piece| piece.fate == Fate::Dropped)
    }

    /// Where the next piece of the input starts. A missing leaf stands there, as any empty node does.
    #[inline]
    fn next_start(&mut self) -> usize {
        self.next_real = self.next_real.max(self.next);
        while self.pieces.get(self.next_real).is_some_and(|piece| piece.fate == Fate::Missing) {
            self.next_real += 1;
        }
        self.pieces.get(self.next_real).map_or(self.input_length, |piece| piece.token.start)
    }

    #[inline]
    fn push_leaf(&mut self, tag: Tag) {
        let Piece { token, fate } = self.pieces[self.next];
        if fate == Fate::Missing {
            let at = self.next_start();
            self.builder.push_leaf(tag.missing(), at, at);
        } else {
            self.builder.push_leaf(tag, token.start, token.end);
            self.previous_end = token.end;
        }
        self.next += 1;
    }

    #[inline]
    fn push_node(&mut self, tag: Tag, mark: usize) {
        let next_start = if mark == self.builder.mark() { self.next_start() } else { 0 };
        self.builder.push_node(tag, mark, next_start, self.previous_end);
    }

    fn push_dropped(&mut self) {
        if self.is_at_dropped() {
            self.push_error();
        }
    }

    fn push_error(&mut self) {
        let mark = self.builder.mark();
        while self.is_at_dropped() {
            self.push_leaf(Tag::token(self.pieces[self.next].token.kind));
        }
        self.push_node(Tag::ERROR, mark);
    }
}
