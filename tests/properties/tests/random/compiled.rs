//! The generated parsers, behind one type.

use std::fmt::Debug;
use std::ops::Range;

use grammar_oracle::Selection;
use grammar_runtime::{Forest, Node, ParseError};

use crate::log::Log;

/// A forest's trees are listed up to this many.
pub const MOST_TREES: u128 = 20;

pub struct Compiled {
    pub selection: Selection,
    pub left_corner: &'static [Entry],
    pub paull: &'static [Entry],
}

type Parser<T> = fn(&str, &mut Log) -> Result<T, ParseError>;

/// The ways to parse with one rule.
pub struct Entry {
    /// Gives the value as `{:?}` prints it.
    pub value: Option<Parser<String>>,
    pub tree: Parser<Seen>,
    pub forest: Parser<SeenForest>,
}

/// All that a node tells about itself.
#[derive(Debug, PartialEq)]
pub struct Seen {
    pub name: String,
    /// The variant of `Rule`, as `{:?}` prints it, and the number of the alternative.
    pub rule: Option<(String, usize)>,
    pub span: Range<usize>,
    pub text: String,
    pub children: Vec<Seen>,
}

#[derive(Default)]
pub struct SeenForest {
    pub count: u128,
    pub trees: Vec<Seen>,
}

pub fn all() -> &'static [Compiled] {
    grammars::ALL
}

fn see<R: Copy + Debug>(node: Node<'_, '_, R>) -> Seen {
    Seen {
        name: node.name().into(),
        rule: node.rule().map(|rule| (format!("{rule:?}"), node.alternative())),
        span: node.span(),
        text: node.text().into(),
        children: node.children().map(see).collect(),
    }
}

fn see_forest<R: Copy + Debug>(forest: &Forest<'_, R>) -> SeenForest {
    let trees = forest.trees().take(MOST_TREES as usize + 1).map(|tree| see(tree.root()).unwrapped()).collect();
    SeenForest { count: forest.count(), trees }
}

impl Seen {
    /// Takes off the node of a rule such as `tree_R0 = R0`.
    fn unwrapped(mut self) -> Self {
        assert_eq!(self.children.len(), 1, "{self:?}");
        self.children.remove(0)
    }
}

macro_rules! entry {
    ($module:ident, value: $value:ident, tree: $tree:ident, forest: $forest:ident) => {
        Entry {
            value: Some(|input, log| $module::$value(input, log).map(|value| format!("{value:?}"))),
            tree: |input, log| Ok(see($module::$tree(input, log)?.root()).unwrapped()),
            forest: |input, log| Ok(see_forest(&$module::$forest(input, log)?)),
        }
    };
    ($module:ident, tree: $tree:ident, forest: $forest:ident) => {
        Entry {
            value: None,
            tree: |input, log| Ok(see($module::$tree(input, log)?.root())),
            forest: |input, log| Ok(see_forest(&$module::$forest(input, log)?)),
        }
    };
}

#[allow(dead_code, deprecated, reason = "random grammars have unused tokens and undeclared operators")]
mod grammars {
    use grammar_oracle::Family;
    use grammar_runtime::grammar;

    use super::{Compiled, Entry, Selection, see, see_forest};
    use crate::log::{Built, Log};

    include!(concat!(env!("OUT_DIR"), "/grammars.rs"));
}
