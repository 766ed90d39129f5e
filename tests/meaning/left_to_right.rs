//! The choices that precedence leaves.

use grammar_runtime::grammar;

use crate::check;

#[test]
fn else_goes_to_the_nearest_if_however_it_is_written() {
    grammar! {
        mod g {
            skip " ";
            pub short_first = "if" short_first | "if" short_first "else" short_first | "x";
            pub long_first = "if" long_first "else" long_first | "if" long_first | "x";
            pub optional = "if" optional ("else" optional)? | "x";
        }
    }
    let cases = ["{if {if x else x}}", "{if {if {if x else x} else x}}", "{if x else {if {if x else x}}}"];
    for parse in [g::short_first, g::long_first, g::optional] {
        check(parse, &cases);
    }
}

#[test]
fn else_goes_to_the_nearest_if_where_each_form_is_a_rule() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            pub long_first = long<long_first> | short<long_first> | "x";
            pub short_first = short<short_first> | long<short_first> | "x";
            pub long_in_helper = "if" long_in_helper | helper;
            helper = "if" long_in_helper "else" long_in_helper | "x";
            short<s> = "if" s;
            long<s> = "if" s "else" s;
        }
    }
    for parse in [g::long_first, g::short_first, g::long_in_helper] {
        check(parse, &["{if {if x else x}}", "{if {if {if x else x} else x}}", "{if x else {if {if x else x}}}"]);
    }
}

#[test]
fn an_alternative_that_starts_with_an_empty_list_keeps_its_place() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub s -> u8 = "b"* "b" { 1 } | "b" ++ ("a" "b" | s) { 2 };
        }
    }
    assert_eq!(g::s("b"), Ok(1));
    assert_eq!(g::s("b a b b"), Ok(2));
}

#[test]
fn right_recursion_alone_makes_no_operator() {
    grammar! {
        #[allow(ambiguous, dead_code)]
        mod g {
            skip " ";
            pub s = "a" (s | "c") | "c";
        }
    }
    assert_eq!(g::s("a c").unwrap().to_string(), r#"(s "a" (s "c"))"#);
}

#[test]
fn going_on_beats_an_earlier_empty_alternative() {
    grammar! {
        mod g {
            skip " ";
            pub s = "if" s otherwise | "x";
            otherwise = () | "else" s;
        }
    }
    check(g::s, &["{if {if x {else x}}}"]);
}

#[test]
fn a_repetition_takes_all_that_still_leads_to_a_parse() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub both -> (usize, usize) = a:"x"* b:"x"* { (a.len(), b.len()) };
            pub spare -> (usize, usize) = a:"x"+ b:"x"+ "x" { (a.len(), b.len()) };
            pub nested -> Vec<usize> = runs:("x"+)+ { runs.iter().map(Vec::len).collect() };
            pub trailing -> (usize, bool) = a:"x" ** "," b:("," "x")? ","? { (a.len(), b.is_some()) };
            pub option -> (bool, bool) = a:"x"? b:"x"? { (a.is_some(), b.is_some()) };
        }
    }
    assert_eq!(g::both("x x x"), Ok((3, 0)));
    assert_eq!(g::spare("x x x x x"), Ok((3, 1)));
    assert_eq!(g::nested("x x x"), Ok(vec![3]));
    assert_eq!(g::trailing("x, x, x,"), Ok((3, false)));
    assert_eq!(g::option("x"), Ok((true, false)));
}

#[test]
fn the_earlier_alternative_wins() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            token NAME = r"[a-z]+";
            pub statement -> &'static str = declaration { "declaration" } | product { "product" };
            pub reversed -> &'static str = product { "product" } | declaration { "declaration" };
            pub twins -> u8 = NAME { 1 } | NAME { 2 };
            declaration = NAME "*"* NAME;
            product = product "*" NAME | NAME;
        }
    }
    assert_eq!(g::statement("a * b"), Ok("declaration"));
    assert_eq!(g::statement("a * b * c"), Ok("product"));
    assert_eq!(g::reversed("a * b"), Ok("product"));
    assert_eq!(g::reversed("a * * b"), Ok("declaration"));
    assert_eq!(g::twins("a"), Ok(1));
}

#[test]
fn an_earlier_alternative_that_shares_its_start_keeps_its_place() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub s = "b" | t | "a" "b" "b" | "b" "b" s;
            pub t = () | "b";
        }
    }
    assert_eq!(g::s("b").unwrap().to_string(), r#"(s "b")"#);
}

#[test]
fn an_earlier_choice_counts_for_more_than_a_later_one() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub s = first second;
            first = short | long;
            second = "b" "c" "d" | "c" "d";
            short = "a";
            long = "a" "b";
        }
    }
    check(g::s, &["{a {b c d}}", "{{a b} {b c d}}"]);
}

#[test]
fn alternatives_that_start_alike_are_told_apart_where_they_differ() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub s = run "a" "!" | run "!";
            run = run "a" | "a";
        }
    }
    check(g::s, &["{{{a a} a} !}"]);
}

#[test]
fn left_recursion_is_built_from_the_innermost_operand_outward() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub steps = steps "a" | steps "a" "a" | "n";
            pub bases = bases "a" | "n" | "n" "a";
            pub mutual = one | two | "n";
            one = mutual "a" "b";
            two = mutual "a" | mutual "b";
        }
    }
    check(g::steps, &["{{{n a a} a a} a}"]);
    check(g::bases, &["{{n a} a}"]);
    check(g::mutual, &["{{n a b} a b}"]);
}

#[test]
fn a_left_recursive_rule_goes_on_before_its_user_does() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub block = statement+;
            statement = value;
            value = call | "n" | "(" value ")";
            call = value "(" value ")";
        }
    }
    check(g::block, &["{{{n ( n )} ( n )} n}"]);
}

#[test]
fn an_empty_operand_does_not_put_its_alternative_last() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            pub r = r nothing "d" | nothing | r "d";
            nothing = ();
        }
    }
    assert_eq!(g::r("d").unwrap().children().count(), 3);
}

#[test]
fn the_helpers_of_an_expression_count_in_the_order_in_which_it_lists_them() {
    grammar! {
        #[allow(ambiguous)]
        mod g {
            skip " ";
            pub e = method | field | e "+" e | "n";
            field = e "." ("n" | "x") "?";
            method = e "." optional;
            optional = "n" "?";
            pub other = first | negatable | "n";
            first = other "." optional;
            negatable = other "." "n" "?" | "-" negatable;
        }
    }
    check(g::other, &["{n . {n ?}}"]);
    check(g::e, &["{n . {n ?}}", "{n . x ?}"]);
}
