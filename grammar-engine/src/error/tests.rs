use alloc::string::{String, ToString};
use alloc::{format, vec};
use core::error::Error;
use core::num::ParseIntError;
use core::ops::Range;

use super::{ErrorKind, Found, ParseError};
use crate::token::Flaw;

fn invalid(input: &str, span: Range<usize>) -> ParseError {
    ParseError::unexpected(input, span, Found::Invalid(Flaw::NoMatch, None), vec!["NUM"].into(), true)
}

fn message(text: &str, found: Found, expected: &[&'static str]) -> String {
    let error = ParseError::unexpected(text, 0..text.len(), found, expected.to_vec().into(), true);
    error.to_string().strip_prefix("1:1: ").unwrap().to_string()
}

/// The source line and the caret line, without their margins.
fn excerpt(input: &str, span: Range<usize>) -> [String; 2] {
    let rendered = invalid(input, span).render("file", input);
    [2, 3].map(|line| rendered.lines().nth(line).unwrap().split_once("| ").unwrap().1.to_string())
}

#[test]
fn is_one_pointer_wide_and_crosses_threads() {
    fn size<T: Clone + Eq + Error + Send + Sync + 'static>() -> usize {
        size_of::<Option<T>>()
    }
    assert_eq!(size::<ParseError>(), size_of::<usize>());
}

#[test]
fn renders_the_message_the_line_and_a_caret() {
    let input = "1\r\n10 - * 2\r\n3";
    let error = ParseError::unexpected(input, 8..9, Found::Token("\"*\""), vec!["NUM", "\"(\""].into(), true);
    assert_eq!(error.kind(), ErrorKind::UnexpectedToken);
    assert_eq!(
        error.render("sum", input),
        "sum:2:6: expected NUM or \"(\", found \"*\"\n  |\n2 | 10 - * 2\n  |      ^"
    );
}

#[test]
fn counts_every_kind_of_line_end_across_chunks() {
    for padding in 0..260 {
        for line_end in ["\n", "\r\n", "\r"] {
            let input = format!("{}{line_end}{line_end}é{}?", "x".repeat(padding), "y".repeat(padding));
            let error = invalid(&input, input.len() - 1..input.len());
            assert_eq!((error.line(), error.column()), (3, padding + 2), "{input:?}");
        }
    }
    assert_eq!(invalid(&"\n".repeat(1000), 1000..1000).line(), 1001);
}

#[test]
fn the_newline_of_a_crlf_is_on_the_line_that_it_ends() {
    let error = invalid("ab\r\n", 3..4);
    assert_eq!((error.line(), error.column()), (1, 4));
}

#[test]
fn only_a_leading_byte_order_mark_has_no_column() {
    assert_eq!(invalid("\u{feff}a?", 4..5).column(), 2);
    assert_eq!(invalid("\n\u{feff}?", 4..5).column(), 2);
    assert_eq!(excerpt("\u{feff}a?", 4..5), ["a?", " ^"]);
}

#[test]
fn lists_few_expected_tokens_and_counts_many() {
    let names = ["A", "B", "C", "D", "E", "F", "G", "H", "I"];
    assert_eq!(message("", Found::End, &[]), "unexpected end of input");
    assert_eq!(message("", Found::End, &names[..3]), "expected A, B or C, found end of input");
    assert_eq!(message("", Found::End, &names), "expected A, B, C, D, E, F or one of 3 more, found end of input");
    assert!(ParseError::unexpected("", 0..0, Found::End, names.to_vec().into(), true).expected().eq(names));
}

#[test]
fn a_short_list_keeps_the_closing_bracket() {
    let names = ["A", "\",\"", "C", "D", "E", "F", "G", "\")\"", "I"];
    assert_eq!(
        message("", Found::End, &names),
        r#"expected A, ",", C, D, E, ")" or one of 3 more, found end of input"#
    );
}

