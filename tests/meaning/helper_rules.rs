//! Levels where an operator stands in a helper rule or an option.

use grammar_runtime::grammar;

use crate::check;

#[test]
fn a_helper_on_its_own_groups_as_the_expression_does() {
    grammar! {
        mod g {
            token N = r"[0-9]+";
            left "-"; left "*";
            pub binary -> i64 = l:e "-" r:e { l - r } | l:e "*" r:e { l * r };
            pub e -> i64 = binary | "(" binary ")" | n:N { n.parse()? };
        }
    }
    for (input, value) in [("10-3-2", 5), ("2*3-1", 5), ("9-2*3", 3), ("(2*3-1)*2", 10), ("1-(10-3-2)", -4)] {
        assert_eq!((g::binary(input), g::e(input)), (Ok(value), Ok(value)), "{input}");
    }
    assert!(g::binary("1").is_err());
    assert_eq!(g::binary(&("1-".repeat(100_000) + "1")), Ok(-99_999));
}

#[test]
fn a_helper_still_matches_where_precedence_would_choose_another_root() {
    grammar! {
        mod g {
            skip " ";
            right "not"; left "or"; left "+"; left "*";
            pub arithmetic = e "+" e | e "*" e | "not" e;
            e = arithmetic | e "or" e | "n";
        }
    }
    check(g::arithmetic, &["{n + {n * n}}", "{{n * n} + n}", "{not {n + n}}", "{n * {not {n * n}}}"]);
    check(g::arithmetic, &["{{n or n} + n}", "{n + {n or n}}", "n or n✗"]);
}

#[test]
fn nonassoc_holds_in_a_helper_on_its_own() {
    grammar! {
        mod g {
            skip " ";
            left "or"; nonassoc "<"; left "+";
            pub comparison = e "<" e;
            #[all_parses] pub all = comparison;
            e = comparison | e "or" e | e "+" e | "n";
        }
    }
    check(g::comparison, &["{{n + n} < {n + n}}", "{{n or n} < n}", "n < n ✗< n"]);
    assert_eq!(g::all("n < n").unwrap().count(), 1);
    assert!(g::all("n < n < n").is_err());
}

#[test]
fn a_prefix_operator_inside_an_operand_keeps_its_own_level() {
    grammar! {
        mod g {
            skip " ";
            right "fn"; left "+"; left "*"; left APPLY; right "&";
            pub flat = flat "+" atom | #[prec(APPLY)] flat atom+ | atom;
            atom = "fn" flat | "&" flat | "n";
            pub sum = sum "+" product | product;
            product = product "*" factor | factor;
            factor = "fn" sum | "&" sum | "n";
        }
    }
    for parse in [g::flat, g::sum] {
        check(parse, &["{n + {fn {n + n}}}", "{{n + {& n}} + n}", "{{& n} + n}"]);
    }
    check(g::flat, &["{n n {fn {n + n}}}"]);
    check(g::sum, &["{n * {fn {n + n}}}", "{{n * {& n}} + n}"]);
}

#[test]
fn an_operator_inside_the_left_hand_side_has_no_say_on_the_right() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            right "="; left "+"; left ".";
            pub e = place "=" e | e "+" e | place;
            place = "n" | e "." "n" | e "[" e "]";
        }
    }
    grammar! {
        mod unchained {
            skip " ";
            nonassoc "="; left ".";
            pub e = place "=" e | place;
            #[all_parses] pub all = e;
            place = "n" | e "." "n";
        }
    }
    check(g::e, &["{{n . n} = {n + n}}", "{{n . n} = {{n . n} = n}}", "{{n [ n ]} = {n + n}}"]);
    check(g::e, &["{n + {{n . n} = n}}", "{n + {{n [ n ]} = n}}"]);
    check(unchained::e, &["{n = {{n . n} = n}}"]);
    assert!(unchained::all("n = n . n = n").is_ok());
}

#[test]
fn a_sign_may_be_split_between_a_helper_and_its_user() {
    grammar! {
        mod g {
            skip " ";
            right "?"; left "in"; left "+";
            pub e = test ":" e | negated "in" e | e "+" e | "n";
            test = e "?" e;
            negated = e "not";
        }
    }
    check(g::e, &["{{{n + n} ? n} : {{n ? n} : {n + n}}}", "{{{n + n} not} in {n + n}}"]);
}

#[test]
fn operands_may_go_by_two_names() {
    grammar! {
        #[deterministic]
        mod g {
            skip " ";
            right "?"; right "let"; right "+";
            pub e = any;
            any = operand "?" operand ":" operand | operand "+" e | "let" e | "n";
            pub operand = e;
        }
    }
    for parse in [g::e, g::operand] {
        check(parse, &["{n ? {{n + n} ? n : n} : n}", "{n ? {{let n} ? n : n} : n}", "{{n + {n + n}} ? n : n}"]);
    }
}

#[test]
fn an_optional_operand_keeps_the_level() {
    grammar! {
        mod g {
            skip " ";
            nonassoc ".."; left "-";
            pub e = e? "-" e | e? ".." e? | "n";
        }
    }
    grammar! {
        #[elimination(paull)]
        mod paull {
            skip " ";
            nonassoc ".."; left "-";
            pub e = e? "-" e | e? ".." e? | "n";
        }
    }
    let cases = ["{{n - n} - n}", "{{- n} - n}", "{{n - n} .. {n - n}}", "{.. {n - n}}", "{{n - n} ..}"];
    check(g::e, &cases);
    check(paull::e, &cases);
}

#[test]
fn a_recursive_operator_rule_has_the_level_that_it_ends_in() {
    grammar! {
        mod g {
            skip " ";
            left "and"; left "="; left "+"; left "*";
            pub e = e "and" e | e test e | e "+" e | e product e | "n";
            test = "=" | "not" test;
            product = "*" | product "'";
        }
    }
    check(g::e, &["{n and {{n + n} {not {not =}} n}}", "{n + {n {{* '} '} n}}"]);
}

#[test]
fn nonassoc_holds_behind_an_empty_item() {
    grammar! {
        mod g {
            skip " ";
            nonassoc "<";
            pub e = nothing e "<" e | "n";
            pub marked = "#"? marked "<" marked | "n";
            nothing = ();
        }
    }
    check(g::e, &["{n < n}", "n < n ✗< n"]);
    check(g::marked, &["{# n < n}", "n < n ✗< n"]);
}

#[test]
fn a_level_speaks_for_an_alternative_that_an_earlier_one_covers() {
    grammar! {
        mod g {
            skip " ";
            nonassoc "cube"; left "(";
            pub item = call | cube;
            call = name arguments;
            #[allow(ambiguous)] name = "f" | "cube";
            arguments = "(" "n" ")";
            cube = "cube" "(" "n" ")";
        }
    }
    check(g::item, &["{cube ( n )}", "{f {( n )}}"]);
}
