use grammar_runtime::{ErrorKind, grammar};

use super::{expected, token_names};

grammar! {
    mod lines {
        layout NEWLINE INDENT DEDENT outside "(" ")" OPEN "]";
        skip r"[ \t]+";
        skip r"#[^\r\n]*";
        skip r"\\\r?\n";
        token OPEN = "[";
        token N = r"[a-z]+";
        token TEXT = r"'[^']*'";

        pub any = _*;

        pub file = statement*;
        statement = value NEWLINE | "if" value ":" NEWLINE INDENT statement+ DEDENT;
        value = N | "(" value ** "," ")";
    }
}

#[track_caller]
fn check(input: &str, tokens: &str) {
    let short = token_names(&lines::any(input).unwrap()).replace("NEWLINE", ";");
    assert_eq!(short.replace("INDENT", "{").replace("DEDENT", "}"), tokens);
}

#[test]
fn each_line_with_a_token_ends_with_a_newline() {
    check("", "");
    check("  \n # c", "");
    check("a", "N ;");
    check("a # c", "N ;");
    check("\n\na\n\n   \n  # c\nb\r\nc\rd\n  ", "N ; N ; N ; N ;");
    check("\u{feff}a\n", "N ;");
}

#[test]
fn levels_open_and_close() {
    check("a\n b\n   c\n   d\ne", "N ; { N ; { N ; N ; } } N ;");
    check("a\n\tb\n\t  c\n\td", "N ; { N ; { N ; } N ; }");
    check(" a\n  b\n  ", "{ N ; { N ; } }");
    check("a\n  b\n \x0C  c\n\x0C\nd", "N ; { N ; N ; } N ;");
}

#[test]
fn some_line_ends_count_for_nothing() {
    check("a (\n b [\n]\n)\n c", "N ( N OPEN ] ) ; { N ; }");
    check("a \\\n   b '\n  '\nc", "N N TEXT ; N ;");
    check(") a\nb", ") N ; N ;");
}

#[test]
fn only_a_line_end_has_text() {
    let tree = lines::any("a\r\n  b\n\nc").unwrap();
    let spans = Vec::from_iter(tree.children().map(|leaf| leaf.span()));
    assert_eq!(spans, [0..1, 1..3, 5..5, 5..6, 6..7, 8..8, 8..9, 9..9]);
    assert_eq!(Vec::from_iter(tree.skipped().map(|piece| piece.text())), ["  ", "\n"]);
}

#[test]
fn indentation_is_compared_as_text() {
    for (input, span) in [("if a:\n    b\n  c\n", 12..14), ("if a:\n\tb\n        c", 9..17)] {
        let error = lines::file(input).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, span));
        assert_eq!(error.to_string(), "3:1: the indentation matches no open level");
    }
}

#[test]
fn errors_name_the_three_tokens() {
    assert_eq!(lines::file("if a:\nb").unwrap_err().to_string(), r#"2:1: expected INDENT, found N "b""#);
    let error = lines::file("a\n  b").unwrap_err();
    assert_eq!((error.span(), expected(&error)), (4..4, vec![r#""(""#, r#""if""#, "N", "end of input"]));
    for unfinished in ["if a:", "if a:\n  (b,\n"] {
        assert_eq!(lines::file(unfinished).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    }
}

#[test]
fn a_late_error_reads_the_levels_again() {
    let valid = "if a:\n  if b:\n      c\n  d\n".repeat(200);
    assert_eq!(lines::file(&format!("{valid}  e f")).unwrap_err().span().start, valid.len() + 4);
}

#[test]
fn indentation_needs_no_skip_and_starts_no_token() {
    grammar! {
        mod outline {
            layout END IN OUT;
            token LINE = r"[^\r\n]+";
            pub count -> Vec<(&str, usize)> = item*;
            item -> (&str, usize) = text:LINE END { (text, 0) } | text:LINE END IN inner:count OUT { (text, inner.len()) };
        }
    }
    assert_eq!(outline::count("a b\n  c\n   \n  d\ne"), Ok(vec![("a b", 2), ("e", 0)]));
}

#[test]
fn a_contextual_token_comes_after_the_dedents_of_its_line() {
    grammar! {
        mod notes {
            layout NEWLINE INDENT DEDENT;
            #[contextual] token NOTE = r"#[a-z]*";
            skip r"#[a-z]*";
            pub file = (NOTE NEWLINE | block)*;
            block = "a" NEWLINE (INDENT block+ DEDENT)?;
        }
    }
    let tree = notes::file("a\n a\n #skipped\n#kept").unwrap();
    assert_eq!(token_names(&tree), "a NEWLINE INDENT a NEWLINE DEDENT NOTE NEWLINE");
}
