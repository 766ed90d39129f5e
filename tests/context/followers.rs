use grammar_runtime::grammar;

use super::{outcome, token_names};

#[test]
fn a_float_does_not_run_into_a_range() {
    grammar! {
        mod ranges {
            skip " ";
            token NAME = r"[a-z]+";
            token FLOAT = r"[0-9]+\.[0-9]+";
            token WHOLE_FLOAT = r"[0-9]+\." !r"[.a-z]";
            token INT = r"[0-9]+";

            pub range = atom | atom ".." atom;
            atom = atom "." NAME | FLOAT | WHOLE_FLOAT | INT | NAME;
        }
    }
    assert_eq!(outcome(ranges::range, "1..2"), "⟨1 .. 2⟩");
    assert_eq!(outcome(ranges::range, "1.abs"), "⟨1 . abs⟩");
    assert_eq!(outcome(ranges::range, "1. ..2.5"), "⟨1. .. 2.5⟩");
    assert_eq!(outcome(ranges::range, "1."), "1.");
}

#[test]
fn a_shorter_match_counts_where_the_longest_does_not() {
    grammar! {
        mod digits {
            token DIGITS = r"[0-9]+" !"%é";
            token DIGIT = r"[0-9]";
            pub all -> Vec<&str> = (DIGITS | DIGIT | "%" | "é")*;
        }
    }
    assert_eq!(digits::all("123%123%é"), Ok(vec!["123", "%", "12", "3", "%", "é"]));
}

#[test]
fn a_literal_with_a_test_is_still_used_by_its_text() {
    grammar! {
        #[ignore_case]
        mod words {
            skip " ";
            token NAME = r"[a-zA-Z]+";
            token END = "end" !" if";
            pub all = ("end" | NAME)*;
        }
    }
    assert_eq!(token_names(&words::all("End ending end IF end").unwrap()), "END NAME NAME NAME END");
}
