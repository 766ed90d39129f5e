//! The baseline: recursive descent over bytes, with no tokens.
//!
//! Each function takes a position and returns its value with the position of the next byte that is not a space, so
//! the position stays in a register. Only brackets make a real call.

const MAX_DEPTH: u32 = 256;
/// So many digits always fit an `i64`.
const SAFE_DIGITS: usize = 18;

pub fn parse(input: &str) -> Option<i64> {
    let (value, end) = sum(input.as_bytes(), 0, MAX_DEPTH)?;
    (end == input.len()).then_some(value)
}

fn sum(bytes: &[u8], at: usize, depth_left: u32) -> Option<(i64, usize)> {
    let (mut total, mut at) = product(bytes, at, depth_left)?;
    while let Some(&operator @ (b'+' | b'-')) = bytes.get(at) {
        let (right, next) = product(bytes, at + 1, depth_left)?;
        total = if operator == b'+' { total.wrapping_add(right) } else { total.wrapping_sub(right) };
        at = next;
    }
    Some((total, at))
}

#[inline(always)]
fn product(bytes: &[u8], at: usize, depth_left: u32) -> Option<(i64, usize)> {
    let (mut total, mut at) = operand(bytes, at, depth_left)?;
    while let Some(&operator @ (b'*' | b'/')) = bytes.get(at) {
        let (right, next) = operand(bytes, at + 1, depth_left)?;
        total = if operator == b'*' { total.wrapping_mul(right) } else { total.checked_div(right).unwrap_or(0) };
        at = next;
    }
    Some((total, at))
}

#[inline(always)]
fn operand(bytes: &[u8], mut at: usize, depth_left: u32) -> Option<(i64, usize)> {
    let mut is_negative = false;
    let (value, end) = loop {
        at = skip_spaces(bytes, at);
        match *bytes.get(at)? {
            b'0'..=b'9' => break number(bytes, at)?,
            b'(' => {
                let (value, close) = sum(bytes, at + 1, depth_left.checked_sub(1)?)?;
                break (bytes.get(close) == Some(&b')')).then_some((value, close + 1))?;
            }
            b'-' => is_negative = !is_negative,
            _ => return None,
        }
        at += 1;
    };
    Some((if is_negative { value.wrapping_neg() } else { value }, skip_spaces(bytes, end)))
}

#[inline(always)]
fn number(bytes: &[u8], start: usize) -> Option<(i64, usize)> {
    let (mut value, mut at) = (0i64, start);
    while let Some(digit @ b'0'..=b'9') = bytes.get(at) {
        value = value.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
        at += 1;
    }
    if at - start > SAFE_DIGITS {
        value = long_number(&bytes[start..at])?;
    }
    Some((value, at))
}

#[cold]
fn long_number(digits: &[u8]) -> Option<i64> {
    str::from_utf8(digits).ok()?.parse().ok()
}

#[inline(always)]
fn skip_spaces(bytes: &[u8], mut at: usize) -> usize {
    while let Some(b' ' | b'\t' | b'\r' | b'\n') = bytes.get(at) {
        at += 1;
    }
    at
}
