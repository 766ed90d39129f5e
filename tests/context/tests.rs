//! `&`, `!` and `_`.

use grammar_runtime::grammar;

use super::{expected, outcome};

#[test]
fn a_test_takes_an_alternative_out_of_a_choice() {
    grammar! {
        #[deterministic]
        mod blocks {
            skip " ";
            token NAME = r"[a-z]+";

            pub statement = !"{" sum ";" | "{" sum "}" ";";
            sum = sum "+" atom | atom;
            atom = NAME | "{" NAME "}";
        }
    }
    assert_eq!(outcome(blocks::statement, "a + {b};"), "⟨⟨a + ⟨{ b }⟩⟩ ;⟩");
    assert_eq!(outcome(blocks::statement, "{a};"), "⟨{ a } ;⟩");
    assert_eq!(expected(&blocks::statement("{a} + b;").unwrap_err()), [r#"";""#]);
}

grammar! {
    mod lines {
        skip " ";
        skip BREAK = "\n";
        token NAME = r"[a-z]+";

        pub program -> Vec<&str> = statement*;
        pub tree = statement*;
        #[recover] pub mended = statement*;
        #[recover] pub mended_values -> Vec<&str> = statement*;

        statement -> &str = "return" (!BREAK sum)? end { "return" } | sum end { "sum" } | #[error] { "broken" };
        end = ";" | &BREAK !";";
        #[greedy] sum = sum ("+" | "-") atom | sum "(" sum ")" | atom;
        atom = NAME | "(" sum ")";
    }
}

#[test]
fn a_skip_is_tested_before_any_token_and_before_the_end() {
    assert_eq!(lines::program("return \n a\n(b)\n+ c \nreturn d;e\n"), Ok(vec!["return", "sum", "return", "sum"]));
    assert_eq!(outcome(lines::tree, "a\n- b\nc\n"), "⟨⟨a - b⟩ c⟩");
    assert_eq!(outcome(lines::tree, "a\nb"), "a\nb✗");
}

#[test]
fn what_is_expected_depends_on_the_skipped_text() {
    let same_line = [r#""(""#, r#""+""#, r#""-""#, r#"";""#];
    assert_eq!(expected(&lines::program("a )").unwrap_err()), same_line);
    let next_line = [r#""(""#, r#""+""#, r#""-""#, r#"";""#, r#""return""#, "NAME", "end of input"];
    assert_eq!(expected(&lines::program("a\n)").unwrap_err()), next_line);
}

#[test]
fn recovery_sees_the_same_skips() {
    let input = "a\nb + ) c\nreturn\nd e\nf\n";
    let (tree, errors) = lines::mended(input);
    assert_eq!(errors[0], lines::tree(input).unwrap_err());
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.line())), [2, 4]);
    assert_eq!(tree.unwrap().children().next_back().unwrap().text(), "f");

    let (values, errors) = lines::mended_values("a\nb + +\nreturn\nc\n");
    assert_eq!((values.unwrap(), errors.len()), (vec!["sum", "broken", "return", "sum"], 1));
}

#[test]
fn several_skips_are_told_apart() {
    grammar! {
        mod gaps {
            skip SPACE = " ";
            skip NOTE = "#" => |_, rest| Some(rest.find('#')? + 1);
            token N = r"[0-9]";

            pub all -> Vec<&str> = gap*;
            gap -> &str
                = !(SPACE | NOTE) N { "none" }
                | &SPACE !NOTE N { "space" }
                | !SPACE &NOTE N { "note" }
                | &SPACE &NOTE N { "both" };
        }
    }
    assert_eq!(gaps::all("1 2# #3 ## 45"), Ok(vec!["none", "space", "note", "both", "none"]));
}

#[test]
fn a_test_can_be_an_argument_or_a_separator() {
    grammar! {
        mod arguments {
            skip SPACE = " ";
            token N = r"[0-9]";

            pub words -> Vec<Vec<&str>> = (N ++ !SPACE) ++ &SPACE;
            pub quoted -> (Vec<&str>, Vec<&str>) = until<"."> until<("," | ";")>;
            until<End> -> Vec<&str> = all:(!End _)* End { all };
        }
    }
    assert_eq!(arguments::words("12 3"), Ok(vec![vec!["1", "2"], vec!["3"]]));
    assert_eq!(arguments::quoted("1,.2.;"), Ok((vec!["1", ","], vec!["2", "."])));
}

#[test]
fn a_test_can_stand_before_left_recursion() {
    grammar! {
        mod guarded {
            skip SPACE = " ";
            pub chain = !"b" chain !SPACE "x" | "a" | "b";
        }
    }
    assert_eq!(outcome(guarded::chain, "axx"), "⟨⟨a x⟩ x⟩");
    assert_eq!(outcome(guarded::chain, "ax x"), "ax ✗x");
    assert_eq!(outcome(guarded::chain, "bx"), "b✗x");
}

enum Token {
    Number(i64),
    Dot,
}

grammar! {
    mod supplied {
        tokens Token;
        token NUM -> i64 = Token::Number(n) { n };
        token "." = Token::Dot;

        pub split -> (Vec<&str>, Option<i64>) = (!"." _)* ("." NUM)? !_;
    }
}

#[test]
fn tests_work_on_your_own_tokens() {
    let tokens = [(Token::Number(1), 0..2), (Token::Dot, 2..3), (Token::Number(2), 3..4)];
    assert_eq!(supplied::split("01.2", tokens), Ok((vec!["01"], Some(2))));
}
