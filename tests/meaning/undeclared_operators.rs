//! The defaults for operators with no level.

#![allow(deprecated, reason = "competing undeclared operators draw a warning")]

use grammar_runtime::grammar;

use crate::check;

#[test]
fn infix_operators_share_one_level_and_group_to_the_left() {
    grammar! {
        mod g {
            skip " ";
            pub e = e "^" e | e "+" e | e "?" e ":" e | e e | "n";
        }
    }
    check(g::e, &["{{{n + n} ^ n} + n}", "{{{n ? {n + n} : n} n} ? n : n}"]);
}

#[test]
fn infix_operators_are_looser_than_any_declared_level() {
    grammar! {
        mod g {
            skip " ";
            right "not"; right "="; left "?";
            pub e = e ";" e | "not" e | e "=" e | e "?" | "n";
        }
    }
    check(g::e, &["{{{n = n} ; {n = n}} ; {n ?}}", "{{not n} ; n}"]);
}

#[test]
fn postfix_operators_bind_tightest() {
    grammar! {
        mod g {
            skip " ";
            left "+"; right "-";
            pub e = "-" e | "&" e | e "+" e | e "!" | e "(" e ** "," ")" | "n";
        }
    }
    check(g::e, &["{- {n !}}", "{& {{n !} ( )}}", "{n + {n ( {n + n} , n )}}"]);
}

#[test]
fn prefix_operators_reach_as_far_right_as_they_can() {
    grammar! {
        mod g {
            skip " ";
            left "?"; left "+"; left "*";
            pub e = e "+" e | e "*" e | e ";" e | e "?" | "let" "n" "=" e "in" e | "n";
        }
    }
    check(g::e, &["{n * {let n = {n + n} in {{n + n} ; n}}}", "{let n = n in {n ?}}"]);
}

#[test]
fn the_defaults_reach_through_helper_rules() {
    grammar! {
        mod g {
            skip " ";
            pub e = difference | call | lambda | "n";
            difference = e "-" e;
            call = e "(" ")";
            lambda = "fn" e;
        }
    }
    check(g::e, &["{{n - n} - {n ( )}}", "{n - {fn {{n - n} - n}}}"]);
}

#[test]
fn an_optional_else_goes_to_the_nearest_conditional_expression() {
    grammar! {
        mod g {
            skip " ";
            left "+";
            pub e = "if" e "then" e ("else" e)? | e "+" e | "n";
        }
    }
    check(g::e, &["{if n then {if n then {n + n} else {n + n}}}", "{n + {if n then {if n then n else n} else n}}"]);
}

#[test]
fn a_token_that_is_infix_and_postfix_is_told_apart_by_what_follows() {
    grammar! {
        mod g {
            skip " ";
            left "+"; left "..";
            pub e = e "+" e | e ".." e | e ".." | "n";
        }
    }
    check(g::e, &["{{n ..} + {n .. n}}", "{{n .. n} ..}", "{{n ..} .. n}"]);
}

#[test]
fn an_infix_operator_is_postfix_or_prefix_where_its_operand_is_absent() {
    grammar! {
        #[deterministic]
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub from = from ".." from? | from "+" from | "n";
            pub to = to? ".." to | to "+" to | "n";
        }
    }
    check(g::from, &["{n + {n ..}}", "{n .. {n ..}}", "{{n + n} .. n}", "{{n .. n} .. n}"]);
    check(g::to, &["{.. {n + n}}", "{.. {n .. n}}", "{{n .. n} + n}"]);
}

#[test]
fn a_prefix_operator_reaches_as_far_through_other_rules() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            left "+";
            pub e = e "+" e | "match" e arm+ | "if" e otherwise | "n";
            arm = "=>" e;
            otherwise = "else" e;
        }
    }
    check(g::e, &["{n + {match n {=> n} {=> {n + n}}}}", "{n + {if n {else {n + n}}}}"]);
}

#[test]
fn an_operator_with_two_optional_operands_groups_to_the_left() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub range = range? ".." range? | "n";
        }
    }
    check(g::range, &["{{n .. n} .. n}", "{n .. {n ..}}", "{.. {n .. n}}"]);
}

#[test]
fn a_rule_on_both_sides_is_the_operand_even_where_it_is_empty() {
    grammar! {
        #[deterministic]
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub maybe = choice | ();
            choice = maybe "|" maybe | "n";
        }
    }
    check(g::maybe, &["{{n | n} |}", "{{| n} | n}", "{{n |} | n}"]);
}

#[test]
fn the_defaults_hold_for_an_operator_that_is_spread_over_two_rules() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub e = half e | name body | "n";
            half = e "+";
            name = "x";
            body = "=>" e;
        }
    }
    check(g::e, &["{{{{n +} n} +} n}", "{{n +} {x {=> {{n +} n}}}}"]);
}

#[test]
fn an_operand_on_both_sides_stays_optional_beside_other_operators() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub e = e "+" e | bound ".." bound | "n";
            bound = e | ();
            pub split = split "+" split | range | "n";
            range = limit ".." limit;
            limit = split | ();
        }
    }
    check(g::split, &["{n + {n ..}}", "{.. {n + n}}"]);
    check(g::e, &["{n + {n ..}}", "{.. {n + n}}"]);
}
