//! A parser, compiled or interpreted, and what the tests see of its results.

use std::ops::Range;

use grammar_runtime::{Forest, Node, ParseError};

use super::log::Log;

/// A forest's trees are listed up to this many.
pub const MOST_TREES: u128 = 20;

pub type Parser<'a, T> = &'a dyn Fn(&str, &mut Log) -> Result<T, ParseError>;

/// The ways to parse with one rule.
pub struct Entry<'a> {
    /// Gives the value as `{:?}` prints it.
    pub value: Option<Parser<'a, String>>,
    pub tree: Parser<'a, Seen>,
    pub forest: Parser<'a, SeenForest>,
}

/// All that a node tells about itself.
#[derive(Debug, PartialEq)]
pub struct Seen {
    pub name: String,
    /// `None` for a leaf.
    pub alternative: Option<usize>,
    pub span: Range<usize>,
    pub text: String,
    pub children: Vec<Seen>,
}

#[derive(Default)]
pub struct SeenForest {
    pub count: u128,
    pub trees: Vec<Seen>,
}

pub fn see<R: Copy>(node: Node<'_, '_, R>) -> Seen {
    Seen {
        name: node.name().into(),
        alternative: node.rule().map(|_| node.alternative()),
        span: node.span(),
        text: node.text().into(),
        children: node.children().map(see).collect(),
    }
}

pub fn see_forest<R: Copy>(forest: &Forest<'_, R>) -> SeenForest {
    let trees = forest.trees().take(MOST_TREES as usize + 1).map(|tree| see(tree.root())).collect();
    SeenForest { count: forest.count(), trees }
}
