//! winnow, as its performance notes advise: over bytes, with `dispatch!`, and with the cheapest error.

use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{delimited, dispatch, peek, preceded, repeat};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of};

pub fn parse(input: &str) -> Option<i64> {
    sum.parse(input.as_bytes()).ok()
}

fn sum(input: &mut &[u8]) -> Result<i64, EmptyError> {
    let first = product(input)?;
    let apply = |l: i64, (operator, r)| if operator == b'+' { l.wrapping_add(r) } else { l.wrapping_sub(r) };
    repeat(0.., (one_of(b"+-"), product)).fold(|| first, apply).parse_next(input)
}

fn product(input: &mut &[u8]) -> Result<i64, EmptyError> {
    let first = operand(input)?;
    let apply =
        |l: i64, (operator, r)| if operator == b'*' { l.wrapping_mul(r) } else { l.checked_div(r).unwrap_or(0) };
    repeat(0.., (one_of(b"*/"), operand)).fold(|| first, apply).parse_next(input)
}

fn operand(input: &mut &[u8]) -> Result<i64, EmptyError> {
    let bare = dispatch! {peek(any);
        b'(' => delimited(b'(', sum, b')'),
        b'-' => preceded(b'-', operand).map(i64::wrapping_neg),
        _ => digit1.parse_to(),
    };
    delimited(multispace0, bare, multispace0).parse_next(input)
}
