//! Ours, with lists written as left-recursive rules.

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
            | "[" "]" { Value::Array(Vec::new()) }
            | "[" items:items "]" { Value::Array(items) }
            | "{" "}" { Value::Object(Vec::new()) }
            | "{" members:members "}" { Value::Object(members) };
        items -> Vec<Value<'input>>
            = mut list:items "," item:value { list.push(item); list }
            | item:value { vec![item] };
        members -> Vec<(&'input str, Value<'input>)>
            = mut list:members "," item:member { list.push(item); list }
            | item:member { vec![item] };
        member -> (&'input str, Value<'input>) = string ":" value;
        string -> &'input str = s:STRING { &s[1..s.len() - 1] };
    }
}
