//! Length on the right is not depth either.

use grammar_runtime::{ErrorKind, grammar};

use crate::on_small_stack;

const LENGTH: usize = 100_000;

grammar! {
    mod g {
        left "+"; right "?"; right "-"; right "^";
        pub list -> usize = item "," n:list { n + 1 } | item { 1 };
        pub nullable -> usize = item n:nullable { n + 1 } | { 0 };
        pub layered -> usize = l:item "^" r:layered { l + r } | item;
        pub late -> usize = one n:late "!"? { n } | "." { 0 };
        one = "1";
        item -> usize = "n" { 1 };

        pub e -> usize
            = l:e "+" r:e { l + r }
            | l:e "^" r:e { l + r }
            | a:e "?" b:e ":" c:e { a + b + c }
            | "-" n:e { n + 1 }
            | item;
        pub ruled -> usize = l:ruled op r:ruled { l + r } | sign n:ruled { n + 1 } | item;
        op = "+" | "^";
        sign = "-";
        pub helped -> usize = power | negation | item;
        power -> usize = l:helped "^" r:helped { l + r };
        negation -> usize = "-" n:helped { n + 1 };

        pub list_tree = list;
        pub e_tree = e;
    }
}

fn chain(link: &str) -> String {
    link.repeat(LENGTH) + "n"
}

#[test]
fn direct_right_recursion() {
    on_small_stack(|| {
        assert_eq!(g::list(&chain("n,")), Ok(LENGTH + 1));
        assert_eq!(g::nullable(&chain("n")), Ok(LENGTH + 1));
        assert_eq!(g::layered(&chain("n^")), Ok(LENGTH + 1));
    });
}

#[test]
fn right_associative_and_prefix_operators() {
    on_small_stack(|| {
        assert_eq!(g::e(&chain("n^")), Ok(LENGTH + 1));
        assert_eq!(g::e(&chain("-")), Ok(LENGTH + 1));
        assert_eq!(g::e(&chain("n?n:")), Ok(2 * LENGTH + 1));
    });
}

#[test]
fn operators_of_different_levels_in_turn() {
    on_small_stack(|| assert_eq!(g::e(&chain("n^-")), Ok(2 * LENGTH + 1)));
}

#[test]
fn operators_that_are_rules() {
    on_small_stack(|| {
        assert_eq!(g::ruled(&chain("n^")), Ok(LENGTH + 1));
        assert_eq!(g::ruled(&chain("-")), Ok(LENGTH + 1));
    });
}

#[test]
fn operators_in_helper_rules() {
    on_small_stack(|| {
        assert_eq!(g::helped(&chain("n^")), Ok(LENGTH + 1));
        assert_eq!(g::helped(&chain("-")), Ok(LENGTH + 1));
    });
}

#[test]
fn trees_lean_right() {
    on_small_stack(|| {
        for (parse, input) in [(g::list_tree as fn(_) -> _, &*chain("n,")), (g::e_tree, &*chain("n^"))] {
            let tree = parse(input).unwrap();
            let spine = std::iter::successors(tree.root().children().next(), |node| node.children().nth(2));
            assert_eq!(spine.count(), LENGTH + 1);
        }
    });
}

#[test]
fn an_error_at_the_far_end_is_exact() {
    on_small_stack(|| {
        for error in [g::list(&(chain("n,") + "n")).unwrap_err(), g::e(&(chain("n^") + "n")).unwrap_err()] {
            assert_eq!((error.kind(), error.span().start), (ErrorKind::UnexpectedToken, 2 * LENGTH + 1));
        }
    });
}

#[test]
fn recursion_with_something_after_it_is_nesting() {
    assert_eq!(g::late(&("1".repeat(LENGTH) + ".")).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn pending_operands_are_folded_from_the_right() {
    grammar! {
        mod spans {
            skip " ";
            token NAME = r"[a-z]";
            right "="; right "-";
            pub e -> String
                = l:e "=" r:e at:@ { format!("({l}={r} {at:?})") }
                | "-" x:e at:@ { format!("(-{x} {at:?})") }
                | n:NAME { n.to_owned() };
        }
    }
    assert_eq!(spans::e(" a = - - b = c ").unwrap(), "(a=((-(-b 7..10) 5..10)=c 5..14) 1..14)");
}
