//! What a user is told about bad input.

use std::error::Error;
use std::num::ParseIntError;

use grammar_runtime::{ErrorKind, ParseError, grammar};

grammar! {
    mod calc {
        skip r"[ \t\r\n]+";
        skip "/*" => close_comment;
        token NUM = r"[0-9]+";
        token TEXT = r"<[^>]*>";
        token TIMES = "*";

        pub sum -> u8 = l:sum "+" r:product { l.checked_add(r).ok_or("too large")? } | product;
        product -> u8 = l:product "*" r:atom { l.wrapping_mul(r) } | atom;
        atom -> u8 = n:NUM { n.parse()? } | "(" sum ")" | "#" TEXT { 0 };
    }
}

grammar! {
    mod letters {
        pub word = ("a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l")+;
    }
}

grammar! {
    mod counted {
        token TEXT = r"[0-9]+:" => stated_length;
        skip r"#[0-9]+:" => stated_length;

        pub texts -> Vec<&'input str> = TEXT*;
    }
}

fn close_comment(_opening: &str, rest: &str) -> Option<usize> {
    Some(rest.find("*/")? + 2)
}

/// Trusts the number in the opening, as a careless function would.
fn stated_length(opening: &str, _rest: &str) -> Option<usize> {
    opening.trim_matches(['#', ':']).parse().ok()
}

fn error(input: &str) -> ParseError {
    calc::sum(input).unwrap_err()
}

fn expected(error: &ParseError) -> Vec<&'static str> {
    let mut names: Vec<_> = error.expected().collect();
    names.sort_unstable();
    names
}

/// The source line and the caret line, without their margins.
fn excerpt(input: &str) -> [String; 2] {
    let rendered = error(input).render("input", input);
    [2, 3].map(|line| rendered.lines().nth(line).unwrap().split_once("| ").unwrap().1.to_owned())
}

#[test]
fn an_unexpected_token_is_named_with_what_could_come() {
    let error = error("1 +\n  ) 2");
    assert_eq!((error.kind(), error.span(), error.line(), error.column()), (ErrorKind::UnexpectedToken, 6..7, 2, 3));
    assert_eq!(error.to_string(), r##"2:3: expected NUM, "(" or "#", found ")""##);
    assert!(error.source().is_none());
}

#[test]
fn a_named_literal_goes_by_its_name() {
    assert_eq!(expected(&error("1 2")), ["\"+\"", "TIMES", "end of input"]);
    assert!(error("*").to_string().ends_with(r#"found TIMES "*""#));
}

#[test]
fn the_end_is_an_empty_span_after_the_skipped_text() {
    let error = error("(1 /* */ ");
    assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedEnd, 9..9));
    assert_eq!(expected(&error), ["\")\"", "\"+\"", "TIMES"]);
}

#[test]
fn lines_and_columns_are_those_of_an_editor() {
    for (input, place) in [("1\r\n+\r2\n?", (4, 1)), ("\u{feff}1?", (1, 2)), ("#<日本>?", (1, 6)), ("\t?", (1, 2))] {
        let error = error(input);
        assert_eq!(((error.line(), error.column()), &input[error.span()]), (place, "?"), "{input:?}");
    }
}

#[test]
fn a_failed_action_gives_its_span_and_its_own_error() {
    let overflow = error(" ( 200 + 100 ) + 1");
    assert_eq!((overflow.kind(), overflow.span()), (ErrorKind::Action, 3..12));
    assert_eq!(overflow.to_string(), "1:4: too large");
    assert!(error("1 + 256").clone().source().unwrap().is::<ParseIntError>());
}

#[test]
fn the_first_failure_is_the_one_reported() {
    assert_eq!(error("256 + )").kind(), ErrorKind::Action);
    assert_eq!(error("1 ) 256 ?").kind(), ErrorKind::UnexpectedToken);
}

#[test]
fn a_long_list_is_cut_short_only_in_the_text() {
    let error = letters::word("").unwrap_err();
    assert_eq!(error.to_string(), r#"1:1: expected "a", "b", "c", "d", "e", "f" or one of 6 more, found end of input"#);
    assert_eq!(error.expected().count(), 12);
}

#[test]
fn misleading_characters_are_named_by_code_point() {
    for (c, name) in [('\u{a0}', "U+00A0, a no-break space"), ('’', "U+2019, a curly quote"), ('\0', "U+0000, NUL")] {
        let error = error(&format!("1 +{c}2"));
        assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 3..3 + c.len_utf8()));
        assert!(error.to_string().contains(name), "{error}");
    }
}

#[test]
fn a_space_is_blamed_on_the_missing_skip() {
    assert!(letters::word("a b").unwrap_err().to_string().contains("the grammar has no `skip`"));
    assert!(!letters::word("a?").unwrap_err().to_string().contains("skip"));
}

#[test]
fn an_unterminated_comment_is_an_error_at_its_opening() {
    let error = error("1 /* 2");
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 2..4));
    assert!(error.to_string().contains("not terminated"), "{error}");
}

#[test]
fn a_bad_length_from_a_function_is_an_error() {
    assert_eq!(counted::texts("2:é#1:x0:"), Ok(vec!["2:é", "0:"]));
    for opening in ["3:", "1:", "#3:", "#1:", &format!("{}:", usize::MAX)] {
        let error = counted::texts(&format!("0:{opening}é")).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 2..2 + opening.len()));
        assert!(error.to_string().contains("past the end of the input or inside a character"), "{error}");
    }
}

#[test]
fn control_characters_are_escaped() {
    let input = "<\x1b[2J\x07\u{202e}\n>";
    let rendered = error(input).render("input", input);
    assert_eq!(rendered.lines().count(), 4);
    assert!(!rendered.contains(['\x1b', '\x07', '\u{202e}']), "{rendered:?}");
}

#[test]
fn a_megabyte_is_shown_as_a_window() {
    let long = "x".repeat(1 << 20);
    for input in [format!("<{long}>"), format!("#<{long}> ? {long}")] {
        assert!(error(&input).render("input", &input).len() < 400);
    }
    let [line, carets] = excerpt(&format!("#<{long}> ? {long}"));
    assert_eq!(line.find('?'), carets.find('^'));
}

#[test]
fn the_caret_allows_for_tabs_and_wide_characters() {
    assert_eq!(excerpt("\t#<日本>\t12"), ["    #<日本>    12", "               ^^"]);
}