#[test]
fn names_characters_that_mislead() {
    let found = |text| message(text, Found::Invalid(Flaw::NoMatch, None), &[]);
    assert_eq!(found("$"), r#"unexpected "$""#);
    assert_eq!(found("\u{a0}"), r#"unexpected "\u{a0}" (U+00A0, a no-break space)"#);
    assert_eq!(found("“"), r#"unexpected "“" (U+201C, a curly quote)"#);
    assert_eq!(found("\0"), r#"unexpected "\0" (U+0000, NUL)"#);
    assert_eq!(found("а"), r#"unexpected "а" (U+0430)"#);
    assert_eq!(found("a\u{200b}b"), r#"unexpected "a\u{200b}b" (with U+200B, a zero-width space)"#);
}

#[test]
fn blames_a_space_on_the_missing_skip() {
    let space =
        |has_skip| ParseError::unexpected(" ", 0..1, Found::Invalid(Flaw::NoMatch, None), vec![].into(), has_skip);
    assert!(space(false).to_string().contains("no `skip`"));
    assert!(!space(true).to_string().contains("skip"));
}

#[test]
fn words_each_flaw() {
    let flawed = |flaw, name| message("[[", Found::Invalid(flaw, name), &["NUM"]);
    assert_eq!(
        flawed(Flaw::Unterminated(Some(1)), Some("LONG")),
        r#"the LONG that starts with "[[" is not terminated"#
    );
    assert_eq!(flawed(Flaw::Lexer(Some("no\ngood".into())), None), r#"invalid token "[[": no\ngood"#);
    assert_eq!(flawed(Flaw::Lexer(None), None), r#"expected NUM, found "[[""#);
    assert!(flawed(Flaw::BadLength(None), None).contains("past the end of the input or inside a character"));
}

#[test]
fn a_clone_keeps_the_error_of_the_action() {
    let cause = "x".parse::<u8>().unwrap_err();
    let error = ParseError::action("x", 0..1, cause.clone().into());
    let clone = error.clone();
    assert_eq!(clone.source().unwrap().downcast_ref::<ParseIntError>(), Some(&cause));
    assert_eq!(error, ParseError::action("x", 0..1, cause.into()));
    assert_ne!(error, ParseError::action("x", 0..1, "another".into()));
}

#[test]
fn limits_have_their_kinds_and_state_their_sizes() {
    for (error, kind, size) in [
        (ParseError::too_deep("abc", 1..2, 256, None), ErrorKind::TooDeep, "256 levels"),
        (ParseError::too_ambiguous("abc", 1..2, 99, None), ErrorKind::TooAmbiguous, "99 steps"),
        (ParseError::too_long("abc"), ErrorKind::TooLong, "3 bytes"),
    ] {
        assert_eq!((error.kind(), error.expected().len()), (kind, 0));
        assert!(error.to_string().contains(size), "{error}");
    }
}

#[test]
fn the_caret_allows_for_tabs_escapes_and_wide_characters() {
    assert_eq!(excerpt("\ta?", 2..3), ["    a?", "     ^"]);
    assert_eq!(excerpt("日本 語!", 7..10), ["日本 語!", "     ^^"]);
    assert_eq!(excerpt("e\u{301}?", 3..4), ["e\u{301}?", " ^"]);
    assert_eq!(excerpt("\x1b[m?\u{202e}", 3..4), [r"\u{1b}[m?\u{202e}", "        ^"]);
    assert_eq!(excerpt("a bc\nde", 2..7), ["a bc", "  ^^"]);
    assert_eq!(excerpt("ab", 2..2), ["ab", "  ^"]);
}

#[test]
fn shows_a_window_of_long_text() {
    let long = "é".repeat(100_000);
    let input = format!("{long}?{long}");
    let window = "é".repeat(40);
    let carets = format!("{}^", " ".repeat(43));
    assert_eq!(excerpt(&input, long.len()..long.len() + 1), [format!("...{window}?{window}..."), carets]);
    assert_eq!(excerpt(&input, 0..long.len()), [format!("{window}..."), "^".repeat(40)]);
    assert_eq!(message(&long, Found::Token("WORD"), &[]), format!("unexpected WORD \"{window}\"..."));
    assert!(ParseError::action("", 0..0, long.into()).to_string().len() < 1000);
}

#[test]
fn takes_any_span_and_renders_against_any_text() {
    let texts = ["", "é\r\n日本", "\u{feff}\r", "plain text here"];
    for (start, end) in (0..12).flat_map(|start| (0..12).map(move |end| (start, end))) {
        for input in texts {
            let error = invalid(input, start..end);
            assert!(input.get(error.span()).is_some());
            assert!(texts.iter().all(|other| error.render("a\nb", other).lines().count() == 4));
        }
    }
}
