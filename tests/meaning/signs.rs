//! Which of an alternative's tokens and rules gives it its level.

use grammar_runtime::grammar;

use crate::check;

#[test]
fn the_target_of_an_assignment_lends_no_level() {
    grammar! {
        mod g {
            skip " ";
            right "=" "+="; left "+"; left "*";
            pub token_sign = target "=" token_sign | token_sign "+" token_sign | "n";
            pub group_sign = target ("=" | "+=") group_sign | group_sign "+" group_sign | "n";
            pub rule_sign = target assign rule_sign | rule_sign "+" rule_sign | "n";
            assign = "=" | "+=";
            target = "*" target | "p";
        }
    }
    for parse in [g::token_sign, g::group_sign, g::rule_sign] {
        check(parse, &["{{* p} = {n + n}}", "{p = {n + n}}"]);
    }
}

#[test]
fn a_sign_may_follow_an_operand_of_another_rule() {
    grammar! {
        mod g {
            skip " ";
            left "+"; left "!"; left "*";
            pub e = atom ("+" | "*") e | e "!" | atom;
            atom = "n" | "(" e ")";
        }
    }
    check(g::e, &["{{n * n} !}", "{n + {n !}}"]);
}

#[test]
fn a_rule_of_keywords_has_the_level_where_nothing_after_it_does() {
    grammar! {
        mod g {
            skip " ";
            right "loose"; left "+"; right "tight"; left "=" "*";
            pub e = binder pattern "=" e "in" e | binder pattern e | e "+" e | e "=" e | "n";
            binder = "loose" | "tight";
            pattern = "*" pattern | "p";
        }
    }
    check(g::e, &["{loose p = n in {n + n}}", "{{tight p = n in n} + n}", "{loose {* p} {n + n}}"]);
}

#[test]
fn a_bracket_lends_its_level_if_no_other_token_has_one() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            left "?"; left "+"; left "(";
            pub e = "(" ty ")" e | e "(" ")" | e "+" e | e "?" e ":" e | e "as" ty | "n";
            ty = ty "?" | "t";
        }
    }
    check(g::e, &["{{( t ) n} + n}", "{{n ? n : n} ? n : n}"]);
}

#[test]
fn an_optional_word_of_a_sign_is_no_prefix_operator() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            right "not";
            pub e = e "is" "not"? e | "not" e | "n";
        }
    }
    check(g::e, &["{n is not n}", "{n is not {not n}}"]);
}

#[test]
fn the_optional_end_of_a_postfix_operator_is_no_operand() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            left "("; left ".";
            pub e = e "." "n" ("(" ")")? | e "(" ")" | "n";
        }
    }
    check(g::e, &["{n . n ( )}", "{{n . n ( )} ( )}"]);
}

#[test]
fn a_rule_before_the_operand_lends_the_level_of_its_last_token() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            left ","; right "=>"; left "+";
            pub e = head e | e "," e | e "+" e | "n";
            head = "fn" "n" "=>";
            pub typed = binder typed | typed "," typed | "n";
            binder = "fn" kind;
            kind = "n" | "n" "+";
        }
    }
    check(g::e, &["{{{fn n =>} {n + n}} , n}"]);
    check(g::typed, &["{{fn {n +}} {n , n}}"]);
}

#[test]
fn the_sign_of_a_prefix_operator_may_stand_in_its_tail() {
    grammar! {
        mod g {
            skip " ";
            left ","; right "="; left "+"; right "<<";
            pub e = target tail | e "," e | e "+" e | "n";
            target = "x";
            tail = sign e;
            sign = "=" | "<<";
        }
    }
    check(g::e, &["{{x {= {n + n}}} , n}", "{{x {<< n}} + n}"]);
}

#[test]
fn a_sign_may_be_a_rule_in_either_half_of_an_infix_operator() {
    grammar! {
        mod g {
            skip " ";
            left "+"; right "^";
            pub front = half front | "n";
            half = front sign;
            pub back = back tail | "n";
            tail = sign back;
            sign = "+" | "^";
        }
    }
    check(g::front, &["{{{{n +} n} +} n}", "{{n ^} {{n ^} n}}", "{{{{n ^} n} +} n}"]);
    check(g::back, &["{{n {+ n}} {+ n}}", "{n {^ {n {^ n}}}}", "{{n {^ n}} {+ n}}"]);
}

#[test]
fn a_prec_holds_in_the_helper_that_ends_its_alternative() {
    grammar! {
        mod g {
            skip " ";
            left "-" "+"; left "*"; left TIGHT;
            pub e = #[prec(TIGHT)] negation | #[prec(TIGHT)] e plus | e "*" e | "n";
            negation = "-" e;
            plus = "+" e;
        }
    }
    check(g::e, &["{{- n} * n}", "{{n {+ n}} {+ n}}", "{{n {+ n}} * n}"]);
}
