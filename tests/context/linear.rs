//! Inputs at sizes where quadratic work would never end.

use grammar_runtime::grammar;

const COUNT: usize = 300_000;

#[test]
fn a_long_match_that_is_turned_down_again_and_again() {
    grammar! {
        mod braces {
            #[contextual] token TAIL = r"\}[^']*'";
            pub count -> usize = n:count "a" "}" { n + 1 } | n:count "'" "a" TAIL { n + 1 } | { 0 };
        }
    }
    assert_eq!(braces::count(&"a}".repeat(COUNT)), Ok(COUNT));
    assert_eq!(braces::count(&("a}".repeat(COUNT) + "'a}'")), Ok(COUNT + 1));
}

#[test]
fn the_automaton_finds_nothing_where_a_contextual_token_wins() {
    grammar! {
        mod singles {
            token RUN = r"a*b";
            #[contextual] token A = "a";
            pub count -> usize = n:count (A | RUN) { n + 1 } | { 0 };
        }
    }
    assert_eq!(singles::count(&"a".repeat(COUNT)), Ok(COUNT));
}

#[test]
fn what_must_not_follow_is_long() {
    grammar! {
        mod ahead {
            token LONE = r"a+" !r"a*b";
            token A = r"a";
            pub count -> usize = n:count (LONE | A | "b") { n + 1 } | { 0 };
        }
    }
    assert_eq!(ahead::count(&"a".repeat(COUNT)), Ok(1));
    assert_eq!(ahead::count(&("a".repeat(COUNT) + "b")), Ok(COUNT + 1));
}
