//! Views of a tree: a node, and its children.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::Tree;
use super::layout::{Kind, bounds, children_backwards, next_sibling, parent, subtree_start};
use super::walk::walk;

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
    ///
    /// An [error node](Self::is_error) is called `ERROR`, and a leaf of text that is no token `invalid text`.
    #[must_use]
    pub fn name(&self) -> &'static str {
        let schema = self.tree.schema;
        match self.kind() {
            Kind::Token(token) | Kind::Missing(token) => {
                schema.token_names.get(usize::from(token)).unwrap_or(&"invalid text")
            }
            Kind::Error => "ERROR",
            Kind::Alternative(alternative) => schema.rule_names[schema.alternatives[alternative].0 as usize],
        }
    }

    /// The rule as a variant of the generated enum `Rule`, or `None` for a leaf or an error node.
    #[must_use]
    pub fn rule(&self) -> Option<R>
    where
        R: Copy,
    {
        match self.kind() {
            Kind::Token(_) | Kind::Missing(_) | Kind::Error => None,
            Kind::Alternative(alternative) => {
                Some(self.tree.rules[self.tree.schema.alternatives[alternative].0 as usize])
            }
        }
    }

    /// Which alternative of the rule matched, counted from 0 in the order written. A leaf gives 0.
    #[must_use]
    pub fn alternative(&self) -> usize {
        match self.kind() {
            Kind::Token(_) | Kind::Missing(_) | Kind::Error => 0,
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

    /// The first child under the binding `name`, if there is one.
    #[must_use]
    pub fn field(&self, name: &str) -> Option<Self> {
        self.fields(name).next()
    }

    /// The children under the binding `name`, without the separators of `**` and `++`.
    ///
    /// The bindings of an `#[inline]` rule count for the node that gets its children.
    pub fn fields<'name>(
        &self,
        name: &'name str,
    ) -> impl DoubleEndedIterator<Item = Self> + Clone + use<'tree, 'input, 'name, R> {
        self.children().filter(move |child| {
            let Tree { records, schema, .. } = child.tree;
            schema.fields.sets[records[child.index].tag.fields()].contains(&name)
        })
    }

    /// The node of which this is a child, or `None` for the root. It takes constant time.
    #[must_use]
    pub fn parent(&self) -> Option<Self> {
        let parent = Self::at(self.tree, parent(&self.tree.records, self.index)?);
        // An empty node stands where its ancestors let it, and its children stand there too.
        Some(if parent.start == parent.end { Self { index: parent.index, ..*self } } else { parent })
    }

    /// This node and all below it, in the order of the text. A parent comes before its children.
    pub fn descendants(&self) -> impl Iterator<Item = Self> + use<'tree, 'input, R> {
        walk(*self).map(|visit| visit.node)
    }

    /// Whether this is a token that the input lacks, and that a `#[recover]` entry supplied. Such a leaf is empty.
    #[must_use]
    pub fn is_missing(&self) -> bool {
        matches!(self.kind(), Kind::Missing(_))
    }

    /// Whether this node holds text that fitted nowhere, which a `#[recover]` entry set aside. Its children are leaves.
    #[must_use]
    pub fn is_error(&self) -> bool {
        self.kind() == Kind::Error
    }

    pub(super) fn root(tree: &'tree Tree<'input, R>) -> Self {
        Self::at(tree, tree.records.len() - 1)
    }

    /// The span is only right for the root, and for a node that is not empty.
    pub(super) fn at(tree: &'tree Tree<'input, R>, index: usize) -> Self {
        let (start, end) = bounds(&tree.records, index);
        Self { tree, index, start, end }
    }

    pub(super) fn is_leaf(&self) -> bool {
        self.tree.records[self.index].tag.is_leaf()
    }

    fn kind(&self) -> Kind {
        self.tree.records[self.index].tag.kind()
    }

    fn child(&self, index: usize) -> Self {
        let child = Self::at(self.tree, index);
        if child.start != child.end {
            return child;
        }
        let at = child.start.clamp(self.start, self.end);
        Self { start: at, end: at, ..child }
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
