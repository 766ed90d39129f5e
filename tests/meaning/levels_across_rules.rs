//! One rule for levels: where the parser could finish an alternative or go on, the tighter way wins, in whatever rules
//! the two stand.

use grammar_runtime::grammar;

use crate::check;

#[test]
fn a_list_that_grows_by_left_recursion_has_the_level_of_its_separator() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            left "|"; left "&"; left "*";
            pub t = t "|" t | meet | t "*" t | "n";
            meet = meet "&" t | t "&" t;
        }
    }
    check(g::t, &["{{{n * n} & {n * n}} & n}", "{{n & n} | {n & n}}"]);
}

#[test]
fn operands_can_be_two_instances_of_a_template() {
    grammar! {
        mod g {
            skip " ";
            left "or"; left "and";
            pub line = test<word> ".";
            test<First> = test<First> "or" test<term> | test<First> "and" test<term> | First;
            word = "n";
            term = "n" | "[" "]";
        }
    }
    check(g::line, &["{{{n and n} or n} .}", "{{{n or n} or {[ ]}} .}", "{{n or {n and n}} .}"]);
}

#[test]
fn two_rules_can_be_each_others_operands() {
    grammar! {
        mod g {
            skip " ";
            left "or"; left "and";
            pub any = all "or" all | all;
            all = any "and" any | "n";
        }
    }
    check(g::any, &["{{n and n} or n}", "{n or {n and n}}"]);
}

#[test]
fn a_prefix_operator_keeps_its_level_in_a_left_recursive_helper() {
    grammar! {
        mod g {
            skip " ";
            left "*"; left "!"; right "do"; right "or";
            pub e = e "*" e | step;
            step = "do" e "or" e | "do" e | step "!" | "n";
        }
    }
    check(g::e, &["{{do n} * n}", "{{do n or n} * n}"]);
}

#[test]
fn levels_for_a_dangling_end_leave_it_with_the_nearest_start() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            right OPEN; right "catch"; right "finally";
            pub s = "n" | guarded;
            guarded = #[prec(OPEN)] head | head "finally" s;
            head = "try" s | head "catch" s;
        }
    }
    check(g::s, &["{{try n} catch {try {{try n} finally n}}}"]);
}

#[test]
fn levels_change_nothing_in_layers() {
    grammar! {
        mod g {
            skip " ";
            left "and"; left "or";
            pub any = any "or" all | all;
            all = all "and" "n" | "n";
        }
    }
    check(g::any, &["{{n or {n and n}} or n}"]);
}

#[test]
fn a_looser_operand_stays_where_nothing_else_can_take_it() {
    grammar! {
        mod g {
            skip " ";
            left ";"; left "to"; right "by";
            pub e = e ";" e | e "to" e | e "to" e "by" e | "n";
        }
    }
    check(g::e, &["{{n to n} ; n}", "{n to {n ; n} by n}"]);
}

#[test]
fn a_token_in_the_middle_that_is_an_operator_elsewhere_lends_no_level() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            left "*"; left ":";
            pub e = "with" "n" ":" e "do" e | e "*" e | e ":" e | "n";
        }
    }
    check(g::e, &["{with n : n do {n * n}}", "{n * {with n : n do {n : n}}}"]);
}

#[test]
fn the_token_before_the_last_operand_gives_its_level() {
    grammar! {
        mod g {
            skip " ";
            right "do"; left ","; nonassoc ":"; left "*";
            pub e = "with" "n" ":" e "do" e | e "," e | e ":" e | e "*" e | "n";
        }
    }
    check(g::e, &["{with n : n do {n , n}}", "{with n : n do {n : n}}"]);
}

#[test]
fn the_bracket_of_a_postfix_operator_lends_no_level_to_a_right_side() {
    grammar! {
        mod closure {
            skip " ";
            right "->"; left "*"; left "[";
            pub e = "[" "n" ** "," "]" "->" e | e "*" e | e "[" e "]" | "n";
        }
    }
    check(closure::e, &["{[ n ] -> {n * n}}"]);

    grammar! {
        mod condition {
            skip " ";
            right "or"; left "*"; left "[";
            pub e = "when" "[" e "]" e "or" e | e "*" e | e "[" e "]" | "n";
        }
    }
    check(condition::e, &["{when [ n ] n or {n * n}}"]);
}

#[test]
fn each_side_has_its_own_level() {
    grammar! {
        mod g {
            skip " ";
            right "<-"; left "*"; left "(" "#";
            pub e = e "(" e ")" "<-" e | e "#" "n" "<-" e | e "*" e | e "(" e ")" | e "#" "n" | "n";
        }
    }
    check(g::e, &["{n ( n ) <- {n * n}}", "{n * {n # n <- {n # n}}}"]);
}

#[test]
fn an_operator_inside_a_postfix_operator_is_punctuation() {
    grammar! {
        mod slice {
            skip " ";
            right "then" "|"; left "*";
            pub e = e "then" e "|" e | e "*" e | e "(" e ")" | e "(" e "|" e ")" | "n";
        }
    }
    check(slice::e, &["{n * {n ( n | n )}}"]);

    grammar! {
        mod arguments {
            skip " ";
            nonassoc "<" ">"; left "*";
            pub e = e ("<" | ">") e | e "*" e | e "." "<" "n" ">" | "n";
        }
    }
    check(arguments::e, &["{n * {n . < n >}}", "{n < {n . < n >}}"]);

    grammar! {
        mod wildcard {
            skip " ";
            left "%";
            pub e = e "%" e | e "[" "%" "]" | "n";
        }
    }
    check(wildcard::e, &["{n % {n [ % ]}}"]);
}

