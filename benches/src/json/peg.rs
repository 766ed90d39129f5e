//! rust-peg, with the common alternatives first.

use super::value::Value;

pub fn parse(input: &str) -> Option<Value<'_>> {
    parser::whole(input).ok()
}

peg::parser! {
    grammar parser() for str {
        pub rule whole() -> Value<'input> = _ x:value() _ { x }

        rule value() -> Value<'input>
            = s:string() { Value::String(s) }
            / n:number() { Value::Number(n) }
            / "{" _ members:(m:member() _ { m }) ** ("," _) "}" { Value::Object(members) }
            / "[" _ items:(x:value() _ { x }) ** ("," _) "]" { Value::Array(items) }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
            / "null" { Value::Null }

        rule member() -> (&'input str, Value<'input>) = key:string() _ ":" _ x:value() { (key, x) }

        rule string() -> &'input str = "\"" s:$(([^ '"' | '\\' | '\0'..='\x1f'] / escape())*) "\"" { s }
        rule escape() = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" hex()*<4>)
        rule hex() = ['0'..='9' | 'a'..='f' | 'A'..='F']

        rule number() -> f64
            = n:$("-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?)
            {? n.parse().or(Err("a number")) }
        rule digits() = ['0'..='9']+

        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}
