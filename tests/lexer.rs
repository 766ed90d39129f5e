//! What the built-in lexer makes of a text, seen through real parsers.

use grammar_runtime::{ErrorKind, ParseError, Tree, grammar};

/// The tokens under the root, each as `NAME:text`, or only as its text for a literal.
#[track_caller]
fn split<R: Copy>(tree: Result<Tree<'_, R>, ParseError>) -> String {
    let tree = tree.unwrap();
    let tokens = tree.root().children().map(|token| match token.name() {
        name if name.starts_with('"') => token.text().to_owned(),
        name => format!("{name}:{}", token.text()),
    });
    tokens.collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn failure<T>(result: Result<T, ParseError>) -> (ErrorKind, std::ops::Range<usize>) {
    result.err().map(|error| (error.kind(), error.span())).expect("the input is accepted")
}

grammar! {
    mod words {
        skip r"\s+";
        skip r"//[^\n]*";
        token HEX = r"[0-9a-f]+";
        token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
        token FLOAT = r"[0-9]+\.[0-9]+";
        token RANGE = "..";
        pub all = (HEX | NAME | FLOAT | ".." | "if" | "add" | "für" | "synchronized" | "/" | "=" | "==" | "→")*;
    }
}

#[test]
fn the_longest_match_wins() {
    assert_eq!(split(words::all("iffy if ===/ // if\n/")), "NAME:iffy if == = / /");
    assert_eq!(split(words::all("1..2.5")), "HEX:1 RANGE:.. FLOAT:2.5");
}

#[test]
fn a_tie_goes_to_a_literal_and_then_to_the_earlier_pattern() {
    assert_eq!(split(words::all("add face facet")), "add HEX:face NAME:facet");
}

#[test]
fn a_keyword_is_only_its_exact_text() {
    assert_eq!(
        split(words::all("i If synchronize synchronized synchronizes für fü if")),
        "NAME:i NAME:If NAME:synchronize synchronized NAME:synchronizes für NAME:fü if"
    );
}

#[test]
fn patterns_know_unicode() {
    assert_eq!(split(words::all("größe\u{A0}→\u{2003} 变量 // é")), "NAME:größe → NAME:变量");
}

#[test]
fn an_invalid_token_is_one_character() {
    assert_eq!(failure(words::all("if ← x")), (ErrorKind::InvalidToken, 3..6));
    assert_eq!(failure(words::all("1.x")), (ErrorKind::InvalidToken, 1..2));
}

#[test]
fn a_token_that_no_rule_uses_still_matches() {
    grammar! {
        #[allow(dead_code)]
        mod reserved {
            token NAME = r"[a-z]+";
            token GOTO = "goto";
            pub name = NAME;
        }
    }
    assert_eq!(split(reserved::name("gotos")), "NAME:gotos");
    assert_eq!(failure(reserved::name("goto")), (ErrorKind::UnexpectedToken, 0..4));
}

#[test]
fn ignoring_case_affects_only_literals() {
    grammar! {
        #[ignore_case]
        mod sql {
            skip " ";
            token NAME = r"[a-zA-Z_]+";
            token VARIABLE = r"@[a-z]+";
            pub all = (NAME | VARIABLE | "SELECT" | "current_date" | "current_time" | "#line")*;
        }
    }
    assert_eq!(
        split(sql::all("sElect Selects CURRENT_TIME current_tame #LiNe @a")),
        "sElect NAME:Selects CURRENT_TIME NAME:current_tame #LiNe VARIABLE:@a"
    );
    assert_eq!(failure(sql::all("@A")), (ErrorKind::InvalidToken, 0..1));
}

#[test]
fn a_byte_order_mark_is_passed_over_unless_a_literal_starts_with_it() {
    grammar! {
        mod marked {
            pub all = "\u{FEFF}" "a";
        }
    }
    assert_eq!(split(words::all("\u{FEFF}if")), "if");
    assert_eq!(failure(words::all("\u{FEFF}if\u{FEFF}")), (ErrorKind::InvalidToken, 5..8));
    assert_eq!(split(marked::all("\u{FEFF}a")), "\u{FEFF} a");
}

grammar! {
    mod first_byte {
        skip r"\s+";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        token NUMBER = r"-?[0-9]+(e[0-9]+)?";
        token STRING = r#""([^"\\\n]|\\.)*""#;
        pub all = (NUMBER | STRING | "end" | "×")*;
    }
}

#[test]
fn tokens_that_their_first_byte_tells_apart() {
    assert_eq!(
        split(first_byte::all(" -12e3 /* * **/1end\u{2003}× \"é\\\"\\é, and more\"")),
        "NUMBER:-12e3 NUMBER:1 end × STRING:\"é\\\"\\é, and more\""
    );
    for (input, span) in [("1 ÷", 2..4), ("1 en", 2..3), ("1 -", 2..3), ("1 \"a\nb\"", 2..3), ("1 /* 2", 2..3)] {
        assert_eq!(failure(first_byte::all(input)), (ErrorKind::InvalidToken, span), "{input}");
    }
}

fn close_long(opening: &str, rest: &str) -> Option<usize> {
    rest.find(&opening.replace('[', "]")).map(|at| at + opening.len())
}

fn close_nested(_: &str, rest: &str) -> Option<usize> {
    let mut depth = 1;
    let closes = |byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    };
    rest.bytes().position(closes).map(|at| at + 1)
}

fn take_count(opening: &str, _: &str) -> Option<usize> {
    opening.trim_end_matches('H').parse().ok()
}

grammar! {
    mod finished {
        skip " ";
        skip "{" => close_nested;
        token LONG = r"\[=*\[" => close_long;
        token COUNTED = r"[0-9]+H" => take_count;
        pub all = (LONG | COUNTED | "[" | "=" | "{!")*;
    }
}

#[test]
fn a_function_finishes_a_token_or_a_skip() {
    assert_eq!(split(finished::all("[=[ ]] ]=]{ {} }[= 3Ha b0H")), "LONG:[=[ ]] ]=] [ = COUNTED:3Ha b COUNTED:0H");
}

#[test]
fn only_the_opening_competes() {
    assert_eq!(failure(finished::all("{!}")), (ErrorKind::InvalidToken, 2..3));
}

#[test]
fn no_end_and_a_bad_length_are_errors_at_the_opening() {
    for (input, span) in [("= [=[ ]]", 2..5), ("= { {}", 2..3), ("= 2Ha", 2..4), ("= 1Hé", 2..4)] {
        assert_eq!(failure(finished::all(input)), (ErrorKind::InvalidToken, span), "{input}");
    }
    assert_eq!(failure(finished::all(&format!("{}H", usize::MAX))).0, ErrorKind::InvalidToken);
    assert!(finished::all("[[").unwrap_err().to_string().contains("not terminated"));
}
