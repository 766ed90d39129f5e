//! Grammars that `#[deterministic]` must accept.

use grammar_runtime::grammar;

use crate::check;

#[test]
fn two_tokens_settle_a_choice() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            pub field = key "=" value | value;
            key = "n";
            value = "n" | "1";
            pub list = "[" value ++ "," ","? "]";
            pub rules = rule+;
            rule = "n" ":" "n"*;
        }
    }
    check(g::field, &["{n = n}", "n"]);
    check(g::list, &["{[ n , 1 , ]}", "[ n , ✗, ]"]);
    check(g::rules, &["{{n : n n} {n :} {n : n}}"]);
}

#[test]
fn the_end_of_the_input_counts_as_a_token() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            pub s = run "a";
            run = run "a" | "b";
        }
    }
    check(g::s, &["{{{b a} a} a}", "{b a}"]);
}

#[test]
fn two_tokens_settle_a_choice_whose_rule_has_several_users() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            pub s = "a" option "a" "a" | "b" option "b" "a";
            option = "b" | ();
        }
    }
    check(g::s, &["{a b a a}", "{a a a}", "{b b b a}", "{b b a}"]);
}

#[test]
fn a_common_prefix_may_be_of_any_length() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            pub s = "(" s* ")" "a" | "(" s* ")" "b" | "(" s* "]";
            pub sum = atom "+" atom | atom;
            atom = "n" | "[" sum "]";
        }
    }
    check(g::s, &["{( {( ) a} {( ]} ) b}"]);
    check(g::sum, &["{{[ {n + n} ]} + n}"]);
}

#[test]
fn statements_may_share_a_left_corner() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            pub block = statement*;
            statement = variables "=" expression ++ "," | call | ";";
            variables = variable ("," variable)*;
            variable = "n" | prefix "[" expression "]" | prefix "." "n";
            prefix = variable | call | "(" expression ")";
            #[greedy] call = prefix arguments | prefix ":" "n" arguments;
            arguments = "(" expression ** "," ")" | "string";
            left "+";
            expression = prefix | "string" | expression "+" expression;
        }
    }
    check(g::block, &["{{{{n {( )}} . n} , n} = {n + n}}", "{{{( n )} : n string} {n = n}}", "n ( ) ✗= n", "n . n ✗;"]);
}

#[test]
fn a_shared_left_corner_need_not_be_recursive() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            pub s = assignment | print;
            assignment = term "=" term;
            print = term "!";
            term = "n" | "(" term ")";
        }
    }
    check(g::s, &["{{( {( n )} )} = n}", "{{( {( n )} )} !}"]);
}

#[test]
fn an_assignment_may_share_its_left_corner_with_layers_of_operators() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            pub assignment = sum | unary "=" assignment;
            sum = sum "+" product | product;
            product = product "*" unary | unary;
            unary = "*" unary | postfix;
            postfix = postfix "[" assignment "]" | "n" | "(" assignment ")";
        }
    }
    check(g::assignment, &["{{* {n [ n ]}} = {n = {n + {n * n}}}}", "n + n ✗= n"]);
}

#[test]
fn operators_are_settled_at_compile_time() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            right "?"; nonassoc "<"; left "+" "-"; left JOIN; right "~"; right "^";
            pub e = e "?" e ":" e | e op e | power | "~" e | e "!" | #[prec(JOIN)] e e | "(" e ")" | "n";
            op = "<" | "+" | "-";
            power = e "^" e;
            pub plain = plain "-" plain | "n";
        }
    }
    check(g::e, &["{{n < {{n {~ {n ^ {n !}}}} - n}} ? n : n}"]);
    check(g::plain, &["{{n - n} - n}"]);
}

#[test]
fn a_second_token_tells_an_operator_from_what_follows_the_expression() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            left "+"; left "*";
            pub s = e "*" "!";
            e = e "+" e | e "*" e | "n";
        }
    }
    check(g::s, &["{{n + {n * n}} * !}"]);
}

#[test]
fn hidden_and_nullable_left_recursion_can_be_deterministic() {
    grammar! {
        #[deterministic]
        #[elimination(paull)]
        mod g {
            skip " ";
            pub hidden = nothing hidden "z" | "x";
            nothing = ();
            pub list = list "a" | ();
            pub ping = pong "i" | "p";
            pong = ping "o" | "q";
        }
    }
    check(g::hidden, &["{{x z} z}"]);
    check(g::list, &["{{a a} a}", ""]);
    check(g::ping, &["{{{q i} o} i}"]);
}

#[test]
fn a_level_gives_way_where_it_would_take_a_search() {
    grammar! {
        mod searching {
            skip " ";
            left "!"; right "-";
            pub e = "-" t | "n";
            t = e "!" | e;
        }
    }
    grammar! {
        #[deterministic]
        #[allow(ambiguous)]
        mod direct {
            skip " ";
            left "!"; right "-";
            pub e = "-" t | "n";
            t = e "!" | e;
        }
    }
    check(searching::e, &["{- {{- n} !}}", "{- {{- {n !}} !}}"]);
    check(direct::e, &["{- {- {n !}}}", "{- {{- {n !}} !}}"]);
}

