//! The ways to tie a terminal to one of the caller's tokens.

use std::ops::Range;

use grammar_runtime::{ErrorKind, grammar};

enum Token<'input> {
    Sign(char),
    Word(&'input str),
    Quoted(String),
    Number { value: u32 },
}

const COMMA: char = ',';

/// Each word of the input, as the token that `make` gives.
fn lex<'input, T>(input: &'input str, make: impl Fn(&'input str) -> T) -> Vec<(T, Range<usize>)> {
    let mut start = 0;
    let spanned = |word: &'input str| {
        start += word.len() + 1;
        (make(word), start - word.len() - 1..start - 1)
    };
    input.split(' ').map(spanned).collect()
}

fn token(word: &str) -> Token<'_> {
    match word.chars().next().unwrap() {
        '0'..='9' => Token::Number { value: word.parse().unwrap() },
        'a'..='z' => Token::Word(word),
        '\'' => Token::Quoted(word[1..].to_uppercase()),
        sign => Token::Sign(sign),
    }
}

grammar! {
    mod enums {
        pub all -> Vec<String> = item ++ ",";
        item -> String
            = "let" name:NAME { format!("let {name}") }
            | sign:SIGN n:BYTE { format!("{sign}{n}") }
            | n:NUM { format!("large {n}") }
            | QUOTED;

        token "," = Token::Sign(COMMA);
        token SIGN = Token::Sign('+' | '-');
        token "let" = Token::Word("let");
        token NAME = Token::Word(_);
        token QUOTED -> String = Token::Quoted(text) { text };
        token BYTE -> u8 = Token::Number { value } if *value < 256 { value.try_into().unwrap() };
        token NUM -> u32 = Token::Number { value } { value };
        tokens Token<'_>;
    }
}

#[test]
fn the_first_pattern_that_fits_decides() {
    let input = "let x , - 255 , 256 , 'abc";
    assert_eq!(enums::all(input, lex(input, token)).unwrap(), ["let x", "-255", "large 256", "ABC"]);
}

#[test]
fn errors_name_the_terminals() {
    let error = enums::all("let let", lex("let let", token)).unwrap_err();
    assert_eq!(error.to_string(), r#"1:5: expected NAME, found "let""#);
    let error = enums::all("'a ?", lex("'a ?", token)).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 3..4));
}

grammar! {
    mod modes {
        tokens Token<'_>;
        token LONG -> usize = Token::Quoted(ref text) if text.len() > 2 { text.len() };
        token QUOTED -> String = Token::Quoted(mut text) { text.push('!'); text };
        token NUM -> u32 = Token::Number { mut value } if *value > 0 { value -= 1; value };
        pub all -> (usize, String, u32) = LONG QUOTED NUM;
    }
}

#[test]
fn bindings_may_be_mut_or_ref() {
    let input = "'abcd 'hi 7";
    assert_eq!(modes::all(input, lex(input, token)), Ok((4, "HI!".into(), 6)));
}

grammar! {
    mod words {
        tokens &str;
        token "and" = "and" | "&";
        token IS_YES -> bool = word @ ("yes" | "no") { word == "yes" };
        token WORD = _;
        pub answers -> Vec<bool> = IS_YES*;
        pub all -> Vec<&str> = WORD ++ "and";
    }
}

#[test]
fn strings_are_tokens_too() {
    let input = "salt and pepper & oil";
    assert_eq!(words::all(input, lex(input, |word| word)), Ok(vec!["salt", "pepper", "oil"]));
    assert_eq!(words::answers("no yes", lex("no yes", |word| word)), Ok(vec![false, true]));
}
