//! Declared levels.

use grammar_runtime::{ErrorKind, grammar};

use crate::{check, expected};

#[test]
fn levels_and_associativity_give_values() {
    grammar! {
        mod calc {
            skip " ";
            token NUM = r"[0-9]+";
            left "+" "-"; left "*"; right NEG; right "^"; left "!";
            pub e -> i64
                = l:e "+" r:e { l + r }
                | l:e "-" r:e { l - r }
                | l:e "*" r:e { l * r }
                | #[prec(NEG)] "-" x:e { -x }
                | l:e "^" r:e { l.pow(r.try_into()?) }
                | x:e "!" { (1..=x).product() }
                | "(" e ")"
                | n:NUM { n.parse()? };
        }
    }
    let cases = [("10 - 3 - 2", 5), ("2 ^ 3 ^ 2", 512), ("-2 ^ 2", -4), ("2 * -3 + 1", -5), ("2 ^ 3! - -1", 65)];
    for (input, value) in cases {
        assert_eq!(calc::e(input), Ok(value), "{input}");
    }
}

#[test]
fn a_loose_prefix_operator_may_follow_a_tight_infix_one() {
    grammar! {
        mod g {
            skip " ";
            left "or"; right "not"; left "+"; left "*";
            pub e = e "or" e | "not" e | e "+" e | e "*" e | "n";
        }
    }
    check(g::e, &["{n * {not {n + n}}}", "{{n * {not n}} or n}", "{{n + {n * {not {n + n}}}} or n}"]);
}

#[test]
fn a_loose_postfix_operator_may_come_before_a_tight_infix_one() {
    grammar! {
        mod g {
            skip " ";
            left "?"; left "+"; left "*"; right "-";
            pub e = e "?" | e "+" e | e "*" e | "-" e | "n";
        }
    }
    check(g::e, &["{{{n + n} ?} * n}", "{{{- n} ?} + {n * n}}", "{{{{n ?} * n} ?} ?}"]);
}

#[test]
fn a_middle_operand_is_free() {
    grammar! {
        mod g {
            skip " ";
            left ","; right "=" "?"; left "+"; left "[";
            pub e = e "," e | e "=" e | e "?" e ":" e | e "+" e | e "[" e "]" | "n";
        }
    }
    check(g::e, &["{n ? {n , n} : {n = n}}", "{{n + n} ? {n ? n : n} : {n ? n : n}}", "{n + {n [ {n , n} ]}}"]);
}

#[test]
fn a_separator_that_is_also_a_looser_operator_ends_the_middle_operand() {
    grammar! {
        mod g {
            skip " ";
            left "or"; left "and"; nonassoc "between"; left "+";
            pub e = e "or" e | e "and" e | e "not"? "between" e "and" e | e "+" e | "n";
            pub through_rules = through_rules logic through_rules | test | "n";
            test = through_rules "between" through_rules "and" through_rules;
            logic = "or" | "and";
        }
    }
    let cases = ["{{{n between n and n} and n} and n}", "{{n between n and n} and {n between n and n}}"];
    check(g::e, &cases);
    check(g::through_rules, &cases);
    check(g::e, &["{{n not between {n + n} and {n + n}} and n}", "{{n between {n between n and n} and n} and n}"]);
    // No sentence is lost.
    check(g::e, &["{n between {n or n} and n}", "n between n✗"]);
}

#[test]
fn a_separator_that_is_also_a_tighter_operator_does_not() {
    grammar! {
        mod g {
            skip " ";
            right "?"; left ":";
            pub e = e "?" e ":" e | e ":" e | "n";
        }
    }
    check(g::e, &["{n ? {n : n} : n}"]);
}

#[test]
fn an_alternative_has_the_level_of_its_first_token_that_has_one() {
    grammar! {
        mod g {
            skip " ";
            left "and"; right "not"; left "in" "is"; left "+";
            pub e = e "and" e | e "is" "not" e | e "strictly" "in" e | e "+" e | "n";
        }
    }
    check(g::e, &["{{n is not n} strictly in {n + n}}", "{n and {{n strictly in n} is not n}}"]);
}

#[test]
fn a_named_token_and_its_text_share_a_level() {
    grammar! {
        mod g {
            skip " ";
            pub e = e "+" e | e TIMES e | e WORD e | "1";
            left PLUS; left "*"; right WORD;
            token PLUS = "+";
            token TIMES = "*";
            token WORD = r"[a-z]+";
        }
    }
    check(g::e, &["{{1 + {1 * {1 max {1 min 1}}}} + 1}"]);
}

#[test]
fn an_operator_has_the_level_of_the_choice_that_matched() {
    grammar! {
        mod g {
            skip " ";
            left "+" "-"; left "*"; right NEG; right "^";
            pub grouped = grouped ("+" | "*" | "^") grouped | "n";
            pub ruled = ruled binary ruled | unary ruled | "n";
            binary = additive | ("*" | "^");
            additive = "+" | "-";
            unary = #[prec(NEG)] "-" | "+";
        }
    }
    check(g::grouped, &["{{n + {n * {n ^ {n ^ n}}}} + n}"]);
    check(g::ruled, &["{{n - {n * n}} + n}", "{{- {n ^ n}} * n}", "{{+ {n * n}} - n}"]);
}

