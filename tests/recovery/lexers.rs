//! Recovery with each kind of lexer.

use std::ops::Range;

use grammar_runtime::{ErrorKind, grammar};

use super::{mended, places};

grammar! {
    pub mod bytes {
        skip r"\s+";
        token NUM = r"[0-9]+";

        #[recover] pub tree = value;
        pub plain = value;
        #[recover] pub value -> String
            = "[" items:value ** "," "]" { format!("[{}]", items.join(",")) }
            | word:("true" | NUM) { word.into() }
            | #[error] { "?".into() };
    }
}

grammar! {
    pub mod lines {
        skip r" +";
        token NAME = r"[a-z]+";
        layout NEWLINE INDENT DEDENT outside "(" ")";

        #[recover] pub file = statement*;
        pub plain = statement*;
        #[recover] pub count -> usize = all:statement* { all.iter().sum() };
        statement -> usize
            = NAME "=" expr NEWLINE { 1 }
            | "if" expr a:block b:("else" block)? { a + b.unwrap_or(0) }
            | #[error] { 100 };
        block -> usize = ":" NEWLINE INDENT all:statement+ DEDENT { all.iter().sum() };
        expr = NAME | expr "(" expr ** "," ")";
    }
}

grammar! {
    pub mod slashes {
        skip r"\s+";
        token NAME = r"[a-z]+";
        #[contextual] token REGEX = r"/[^/\n]+/";
        left "/";

        #[recover] pub file = (NAME "=" expr ";")*;
        pub plain = (NAME "=" expr ";")*;
        expr = expr "/" expr | NAME | REGEX | "(" expr ")";
    }
}

