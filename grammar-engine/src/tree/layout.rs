//! How a tree is stored: one 16-byte record a node, in post-order.
//!
//! A subtree is a run of records that ends with its root and starts with a node that has no children. The two ends
//! link to each other, so a step to the sibling on either side takes constant time. So does a step to the parent: it
//! either follows within a few records, or has left its index in a field that each of its children can spare.

/// A parent with no more descendants than this is found by looking for it.
const NEAR: usize = 32;

/// One node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    /// In a node without children, its first byte. An empty one has the start of the next token here, and is brought
    /// within its parent when it is read.
    ///
    /// Any other node starts where its first record does. If its parent is large, this is the parent's index.
    pub start: u32,
    pub end: u32,
    /// In a node with children, the index at which its subtree starts.
    ///
    /// In any other, the root of the largest subtree that starts with it. If there is none but itself, it is the index
    /// of its parent if that is large, and else its own.
    pub link: u32,
    pub tag: Tag,
}

/// What a node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A leaf, with its kind of token.
    Token(u16),
    /// A leaf that recovery supplied.
    Missing(u16),
    /// An index into `Schema::alternatives`.
    Alternative(usize),
    /// The parent of leaves that fitted nowhere.
    Error,
}

/// A [`Kind`] and a set of fields, in four bytes.
///
/// The compiler gives each alternative its first tag: its index, and perhaps `HIDDEN` or `COLLAPSES`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tag(u32);

impl Tag {
    const LEAF: u32 = 1 << 31;
    const MISSING: u32 = 1 << 30;
    /// The node only marks where an item starts and ends. Its children take its place when the tree is finished.
    const HIDDEN: u32 = 1 << 30;
    /// The node is left out if it has one child. The bit is gone before the fields take its place.
    const COLLAPSES: u32 = 1 << 29;
    const FIELDS_SHIFT: u32 = 18;
    const FIELDS: u32 = 0xFFF << Self::FIELDS_SHIFT;
    const INDEX: u32 = (1 << Self::FIELDS_SHIFT) - 1;

    pub const ERROR: Self = Self(Self::INDEX);

    #[inline]
    pub fn token(kind: u16) -> Self {
        Self(Self::LEAF | u32::from(kind))
    }

    #[inline]
    pub fn alternative(code: u32) -> Self {
        debug_assert!(code < Self::LEAF);
        Self(code)
    }

    #[inline]
    pub fn kind(self) -> Kind {
        match (self.0 & Self::LEAF != 0, self.0 & Self::INDEX) {
            (true, kind) if self.0 & Self::MISSING != 0 => Kind::Missing(kind as u16),
            (true, kind) => Kind::Token(kind as u16),
            (false, Self::INDEX) => Kind::Error,
            (false, index) => Kind::Alternative(index as usize),
        }
    }

    #[inline]
    pub fn is_leaf(self) -> bool {
        self.0 & Self::LEAF != 0
    }

    pub fn missing(self) -> Self {
        Self(self.0 | Self::MISSING)
    }

    #[inline]
    pub fn is_hidden(self) -> bool {
        self.0 & (Self::LEAF | Self::HIDDEN) == Self::HIDDEN
    }

    #[inline]
    pub fn collapses(self) -> bool {
        self.0 & Self::COLLAPSES != 0
    }

    pub fn hidden(self) -> Self {
        Self(self.0 | Self::HIDDEN)
    }

    /// The alternative as a node that stays.
    #[inline]
    pub fn kept(self) -> Self {
        Self(self.0 & Self::INDEX)
    }

    /// An index into `Fields::sets`.
    pub fn fields(self) -> usize {
        ((self.0 & Self::FIELDS) >> Self::FIELDS_SHIFT) as usize
    }

    pub fn with_fields(self, set: u16) -> Self {
        Self(self.0 | u32::from(set) << Self::FIELDS_SHIFT)
    }
}

/// The index at which the subtree of `root` starts.
#[inline]
pub(super) fn subtree_start(records: &[Record], root: usize) -> usize {
    root.min(records[root].link as usize)
}

/// The first byte of a node, and the byte after its last.
#[inline]
pub(super) fn bounds(records: &[Record], node: usize) -> (u32, u32) {
    (records[subtree_start(records, node)].start, records[node].end)
}

/// The sibling after `child`. It means nothing if `child` is the last.
#[inline]
pub(super) fn next_sibling(records: &[Record], child: usize) -> usize {
    let first = child + 1;
    let linked = records[first].link as usize;
    if records[linked].link as usize == first { linked } else { first }
}

/// The children of `parent`, from the last to the first.
#[inline]
pub(super) fn children_backwards(records: &[Record], parent: usize) -> impl Iterator<Item = usize> {
    let first = subtree_start(records, parent);
    let ending_before = move |end: usize| (end > first).then(|| end - 1);
    core::iter::successors(ending_before(parent), move |&child| ending_before(subtree_start(records, child)))
}

/// The parent of `child`, unless that is the root.
pub(super) fn parent(records: &[Record], child: usize) -> Option<usize> {
    let later = records.get(child + 1..).filter(|later| !later.is_empty())?;
    if let Some(distance) = later.iter().take(NEAR).position(|record| record.link as usize <= child) {
        return Some(child + 1 + distance);
    }
    // A first child may need its link for an ancestor. The next child cannot, and there is one, or the parent would
    // have been near.
    let is_linked_to_ancestor = records[records[child].link as usize].link as usize == child;
    let child = if is_linked_to_ancestor && subtree_start(records, child) == child {
        next_sibling(records, child)
    } else {
        child
    };
    let record = records[child];
    Some(if subtree_start(records, child) < child { record.start } else { record.link } as usize)
}

/// Links the last record, whose subtree starts at `first`, with its descendants.
#[inline]
pub(super) fn close(records: &mut [Record], first: usize) {
    let root = records.len() - 1;
    records[first].link = root as u32;
    records[root].link = first as u32;
    adopt_if_large(records, first);
}

/// Tells the children of the last record, whose subtree starts at `first`, where it is, if they cannot see it.
#[inline]
pub(super) fn adopt_if_large(records: &mut [Record], first: usize) {
    if records.len() - 1 - first > NEAR {
        adopt(records, first);
    }
}

#[inline(never)]
fn adopt(records: &mut [Record], first: usize) {
    let parent = records.len() - 1;
    let mut end = parent;
    while end > first {
        let child = &mut records[end - 1];
        if (child.link as usize) < end - 1 {
            child.start = parent as u32;
            end = child.link as usize;
        } else {
            child.link = parent as u32;
            end -= 1;
        }
    }
}
