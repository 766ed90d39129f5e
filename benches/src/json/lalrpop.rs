//! LALRPOP over a logos lexer. The rules are in `rules.lalrpop`, compiled to recursive ascent, its faster form.

use logos::Logos;

use super::value::Value;

lalrpop_util::lalrpop_mod!(rules, "/json/rules.rs");

pub fn parse(input: &str) -> Option<Value<'_>> {
    let tokens = Token::lexer(input).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    rules::ValueParser::new().parse(tokens).ok()
}

#[derive(Logos, Clone, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'i> {
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#, |lexer| unquote(lexer.slice()))]
    String(&'i str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[token("[")]
    OpenArray,
    #[token("]")]
    CloseArray,
    #[token("{")]
    OpenObject,
    #[token("}")]
    CloseObject,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
}

fn unquote(string: &str) -> &str {
    &string[1..string.len() - 1]
}
