//! Levels where an operator's operands stand in a list.

use grammar_runtime::grammar;

use crate::check;

#[test]
fn a_list_has_the_level_of_its_item() {
    grammar! {
        mod g {
            skip " ";
            left ","; nonassoc "<"; left "!"; left "+"; right "-";
            pub e = e ("," e)+ | e ("<" e)+ | e "!"+ | e "+" e | "-"+ e | "n";
        }
    }
    check(g::e, &["{{n + n} , n , {n < n < {n + n}}}", "{{n + n} ! !}", "{{- - n} + n}"]);
}

#[test]
fn a_list_is_an_operator_by_itself() {
    grammar! {
        mod g {
            token N = r"[0-9]+";
            left "-";
            pub declared -> i64 = l:declared r:("-" declared)+ { l - r.iter().sum::<i64>() } | n:N { n.parse()? };
            pub undeclared = undeclared ("," undeclared)+ | N;
        }
    }
    assert_eq!(g::declared("10-3-2"), Ok(5));
    assert_eq!(g::declared(&("1-".repeat(20_000) + "1")), Ok(-19_999));
    assert_eq!(g::undeclared("1,2,3").unwrap().children().count(), 5);
}

#[test]
fn a_chain_is_flat_however_it_is_written() {
    grammar! {
        mod g {
            skip " ";
            left "or"; left ","; left "+";
            pub plus = plus "or" plus | tuple | plus "+" plus | "n";
            pub tuple = plus ("," plus)+;
            pub star = star "or" star | star "," star ("," star)* | star "+" star | "n";
            pub separated = separated "or" separated | separated "," separated ++ "," | separated "+" separated | "n";
        }
    }
    for parse in [g::plus, g::star, g::separated] {
        check(parse, &["{{n + n} , {n + n} , {n + n}}", "{{n or {n , n}} or {n , n , n}}"]);
        assert!(parse(&("n + n , ".repeat(5_000) + "n")).is_ok());
    }
    check(g::tuple, &["{{n + n} , n , n}", "{n , {n or n}}", "n + n✗"]);
}

#[test]
fn the_items_of_a_trailing_list_have_the_level_of_its_alternative() {
    grammar! {
        mod g {
            skip " ";
            left ";"; right "match"; left "+"; left "call" APPLY;
            pub e = e ";" e | e "+" e | "call" e ++ "," | matching | "n";
            matching = "match" case+;
            case = "|" "n" "->" e;
            pub applied = applied "+" applied | #[prec(APPLY)] applied applied+ | "n";
        }
    }
    check(g::applied, &["{{n n n} + {n n}}"]);
    check(g::e, &["{{call n , n} + n}", "{{match {| n -> {n + n}}} ; n}"]);
    // An item that is not the last can only be complete with the looser operator in it.
    check(g::e, &["{{call {n + n} , n} + n}", "{{match {| n -> {n ; n}} {| n -> n}} ; n}"]);
}

#[test]
fn a_copied_list_may_stand_beside_a_list_that_ends_in_it() {
    grammar! {
        mod g {
            skip " ";
            left "b"; left "c";
            #[allow(ambiguous)]
            pub e = e "a" items | e ("b" e)+ | e "c" e | "n";
            items = items "b" e | e;
        }
    }
    check(g::e, &["{{n c n} b n b n}"]);
}

#[test]
fn the_operand_before_an_empty_list_is_the_last() {
    grammar! {
        mod g {
            skip " ";
            right ";"; right "if" "print" "match";
            pub s = s ";" s | "if" s ("elif" s)* ("else" s)? | "print" s ("," s)* | "match" arm ("|" arm)* | "x";
            arm = "->" s;
        }
    }
    check(g::s, &["{{if x} ; x}", "{{if x elif x} ; x}", "{{print x} ; x}", "{{match {-> x}} ; x}"]);
    check(
        g::s,
        &["{{if {x ; x} elif x else x} ; x}", "{{print {x ; x} , x} ; x}", "{{match {-> {x ; x}} | {-> x}} ; x}"],
    );
    check(g::s, &["{if {if x else x}}", "{if x elif {if x else x}}", "{if {if x elif x}}"]);
}

#[test]
fn a_list_may_end_with_its_separator() {
    grammar! {
        mod g {
            skip " ";
            left ",";
            pub e = e ("," e)+ ","? | "n";
        }
    }
    check(g::e, &["{n , n , n}", "{n , n , n ,}"]);
}

#[test]
fn a_list_may_be_a_recursive_rule() {
    grammar! {
        mod g {
            skip " ";
            right "->"; left "*"; left "fun";
            pub by_left = by_left "->" by_left | by_left "*" list<by_left, "*"> | "t";
            list<X, S> = list<X, S> S X | X;
            pub by_right = by_right "->" by_right | by_right "*" rest | "fun" body | "t";
            rest = by_right | by_right "*" rest;
            body = ":" by_right | "x" body;
        }
    }
    check(g::by_left, &["{{t * t} -> t}", "{{t * {{t * t} * t}} -> t}"]);
    check(g::by_right, &["{{t * t} -> t}", "{{t * {t * {t * t}}} -> t}", "{{fun {x {x {: t}}}} * t}"]);
}
