//! winnow, as its performance notes advise: over bytes, with `dispatch!`, and with the cheapest error.

use winnow::Stateful;
use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{alt, delimited, dispatch, empty, fail, opt, peek, repeat, separated, separated_pair};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::AsChar;
use winnow::token::{any, one_of, take_while};

use super::value::Value;

/// The state is the whole text, from which slices are cut without checking their UTF-8 again.
type Input<'i> = Stateful<&'i [u8], &'i str>;

pub fn parse(input: &str) -> Option<Value<'_>> {
    delimited(multispace0, value, multispace0).parse(Stateful { input: input.as_bytes(), state: input }).ok()
}

fn value<'i>(input: &mut Input<'i>) -> Result<Value<'i>, EmptyError> {
    let comma = || (multispace0, b',', multispace0);
    dispatch! {peek(any);
        b'"' => string.map(Value::String),
        b'-' | b'0'..=b'9' => number.map(Value::Number),
        b'{' => delimited((b'{', multispace0), separated(0.., member, comma()), (multispace0, b'}')).map(Value::Object),
        b'[' => delimited((b'[', multispace0), separated(0.., value, comma()), (multispace0, b']')).map(Value::Array),
        b't' => b"true".map(|_| Value::Bool(true)),
        b'f' => b"false".map(|_| Value::Bool(false)),
        b'n' => b"null".map(|_| Value::Null),
        _ => fail,
    }
    .parse_next(input)
}

fn member<'i>(input: &mut Input<'i>) -> Result<(&'i str, Value<'i>), EmptyError> {
    separated_pair(string, (multispace0, b':', multispace0), value).parse_next(input)
}

fn string<'i>(input: &mut Input<'i>) -> Result<&'i str, EmptyError> {
    let plain = || take_while(0.., |byte| !matches!(byte, b'"' | b'\\' | ..0x20));
    let escape = dispatch! {any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    };
    let body = (plain(), repeat::<_, _, (), _, _>(0.., (b'\\', escape, plain())));
    delimited(b'"', text(body), b'"').parse_next(input)
}

fn number(input: &mut Input<'_>) -> Result<f64, EmptyError> {
    let whole = alt(((one_of(b'1'..=b'9'), digit0).void(), b'0'.void()));
    let exponent = (one_of(b"eE"), opt(one_of(b"+-")), digit1);
    text((opt(b'-'), whole, opt((b'.', digit1)), opt(exponent))).parse_to().parse_next(input)
}

fn text<'i, T>(mut parser: impl Parser<Input<'i>, T, EmptyError>) -> impl Parser<Input<'i>, &'i str, EmptyError> {
    move |input: &mut Input<'i>| {
        let start = input.state.len() - input.len();
        parser.parse_next(input)?;
        Ok(&input.state[start..input.state.len() - input.len()])
    }
}
