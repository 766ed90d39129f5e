//! How a tree is stored: one 16-byte record a node, in post-order.
//!
//! A subtree is a run of records that ends with its root and starts with a node that has no children. The two ends
//! link to each other, so a step to the sibling on either side takes constant time.

/// One node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    /// An empty node has the start of the next token here, and is brought within its parent when it is read.
    pub start: u32,
    pub end: u32,
    /// In a node with children, the index at which its subtree starts. In any other, the index of the root of the
    /// largest subtree that starts with it, which may be its own.
    pub link: u32,
    pub tag: Tag,
}

/// What a node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A leaf, with an index into `Schema::token_names`.
    Token(usize),
    /// An index into `Schema::alternatives`.
    Alternative(usize),
}

/// A [`Kind`] in four bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tag(u32);

impl Tag {
    const TOKEN: u32 = 1 << 31;

    #[inline]
    pub fn token(kind: u16) -> Self {
        Self(Self::TOKEN | u32::from(kind))
    }

    #[inline]
    pub fn alternative(alternative: u32) -> Self {
        debug_assert!(alternative < Self::TOKEN);
        Self(alternative)
    }

    #[inline]
    pub fn kind(self) -> Kind {
        let index = (self.0 & !Self::TOKEN) as usize;
        if self.0 & Self::TOKEN == 0 { Kind::Alternative(index) } else { Kind::Token(index) }
    }
}

/// The index at which the subtree of `root` starts.
#[inline]
pub(super) fn subtree_start(records: &[Record], root: usize) -> usize {
    root.min(records[root].link as usize)
}

/// The sibling after `child`. It means nothing if `child` is the last.
#[inline]
pub(super) fn next_sibling(records: &[Record], child: usize) -> usize {
    records[child + 1].link as usize
}

/// The children of `parent`, from the last to the first.
#[inline]
pub(super) fn children_backwards(records: &[Record], parent: usize) -> impl Iterator<Item = usize> {
    let first = subtree_start(records, parent);
    let ending_before = move |end: usize| (end > first).then(|| end - 1);
    core::iter::successors(ending_before(parent), move |&child| ending_before(subtree_start(records, child)))
}
