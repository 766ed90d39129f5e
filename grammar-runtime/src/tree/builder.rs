//! Builds a tree from the bottom up, as a parser meets its nodes.

use alloc::vec::Vec;

use super::layout::{Record, Tag, subtree_start};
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
}

impl TreeBuilder {
    /// A builder that has allocated nothing.
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        Self { records: Vec::new() }
    }

    /// A builder with room to start on `input`, or `None` if that is too long for a tree.
    #[must_use]
    pub fn for_input(input: &str) -> Option<Self> {
        fits(input.len()).then(|| Self { records: Vec::with_capacity(MAX_RESERVED.min(input.len() / BYTES_PER_NODE)) })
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
        let link = self.records.len() as u32;
        self.records.push(Record { start: start as u32, end: end as u32, link, tag: Tag::token(kind) });
    }

    /// Pushes a parent over all that was pushed since `mark`.
    ///
    /// `next_start` is where the next token starts, and `previous_end` is where the last one ended.
    #[inline]
    pub fn node(&mut self, alternative: u32, mark: usize, next_start: usize, previous_end: usize) {
        let index = self.records.len() as u32;
        let start = match self.records.get_mut(mark) {
            Some(first) => {
                first.link = index;
                first.start
            }
            None => next_start as u32,
        };
        let end = start.max(previous_end as u32);
        self.records.push(Record { start, end, link: mark as u32, tag: Tag::alternative(alternative) });
    }

    /// Puts the last `count` children of the node just made, which are all empty, before its other children.
    ///
    /// They are only flagged. To move them would take quadratic time on a chain of hidden left recursion.
    pub fn move_to_front(&mut self, count: usize) {
        let mut end = self.records.len() - 1;
        for _ in 0..count {
            self.records[end - 1].tag.set_moved();
            end = subtree_start(&self.records, end - 1);
        }
    }

    /// The tree whose root was pushed last, or `None` if it is too large or nothing was pushed.
    #[must_use]
    pub fn finish<'input, R>(
        self,
        input: &'input str,
        schema: &'static Schema,
        rules: &'static [R],
    ) -> Option<Tree<'input, R>> {
        let root = self.records.len().checked_sub(1)?;
        (fits(root) && fits(input.len())).then(|| Tree {
            input,
            records: self.records.into_boxed_slice(),
            schema,
            rules,
        })
    }
}

fn fits(number: usize) -> bool {
    u32::try_from(number).is_ok()
}