grammar! {
    pub mod optional_ends {
        skip " ";
        skip LINE = "\n";
        token NAME = r"[a-z]+";

        #[recover] pub file = statement*;
        pub plain = statement*;
        #[recover] pub names -> Vec<&'input str> = statement*;
        statement -> &'input str = name:NAME "=" !"(" expr (";" | &LINE !";" | !LINE !_) { name } | #[error] { "?" };
        expr = NAME | expr !LINE "(" expr ")" | "(" expr ")";
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Token {
    Word(String),
    Sign(char),
}

grammar! {
    pub mod own {
        tokens super::Token;
        token WORD -> String = super::Token::Word(word) { word };
        token "(" = super::Token::Sign('(');
        token ")" = super::Token::Sign(')');
        token ";" = super::Token::Sign(';');

        #[recover] pub tree = call*;
        pub plain = call*;
        #[recover] pub calls -> Vec<String> = call*;
        call -> String = f:WORD "(" x:WORD ")" ";" { format!("{f}.{x}") } | #[error] at:@ { format!("{at:?}") };
    }
}

pub fn own_tokens(input: &str) -> impl Iterator<Item = (Result<Token, &'static str>, Range<usize>)> {
    let token = |letter: char| match letter {
        'a'..='z' => Ok(Token::Word(letter.to_string())),
        '$' => Err("no money"),
        _ => Ok(Token::Sign(letter)),
    };
    let letters = input.char_indices().filter(|&(_, letter)| letter != ' ');
    letters.map(move |(at, letter)| (token(letter), at..at + letter.len_utf8()))
}

#[test]
fn a_parser_that_goes_by_first_bytes_recovers() {
    let input = "[1 true, [2, 3], [4, tru, 5], [6, 7";
    assert_eq!(mended(&bytes::tree(input)), "[ 1 ‹,› true , [ 2 , 3 ] , [ 4 , «tru» ‹NUM› , 5 ] , [ 6 , 7 ‹]› ‹]›");
    let recovered = bytes::value(input);
    assert_eq!((places(&recovered), recovered.0.unwrap()), (vec![3, 21, 35], "[1,true,[2,3],[4,?,5],[6,7]]".into()));
}

#[test]
fn a_supplied_bracket_makes_line_ends_count_again() {
    let recovered = lines::file("a = f(b\nif c:\n  d = e\nf = g(");
    let repaired = "a = f ( b ‹)› NEWLINE if c : NEWLINE INDENT d = e NEWLINE DEDENT f = g ( ‹)› NEWLINE";
    assert_eq!((mended(&recovered).as_str(), places(&recovered)), (repaired, vec![8, 28]));
}

#[test]
fn one_wrong_indentation_is_one_error() {
    for (input, place) in [
        ("if a:\n  b = c\n    d = e\n  f = g\nelse:\n  h = i\n", 18),
        ("  a = b\n  c = d\ne = f\n", 2),
        ("if a:\nb = c\n  d = e\nelse:\n  f = g\n", 6),
        ("if a:\n    b = c\n  d = e\n  f = g\nh = i\n", 16),
        ("if a:\n  b = c\nd = e\n  f = g\nelse:\n  h = i\n", 22),
        ("if a:\n  if b:\n", 14),
        ("if a:\n  b = c\n    if d:\n    e = f\n  g = h\n", 18),
        ("if a:\n    b = c\n  if d:\n    e = f\n  if g:\n    h = i\nj = k\n", 16),
        ("if a:\nif b:\n    c = d\n  if e:\n    f = g\nh = i\n", 6),
        ("if a\n  b = c\nd = e\n", 4),
    ] {
        assert_eq!(places(&lines::file(input)), [place], "{input}");
    }
}

#[test]
fn a_typed_entry_recovers_under_layout() {
    let recovered = lines::count("a = b\nif c:\n  d = = e\n  f = g(h\ni = j\n");
    assert_eq!((recovered.0, recovered.1.len()), (Some(103), 2));
}

#[test]
fn contextual_tokens_follow_the_mended_input() {
    let recovered = slashes::file("a /b;c/; d = e / f; g = (h / i / j; k = /l/;");
    assert_eq!(mended(&recovered), "a ‹=› /b;c/ ; d = e / f ; g = ( h / i / j ‹)› ; k = /l/ ;");
    assert_eq!(places(&recovered), [2, 34]);
}

#[test]
fn tests_of_tokens_and_skips_hold_in_the_mended_input() {
    let input = "a = b\nc = d(e\nf = g h = i\nj = ;\nk = l";
    assert_eq!(mended(&optional_ends::file(input)), "a = b c = d ( e ‹)› f = g ‹;› h = i j = ‹NAME› ; k = l");
    assert_eq!(optional_ends::names(input).0.unwrap(), ["a", "c", "f", "h", "?", "k"]);
}

#[test]
fn the_users_own_tokens_keep_their_values() {
    let input = "f(a; g($); ! h(c); i(); j(e)";
    let recovered = own::calls(input, own_tokens(input));
    assert_eq!(places(&recovered), [3, 7, 11, 21, 28]);
    assert_eq!(recovered.0.unwrap(), ["f.a", "5..10", "11..12", "h.c", "19..23", "j.e"]);
    assert!(recovered.1[1].to_string().contains("no money") && recovered.1[2].kind() == ErrorKind::InvalidToken);
    let repaired = "f ( a ‹)› ; g ( «$» ‹WORD› ) ; «!» h ( c ) ; i ( ‹WORD› ) ; j ( e ) ‹;›";
    assert_eq!(mended(&own::tree(input, own_tokens(input))), repaired);
}

#[test]
fn a_lexer_that_is_stuck_or_gives_bad_spans_does_no_harm() {
    let stuck = std::iter::repeat((Err::<Token, _>("stuck"), 0..1));
    assert_eq!(own::tree("a", stuck).1.len(), 1);
    let (tree, errors) = own::tree("é", [(Token::Sign('('), 1..9), (Token::Sign(')'), 0..2)]);
    assert_eq!((tree.unwrap().text(), errors[0].kind()), ("é", ErrorKind::InvalidToken));
}
