//! `#[recover]`: every error in one run, and a tree or a value in spite of them.

mod fuzz;
mod lexers;
mod limits;
mod trees;
mod values;

use grammar_runtime::{Node, ParseError, Tree};

type Recovered<T> = (Option<T>, Vec<ParseError>);

/// The leaves of the tree, with `‹›` around what is missing and `«»` around what fitted nowhere.
fn mended<R: Copy>((tree, _): &Recovered<Tree<'_, R>>) -> String {
    let word = |node: Node<'_, '_, R>| {
        if node.is_error() {
            Some(format!("«{}»", node.text()))
        } else if node.is_missing() {
            Some(format!("‹{}›", node.name().trim_matches('"')))
        } else if node.rule().is_some() || node.parent().is_some_and(|parent| parent.is_error()) {
            None
        } else {
            Some(if node.text().trim().is_empty() { node.name() } else { node.text() }.to_owned())
        }
    };
    Vec::from_iter(tree.as_ref().unwrap().descendants().filter_map(word)).join(" ")
}

/// The byte at which each error starts.
fn places<T>((_, errors): &Recovered<T>) -> Vec<usize> {
    errors.iter().map(|error| error.span().start).collect()
}