#[test]
fn an_operator_of_two_tokens_has_the_level_of_the_one_that_is_no_prefix() {
    grammar! {
        mod loose {
            skip " ";
            left "&"; right "!"; left "has" "~" "="; left "*";
            pub e = e "&" e | "!" e | e "=" e | e "has" e | e "!" "has" e | e "~" e | e "~" "!" e | e "*" e | "n";
        }
    }
    check(loose::e, &["{{n ! has n} = n}", "{n ~ ! n}", "{{n ~ ! n} = n}", "{n ~ ! {! n}}", "{{! {n ! has n}} & n}"]);

    grammar! {
        mod tight {
            skip " ";
            left "has" "~"; left "*"; right "!";
            pub e = "!" e | e "~" e | e "~" "!" e | e "!"? "has" e | e "*" e | "n";
        }
    }
    check(tight::e, &["{{n * n} ! has {n * n}}", "{n ~ ! {n * n}}"]);
}

#[test]
fn a_token_that_can_be_an_operator_starts_no_juxtaposed_operand() {
    grammar! {
        mod signed {
            skip " ";
            left "|" "&"; left "/"; right ADDRESS; left CALL;
            pub e = #[prec(CALL)] e e | e ("|" | "&") e | e "/" e | #[prec(ADDRESS)] "&" e | "[" e "]" | "n";
        }
    }
    check(signed::e, &["{n & n}", "{{n & n} & n}", "{{n / n} & n}", "{{& n} & n}", "{{n n} & {n n}}"]);
    check(signed::e, &["{n {[ {& n} ]}}"]);

    grammar! {
        mod optional {
            skip " ";
            left ";"; left ROW;
            pub e = #[prec(ROW)] e e | e? ";" e? | "n";
        }
    }
    check(optional::e, &["{n ; n}", "{{n n} ; {n n}}"]);
}

#[test]
fn an_optional_right_operand_can_start_with_a_sign() {
    grammar! {
        mod g {
            skip " ";
            nonassoc "to"; left "+";
            pub e = e "to" e? | e "+" e | "+" e | "n";
        }
    }
    check(g::e, &["{n to {+ n}}"]);
}

#[test]
fn the_tighter_alternative_gets_the_token_after_a_middle_operand() {
    grammar! {
        mod bracket {
            skip " ";
            left "*"; left "["; right "make";
            pub e = e "*" e | e "[" "]" | "make" e "[" "]" | "n";
        }
    }
    check(bracket::e, &["{{make n [ ]} * {n [ ]}}", "{{make n [ ]} [ ]}"]);

    grammar! {
        mod range {
            skip " ";
            left "&"; left "within" "~"; left "*";
            pub e = e "&" e | e "within" e "&" e | e "within" "open" e "&" e | e "~" e | e "*" e | "n";
        }
    }
    check(range::e, &["{{n within n & n} ~ n}", "{{n within open n & n} & n}"]);
}

#[test]
fn the_first_token_gives_the_level_although_a_later_one_is_an_operator() {
    grammar! {
        mod keyword {
            skip " ";
            right "for"; left "*"; left "of";
            pub e = "for" "n" ":" e "of" e | "for" "all" "n" ":" e "of" e | e "*" e | e "of" e | "n";
        }
    }
    check(keyword::e, &["{for n : n of {n * n}}", "{for all n : n of {n * n}}"]);

    grammar! {
        mod ternary {
            skip " ";
            right "then"; left "*"; left "as";
            pub e = e "then" e "as" e | e "*" e | e "as" "text" | "n";
        }
    }
    check(ternary::e, &["{{n * n} then n as {n * n}}"]);
}

#[test]
fn operands_that_can_be_empty_lose_no_sentence() {
    grammar! {
        #[allow(ambiguous)]
        mod plain {
            skip " ";
            pub top = part part | marked;
            marked = "y" | part "x" end;
            part = end end | () | "y" "x" part;
            end = top top top "x" | top "x" "y";
        }
    }
    assert!(plain::top("x y x x").is_ok());

    grammar! {
        #[allow(ambiguous)]
        mod hidden {
            skip " ";
            pub top = run | flag flag "x";
            flag = () | "y";
            part = run | "x" flag;
            run = "x" part | flag part top top | "y" "y" run flag;
        }
    }
    assert!(hidden::top("y x x y x x").is_ok());
}

#[test]
fn levels_on_recursive_helpers_compile() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            right LOW; left HIGH;
            pub top = #[prec(HIGH)] pair "y" | top "x" "y";
            parts = #[prec(LOW)] part | part parts;
            part = pair | #[prec(HIGH)] top pair part | "y" "x";
            pair = "y" "x" | pair parts pair;
        }
    }
    check(g::top, &["{{y x} y}"]);
}
