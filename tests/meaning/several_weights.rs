//! One token that could be used in several ways, each with a level of its own.

use grammar_runtime::grammar;

use crate::check;

#[test]
fn operators_of_two_levels_that_start_alike_are_told_apart_late() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            right LIKE;
            pub e = e "like" e "escape" | #[prec(LIKE)] e "like" e | "n";
        }
    }
    check(g::e, &["{n like {n like n escape}}", "{n like {n like n}}"]);
}

#[test]
fn an_operator_keeps_its_level_beside_a_postfix_one_in_another_rule() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            left JOIN;
            pub e = e "++" | t;
            t = "n" | #[prec(JOIN)] e "++" t;
        }
    }
    check(g::e, &["{{n ++ n} ++ n}", "{{n ++} ++}"]);
}

#[test]
fn the_loose_way_to_finish_does_not_win_by_the_level_of_the_tight_one() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            right LOW; left "+"; right HIGH;
            pub e = e "+" e | #[prec(LOW)] "fn" e | #[prec(HIGH)] "fn" e "+" "end" | "n";
        }
    }
    check(g::e, &["{fn {n + n}}", "{fn n + end}"]);
}

#[test]
fn an_alternative_goes_on_against_a_renaming_that_has_a_level() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            left LOW;
            pub e = #[prec(LOW)] t;
            t = "n" | e "?" t "?" t;
        }
    }
    check(g::e, &["{n ? n ? {n ? n ? n}}"]);
}

#[test]
fn on_one_level_the_alternative_around_a_middle_operand_gets_the_token() {
    grammar! {
        mod g {
            skip " ";
            right "?" ":";
            pub e = e "?" e ":" e | e ":" e | "n";
        }
    }
    check(g::e, &["{n ? n : {n : n}}"]);
}

#[test]
fn an_operand_that_holds_operators_is_no_list() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            left "+" "!" "=";
            pub sum = sum "+" sum | application;
            application = "n" | application sum;
            pub marked = marked "!" | assignment;
            assignment = "n" | assignment "=" marked;
        }
    }
    check(g::sum, &["{{n + n} + n}"]);
    check(g::marked, &["{{n = n} !}"]);
}

#[test]
fn a_token_without_a_level_goes_on_in_another_rule() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            right "-";
            pub e = plain | unary "!";
            plain = unary;
            unary = "-" e | "n";
        }
    }
    check(g::e, &["{- {n !}}"]);
}

#[test]
fn a_search_goes_on_where_nonassoc_has_barred_another_operator() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            nonassoc "in";
            pub e = e "?" | e "?" "in" e | "n";
        }
    }
    check(g::e, &["{n ? in {n ?}}", "n ? in n ? ✗in n"]);
}

#[test]
fn a_level_in_a_left_recursive_start_takes_no_search() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            left "b";
            pub s = start "." | start s;
            start = "b" | start "g" | "d";
        }
    }
    check(g::s, &["{{d g} {{b g} .}}"]);
}
