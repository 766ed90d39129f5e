//! Prints a subtree on one line, or draws it.

use alloc::vec::Vec;
use core::fmt::{self, Formatter};

use super::Node;
use super::walk::{Visit, walk};

/// The deepest level that is drawn with all its indentation. Without a limit, a drawing grows quadratically.
const MAX_INDENTED: usize = 64;
/// Below that, indentation starts afresh after this many levels, behind the number of levels left out.
const FOLD: usize = 16;

impl<R> fmt::Display for Node<'_, '_, R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.alternate() { draw(*self, f) } else { write_nested(*self, f) }
    }
}

impl<R> fmt::Debug for Node<'_, '_, R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} ", self.span())?;
        fmt::Display::fmt(self, f)
    }
}

fn write_nested<R>(root: Node<'_, '_, R>, f: &mut Formatter<'_>) -> fmt::Result {
    let mut open = 0;
    for Visit { node, depth, .. } in walk(root) {
        (depth..open).try_for_each(|_| f.write_str(")"))?;
        if depth > 0 {
            f.write_str(" ")?;
        }
        if node.is_missing() {
            write!(f, "(MISSING {})", node.name())?;
            open = depth;
        } else if node.is_leaf() {
            write!(f, "{:?}", node.text())?;
            open = depth;
        } else {
            write!(f, "({}", node.name())?;
            open = depth + 1;
        }
    }
    (0..open).try_for_each(|_| f.write_str(")"))
}

fn draw<R>(root: Node<'_, '_, R>, f: &mut Formatter<'_>) -> fmt::Result {
    write_label(root, f)?;
    // For each ancestor below the root, what is drawn in its column.
    let mut guides: Vec<&str> = Vec::new();
    for Visit { node, depth, is_last_child } in walk(root).skip(1) {
        guides.truncate(depth - 1);
        f.write_str("\n")?;
        let left_out = if depth > MAX_INDENTED { guides.len() / FOLD * FOLD } else { 0 };
        if left_out > 0 {
            write!(f, "[{left_out}] ")?;
        }
        guides[left_out..].iter().try_for_each(|guide| f.write_str(guide))?;
        let (branch, guide) = if is_last_child { ("└─ ", "   ") } else { ("├─ ", "│  ") };
        f.write_str(branch)?;
        write_label(node, f)?;
        guides.push(guide);
    }
    Ok(())
}

fn write_label<R>(node: Node<'_, '_, R>, f: &mut Formatter<'_>) -> fmt::Result {
    match node.name() {
        rule if !node.is_leaf() => f.write_str(rule),
        token if node.is_missing() => write!(f, "MISSING {token}"),
        literal if literal.starts_with('"') => write!(f, "{:?}", node.text()),
        token => write!(f, "{token} {:?}", node.text()),
    }
}
