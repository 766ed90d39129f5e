//! tree-sitter-lua. An error is an `ERROR` node that lies in no other, or a `MISSING` one.

use std::cell::RefCell;

use super::{Parser, Verdict, time_of};

pub(super) fn parser() -> Parser<'static> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_lua::LANGUAGE.into()).expect("the versions agree");
    let parser = RefCell::new(parser);
    Box::new(move |text| {
        let parse = || parser.borrow_mut().parse(text, None).expect("there is no time limit");
        let (tree, mut verdict) = (parse(), Verdict { errors: 0, bytes_in_error: 0, time: time_of(parse) });
        let mut pending = vec![tree.root_node()];
        while let Some(node) = pending.pop() {
            if node.is_error() || node.is_missing() {
                verdict.errors += 1;
                verdict.bytes_in_error += node.byte_range().len();
            } else if node.has_error() {
                let count = pending.len();
                pending.extend(node.children(&mut node.walk()).filter(|child| child.has_error()));
                // A token that is missing can be a hidden one.
                verdict.errors += usize::from(pending.len() == count);
            }
        }
        verdict
    })
}
