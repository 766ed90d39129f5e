//! Trees for tools: their shape, their fields, the ways through them, and the text between their leaves.

use grammar_runtime::{Node, Tree, grammar};

grammar! {
    mod shapes {
        skip r"\s+";
        token NAME = r"[a-z]+";

        pub program = statement*;
        #[inline] statement = assignment | "{" statement* "}" | nothing ";";
        #[inline] nothing = ();
        assignment = NAME "=" sum ";";
        #[collapse] pub sum = sum "+" product | product;
        #[collapse] product = "-"? atom ("*" atom)*;
        #[collapse] atom = NAME | "(" sum ")";

        #[inline] pub names = names "," NAME | NAME;
        #[all_parses] #[collapse] pub chain = chain "-" chain | operand;
        #[inline] operand = atom;
    }
}

grammar! {
    #[collapse]
    #[allow(ambiguous)]
    mod fields {
        skip r"\s+";
        token NAME = r"[a-z]+";
        token NUM = r"[0-9]+";
        left "+";

        pub expr
            = l:expr op:"+" r:expr
            | callee:NAME "(" args:expr ** "," ")"
            | "[" items:list<expr> "]"
            | "{" pairs:pair* "}"
            | "<" front:NUM* back:(NAME | NUM "!")* last:NUM? ">"
            | "@" _:NAME () kept:signed at:@
            | only:NUM;
        #[inline] list<X> = (X ++ ("," | ";")) ","?;
        #[inline] pair = key:NAME ":" value:expr ";";
        signed = sign:"-"? digits:digits;
        #[inline] digits = kept:NUM;

        #[greedy] pub split = a:NAME* b:NAME* "." | a:NAME* "," b:NAME*;
        pub hidden = before:mark? l:hidden r:NAME | base:NUM;
        mark = "!" "!";
        #[all_parses] pub splits = a:NAME* b:NAME*;
    }
}

grammar! {
    mod spaced {
        skip r"[ \t]+";
        skip "\n";
        skip r"#[^\n]*";
        skip "(*" => super::nested_comment;
        token NAME = r"\p{XID_Start}+";

        pub list = item*;
        item = NAME gap | "(" gap list gap ")";
        gap = inner;
        inner = ();
    }
}

fn nested_comment(_opening: &str, rest: &str) -> Option<usize> {
    let mut depth = 1;
    let mut pairs = rest.as_bytes().windows(2);
    let last = pairs.position(|pair| {
        depth += i32::from(pair == b"(*") - i32::from(pair == b"*)");
        depth == 0
    });
    Some(last? + 2)
}

fn texts<'input, R>(node: Node<'_, 'input, R>, field: &str) -> Vec<&'input str> {
    node.fields(field).map(|child| child.text()).collect()
}

