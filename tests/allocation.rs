//! A deterministic parse allocates only for its actions, its repetitions, pending right operands and its tree.

use allocation_counter::measure;
use grammar_runtime::grammar;

grammar! {
    #[deterministic]
    mod layered {
        skip r"\s+";
        token NUM = r"[0-9]+";

        pub outline = expr;
        pub expr -> u64 = l:expr "+" r:term { l + r } | term;
        term -> u64 = l:term "*" r:atom { l * r } | atom;
        atom -> u64 = n:NUM { n.parse()? } | "(" expr ")";
    }
}

grammar! {
    #[deterministic]
    mod declared {
        skip r"\s+";
        token NUM = r"[0-9]+";
        left "+";
        left "*";

        pub expr -> u64 = l:expr "+" r:expr { l + r } | l:expr "*" r:expr { l * r } | n:NUM { n.parse()? } | "(" expr ")";
    }
}

grammar! {
    #[deterministic]
    mod paths {
        skip r"\s+";
        skip "--" => rest_of_line;
        token NAME = r"[a-z]+";

        pub count -> usize = n:count "let" (NAME ++ ",") "=" length:path ";"+ { n + length } | () { 0 };
        path -> usize = NAME { 1 } | field | call;
        field -> usize = n:path "." NAME { n + 1 };
        call -> usize = n:path "(" path* ")" { n + 1 };

        pub names -> Vec<&'input str> = NAME*;
        pub right -> usize = NAME n:right { n + 1 } | () { 0 };
    }
}

fn rest_of_line(_opening: &str, rest: &str) -> Option<usize> {
    rest.find('\n')
}

fn arithmetic() -> String {
    "2 * (3 + 4) + ".repeat(10_000) + "1"
}

#[test]
fn arithmetic_allocates_nothing() {
    let input = arithmetic();
    assert_eq!(measure(|| assert_eq!(layered::expr(&input), Ok(140_001))).count_total, 0);
    assert_eq!(measure(|| assert_eq!(declared::expr(&input), Ok(140_001))).count_total, 0);
}

#[test]
fn mutual_recursion_and_unused_repetitions_allocate_nothing() {
    let input = "let a, letter = b.c(d e.f) ;; -- a comment\n".repeat(1000);
    assert_eq!(measure(|| assert_eq!(paths::count(&input), Ok(3000))).count_total, 0);
}

#[test]
fn a_repetition_allocates_only_its_vector() {
    let input = "name ".repeat(10_000);
    let by_hand = measure(|| assert_eq!(input.split_whitespace().collect::<Vec<_>>().len(), 10_000));
    let parsed = measure(|| assert_eq!(paths::names(&input).unwrap().len(), 10_000));
    assert!(parsed.count_total <= by_hand.count_total + 1, "{parsed:?}");
}

#[test]
fn pending_right_operands_share_a_vector_and_are_freed() {
    let input = "name ".repeat(10_000);
    let used = measure(|| assert_eq!(paths::right(&input), Ok(10_000)));
    assert!(used.count_total < 40 && used.bytes_current == 0, "{used:?}");
}

#[test]
fn a_tree_keeps_sixteen_bytes_a_node() {
    for input in [arithmetic(), format!("1{}", " ".repeat(10_000))] {
        let mut tree = None;
        let kept = measure(|| tree = layered::outline(&input).ok()).bytes_current;
        let nodes = format!("{:#}", tree.unwrap()).lines().count();
        assert_eq!(usize::try_from(kept), Ok(16 * nodes));
    }
}
