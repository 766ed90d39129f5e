//! The generated parsers, behind one type.

use std::fmt::Debug;

use grammar_oracle::Selection;
use grammar_runtime::{Forest, Node};

use crate::common::entry::{self, Entry, Seen, SeenForest};

pub struct Compiled {
    pub selection: Selection,
    pub left_corner: &'static [Entry<'static>],
    pub paull: &'static [Entry<'static>],
}

pub fn all() -> &'static [Compiled] {
    grammars::ALL
}

/// Only compiled parsers have the enum `Rule`, so its variants are checked here.
fn see<R: Copy + Debug>(root: Node<'_, '_, R>) -> Seen {
    for node in root.descendants() {
        assert!(node.rule().is_none_or(|rule| format!("{rule:?}").ends_with(node.name().rsplit('_').next().unwrap())));
    }
    entry::see(root)
}

fn see_forest<R: Copy>(forest: &Forest<'_, R>) -> SeenForest {
    let SeenForest { count, trees } = entry::see_forest(forest);
    SeenForest { count, trees: trees.into_iter().map(unwrapped).collect() }
}

/// Takes off the node of a rule such as `tree_R0 = R0`.
fn unwrapped(mut seen: Seen) -> Seen {
    assert_eq!(seen.children.len(), 1, "{seen:?}");
    seen.children.remove(0)
}

macro_rules! entry {
    ($module:ident, value: $value:ident, tree: $tree:ident, forest: $forest:ident) => {
        Entry {
            value: Some(&|input, log| $module::$value(input, log).map(|value| format!("{value:?}"))),
            tree: &|input, log| Ok(unwrapped(see($module::$tree(input, log)?.root()))),
            forest: &|input, log| Ok(see_forest(&$module::$forest(input, log)?)),
        }
    };
    ($module:ident, tree: $tree:ident, forest: $forest:ident) => {
        Entry {
            value: None,
            tree: &|input, log| Ok(see($module::$tree(input, log)?.root())),
            forest: &|input, log| Ok(see_forest(&$module::$forest(input, log)?)),
        }
    };
}

#[allow(dead_code, deprecated, reason = "random grammars have unused tokens and undeclared operators")]
mod grammars {
    use grammar_oracle::Family;
    use grammar_runtime::grammar;

    use super::{Compiled, Entry, Selection, see, see_forest, unwrapped};
    use crate::common::log::{Built, Log};

    include!(concat!(env!("OUT_DIR"), "/grammars.rs"));
}
