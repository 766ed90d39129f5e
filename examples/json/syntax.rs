//! All of RFC 8259, with left-recursive lists.

use std::borrow::Cow;

use grammar_runtime::grammar;

use super::value::{Member, Value};

grammar! {
    #[deterministic]
    pub mod json {
        skip r"[ \t\n\r]+";
        token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
        token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

        pub value -> Value<'input>
            = "null" { Value::Null }
            | "true" { Value::Bool(true) }
            | "false" { Value::Bool(false) }
            | n:NUMBER { Value::Number(n) }
            | s:STRING { Value::String(unquote(s)) }
            | "[" list:elements? "]" { Value::Array(list.unwrap_or_default()) }
            | "{" list:members? "}" { Value::Object(list.unwrap_or_default()) };

        elements -> Vec<Value<'input>>
            = mut list:elements "," last:value { list.push(last); list }
            | first:value { vec![first] };

        members -> Vec<Member<'input>>
            = mut list:members "," last:member { list.push(last); list }
            | first:member { vec![first] };

        member -> Member<'input> = name:STRING ":" value:value { (unquote(name), value) };
    }
}

/// The text that a `STRING` stands for, which is borrowed unless it has escapes.
fn unquote(token: &str) -> Cow<'_, str> {
    let mut rest = &token[1..token.len() - 1];
    if !rest.contains('\\') {
        return Cow::Borrowed(rest);
    }
    // A `\u` escape is one UTF-16 unit, and it takes two of them to make some characters.
    let mut units = Vec::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (unit, length) = unescape(escape);
        units.extend(plain.encode_utf16().chain([unit]));
        rest = &escape[length..];
    }
    // The RFC admits half of such a pair, which becomes U+FFFD here.
    Cow::Owned(String::from_utf16_lossy(&units) + rest)
}

/// The UTF-16 unit that the text after a backslash stands for, and how many bytes spell it.
fn unescape(escape: &str) -> (u16, usize) {
    let byte = match escape.as_bytes()[0] {
        b'u' => return (u16::from_str_radix(&escape[1..5], 16).expect("STRING has four hex digits here"), 5),
        b'b' => 0x08,
        b'f' => 0x0c,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        itself => itself,
    };
    (byte.into(), 1)
}
