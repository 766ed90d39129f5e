//! Views of a tree: a node, and its children.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::Tree;
use super::layout::{Kind, children_backwards, next_sibling, subtree_start};

/// A rule or a token in a [`Tree`].
///
/// It prints as a tree does. Two nodes are equal if they have the same shape, alternatives, spans and tokens.
pub struct Node<'tree, 'input, R: 'static> {
    tree: &'tree Tree<'input, R>,
    index: usize,
    /// Not read from the record, since the place of an empty node depends on its ancestors.
    start: u32,
    end: u32,
}

/// The children of a [`Node`], from left to right.
#[must_use = "iterators are lazy"]
pub struct Children<'tree, 'input, R: 'static> {
    parent: Node<'tree, 'input, R>,
    front: usize,
    /// The index after that of the child that `next_back` gives.
    back: usize,
    remaining: usize,
}

impl<'tree, 'input, R> Node<'tree, 'input, R> {
    /// The name of the rule. A leaf has its token's name as messages give it: `NUM`, or `"+"` with the quotes.
    #[must_use]
    pub fn name(&self) -> &'static str {
        let schema = self.tree.schema;
        match self.kind() {
            Kind::Token(token) => schema.token_names[token],
            Kind::Alternative(alternative) => schema.rule_names[schema.alternatives[alternative].0 as usize],
        }
    }

    /// The rule as a variant of the generated enum `Rule`, or `None` for a leaf.
    #[must_use]
    pub fn rule(&self) -> Option<R>
    where
        R: Copy,
    {
        match self.kind() {
            Kind::Token(_) => None,
            Kind::Alternative(alternative) => {
                Some(self.tree.rules[self.tree.schema.alternatives[alternative].0 as usize])
            }
        }
    }

    /// Which alternative of the rule matched, counted from 0 in the order written. A leaf gives 0.
    #[must_use]
    pub fn alternative(&self) -> usize {
        match self.kind() {
            Kind::Token(_) => 0,
            Kind::Alternative(alternative) => self.tree.schema.alternatives[alternative].1 as usize,
        }
    }

    /// The bytes from the first token to the last, without the skipped text around them.
    ///
    /// A node with no tokens has an empty span where the next token starts, or at its parent's end if that is sooner.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The text of the [span](Self::span).
    #[must_use]
    pub fn text(&self) -> &'input str {
        &self.tree.input[self.span()]
    }

    /// The rules and tokens that the alternative matched. Groups, options and repetitions add no nodes of their own.
    ///
    /// The call takes time in proportion to their number, and allocates nothing.
    pub fn children(&self) -> Children<'tree, 'input, R> {
        let children = children_backwards(&self.tree.records, self.index);
        let (front, remaining) = children.fold((self.index, 0), |(_, count), child| (child, count + 1));
        Children { parent: *self, front, back: self.index, remaining }
    }

    pub(super) fn root(tree: &'tree Tree<'input, R>) -> Self {
        let index = tree.records.len() - 1;
        Self { tree, index, start: tree.records[index].start, end: tree.records[index].end }
    }

    pub(super) fn is_leaf(&self) -> bool {
        matches!(self.kind(), Kind::Token(_))
    }

    fn kind(&self) -> Kind {
        self.tree.records[self.index].tag.kind()
    }

    fn child(&self, index: usize) -> Self {
        let record = self.tree.records[index];
        let (start, end) = if record.start == record.end {
            let at = record.start.clamp(self.start, self.end);
            (at, at)
        } else {
            (record.start, record.end)
        };
        Self { tree: self.tree, index, start, end }
    }
}

impl<R> Clone for Node<'_, '_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Node<'_, '_, R> {}

impl<'tree, 'input, R> Iterator for Children<'tree, 'input, R> {
    type Item = Node<'tree, 'input, R>;

    fn next(&mut self) -> Option<Self::Item> {
        self.remaining = self.remaining.checked_sub(1)?;
        let child = self.front;
        self.front = next_sibling(&self.parent.tree.records, child);
        Some(self.parent.child(child))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<R> DoubleEndedIterator for Children<'_, '_, R> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.remaining = self.remaining.checked_sub(1)?;
        let child = self.back - 1;
        self.back = subtree_start(&self.parent.tree.records, child);
        Some(self.parent.child(child))
    }
}

impl<R> ExactSizeIterator for Children<'_, '_, R> {}

impl<R> FusedIterator for Children<'_, '_, R> {}

impl<R> Clone for Children<'_, '_, R> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<R> fmt::Debug for Children<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
