//! `#[all_parses]`.

use grammar_runtime::{Forest, grammar};

use crate::{expected, grouping, on_small_stack};

grammar! {
    mod g {
        skip " ";
        nonassoc "<"; left "+"; left "*";
        #[all_parses] pub pairs = pairs pairs | "a";
        #[all_parses] pub e = e "<" e | e "+" e | e "*" e | "n";
        #[all_parses] pub comparison = comparison "<" comparison | "n";
        pub chosen = e;
        #[all_parses] pub s = "if" s | "if" s "else" s | "x";
        #[all_parses] #[greedy] pub hasty = "if" hasty | "if" hasty "else" hasty | "x";
        #[all_parses] pub hidden = mark hidden "z" | "x";
        mark = "w" | ();
        #[all_parses] pub marks = mark mark mark;
        #[all_parses] pub left_list = left_list "a" | "a";
        #[all_parses] pub right_list = "a" right_list | "a";
    }
}

fn groupings<R: Copy>(forest: &Forest<'_, R>) -> Vec<String> {
    let mut groupings: Vec<_> = forest.trees().map(|tree| grouping(tree.root())).collect();
    assert_eq!(groupings.len() as u128, forest.count());
    groupings.sort();
    groupings
}

#[test]
fn pairs_give_the_catalan_numbers() {
    let mut catalan = vec![1_u128];
    for n in 1..60 {
        catalan.push((0..n).map(|left| catalan[left] * catalan[n - 1 - left]).sum());
    }
    for length in [1, 2, 3, 4, 5, 10, 37, 60] {
        assert_eq!(g::pairs(&"a".repeat(length)).unwrap().count(), catalan[length - 1], "{length} tokens");
    }
}

#[test]
fn the_count_saturates_and_trees_come_lazily() {
    let input = "a".repeat(80);
    let forest = g::pairs(&input).unwrap();
    assert_eq!(forest.count(), u128::MAX);
    let trees: Vec<_> = forest.trees().take(3).collect();
    assert!(trees.iter().all(|tree| tree.root().text() == input));
    assert!(trees[0] != trees[1] && trees[1] != trees[2] && trees[0] != trees[2]);
}

#[test]
fn preferences_remove_no_tree() {
    assert_eq!(groupings(&g::e("n + n * n").unwrap()), ["{n + {n * n}}", "{{n + n} * n}"]);
    assert_eq!(groupings(&g::e("n + n + n").unwrap()), ["{n + {n + n}}", "{{n + n} + n}"]);
    assert_eq!(groupings(&g::s("if if x else x").unwrap()), ["{if {if x else x}}", "{if {if x} else x}"]);
    assert_eq!(grouping(g::chosen("n + n * n").unwrap().root()), "{n + {n * n}}");
}

#[test]
fn nonassoc_removes_chains() {
    assert_eq!(g::comparison("n < n < n").err().map(|error| error.span()), Some(6..7));
    assert!(g::e("n < n < n").is_err());
    assert_eq!(groupings(&g::e("n < n + n").unwrap()), ["{n < {n + n}}", "{{n < n} + n}"]);
}

#[test]
fn greedy_removes_the_parses_that_stop() {
    assert_eq!(groupings(&g::hasty("if if x else x").unwrap()), ["{if {if x else x}}"]);
}

#[test]
fn empty_nodes_tell_trees_apart() {
    let mut trees: Vec<_> = g::hidden("w x z z").unwrap().trees().map(|tree| tree.to_string()).collect();
    trees.sort();
    let outer = r#"(hidden (mark "w") (hidden (mark) (hidden "x") "z") "z")"#;
    let inner = r#"(hidden (mark) (hidden (mark "w") (hidden "x") "z") "z")"#;
    assert_eq!(trees, [outer, inner]);
    assert_eq!(["", "w", "w w", "w w w"].map(|input| g::marks(input).unwrap().count()), [1, 3, 3, 1]);
}

#[test]
fn errors_are_exact() {
    let error = g::s("if x x").err().unwrap();
    assert_eq!((error.span(), expected(&error)), (5..6, vec![r#""else""#, "end of input"]));
}

#[test]
fn a_long_list_needs_no_stack() {
    on_small_stack(|| {
        let input = "a".repeat(50_000);
        for parse in [g::left_list, g::right_list] {
            let forest = parse(&input).unwrap();
            assert_eq!(forest.count(), 1);
            assert_eq!(forest.trees().map(|tree| tree.root().span().len()).collect::<Vec<_>>(), [input.len()]);
        }
    });
}
