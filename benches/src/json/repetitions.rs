//! Ours, with lists written as repetitions.

use super::value::Value;

grammar_runtime::grammar! {
    pub mod parser {
        skip r"[ \t\r\n]+";
        token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
        token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

        pub value -> Value<'input>
            = "null" { Value::Null }
            | "true" { Value::Bool(true) }
            | "false" { Value::Bool(false) }
            | n:NUMBER { Value::Number(n.parse()?) }
            | s:string { Value::String(s) }
            | "[" items:value ** "," "]" { Value::Array(items) }
            | "{" members:member ** "," "}" { Value::Object(members) };
        member -> (&'input str, Value<'input>) = string ":" value;
        string -> &'input str = s:STRING { &s[1..s.len() - 1] };
    }
}
