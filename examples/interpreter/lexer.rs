//! The tokens, from an ordinary logos lexer that knows nothing of the grammar.

use logos::Logos;

#[derive(Logos)]
#[logos(error = LexError)]
#[logos(skip r"[\s\u{feff}]+")]
#[logos(skip(r"//[^\r\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub enum Token<'input> {
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'input str),
    #[regex(r"[0-9]+", |lexer| lexer.slice().parse().map_err(|_| LexError::NumberTooLarge))]
    Number(i64),
    #[regex(r#""[^"\r\n]*""#, |lexer| lexer.slice().trim_matches('"'))]
    Text(&'input str),

    #[token("let")] Let,
    #[token("fn")] Fn,
    #[token("if")] If,
    #[token("else")] Else,
    #[token("while")] While,
    #[token("return")] Return,
    #[token("print")] Print,
    #[token("true")] True,
    #[token("false")] False,

    #[token("==")] Equal,
    #[token("!=")] Unequal,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("=")] Assign,
    #[token(".")] Dot,
    #[token(",")] Comma,
    #[token(":")] Colon,
    #[token(";")] Semicolon,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
}

/// A `ParseError` shows this as `Debug` does.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum LexError {
    #[default]
    NoSuchToken,
    NumberTooLarge,
}