#[test]
fn a_second_token_can_show_that_going_on_loses_nothing() {
    grammar! {
        #[deterministic]
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub options = option option "a";
            option = "a" | ();
            pub marked = chain "!";
            chain = marked "+" chain | "n";
        }
    }
    assert_eq!(g::options("a a").unwrap().to_string(), r#"(options (option "a") (option) "a")"#);
    assert!(["a", "a a a"].iter().all(|input| g::options(input).is_ok()));
    check(g::marked, &["{n !}", "{{{{{n !} + n} !} + n} !}"]);
}

#[test]
fn a_looser_else_still_goes_to_the_nearest_if() {
    grammar! {
        #[deterministic]
        #[allow(ambiguous)]
        mod g {
            skip " ";
            left "else"; left "if";
            pub s = "if" s | "if" s "else" s | "n";
        }
    }
    check(g::s, &["{if n else n}", "{if {if n else n}}"]);
}

#[test]
fn alternatives_share_a_start_around_an_empty_item() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            pub s = "a"? "a" | "a" "a" "a" "b";
        }
    }
    check(g::s, &["a", "{a a}", "{a a a b}", "a a a✗"]);
}

#[test]
fn an_operator_may_start_like_a_juxtaposed_operand() {
    grammar! {
        #[deterministic]
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub e = "!" "x" | e "!" | e e;
            pub marked = marked marked | marked name "?" | name;
            name = "n";
        }
    }
    check(g::e, &["{{! x} {{! x} !}}", "{{{! x} {! x}} {! x}}"]);
    check(g::marked, &["{{n n} n}", "{n {n n ?}}"]);
}

#[test]
fn a_token_can_be_a_tight_postfix_operator_and_a_loose_infix_one() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            left "*"; left "+"; left STAR;
            pub e = e "*" e | #[prec(STAR)] e "*" | e "+" e | "n";
        }
    }
    check(g::e, &["{n + {n *}}", "{{n + n} * n}", "{{n + {n *}} * n}"]);
}

#[test]
fn an_argument_may_have_operators_with_levels() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            left "-"; left ".";
            pub e = e argument | "-" e | "f";
            argument = argument "." "n" | "n";
        }
    }
    check(g::e, &["{- {{f {n . n}} n}}"]);
}

#[test]
fn greed_settles_what_would_take_a_search() {
    grammar! {
        #[deterministic]
        #[allow(ambiguous)]
        #[greedy]
        mod g {
            skip " ";
            pub run = run "b" | "b" "b" "a" | ();
            pub list = list+ list | "a";
            pub e = e "!" | "n" | target "=";
            target = target "!" | "n";
        }
    }
    check(g::run, &["b", "{{b b a} b}", "b b✗"]);
    check(g::list, &["a"]);
    check(g::e, &["{{n !} =}", "{{n =} !}"]);
}

#[test]
fn an_operator_goes_on_before_a_greedy_optional_end() {
    grammar! {
        mod searching {
            skip " ";
            pub s = e | e ";" ".";
            e = "if" e end | e "!" | "n";
            #[greedy] end = ";" | ();
        }
    }
    grammar! {
        #[deterministic]
        #[allow(ambiguous)]
        mod direct {
            skip " ";
            pub s = e | e ";" ".";
            e = "if" e end | e "!" | "n";
            #[greedy] end = ";" | ();
        }
    }
    check(searching::s, &["{if {n !} ;}", "{{{if n} !} ; .}"]);
    check(direct::s, &["{if {n !} ;}", "if n ! ; ✗."]);
}

#[test]
fn two_tokens_decide_inside_a_shared_start_that_nests() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            pub s = run "b";
            run = "a" rest;
            rest = "b" | "a" | run;
        }
    }
    check(g::s, &["{{a {a {a a}}} b}", "{{a {a {a b}}} b}"]);
}

#[test]
fn an_operator_goes_on_inside_a_shared_start_that_nests() {
    grammar! {
        #[deterministic]
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub e = e "d" "d" | "d" "a" rest;
            rest = e | "d" "a";
        }
    }
    check(g::e, &["{d a {d a {{d a {d a}} d d}}}"]);
}

#[test]
fn an_else_may_also_start_an_optional_end() {
    grammar! {
        #[deterministic]
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub end_last = "if" end_last "else" end_last | "if" end_last end | "n" "!";
            pub end_first = "if" end_first end | "if" end_first "else" end_first | "n" "!";
            end = "else" "n" | ();
        }
    }
    for parse in [g::end_last, g::end_first] {
        check(parse, &["{if {if {n !} else {n !}}}", "{if {if {n !} {else n}}}"]);
    }
}

#[test]
fn greed_settles_which_rule_ends_for_a_greedy_alternative() {
    grammar! {
        #[deterministic]
        #[allow(ambiguous)]
        mod g {
            skip " ";
            #[greedy] pub block = stat;
            stat = e ";" | name "=" e;
            #[greedy] e = target "=" e | name;
            name = "n";
            target = "n";
        }
    }
    check(g::block, &["{{n = n} ;}", "n = n✗"]);
}
