//! Parse trees of the grammar as written.
//!
//! A tree is one flat vector, so nothing about it recurses. `layout` says what is in the vector, `builder` fills it,
//! and `node` reads it.

mod builder;
mod fields;
mod layout;
mod mend;
mod node;
mod print;
mod reorder;
mod skipped;
#[cfg(test)]
mod tests;
mod walk;

use alloc::boxed::Box;
use core::fmt;
use core::ops::Range;

pub use builder::TreeBuilder;
pub use fields::Fields;
use layout::Record;
pub use node::{Children, Node};
pub use skipped::{Skipped, Skips};

/// The parse tree of the grammar as written: a node for each rule and a leaf for each token.
///
/// `R` is the grammar's generated enum `Rule`. For convenience, a tree has the methods of its [root](Self::root).
///
/// `{}` prints `(E (E (T "a")) "-" (T "b"))`, and `{:#}` draws a node a line. Two trees are equal if their roots are.
/// A node takes 16 bytes, and a tree of any depth is printed, compared, cloned and dropped without recursion.
#[derive(Clone)]
pub struct Tree<'input, R: 'static> {
    input: &'input str,
    /// Never empty. The root is last.
    records: Box<[Record]>,
    schema: &'static Schema,
    rules: &'static [R],
}

/// The names in a grammar's trees.
#[derive(Debug)]
pub struct Schema {
    /// In the order of the variants of `Rule`.
    pub rule_names: &'static [&'static str],
    /// By kind of token.
    pub token_names: &'static [&'static str],
    /// For each alternative, the index of its rule's name and its number in that rule.
    pub alternatives: &'static [(u32, u32)],
    /// The bindings.
    pub fields: Fields,
    /// `None` if there are no skips, or the tokens are the user's own.
    pub skips: Option<&'static Skips>,
}

impl<'input, R> Tree<'input, R> {
    /// The node of the entry rule.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'input, R> {
        Node::root(self)
    }

    /// The root's [name](Node::name).
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.root().name()
    }

    /// The root's [rule](Node::rule).
    #[must_use]
    pub fn rule(&self) -> Option<R>
    where
        R: Copy,
    {
        self.root().rule()
    }

    /// The root's [alternative](Node::alternative).
    #[must_use]
    pub fn alternative(&self) -> usize {
        self.root().alternative()
    }

    /// The root's [span](Node::span).
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.root().span()
    }

    /// The root's [text](Node::text).
    #[must_use]
    pub fn text(&self) -> &'input str {
        self.root().text()
    }

    /// The root's [children](Node::children).
    pub fn children(&self) -> Children<'_, 'input, R> {
        self.root().children()
    }

    /// The root's first child under the binding `name`. See [`Node::field`].
    #[must_use]
    pub fn field(&self, name: &str) -> Option<Node<'_, 'input, R>> {
        self.root().field(name)
    }

    /// The root's children under the binding `name`. See [`Node::fields`].
    pub fn fields(&self, name: &str) -> impl DoubleEndedIterator<Item = Node<'_, 'input, R>> + Clone {
        self.root().fields(name)
    }

    /// All the nodes, from the root on. See [`Node::descendants`].
    pub fn descendants(&self) -> impl Iterator<Item = Node<'_, 'input, R>> {
        self.root().descendants()
    }

    /// The leaf that holds the byte at `offset`, or `None` if that is skipped or past the end.
    ///
    /// It is a binary search, whatever the shape of the tree.
    #[must_use]
    pub fn leaf_at(&self, offset: usize) -> Option<Node<'_, 'input, R>> {
        // Nothing before that leaf ends after its start, and nothing after it ends before its end.
        let index = self.records.partition_point(|record| record.end as usize <= offset);
        let record = self.records.get(index)?;
        (record.tag.is_leaf() && record.start as usize <= offset).then(|| Node::at(self, index))
    }
}

impl<R> PartialEq for Tree<'_, R> {
    fn eq(&self, other: &Self) -> bool {
        self.root() == other.root()
    }
}

impl<R> Eq for Tree<'_, R> {}

impl<R> fmt::Display for Tree<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl<R> fmt::Debug for Tree<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.root(), f)
    }
}
