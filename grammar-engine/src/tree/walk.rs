//! Visits a subtree with its stack on the heap, and compares subtrees that way.

use alloc::vec;
use core::iter;
use core::ops::Range;

use super::Node;

/// A node, and where it stands in the subtree that is walked.
pub(super) struct Visit<'tree, 'input, R: 'static> {
    pub node: Node<'tree, 'input, R>,
    /// 0 for the subtree's root.
    pub depth: usize,
    pub is_last_child: bool,
}

/// `root` and its descendants, parents first and from left to right.
pub(super) fn walk<'tree, 'input, R>(root: Node<'tree, 'input, R>) -> impl Iterator<Item = Visit<'tree, 'input, R>> {
    let mut pending = vec![Visit { node: root, depth: 0, is_last_child: true }];
    iter::from_fn(move || {
        let visit = pending.pop()?;
        let depth = visit.depth + 1;
        let children = visit.node.children().rev().enumerate();
        pending.extend(children.map(|(from_end, node)| Visit { node, depth, is_last_child: from_end == 0 }));
        Some(visit)
    })
}

impl<R> PartialEq for Node<'_, '_, R> {
    fn eq(&self, other: &Self) -> bool {
        walk(*self).map(facts).eq(walk(*other).map(facts))
    }
}

impl<R> Eq for Node<'_, '_, R> {}

/// What is compared of each node. Only a leaf gives its text, or a deep tree would take quadratic time.
fn facts<'input, R>(visit: Visit<'_, 'input, R>) -> (usize, &'static str, usize, Range<usize>, Option<&'input str>) {
    let Visit { node, depth, .. } = visit;
    (depth, node.name(), node.alternative(), node.span(), node.is_leaf().then(|| node.text()))
}
