use grammar_runtime::{ErrorKind, grammar};

use super::{expected, outcome, token_names};

grammar! {
    mod generics {
        skip " ";
        token NAME = r"[a-z]+";
        #[contextual] token SHIFT = ">>";
        #[contextual] token AT_LEAST = ">=";
        left ">=";
        left ">>";

        pub binding = "let" NAME ":" ty "=" sum;
        ty = NAME | NAME "<" ty ">";
        sum = sum ">>" sum | sum ">=" sum | NAME;

        pub depth -> usize = NAME { 0 } | NAME "<" inner:depth ">" { inner + 1 };
    }
}

#[test]
fn a_token_competes_only_where_it_can_come() {
    let parse = |input| outcome(generics::binding, input);
    assert_eq!(parse("let a: v<v<t>>= b >> c >= d"), "⟨let a : ⟨v < ⟨v < t >⟩ >⟩ = ⟨⟨b >> c⟩ >= d⟩⟩");
    assert_eq!(parse("let a: t = b > > c"), "let a: t = b ✗> > c");
    assert_eq!(generics::depth("a<b<c<d>>>"), Ok(3));
}

#[test]
fn an_error_names_the_token_that_is_there_without_it() {
    let error = generics::binding("let a: v<t>> = b").unwrap_err();
    assert_eq!(error.to_string(), r#"1:12: expected "=", found ">""#);
    assert_eq!(expected(&generics::binding("let a: t = b c").unwrap_err()), ["AT_LEAST", "SHIFT", "end of input"]);
}

grammar! {
    mod script {
        skip " ";
        token NAME = r"[a-z]+";
        token WHOLE = r"'[^'{]*'";
        token HEAD = r"'[^'{]*\{";
        #[contextual] token MIDDLE = r"\}[^'{]*\{";
        #[contextual] token TAIL = r"\}[^'{]*'";
        #[contextual] token PATTERN = r"/[^/]+/";

        pub statement = "if" "(" quotient ")" statement | quotient;
        quotient = quotient "/" atom | atom;
        atom = NAME | PATTERN | "(" quotient ")" | "{" quotient "}" | WHOLE | HEAD quotient (MIDDLE quotient)* TAIL;
    }
}

#[test]
fn the_token_before_does_not_always_tell() {
    assert_eq!(outcome(script::statement, "if (a) /b/"), "⟨if ( a ) /b/⟩");
    assert_eq!(outcome(script::statement, "(a) /b/ c"), "⟨⟨⟨( a )⟩ / b⟩ / c⟩");
    assert_eq!(outcome(script::statement, "'x{{a}/'y{b}'}z{c}'"), "⟨'x{ ⟨⟨{ a }⟩ / ⟨'y{ b }'⟩⟩ }z{ c }'⟩");
}

grammar! {
    mod distant {
        skip " ";
        token NAME = r"[a-z]+";
        #[contextual] token TEXT = r"<[a-z ]*>";

        pub choice = left_list "1" | right_list "2";
        left_list = left_list item | item;
        right_list = item right_list | item;
        item = "=" TEXT | "#" "<" NAME ">";

        #[all_parses]
        pub pairs = pairs pairs | item;
    }
}

#[test]
fn searches_and_errors_read_the_same_tokens_again() {
    let items = "=<a> #<a> ".repeat(500);
    let names = "= TEXT # < NAME > ".repeat(500);
    for end in ["1", "2"] {
        assert_eq!(token_names(&distant::choice(&format!("{items}{end}")).unwrap()), format!("{names}{end}"));
    }
    let error = distant::choice(&format!("{items}=<1>")).unwrap_err();
    assert_eq!((error.span().start, expected(&error)), (items.len() + 1, vec!["TEXT"]));
}

#[test]
fn a_forest_has_the_same_tokens_in_each_tree() {
    let forest = distant::pairs("=<a> #<a> =<>").unwrap();
    assert_eq!(Vec::from_iter(forest.trees().map(|tree| token_names(&tree))), ["= TEXT # < NAME > = TEXT"; 2]);
}

#[test]
fn a_tie_is_settled_as_among_other_tokens() {
    grammar! {
        mod ties {
            #[contextual] token EARLY = r"[ a]";
            skip r"[ _]";
            token LETTER = r"[a-c]";
            #[contextual] token LATE = r"[_bd]";
            #[contextual] token KEYWORD = "c";

            pub all = "1" (EARLY | LATE | KEYWORD | LETTER)* "2" LETTER*;
        }
    }
    let tree = ties::all("1 _abcd2 abc").unwrap();
    assert_eq!(token_names(&tree), "1 EARLY EARLY LETTER KEYWORD LATE 2 LETTER LETTER LETTER");
    assert_eq!(ties::all("12d").unwrap_err().kind(), ErrorKind::InvalidToken);
}

#[test]
fn a_function_finishes_it_only_where_it_competes() {
    grammar! {
        mod raw {
            skip " ";
            #[contextual] token RAW = "<<" => |_, rest| Some(rest.find('.')? + 1);
            pub all -> Vec<&str> = ("=" RAW | "<")*;
        }
    }
    assert_eq!(raw::all("<< =<<a<. <"), Ok(vec!["<", "<", "<<a<.", "<"]));
    assert_eq!(raw::all("=<<a").unwrap_err().to_string(), r#"1:2: the RAW that starts with "<<" is not terminated"#);
}

#[test]
fn asking_the_grammar_has_the_budget_of_a_search() {
    grammar! {
        #[lookahead_budget(10_000)]
        mod ambiguous {
            #[contextual] token TWO = "bb";
            #[all_parses]
            pub all = pairs (TWO | "c" "b" "b");
            pairs = pairs pairs | "a";
        }
    }
    assert_eq!(ambiguous::all("aaabb").unwrap().count(), 2);
    assert_eq!(ambiguous::all(&("a".repeat(5000) + "bb")).unwrap_err().kind(), ErrorKind::TooAmbiguous);
}