#[test]
fn an_inline_rule_leaves_only_its_children() {
    let tree = shapes::program("a = b; { ; {} }").unwrap();
    assert_eq!(tree.to_string(), r#"(program (assignment "a" "=" "b" ";") "{" ";" "{" "}" "}")"#);
}

#[test]
fn a_node_with_one_child_collapses() {
    let tree = shapes::program("a = (b) + -c + d * e;").unwrap();
    let sum = r#"(sum (sum (atom "(" "b" ")") "+" (product "-" "c")) "+" (product "d" "*" "e"))"#;
    assert_eq!(tree.to_string(), format!(r#"(program (assignment "a" "=" {sum} ";"))"#));
}

#[test]
fn an_entry_keeps_its_root() {
    let tree = shapes::sum(" a ").unwrap();
    assert_eq!((tree.to_string().as_str(), tree.alternative(), tree.span()), (r#"(sum "a")"#, 1, 1..2));
    assert_eq!(shapes::names("a, b, c").unwrap().to_string(), r#"(names "a" "," "b" "," "c")"#);
    assert_eq!(fields::expr("7").unwrap().field("only").unwrap().text(), "7");
}

#[test]
fn the_trees_of_a_forest_have_shapes_and_fields_too() {
    let mut trees = Vec::from_iter(shapes::chain("a-b-c").unwrap().trees().map(|tree| tree.to_string()));
    trees.sort();
    assert_eq!(trees, [r#"(chain "a" "-" (chain "b" "-" "c"))"#, r#"(chain (chain "a" "-" "b") "-" "c")"#]);

    let count = |tree: Tree<'_, _>| (tree.fields("a").count(), tree.fields("b").count());
    let mut splits = Vec::from_iter(fields::splits("x y").unwrap().trees().map(count));
    splits.sort_unstable();
    assert_eq!(splits, [(0, 2), (1, 1), (2, 0)]);
}

#[test]
fn fields_find_the_children_under_a_binding() {
    let tree = fields::expr("1 + f(2, 3 + 4, g())").unwrap();
    assert_eq!(["l", "op", "only", "nonsense"].map(|name| texts(tree.root(), name)), [&["1"][..], &["+"], &[], &[]]);
    let call = tree.field("r").unwrap();
    assert_eq!(texts(call, "callee"), ["f"]);
    assert_eq!(texts(call, "args"), ["2", "3 + 4", "g()"]);
    assert_eq!(call.fields("args").next_back().unwrap().field("args"), None);
}

#[test]
fn fields_tell_neighbours_of_the_same_kind_apart() {
    let tree = fields::expr("< 1 2 3 ! a 4 >").unwrap();
    assert_eq!(["front", "back", "last"].map(|name| texts(tree.root(), name).concat()), ["12", "3!a", "4"]);
    for (input, a, b) in [("x y .", "xy", ""), ("x , y", "x", "y"), (",", "", "")] {
        let tree = fields::split(input).unwrap();
        assert_eq!(["a", "b"].map(|name| texts(tree.root(), name).concat()), [a, b]);
    }
}

#[test]
fn fields_reach_through_inline_rules() {
    assert_eq!(texts(fields::expr("[1, 2; 3]").unwrap().root(), "items"), ["1", "2", "3"]);
    let tree = fields::expr("{ a: 1; b: 2 + 3; }").unwrap();
    assert_eq!(texts(tree.root(), "key"), ["a", "b"]);
    assert_eq!(texts(tree.root(), "value"), ["1", "2 + 3"]);
    assert_eq!(tree.fields("pairs").count(), 8);
}

#[test]
fn the_bindings_of_a_collapsed_node_go_with_it() {
    let tree = fields::expr("@ x 1").unwrap();
    assert_eq!(tree.to_string(), r#"(expr "@" "x" "1")"#);
    assert_eq!(["kept", "digits", "_", "at"].map(|name| tree.fields(name).count()), [1, 0, 0, 0]);
    let tree = fields::expr("@ x -1").unwrap();
    let signed = tree.field("kept").unwrap();
    assert_eq!(["sign", "digits", "kept"].map(|name| texts(signed, name).concat()), ["-", "1", "1"]);
}

#[test]
fn fields_survive_hidden_left_recursion() {
    let tree = fields::hidden("1 a b").unwrap();
    assert_eq!(["before", "l", "r"].map(|name| texts(tree.root(), name).concat()), ["", "1 a", "b"]);
    assert_eq!(texts(tree.field("l").unwrap(), "l"), ["1"]);
}

/// Holds `parent`, `descendants` and `leaf_at` against what `children` gives.
fn check_ways<R>(tree: &Tree<'_, R>, input: &str) {
    let facts = |node: Node<'_, '_, R>| (node.name(), node.span());
    let (mut pending, mut descendants) = (vec![tree.root()], tree.descendants());
    let mut leaves = vec![None; input.len() + 1];
    assert!(tree.root().parent().is_none());
    while let Some(node) = pending.pop() {
        assert_eq!(descendants.next().map(facts), Some(facts(node)));
        for child in node.children().rev() {
            assert_eq!(child.parent().map(facts), Some(facts(node)));
            pending.push(child);
        }
        if node.children().len() == 0 {
            leaves[node.span()].fill(Some(facts(node)));
        }
    }
    assert!(descendants.next().is_none());
    assert!(leaves.into_iter().enumerate().all(|(offset, leaf)| tree.leaf_at(offset).map(facts) == leaf));
}

#[test]
fn every_way_through_a_tree_agrees() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let (mut input, mut open) = (String::new(), 0);
        for _ in 0..random.usize(..150) {
            let piece = ["a ", "é ", " ( ", ") "][random.usize(..if open > 0 { 4 } else { 3 })];
            open += usize::from(piece == " ( ");
            open -= usize::from(piece == ") ");
            input += piece;
        }
        input += &")".repeat(open);
        check_ways(&spaced::list(&input).unwrap(), &input);

        let count = random.usize(..40);
        let input = format!("f({}) + [1{}] + {{}}", vec!["1 + 2"; count].join(","), "; @ x 1".repeat(count));
        check_ways(&fields::expr(&input).unwrap(), &input);
        let input = format!("1{}", " a".repeat(count));
        check_ways(&fields::hidden(&input).unwrap(), &input);
        let input = format!("a = b{}; {}", " + c * d".repeat(count), "{ ; }".repeat(count));
        check_ways(&shapes::program(&input).unwrap(), &input);
    }
}

/// A step that took time in proportion to the width or the depth would make this run for hours.
#[test]
fn wide_and_deep_trees_are_walked_in_linear_time() {
    const SIZE: usize = 200_000;
    for input in [format!("f(1{})", ",1".repeat(SIZE)), format!("1{}", "+1".repeat(SIZE))] {
        let tree = fields::expr(&input).unwrap();
        let parents = (0..input.len()).filter_map(|offset| tree.leaf_at(offset)?.parent());
        assert_eq!(parents.count(), input.len());
        assert_eq!(tree.descendants().filter(|node| node.parent().is_none()).count(), 1);
    }
}

#[test]
fn skipped_pieces_and_leaves_hold_every_byte() {
    let input = "\u{feff} a # (b\n\n(* c (* d *) *)( é\t)#";
    let tree = spaced::list(input).unwrap();
    let pieces = Vec::from_iter(tree.skipped().map(|piece| piece.text()));
    assert_eq!(pieces, ["\u{feff}", " ", " ", "# (b", "\n", "\n", "(* c (* d *) *)", " ", "\t", "#"]);
    assert!(tree.skipped().all(|piece| input[piece.span()] == *piece.text() && piece.name().is_none()));
    assert_eq!(spaced::list("").unwrap().skipped().count(), 0);
    assert_eq!(spaced::list(" \n").unwrap().skipped().count(), 2);
}

grammar! {
    mod supplied {
        tokens char;
        token "a" = 'a';
        pub list = "a"*;
    }
}

#[test]
fn a_gap_between_supplied_tokens_is_one_piece() {
    let tree = supplied::list("- a, a", [('a', 2..3), ('a', 5..6)]).unwrap();
    assert!(tree.skipped().map(|piece| piece.text()).eq(["- ", ", "]));
}