#[test]
fn an_operator_rule_gives_its_value_and_runs_in_order() {
    grammar! {
        mod g {
            skip " ";
            token NAME = r"[a-z]";
            state log: &mut String;
            left "+"; left "*";
            pub e -> String
                = l:e o:op r:e { log.push('.'); format!("{o}({l}, {r})") }
                | n:NAME { log.push_str(n); n.to_owned() };
            op -> &'static str = "+" { log.push('+'); "add" } | "*" { log.push('*'); "mul" };
        }
    }
    let mut log = String::new();
    assert_eq!(g::e("a + b * c + d", &mut log).unwrap(), "add(add(a, mul(b, c)), d)");
    assert_eq!(log, "a+b*c..+d.");
}

#[test]
fn prec_overrides_the_level_of_an_operator_rule() {
    grammar! {
        mod g {
            skip " ";
            left "+" "-"; left "*"; right UNARY;
            pub e = e binary e | #[prec(UNARY)] sign e | "n";
            binary = sign | "*";
            sign = "+" | "-";
        }
    }
    check(g::e, &["{{{- n} * n} - {{+ n} * n}}"]);
}

#[test]
fn levels_reach_through_helper_rules() {
    grammar! {
        mod g {
            skip " ";
            left "+"; left "*"; right "-"; right "^";
            pub e = binary | negation | "n";
            binary = sum | product | power;
            pub sum = e "+" e;
            product = e "*" e;
            power = operand "^" operand;
            negation = "-" operand;
            operand = e;
        }
    }
    check(g::e, &["{{n + {{- {n ^ {n ^ n}}} * n}} + n}"]);
    check(g::sum, &["{{n + n} + {n * n}}", "n * n✗"]);
}

#[test]
fn levels_reach_through_templates() {
    grammar! {
        mod g {
            skip " ";
            left "+"; right "^";
            pub e = binary<"+"> | binary<"^"> | "n";
            binary<Op> = e Op e;
        }
    }
    check(g::e, &["{{n + {n ^ {n ^ n}}} + n}"]);
}

#[test]
fn juxtaposition_has_a_level() {
    grammar! {
        mod g {
            skip " ";
            right "->"; left "+"; left APPLY; left ".";
            pub e = "fn" "x" "->" e | e "+" e | #[prec(APPLY)] e e | e "." "x" | "(" e ")" | "x";
        }
    }
    check(g::e, &["{{{x x} {x . x}} + {x {( x )}}}", "{x {fn x -> {{x x} + x}}}"]);
}

#[test]
fn two_kinds_of_expression_keep_their_own_operators() {
    grammar! {
        mod g {
            skip " ";
            right "->"; left "+"; left "as"; left "*";
            pub e = e "+" e | e "*" e | e "as" t | "n";
            t = t "->" t | t "*" t | "int";
        }
    }
    check(g::e, &["{n + {n as {{int * int} -> {int -> int}}}}", "{{n as int} * n}", "{{{n * n} as {int * int}} * n}"]);
}

#[test]
fn a_level_never_rejects_a_sentence() {
    grammar! {
        mod g {
            skip " ";
            left "+"; left "*"; left ">";
            pub s = e "*" "!" | "<" e ">" | "layered" sum;
            e = e "+" e | e "*" e | e ">" e | "n";
            sum = sum "*" term | term;
            term = term "+" "n" | "n";
        }
    }
    check(g::s, &["{{n + n} * !}", "{< {n + {n > n}} >}", "{layered {{n + n} * {n + n}}}"]);
}

grammar! {
    mod comparisons {
        skip " ";
        left "&&"; nonassoc "<" "=="; left "+"; right "-";
        pub e = e "&&" e | e ("<" | "==") e | e "+" e | "-" e | "(" e ")" | "n";
        pub tagged = e "<" "tag";
    }
}

#[test]
fn nonassoc_rejects_a_chain_at_its_second_operator() {
    check(comparisons::e, &["n < n ✗< n", "n == n ✗< n", "n < n + - n ✗== n", "n && n < n ✗< n"]);
    check(comparisons::e, &["{{n < n} && {n < n}}", "{{( {n < n} )} < {( {n == n} )}}"]);
}

#[test]
fn nonassoc_operators_are_not_expected_where_they_cannot_come() {
    let error = comparisons::e("n < n < n").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnexpectedToken);
    assert_eq!(expected(&error), [r#""&&""#, r#""+""#, "end of input"]);
}

#[test]
fn a_nonassoc_token_may_still_follow_the_expression() {
    check(comparisons::tagged, &["{{n < n} < tag}", "n < n < ✗n < tag"]);
}
