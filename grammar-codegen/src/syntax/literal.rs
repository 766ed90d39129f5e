//! The values of Rust's literals.
//!
//! `syn` reads them too, but every user of the macro would have to wait for it to compile.

use proc_macro2::Literal;

/// What a literal stands for.
#[derive(Debug, PartialEq, Eq)]
pub enum Value {
    /// A plain or a raw string.
    String {
        text: String,
        suffix: String,
    },
    Character(char),
    /// An integer that is not negative. Its type, as in `10u8`, is ignored.
    Integer(u128),
    /// A string or a character that rustc refuses, such as `"\d"`. Macros are still given those.
    Malformed,
    /// Bytes, a C string or another number, none of which a grammar has a use for.
    Other,
}

impl Value {
    pub fn of(literal: &Literal) -> Self {
        Self::parse(&literal.to_string())
    }

    fn parse(source: &str) -> Self {
        match source.as_bytes().first() {
            Some(b'"') => string(source).unwrap_or(Self::Malformed),
            Some(b'r') => raw_string(source).unwrap_or(Self::Malformed),
            Some(b'\'') => character(source).unwrap_or(Self::Malformed),
            Some(b'0'..=b'9') => integer(source).unwrap_or(Self::Other),
            _ => Self::Other,
        }
    }
}

fn string(source: &str) -> Option<Value> {
    let (body, suffix) = source[1..].rsplit_once('"')?;
    Some(Value::String { text: unescape(body)?, suffix: suffix.to_owned() })
}

fn raw_string(source: &str) -> Option<Value> {
    let (_hashes, rest) = source.split_once('"')?;
    let (body, end) = rest.rsplit_once('"')?;
    Some(Value::String { text: body.to_owned(), suffix: end.trim_start_matches('#').to_owned() })
}

fn character(source: &str) -> Option<Value> {
    let (body, _suffix) = source[1..].rsplit_once('\'')?;
    unescape(body)?.parse().ok().map(Value::Character)
}

fn integer(source: &str) -> Option<Value> {
    let (radix, rest) = match source.as_bytes() {
        [b'0', b'x', ..] => (16, &source[2..]),
        [b'0', b'o', ..] => (8, &source[2..]),
        [b'0', b'b', ..] => (2, &source[2..]),
        _ => (10, source),
    };
    let digits = rest.split(['u', 'i']).next()?;
    u128::from_str_radix(&digits.replace('_', ""), radix).ok().map(Value::Integer)
}

/// The text that stands for `body`, which lay between quotes.
fn unescape(mut body: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, escape)) = body.split_once('\\') {
        text.push_str(plain);
        if escape.starts_with('\n') {
            body = escape.trim_start_matches([' ', '\t', '\n', '\r']);
        } else {
            let (character, rest) = escaped(escape)?;
            text.push(character);
            body = rest;
        }
    }
    text.push_str(body);
    Some(text)
}

/// The character that `escape`, which followed a backslash, starts with, and the text after that.
fn escaped(escape: &str) -> Option<(char, &str)> {
    let (letter, rest) = escape.split_at_checked(1)?;
    let character = match letter {
        "n" => '\n',
        "r" => '\r',
        "t" => '\t',
        "0" => '\0',
        "\\" => '\\',
        "'" => '\'',
        "\"" => '"',
        "x" => {
            let (digits, rest) = rest.split_at_checked(2)?;
            return Some((code_point(digits).filter(char::is_ascii)?, rest));
        }
        "u" => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            return Some((code_point(&digits.replace('_', ""))?, rest));
        }
        _ => return None,
    };
    Some((character, rest))
}

fn code_point(digits: &str) -> Option<char> {
    if digits.len() > 6 || digits.starts_with('+') {
        return None;
    }
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

#[cfg(test)]
mod tests {
    use super::Value;

    /// Holds the value of each literal against the one that rustc gives it.
    macro_rules! assert_read {
        ($expected:expr; $($literal:literal)*) => {
            $(assert_eq!(Value::parse(stringify!($literal)), $expected($literal));)*
        };
    }

    #[test]
    fn values_are_those_of_rustc() {
        let string = |text: &str| Value::String { text: text.to_owned(), suffix: String::new() };
        assert_read!(string; "" "é\n\r\t\0\\\'\"" "\\n" "\x41\x7f" "\u{1_F600}\u{e9}x" r"\d" r##"a"#b"## "a\
            b");
        assert_read!(Value::Character; 'a' '\'' '"' '\u{e9}' '値');
        assert_read!(Value::Integer; 0 1_000 0xff_u128 0o17 0b101 7u128);
    }

    #[test]
    fn a_suffix_is_kept() {
        for source in [r#""if"i"#, r##"r#"if"#i"##] {
            assert_eq!(Value::parse(source), Value::String { text: "if".into(), suffix: "i".into() });
        }
    }

    #[test]
    fn what_rustc_refuses_is_malformed() {
        for source in [r#""\d""#, r#""\é""#, r#""\x80""#, r#""\x+1""#, r#""\u{d800}""#, r#""\u41""#, "'ab'", "''"] {
            assert_eq!(Value::parse(source), Value::Malformed, "{source}");
        }
    }

    #[test]
    fn other_literals_have_no_value() {
        for source in ["1.5", "1e3", "1f32", "-1", "b'a'", r#"b"a""#, r#"c"a""#] {
            assert_eq!(Value::parse(source), Value::Other, "{source}");
        }
    }
}
