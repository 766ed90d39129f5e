//! LALRPOP over a logos lexer. The rules are in `rules.lalrpop`, compiled to recursive ascent, its faster form.

use logos::Logos;

lalrpop_util::lalrpop_mod!(rules, "/arithmetic/rules.rs");

pub fn parse(input: &str) -> Option<i64> {
    let tokens = Token::lexer(input).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    rules::SumParser::new().parse(tokens).ok()
}

#[derive(Logos, Clone, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i64),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}
