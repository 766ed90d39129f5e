//! The values that rules, groups, repetitions and actions give.

use std::error::Error;
use std::num::ParseIntError;
use std::ops::Range;

use grammar_runtime::{ErrorKind, grammar};

grammar! {
    #[allow(ambiguous)]
    mod values {
        skip " ";
        token NUM = r"[0-9]+";
        token NAME = r"[a-z]+";
        token PLUS = "+";

        num -> u32 = n:NUM { n.parse()? };
        path = NAME ++ ".";

        pub one -> u32 = "(" () num ")";
        pub several -> (&'input str, u32, Option<&'input str>) = NAME "=" num ","?;
        pub text -> &str = "(" ")" | ();
        pub named_literal -> (&'input str, u32) = PLUS "+" num;
        pub untyped -> &'input str = "(" path ")";
        pub dropped -> () = num NAME;
        pub nothing -> ((), Option<()>) = unit:() some:()? "!" { (unit, some) };

        pub group -> u32 = ("(" num ")" | num);
        pub group_text -> &'input str = ("<" "=" | "<");
        pub mixed_group -> u32 = (NAME | num num) n:num { n };
        pub pairs -> Vec<(&'input str, Option<u32>)> = (NAME ("=" num)?) ** ",";
        pub lists -> (Vec<u32>, Vec<&'input str>) = num* NAME+;
        pub nested -> Vec<Vec<u32>> = (num+) ++ ("," | ";");
        pub shared -> usize = "#" num* "!" { 0 } | "#" all:num* "?" { all.len() };
        pub sorted -> Vec<u32> = mut all:num* _:"!" { all.sort_unstable(); all };

        pub spans -> Vec<Range<usize>>
            = mut all:spans "+" NUM at:@ { all.push(at); all }
            | at:@ NUM { Vec::from([at]) };
    }
}

#[test]
fn a_default_value_leaves_out_bare_literals() {
    assert_eq!(values::one("( 1 )"), Ok(1));
    assert_eq!(values::several("a = 1,"), Ok(("a", 1, Some(","))));
    assert_eq!(values::named_literal("+ + 1"), Ok(("+", 1)));
}

#[test]
fn with_nothing_left_the_value_is_the_text() {
    assert_eq!(values::text(" (  ) "), Ok("(  )"));
    assert_eq!(values::text(" "), Ok(""));
    assert_eq!(values::untyped("( a . b )"), Ok("a . b"));
    assert_eq!(values::group_text("< ="), Ok("< ="));
}

#[test]
fn units() {
    assert_eq!(values::dropped("1 a"), Ok(()));
    assert_eq!(values::nothing("!"), Ok(((), Some(()))));
}

#[test]
fn a_group_has_the_value_of_the_alternative_that_matched() {
    assert_eq!(values::group("(1)"), Ok(1));
    assert_eq!(values::group("2"), Ok(2));
    assert_eq!(values::mixed_group("1 2 3"), Ok(3));
}

#[test]
fn repetitions_keep_their_order() {
    assert_eq!(values::pairs("a = 1, b"), Ok(vec![("a", Some(1)), ("b", None)]));
    assert_eq!(values::pairs(""), Ok(vec![]));
    assert_eq!(values::lists("1 2 a b"), Ok((vec![1, 2], vec!["a", "b"])));
    assert_eq!(values::nested("1 2; 3, 4"), Ok(vec![vec![1, 2], vec![3], vec![4]]));
    assert_eq!(values::sorted("3 1 2!"), Ok(vec![1, 2, 3]));
    assert_eq!((values::shared("# 1 2 !"), values::shared("# 1 2 ?")), (Ok(0), Ok(2)));
}

#[test]
fn repetitions_reject_what_they_should() {
    assert_eq!(values::pairs("a,").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(values::lists("1").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(values::nested("").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
}

#[test]
fn a_span_covers_the_left_operand_and_no_skipped_text() {
    assert_eq!(values::spans(" 1 + 22 + 3 "), Ok(vec![1..2, 1..7, 1..11]));
}

#[test]
fn a_named_literal_goes_by_its_name() {
    assert_eq!(Vec::from_iter(values::named_literal("+").unwrap_err().expected()), ["PLUS"]);
}

macro_rules! refuse {
    ($message:literal) => {
        return Err($message.into())
    };
}

grammar! {
    mod failures {
        skip " ";
        token NUM = r"[0-9]+";

        pub unread -> () = byte*;
        byte -> u8
            = n:NUM { n.parse()? }
            | "return" NUM { return Err("by return".into()) }
            | "macro" { refuse!("by a macro") }
            | "early" { if true { return Ok(1); } 2 };
    }
}

#[test]
fn an_action_fails_at_its_alternative_even_if_its_value_is_unread() {
    let error = failures::unread("1 256 2").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 2..5));
    assert!(error.source().unwrap().is::<ParseIntError>());
}

#[test]
fn an_action_can_return() {
    let error = failures::unread("early return 1").unwrap_err();
    assert_eq!((error.span(), error.source().unwrap().to_string()), (6..14, "by return".to_owned()));
    assert_eq!(failures::unread("macro").unwrap_err().source().unwrap().to_string(), "by a macro");
}

grammar! {
    mod names {
        pub type = skip token | r#fn;
        skip = "a" tokens;
        token = state left;
        tokens = right;
        state = "b";
        left = "c";
        right = nonassoc;
        nonassoc = "d";
        fn = Größe;
        Größe = "e";
    }
}

#[test]
fn any_word_names_a_rule() {
    let tree = names::r#type("adbc").unwrap();
    assert_eq!(tree.to_string(), r#"(type (skip "a" (tokens (right (nonassoc "d")))) (token (state "b") (left "c")))"#);
    let tree = names::r#type("e").unwrap();
    assert_eq!(tree.to_string(), r#"(type (fn (Größe "e")))"#);
    assert_eq!(tree.children().next().unwrap().rule(), Some(names::Rule::r#fn));
}

grammar! {
    #[ignore_case]
    mod sql {
        pub query -> (&'input str, &'input str) = word:"select" name:NAME "FROM" "From" { (word, name) };
        token NAME = r"[a-z]+";
        skip " ";
    }
}

#[test]
fn only_literals_ignore_case() {
    assert_eq!(sql::query("SeLeCt selects from FROM"), Ok(("SeLeCt", "selects")));
    assert_eq!(sql::query("select X from from").unwrap_err().span().start, 7);
}
