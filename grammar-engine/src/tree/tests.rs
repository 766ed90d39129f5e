use alloc::string::ToString;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::layout::Record;
use super::walk::walk;
use super::{Fields, Schema, Tree, TreeBuilder};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Rule {
    Sum,
    Opt,
}

static SCHEMA: Schema = Schema {
    rule_names: &["sum", "opt"],
    token_names: &["end of input", "NAME", "\"-\""],
    alternatives: &[(0, 0), (0, 1), (1, 0), (1, 1)],
    fields: Fields::NONE,
    skips: None,
};
const NAME: u16 = 1;
const MINUS: u16 = 2;
const DIFFERENCE: u32 = 0;
const OPERAND: u32 = 1;
const EMPTY: u32 = 2;
const WRAPPER: u32 = 3;

fn finish(builder: TreeBuilder, input: &str) -> Tree<'_, Rule> {
    builder.finish(input, &SCHEMA, &[Rule::Sum, Rule::Opt]).unwrap()
}

/// The left-leaning tree of `a-b-c`, with no spaces.
fn chain(input: &str) -> Tree<'_, Rule> {
    let mut builder = TreeBuilder::for_input(input).unwrap();
    builder.leaf(NAME, 0, 1);
    builder.node(OPERAND, 0, 1, 1);
    for at in (1..input.len()).step_by(2) {
        builder.leaf(MINUS, at, at + 1);
        builder.leaf(NAME, at + 1, at + 2);
        builder.node(DIFFERENCE, 0, at + 2, at + 2);
    }
    finish(builder, input)
}

/// Pushes `(opt (opt))`.
fn push_empty(builder: &mut TreeBuilder, next_start: usize, previous_end: usize) {
    let mark = builder.mark();
    builder.node(EMPTY, mark, next_start, previous_end);
    builder.node(WRAPPER, mark, next_start, previous_end);
}

fn spans(tree: &Tree<'_, Rule>) -> Vec<(usize, usize)> {
    walk(tree.root()).map(|visit| (visit.node.span().start, visit.node.span().end)).collect()
}

#[test]
fn a_node_takes_sixteen_bytes() {
    assert_eq!(size_of::<Record>(), 16);
}

#[test]
fn nodes_describe_themselves() {
    let tree = chain("a-b");
    assert_eq!((tree.name(), tree.rule(), tree.alternative(), tree.text()), ("sum", Some(Rule::Sum), 0, "a-b"));
    let children: Vec<_> = tree.children().map(|n| (n.name(), n.rule(), n.alternative(), n.span())).collect();
    assert_eq!(children, [("sum", Some(Rule::Sum), 1, 0..1), ("\"-\"", None, 0, 1..2), ("NAME", None, 0, 2..3)]);
}

#[test]
fn children_come_from_both_ends() {
    let tree = chain("a-b-c");
    let mut children = tree.children();
    assert_eq!(children.len(), 3);
    assert_eq!(children.next_back().unwrap().text(), "c");
    assert_eq!(children.next().unwrap().text(), "a-b");
    assert_eq!(children.len(), 1);
    assert_eq!(children.next_back().unwrap().children().len(), 0);
    assert!(children.next().is_none() && children.next_back().is_none());
}

#[test]
fn prints_and_draws() {
    let tree = chain("a-\n");
    assert_eq!(tree.to_string(), r#"(sum (sum "a") "-" "\n")"#);
    assert_eq!(format!("{tree:#}"), "sum\n├─ sum\n│  └─ NAME \"a\"\n├─ \"-\"\n└─ NAME \"\\n\"");
}

#[test]
fn empty_nodes_lie_within_their_parent() {
    let mut builder = TreeBuilder::new();
    push_empty(&mut builder, 1, 0);
    builder.leaf(NAME, 1, 2);
    push_empty(&mut builder, 3, 2);
    builder.leaf(NAME, 3, 4);
    push_empty(&mut builder, 5, 4);
    builder.node(OPERAND, 0, 5, 4);
    let tree = finish(builder, " a b ");
    assert_eq!(spans(&tree), [(1, 4), (1, 1), (1, 1), (1, 2), (3, 3), (3, 3), (3, 4), (4, 4), (4, 4)]);
}

#[test]
fn moved_nodes_stand_at_the_start_of_their_operand() {
    let mut builder = TreeBuilder::new();
    builder.leaf(MINUS, 0, 1);
    builder.leaf(NAME, 2, 3);
    for end in [4, 5] {
        builder.leaf(MINUS, end - 1, end);
        let from = builder.mark();
        push_empty(&mut builder, end, end);
        builder.move_to_front(1, from);
        builder.node(DIFFERENCE, 1, end, end);
    }
    builder.node(OPERAND, 0, 5, 5);
    let tree = finish(builder, "- a--");
    assert_eq!(tree.to_string(), r#"(sum "-" (sum (opt (opt)) (sum (opt (opt)) "a" "-") "-"))"#);
    assert_eq!(spans(&tree)[2..9], [(2, 5), (2, 2), (2, 2), (2, 4), (2, 2), (2, 2), (2, 3)]);
}

#[test]
fn moves_nest_and_the_later_goes_in_front() {
    let mut builder = TreeBuilder::new();
    builder.leaf(NAME, 0, 1);
    builder.node(EMPTY, 1, 1, 1);
    builder.move_to_front(0, 1);
    push_empty(&mut builder, 1, 1);
    builder.node(OPERAND, 4, 1, 1);
    builder.move_to_front(2, 4);
    builder.move_to_front(0, 2);
    builder.move_to_front(0, 5);
    builder.node(DIFFERENCE, 0, 1, 1);
    let tree = finish(builder, "a");
    assert_eq!(tree.to_string(), r#"(sum (sum) (opt (opt)) (opt) "a")"#);
    assert!(tree.children().map(|child| child.name()).eq(["sum", "opt", "opt", "NAME"]));
}

#[test]
fn trees_differ_in_text_or_shape() {
    assert_eq!(chain("a-b"), chain("a-b"));
    assert_ne!(chain("a-b"), chain("a-c"));
    assert_ne!(chain("a-b"), chain("a-b-c"));
}

#[test]
fn a_deep_drawing_folds_its_indentation() {
    let input = vec!["a"; 1000].join("-");
    let drawing = format!("{:#}", chain(&input));
    assert_eq!(drawing.lines().count(), 2999);
    assert_eq!(drawing.lines().nth(66), Some("[64] │  ├─ sum"));
    assert!(drawing.lines().all(|line| line.chars().count() < 210));
}
