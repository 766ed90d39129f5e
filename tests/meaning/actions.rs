//! When actions run, under both rewrites.

use grammar_runtime::{ErrorKind, grammar};

macro_rules! tests_under {
    ($elimination:ident) => {
        mod $elimination {
            use super::*;

            grammar! {
                #[allow(ambiguous)]
                #[elimination($elimination)]
                mod g {
                    skip " ";
                    token NUM = r"[0-9]+";
                    state log: &mut Vec<&'static str>;
                    pub hidden -> () = mark hidden suffix { log.push("hidden") } | "x" { log.push("x") };
                    mark -> () = "w" { log.push("w") } | { log.push("empty") };
                    suffix -> () = "z" { log.push("z") };
                    pub plain -> () = mark suffix { log.push("plain") };
                    pub value -> () = call | field | "n" { log.push("n") };
                    call -> () = value "(" value ** "," ")" { log.push("call") };
                    field -> () = value "." number { log.push("field") };
                    number -> u8 = n:NUM { log.push("number"); n.parse()? };
                }
            }

            #[test]
            fn an_empty_item_before_hidden_left_recursion_runs_just_before_its_parent() {
                let mut log = Vec::new();
                g::hidden("x z z", &mut log).unwrap();
                assert_eq!(log, ["x", "z", "empty", "hidden", "z", "empty", "hidden"]);
            }

            #[test]
            fn other_leading_items_run_first() {
                let mut log = Vec::new();
                g::hidden("w x z", &mut log).unwrap();
                g::plain("z", &mut log).unwrap();
                assert_eq!(log, ["w", "x", "z", "hidden", "empty", "z", "plain"]);
            }

            #[test]
            fn the_actions_that_valid_tokens_settle_have_run() {
                let mut log = Vec::new();
                assert_eq!(g::value("n.1(n(), ?", &mut log).unwrap_err().kind(), ErrorKind::InvalidToken);
                assert_eq!(log, ["n", "number", "field", "n", "call"]);
            }

            #[test]
            fn a_node_that_ends_right_before_the_bad_token_has_run() {
                for input in ["n.1 n", "n.1 ?"] {
                    let mut log = Vec::new();
                    assert_eq!(g::value(input, &mut log).unwrap_err().span(), 4..5);
                    assert_eq!(log, ["n", "number", "field"], "{input}");
                }
            }

            #[test]
            fn the_first_failure_is_the_one_reported() {
                for input in ["n.300 n", "n.300 ?", "n.300.400"] {
                    let error = g::value(input, &mut Vec::new()).unwrap_err();
                    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 2..5), "{input}");
                }
                assert_eq!(g::value("n..300", &mut Vec::new()).unwrap_err().kind(), ErrorKind::UnexpectedToken);
            }
        }
    };
}

tests_under!(left_corner);
tests_under!(paull);

#[test]
fn an_action_that_the_bad_token_would_have_chosen_does_not_run() {
    grammar! {
        mod g {
            skip " ";
            state log: &mut Vec<&'static str>;
            pub s -> () = key ":" | item ",";
            key -> () = "n" { log.push("key") };
            item -> () = "n" { log.push("item") };
        }
    }
    let mut log = Vec::new();
    assert_eq!(g::s("n n", &mut log).unwrap_err().span(), 2..3);
    assert_eq!(log, [""; 0]);
}
