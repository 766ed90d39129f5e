//! Builds a tree from the bottom up, as a parser meets its nodes.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::fields;
use super::layout::{Record, Tag, adopt_if_large, subtree_start};
use super::reorder::{Move, reorder};
use super::{Schema, Tree};

/// A guess at the bytes of input for each node, to save the first few reallocations.
const BYTES_PER_NODE: usize = 4;
/// The most nodes reserved on that guess: a long input may be one long token.
const MAX_RESERVED: usize = 1 << 20;

/// A tree in the making. Children are pushed before their parent.
///
/// Offsets and indices are cut to 32 bits unchecked. [`finish`](Self::finish) gives no tree if that lost anything.
#[derive(Debug, Default)]
pub struct TreeBuilder {
    records: Vec<Record>,
    moves: Vec<Move>,
    has_hidden: bool,
    /// The last node that was left out, and the number of records then. If it was the root, it is put back.
    collapsed: Option<(Tag, usize)>,
}

impl TreeBuilder {
    /// A builder that has allocated nothing.
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        Self { records: Vec::new(), moves: Vec::new(), has_hidden: false, collapsed: None }
    }

    /// A builder with room to start on `input`, or `None` if that is too long for a tree.
    #[must_use]
    pub fn for_input(input: &str) -> Option<Self> {
        let capacity = MAX_RESERVED.min(input.len() / BYTES_PER_NODE);
        Self::can_hold(input).then(|| Self::with_capacity(capacity))
    }

    /// Whether `input` is short enough for a tree.
    pub(crate) fn can_hold(input: &str) -> bool {
        fits(input.len())
    }

    pub(super) fn with_capacity(capacity: usize) -> Self {
        Self { records: Vec::with_capacity(capacity), ..Self::new() }
    }

    pub(super) fn records(&self) -> &[Record] {
        &self.records
    }

    pub(super) fn push_all(&mut self, records: &[Record]) {
        self.records.extend_from_slice(records);
    }

    /// The records as they were pushed, unless there are too many.
    pub(super) fn into_records(self) -> Option<Box<[Record]>> {
        fits(self.records.len()).then(|| self.records.into_boxed_slice())
    }

    /// Where the next subtree starts.
    #[inline]
    #[must_use]
    pub fn mark(&self) -> usize {
        self.records.len()
    }

    /// Pushes a token.
    #[inline]
    pub fn leaf(&mut self, kind: u16, start: usize, end: usize) {
        self.push_leaf(Tag::token(kind), start, end);
    }

    #[inline]
    pub(super) fn push_leaf(&mut self, tag: Tag, start: usize, end: usize) {
        let link = self.records.len() as u32;
        self.records.push(Record { start: start as u32, end: end as u32, link, tag });
    }

    /// Pushes a parent over all that was pushed since `mark`.
    ///
    /// `next_start` is where the next token starts, and `previous_end` is where the last one ended. The code of
    /// the `alternative` is a constant in generated code, so a plain node pays for none of the tests.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn node(&mut self, alternative: u32, mark: usize, next_start: usize, previous_end: usize) {
        let mut tag = Tag::alternative(alternative);
        if tag.collapses() {
            if self.is_one_subtree(mark) {
                self.collapsed = Some((tag, self.records.len()));
                return;
            }
            tag = if self.has_hidden && self.has_one_child(mark) { tag.hidden() } else { tag.kept() };
        } else if tag.is_hidden() {
            self.has_hidden = true;
        }
        self.push_node(tag, mark, next_start, previous_end);
    }

    /// As [`node`](Self::node), whatever the rule's attributes.
    pub(crate) fn kept_node(&mut self, alternative: u32, mark: usize, next_start: usize, previous_end: usize) {
        self.push_node(Tag::alternative(alternative).kept(), mark, next_start, previous_end);
    }

    #[inline]
    fn is_one_subtree(&self, mark: usize) -> bool {
        let Some(last) = self.records.last() else { return false };
        (last.link as usize).min(self.records.len() - 1) == mark && !last.tag.is_hidden()
    }

    /// Whether one child is left of the subtrees since `mark`, once the hidden nodes have gone.
    fn has_one_child(&self, mark: usize) -> bool {
        let last_visible = |end: usize| (mark..end).rfind(|&index| !self.records[index].tag.is_hidden());
        last_visible(self.records.len()).is_some_and(|last| last_visible(subtree_start(&self.records, last)).is_none())
    }

    #[inline]
    pub(super) fn push_node(&mut self, tag: Tag, mark: usize, next_start: usize, previous_end: usize) {
        let index = self.records.len() as u32;
        let start = match self.records.get_mut(mark) {
            Some(first) => {
                first.link = index;
                first.start
            }
            None => next_start as u32,
        };
        let end = start.max(previous_end as u32);
        self.records.push(Record { start, end, link: mark as u32, tag });
        adopt_if_large(&mut self.records, mark);
    }

    /// Puts the subtrees pushed since `from`, which are all empty, before those pushed since `mark`.
    ///
    /// Call it before the [`node`](Self::node) that covers them. Of two moves to one mark, the later goes in front.
    pub fn move_to_front(&mut self, mark: usize, from: usize) {
        let to = self.records.len();
        if mark < from && from < to {
            let at = self.records[mark].start;
            for record in &mut self.records[from..] {
                (record.start, record.end) = (at, at);
            }
            self.moves.push(Move { mark, from, to });
        }
    }

    /// The tree whose root was pushed last, or `None` if it is too large or nothing was pushed.
    #[must_use]
    pub fn finish<'input, R>(
        mut self,
        input: &'input str,
        schema: &'static Schema,
        rules: &'static [R],
    ) -> Option<Tree<'input, R>> {
        if let Some((root, length)) = self.collapsed
            && length == self.records.len()
        {
            let end = self.records.last()?.end as usize;
            self.push_node(root, 0, end, end);
        }
        if !fits(self.records.len()) || !fits(input.len()) {
            return None;
        }
        let root = self.records.last_mut()?;
        root.tag = root.tag.kept();
        let mut records = if self.moves.is_empty() { self.records } else { reorder(&self.records, &self.moves) };
        if !schema.fields.items.is_empty() {
            fields::label(&mut records, &schema.fields);
        }
        if self.has_hidden {
            fields::remove_hidden(&mut records);
        }
        Some(Tree { input, records: records.into_boxed_slice(), schema, rules })
    }
}

fn fits(number: usize) -> bool {
    u32::try_from(number).is_ok()
}
