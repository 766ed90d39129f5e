//! Typed entries, and their `#[error]` alternatives.

use grammar_runtime::{ErrorKind, grammar};

use super::{Recovered, places};

grammar! {
    #[deterministic]
    pub mod coarse {
        skip r"\s+";
        token NAME = r"[A-Z]+";
        token NUM = r"[0-9]+";
        state log: &mut Vec<String>;

        #[recover] pub program -> Vec<String> = statement*;
        pub plain -> Vec<String> = statement*;
        statement -> String
            = "let" name:NAME "=" value:sum ";" { log.push(name.to_owned()); format!("{name}={value}") }
            | "{" inner:statement* "}" { format!("{inner:?}") }
            | #[error] at:@ { format!("broken {at:?}") };
        #[recover] pub sum -> i32
            = l:sum op:("+" | "-") r:atom { match op { "+" => l + r, "-" => l - r, _ => unreachable!() } }
            | atom;
        atom -> i32 = n:NUM { n.parse()? } | "(" sum ")";
    }
}

grammar! {
    #[collapse]
    pub mod fine {
        skip r"\s+";
        token NAME = r"[a-z]+";
        token NUM = r"[0-9]+";
        left "+";

        #[recover] pub program -> Vec<String> = statement*;
        pub plain -> Vec<String> = statement*;
        #[inline] statement -> String = "let" n:NAME "=" e:expr ";" { format!("{n}={e}") } | #[error] { "?;".into() };
        expr -> String
            = l:expr "+" r:expr { format!("({l}+{r})") }
            | "[" items:expr ** "," "]" { format!("[{}]", items.join(",")) }
            | n:NUM { n.into() }
            | #[error] at:@ { format!("?{at:?}") };
        #[all_parses] pub all = statement;
    }
}

fn coarse(input: &str) -> (Recovered<Vec<String>>, String) {
    let mut log = Vec::new();
    (coarse::program(input, &mut log), log.concat())
}

fn fine(input: &str) -> String {
    fine::program(input).0.unwrap().join(" ")
}

#[test]
fn valid_input_gives_its_value_and_runs_each_action_once() {
    assert_eq!(coarse("let A = 1; let B = 2;"), ((Some(vec!["A=1".into(), "B=2".into()]), vec![]), "AB".into()));
}

#[test]
fn a_missing_literal_is_supplied_with_its_text() {
    let ((value, errors), log) = coarse("let A = (1 + 2; let B 3 let C = 4;");
    assert_eq!((value.unwrap().join(" "), errors.len(), log), ("A=3 B=3 C=4".into(), 3, "ABC".into()));
    let (value, errors) = coarse::sum("1 (2 + 3)", &mut Vec::new());
    assert_eq!((value, errors.len()), (Some(6), 1));
}

#[test]
fn anything_else_takes_the_innermost_error_alternative() {
    let (recovered, log) = coarse("let A = 1; { let B = ; let C = 3; } let = 4 ; let D = 5 $;");
    assert_eq!(places(&recovered), [21, 40, 56]);
    assert_eq!(recovered.0.unwrap(), ["A=1", r#"["broken 13..22", "C=3"]"#, "broken 36..45", "broken 46..58"]);
    assert_eq!(log, "AC");

    assert_eq!(fine("let a = 1 + ; let b = [2, $, 3]; let = 4;"), "a=(1+?12..12) b=[2,?26..27,3] ?;");
    assert_eq!(fine("let a = 1 + 2 ]; let b = 3;"), "a=(1+?12..15) b=3");
}

#[test]
fn text_between_two_items_becomes_an_item() {
    let (recovered, log) = coarse("let A = 1; ) ) let B = 2; $");
    assert_eq!((recovered.0.unwrap().join(", "), log), ("A=1, broken 11..14, B=2, broken 26..27".into(), "AB".into()));
}

#[test]
fn two_mistakes_in_one_item_give_two_errors_and_one_node() {
    let (recovered, _) = coarse("let = 1 + 2 + ; let B = 2;");
    assert_eq!((places(&recovered), recovered.0.unwrap().join(", ")), (vec![4, 14], "broken 0..15, B=2".into()));
}

#[test]
fn without_an_error_alternative_there_are_only_errors() {
    let recovered = coarse::sum("1 + $ + (2 + ) + (3", &mut Vec::new());
    assert_eq!((recovered.0, places(&recovered)), (None, vec![4, 13, 19]));
}

#[test]
fn an_action_that_fails_ends_the_parse() {
    let ((value, errors), log) = coarse("let A = ; let B = 1; let C = 99999999999; let = 4;");
    let kinds = Vec::from_iter(errors.iter().map(|error| error.kind()));
    assert_eq!((value, kinds, log), (None, vec![ErrorKind::UnexpectedToken, ErrorKind::Action], "B".into()));

    let input = "let A = 99999999999; let = 4;";
    assert_eq!(coarse(input).0.1, [coarse::plain(input, &mut Vec::new()).unwrap_err()]);
}

#[test]
fn an_error_alternative_never_matches_in_a_plain_entry() {
    assert!(fine::plain("let a = ;").unwrap_err().expected().eq(["NUM", "\"[\""]));
    assert!(fine::plain("$").unwrap_err().expected().eq(["\"let\"", "end of input"]));
    assert!(fine::all("").is_err() && fine::all("let a = 1;").unwrap().count() == 1);
}
