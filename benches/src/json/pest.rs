//! pest, with atomic tokens and silent rules wherever no pair is needed.

use pest::Parser as _;
use pest::iterators::{Pair, Pairs};

use super::value::Value;

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
whole = _{ SOI ~ value ~ EOI }
value = _{ string | number | object | array | boolean | null }
object = { "{" ~ (member ~ ("," ~ member)*)? ~ "}" }
member = { string ~ ":" ~ value }
array = { "[" ~ (value ~ ("," ~ value)*)? ~ "]" }
string = @{ "\"" ~ (' '..'!' | '#'..'[' | ']'..'\u{10ffff}' | escape)* ~ "\"" }
escape = _{ "\\" ~ ("\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" ~ ASCII_HEX_DIGIT{4}) }
number = @{ "-"? ~ ("0" | ASCII_DIGIT+) ~ ("." ~ ASCII_DIGIT+)? ~ (^"e" ~ ("+" | "-")? ~ ASCII_DIGIT+)? }
boolean = { "true" | "false" }
null = { "null" }
WHITESPACE = _{ " " | "\n" | "\t" | "\r" }
"#]
struct Parser;

pub fn parse(input: &str) -> Option<Value<'_>> {
    value(pairs(input)?.next()?)
}

pub fn pairs(input: &str) -> Option<Pairs<'_, Rule>> {
    Parser::parse(Rule::whole, input).ok()
}

fn value(pair: Pair<'_, Rule>) -> Option<Value<'_>> {
    Some(match pair.as_rule() {
        Rule::string => Value::String(unquote(pair.as_str())),
        Rule::number => Value::Number(pair.as_str().parse().ok()?),
        Rule::object => Value::Object(pair.into_inner().map(member).collect::<Option<_>>()?),
        Rule::array => Value::Array(pair.into_inner().map(value).collect::<Option<_>>()?),
        Rule::boolean => Value::Bool(pair.as_str() == "true"),
        _ => Value::Null,
    })
}

fn member(pair: Pair<'_, Rule>) -> Option<(&str, Value<'_>)> {
    let mut parts = pair.into_inner();
    Some((unquote(parts.next()?.as_str()), value(parts.next()?)?))
}

fn unquote(string: &str) -> &str {
    &string[1..string.len() - 1]
}
