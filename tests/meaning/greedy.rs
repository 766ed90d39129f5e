//! `#[greedy]`.

use grammar_runtime::grammar;

use crate::{check, expected};

#[test]
fn a_greedy_rule_gives_up_a_sentence() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub careful = careful_run "a" "b";
            careful_run = careful_run "a" | "a";
            pub hasty = hasty_run "a" "b" | hasty_run "c";
            #[greedy] hasty_run = hasty_run "a" | "a";
        }
    }
    check(g::careful, &["{{a a} a b}"]);
    check(g::hasty, &["a a a ✗b", "{{a a} c}"]);
    assert_eq!(expected(&g::hasty("a a b").unwrap_err()), [r#""a""#, r#""c""#]);
}

#[test]
fn it_covers_the_options_and_repetitions_of_its_rule() {
    grammar! {
        mod g {
            skip " ";
            pub s = list "," "end" | list "." | ret "n" "!";
            #[greedy] list = "n" ++ ",";
            #[greedy] ret = "return" "n"?;
        }
    }
    check(g::s, &["{{n , n} .}", "n , n , ✗end", "{{return n} n !}", "return n ✗!"]);
}

#[test]
fn it_takes_hold_once_the_left_operand_has_been_read() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            pub block = statement*;
            statement = "let" value | "(" value ")" "!";
            value = "n" | call | "-" value;
            #[greedy] call = value "(" value ")";
        }
    }
    check(g::block, &["{let {n ( n )}}", "{let {- {n ( n )}}}", "let n ( n ) ✗!", "{{( n ) !} {let n}}"]);
}

#[test]
fn other_rules_still_look_ahead() {
    grammar! {
        mod g {
            skip " ";
            pub s = value "." "end";
            value = "n" | call | field;
            #[greedy] call = value "(" ")";
            field = value "." "n";
        }
    }
    check(g::s, &["{{{n . n} ( )} . end}"]);
}

#[test]
fn precedence_comes_first() {
    grammar! {
        #[greedy]
        mod g {
            skip " ";
            nonassoc "<"; left "+"; left "*";
            pub e = e "<" e | e "+" e | e "*" e | "n";
            pub juxtaposed = juxtaposed juxtaposed | "a";
        }
    }
    check(g::e, &["{{{n * n} + n} + {n * n}}", "n < n ✗< n"]);
    check(g::juxtaposed, &["{{a a} a}"]);
}

#[test]
fn on_the_module_it_settles_the_dangling_else_at_compile_time() {
    grammar! {
        #[greedy]
        #[deterministic]
        mod g {
            skip " ";
            pub s = "if" s | "if" s "else" s | "do" s "else" "done" | "x";
        }
    }
    check(g::s, &["{if {if x else x}}", "{do x else done}", "do if x else ✗done"]);
}

#[test]
fn it_does_not_choose_among_ways_to_go_on() {
    grammar! {
        #[greedy]
        mod g {
            skip " ";
            pub s = x "1" | y "2";
            x = "(" x ")" | "n";
            y = "(" y ")" | "n";
        }
    }
    check(g::s, &["{{( n )} 1}", "{{( n )} 2}"]);
}

#[test]
fn an_unused_alternative_changes_nothing() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub block = statement*;
            statement = name | call | "(" "n" ")" "!" | "n" palindrome "@";
            name = "n";
            #[greedy] call = callee "(" "n" ")";
            callee = "n";
            palindrome = "(" palindrome "(" | "n";
        }
    }
    check(g::block, &["{{n ( n )} n}", "n ( n ) ✗!", "{{( n ) !} n}"]);
}

#[test]
fn a_forest_gives_up_what_a_tree_does() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub one = r;
            #[all_parses] pub all = r;
            #[greedy] r = r r "a" | "a";
        }
    }
    for length in 1..8 {
        let input = "a".repeat(length);
        assert_eq!(g::one(&input).is_ok(), length == 1, "{input}");
        assert_eq!(g::all(&input).is_ok(), length == 1, "{input}");
    }
}

#[test]
fn it_reaches_through_groups_and_empty_items() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub grouped = (call | "(" ")" "!")+;
            #[greedy] call = (call | "n") "(" ")";
            pub hidden = (marked | "(" ")" "!")+;
            #[greedy] marked = "@"? marked "(" ")" | "n";
        }
    }
    check(g::grouped, &["{{n ( )} ( )}", "n ( ) ( ) ✗!"]);
    check(g::hidden, &["{{n ( )} ( )}", "n ( ) ✗!"]);
}

#[test]
fn a_greedy_list_leaves_the_choices_inside_its_items_alone() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            #[greedy] pub block = block statement | statement;
            statement = "n" | callee "(" ")" | "(" ")" "!";
            callee = "n";
        }
    }
    check(g::block, &["{n ( )}", "{n {( ) !}}"]);
}

#[test]
fn a_sign_after_an_operand_stays_infix() {
    grammar! {
        mod g {
            skip " ";
            left "-";
            pub e = e "-" application | application;
            #[greedy] application = application atom | atom;
            atom = "n" | "-" atom;
        }
    }
    check(g::e, &["{{n n} - n}"]);
}

#[test]
fn a_greedy_list_of_operands_stays_flat() {
    grammar! {
        #[greedy]
        mod g {
            skip " ";
            left ","; left "+";
            pub e = e ("," e)+ | e "+" e | "n";
            pub named = named item+ | "n";
            item = "," named;
        }
    }
    check(g::e, &["{n , {n + n} , n , n}"]);
    check(g::named, &["{n {, n} {, n} {, n}}"]);
}

#[test]
fn greed_does_not_choose_between_two_rules_that_both_go_on() {
    grammar! {
        #[greedy]
        mod g {
            skip " ";
            right "="; left ".";
            pub e = target "=" e | e "." "n" | "n";
            target = target "." "n" | "n";
        }
    }
    check(g::e, &["{n . n}", "{{n . n} = {n . n}}"]);
}

#[test]
fn an_alternative_that_builds_on_another_rule_does_not_let_a_greedy_one_stay_empty() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub whole = item | maybe "b" | whole "a" "@";
            item = "b" | "a" maybe item;
            #[greedy] maybe = whole | ();
        }
    }
    check(g::whole, &["{a b b}", "a a b✗"]);
}
