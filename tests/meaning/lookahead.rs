//! Choices that no fixed number of tokens settles.

use grammar_runtime::{ErrorKind, grammar};

use crate::{check, expected};

grammar! {
    mod late {
        skip " ";
        state log: &mut Vec<String>;
        pub s -> usize = d:x "1" { log.push("first".into()); d } | d:y "2" { log.push("second".into()); d };
        x -> usize = "(" d:x ")" { log.push(format!("x{d}")); d + 1 } | "n" { log.push("x".into()); 0 };
        y -> usize = "(" d:y ")" { log.push(format!("y{d}")); d + 1 } | "n" { log.push("y".into()); 0 };
    }
}

#[test]
fn only_the_chosen_alternative_runs_its_actions() {
    for (input, actions) in [("((n)) 1", ["x", "x0", "x1", "first"]), ("((n)) 2", ["y", "y0", "y1", "second"])] {
        let mut log = Vec::new();
        assert_eq!(late::s(input, &mut log), Ok(2));
        assert_eq!(log, actions);
    }
}

#[test]
fn an_error_inside_the_lookahead_is_exact_and_runs_no_action() {
    let mut log = Vec::new();
    let error = late::s("((n)) )", &mut log).unwrap_err();
    assert_eq!((error.span(), expected(&error)), (6..7, vec![r#""1""#, r#""2""#]));
    assert_eq!(late::s("((n) ?", &mut log).unwrap_err().kind(), ErrorKind::InvalidToken);
    assert_eq!(late::s("((n)", &mut log).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(log, [""; 0]);
}

#[test]
fn the_callers_decide_what_a_rule_leaves_for_them() {
    grammar! {
        mod g {
            skip " ";
            pub s = "0" run | "1" run "a" | "2" inner "a";
            inner = run "a";
            run = "a" run | "a";
        }
    }
    check(g::s, &["{0 {a {a a}}}", "{1 {a a} a}", "{2 {a a} a}", "2 a a✗"]);
}

#[test]
fn a_palindrome_turns_in_its_middle() {
    grammar! {
        mod g {
            pub half -> usize = "a" n:half "a" { n + 1 } | "b" n:half "b" { n + 1 } | { 0 };
        }
    }
    assert_eq!(g::half(&"a".repeat(200)), Ok(100));
    assert_eq!(g::half(&"abba".repeat(30)), Ok(60));
    assert_eq!(g::half(&"a".repeat(199)).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
}

#[test]
fn what_makes_backtracking_exponential_nests_deeply() {
    grammar! {
        mod g {
            pub sum = atom "+" atom | atom;
            atom = "n" | "[" sum "]";
            pub call = "n" | "n" "[" list "]";
            list = call "," list | call;
        }
    }
    let (sums, calls) = ("[".repeat(200) + "n" + &"]".repeat(200), "n[".repeat(200) + "n" + &"]".repeat(200));
    assert_eq!(g::sum(&sums).unwrap().root().span(), 0..sums.len());
    assert_eq!(g::call(&calls).unwrap().root().span(), 0..calls.len());
    assert_eq!(g::sum(&sums[..sums.len() - 1]).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(g::call(&(calls.clone() + "]")).unwrap_err().span().start, calls.len());
}

#[test]
fn a_choice_may_look_very_far_ahead() {
    grammar! {
        mod g {
            pub s -> usize = v:one* "." { v.iter().sum() } | v:two* "!" { v.iter().sum() };
            one -> usize = "a" { 1 };
            two -> usize = "a" { 2 };
        }
    }
    assert_eq!(g::s(&("a".repeat(100_000) + "!")), Ok(200_000));
}

#[test]
fn many_close_choices_do_not_use_up_the_budget() {
    grammar! {
        mod g {
            pub s -> usize = v:(x "1" | y "2")* { v.iter().sum() };
            x -> usize = "(" x ")" | "n" { 1 };
            y -> usize = "(" y ")" | "n" { 2 };
        }
    }
    assert_eq!(g::s(&"((n))1(n)2".repeat(20_000)), Ok(60_000));
}

#[test]
fn a_long_chain_of_ambiguous_choices_parses() {
    grammar! {
        mod g {
            skip " ";
            pub elses -> usize = v:s+ { v.iter().sum() };
            s -> usize = "if" s | "if" a:s "else" b:s { a + b + 1 } | "x" { 0 };
        }
    }
    assert_eq!(g::elses(&"if if x else x ".repeat(10_000)), Ok(10_000));
    assert_eq!(g::elses(&("if ".repeat(200) + "x" + &" else x".repeat(100))), Ok(100));
    assert_eq!(g::elses(&("if x else ".repeat(10_000) + "x")), Ok(10_000));
}

#[test]
#[allow(deprecated, reason = "its operators are undeclared")]
fn a_grammar_in_which_no_token_helps_takes_long_input() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            pub s = s s s | s s | "a" s "b" | "a" | "b";
        }
    }
    assert_eq!(g::s(&"ab".repeat(30)).unwrap().root().span(), 0..60);
}

#[test]
fn nonassoc_has_the_last_word_in_a_deterministic_grammar() {
    macro_rules! atomic {
        ($(#[$attribute:ident])? $name:ident) => {
            grammar! {
                $(#[$attribute])?
                #[allow(ambiguous)]
                mod $name {
                    skip " ";
                    nonassoc "atomic"; left "(";
                    pub parameter = specifier parameters?;
                    specifier = qualifier | "atomic" "(" "int" ")" | "int";
                    qualifier = "atomic";
                    parameters = "(" parameter ** "," ")";
                }
            }
        };
    }
    atomic!(searching);
    atomic!(
        #[deterministic]
        settled
    );
    check(searching::parameter, &["{atomic ( int )}", "{atomic {( )}}", "{atomic {( int , int )}}"]);
    check(settled::parameter, &["{atomic ( int )}", "{atomic {( )}}", "atomic ( int ✗, int )"]);
}

#[test]
fn greed_holds_inside_a_shared_start_that_nests() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            #[greedy] pub r = "b" "a" q | "b";
            q = r "a" | "b" | "b" r;
        }
    }
    check(g::r, &["{b a b}", "b a b a b a ✗a"]);
}

#[test]
fn greed_does_not_choose_between_two_rules_that_end() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            #[greedy] pub t = q t "c" | "a";
            q = "a" | q "c" "b" | q "a" p "@";
            p = "a" p "a" | "c";
        }
    }
    check(g::t, &["{a {{a c b} a c} c}"]);
}

#[test]
fn an_operand_leaves_an_operator_to_its_caller_where_a_test_would_fail_after_it() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub tested = t | t ";" ".";
            t = t "!" | tested_if | "n";
            tested_if = "if" t !";";
            pub greedy = e | e ";" ".";
            e = e "!" | greedy_if | "n";
            greedy_if = "if" e end;
            #[greedy] end = ";" | ();
        }
    }
    check(g::tested, &["{if {n !}}", "{{{if n} !} ; .}"]);
    check(g::greedy, &["{if {n !} ;}", "{{{if n} !} ; .}"]);
}
