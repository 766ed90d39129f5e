//! chumsky, with its cheapest error, borrowed slices and nothing boxed.

use chumsky::prelude::*;

use super::value::Value;

pub fn parse(input: &str) -> Option<Value<'_>> {
    parser().parse(input).into_output()
}

fn parser<'i>() -> impl Parser<'i, &'i str, Value<'i>> {
    let spaces = any().filter(|c| matches!(c, ' ' | '\t' | '\r' | '\n')).repeated();
    let symbol = move |c| just(c).then_ignore(spaces);
    let value = recursive(|value| {
        let member = string().then_ignore(spaces).then_ignore(symbol(':')).then(value.clone());
        choice((
            string().map(Value::String),
            number().map(Value::Number),
            member.separated_by(symbol(',')).collect().delimited_by(symbol('{'), just('}')).map(Value::Object),
            value.separated_by(symbol(',')).collect().delimited_by(symbol('['), just(']')).map(Value::Array),
            just("true").map(|_| Value::Bool(true)),
            just("false").map(|_| Value::Bool(false)),
            just("null").map(|_| Value::Null),
        ))
        .then_ignore(spaces)
    });
    spaces.ignore_then(value)
}

fn string<'i>() -> impl Parser<'i, &'i str, &'i str> + Clone {
    let plain = any().filter(|c| !matches!(c, '"' | '\\' | ..' ')).repeated();
    let code_point = just('u').ignore_then(text::digits(16).exactly(4));
    let escape = just('\\').then(one_of("\"\\/bfnrt").ignored().or(code_point));
    plain.then(escape.then(plain).repeated()).to_slice().delimited_by(just('"'), just('"'))
}

fn number<'i>() -> impl Parser<'i, &'i str, f64> + Clone {
    let fraction = just('.').then(text::digits(10));
    let exponent = just('e').or(just('E')).then(one_of("+-").or_not()).then(text::digits(10));
    let number = just('-').or_not().then(text::int(10)).then(fraction.or_not()).then(exponent.or_not());
    number.to_slice().from_str().unwrapped()
}
