//! Trees are those of the grammar as written.

use std::ops::Range;

use grammar_runtime::{Node, grammar};

grammar! {
    mod calls {
        skip r"\s+";
        token NAME = r"[a-z]+";

        pub E = E "-" T | T;
        T = NAME | T "(" E ** "," ")" | sign "[" (NAME | "?")* "]" sign;
        sign = "!" | ();
    }
}

grammar! {
    mod hidden {
        skip " ";

        pub list = "(" item ")";
        item = nothing (nothing item "x" | "y") | "n";
        nothing = void;
        void = ();
    }
}

grammar! {
    mod typed {
        pub outline = value;
        pub value -> u8 = value "+" "1" { panic!("a tree runs no actions") } | "1" { 1 };
    }
}

/// The spans of the nodes called `name`, in the order of the tree.
fn spans<R>(node: Node<'_, '_, R>, name: &str) -> Vec<Range<usize>> {
    let own = (node.name() == name).then(|| node.span());
    own.into_iter().chain(node.children().flat_map(|child| spans(child, name))).collect()
}

#[test]
fn a_tree_prints_as_written() {
    assert_eq!(calls::E("a - b - c").unwrap().to_string(), r#"(E (E (E (T "a")) "-" (T "b")) "-" (T "c"))"#);
    assert_eq!(
        format!("{:#}", calls::E("f()").unwrap()),
        "E\n└─ T\n   ├─ T\n   │  └─ NAME \"f\"\n   ├─ \"(\"\n   └─ \")\""
    );
}

#[test]
fn groups_and_repetitions_add_no_nodes() {
    assert_eq!(calls::E("f(a, b)").unwrap().to_string(), r#"(E (T (T "f") "(" (E (T "a")) "," (E (T "b")) ")"))"#);
    assert_eq!(calls::E("[a ?]!").unwrap().to_string(), r#"(E (T (sign) "[" "a" "?" "]" (sign "!")))"#);
}

#[test]
fn nodes_give_their_rule_alternative_and_text() {
    let tree = calls::E("  a - f( b )  ").unwrap();
    assert_eq!((tree.rule(), tree.alternative(), tree.span()), (Some(calls::Rule::E), 0, 2..12));
    let children: Vec<_> = tree.children().map(|n| (n.name(), n.rule(), n.alternative(), n.text())).collect();
    assert_eq!(
        children,
        [("E", Some(calls::Rule::E), 1, "a"), ("\"-\"", None, 0, "-"), ("T", Some(calls::Rule::T), 1, "f( b )")]
    );
    assert!(tree.children().rev().map(|child| child.name()).eq(["T", "\"-\"", "E"]));
}

#[test]
fn text_outlives_the_tree_and_spans_count_the_byte_order_mark() {
    let (text, span) = calls::E("\u{feff} a").map(|tree| (tree.text(), tree.span())).unwrap();
    assert_eq!((text, span), ("a", 4..5));
}

#[test]
fn empty_nodes_lie_within_their_parents() {
    let tree = calls::E(" [ ]  - a").unwrap();
    assert_eq!(spans(tree.root(), "sign"), [1..1, 4..4]);
    assert_eq!(spans(tree.root(), "T"), [1..4, 8..9]);
}

#[test]
fn the_empty_nodes_of_hidden_left_recursion_stand_in_front() {
    let tree = hidden::list("( n x x )").unwrap();
    let empty = "(nothing (void)) (nothing (void))";
    assert_eq!(tree.to_string(), format!(r#"(list "(" (item {empty} (item {empty} (item "n") "x") "x") ")")"#));
    assert_eq!(spans(tree.root(), "void"), vec![2..2; 4]);
    assert_eq!(spans(tree.root(), "item"), [2..7, 2..5, 2..3]);
}

#[test]
fn a_typed_rule_has_a_tree_too() {
    assert_eq!(typed::value("1"), Ok(1));
    assert_eq!(typed::outline("1+1").unwrap().to_string(), r#"(outline (value (value "1") "+" "1"))"#);
}

#[test]
fn trees_are_compared_by_shape_span_and_text() {
    let tree = calls::E("a - b").unwrap();
    assert_eq!(Ok(tree.clone()), calls::E(&String::from("a - b ")));
    assert_ne!(Ok(tree.clone()), calls::E("a - c"));
    assert_ne!(Ok(tree), calls::E("a-b"));
}
