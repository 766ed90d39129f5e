//! Our tree against pest's pairs. Neither is turned into a value.

use crate::Outcome;
use crate::measure::{Bench, Contender, Role, Work};

grammar_runtime::grammar! {
    pub mod parser {
        skip r"[ \t\r\n]+";
        token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
        token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

        pub value = object | array | STRING | NUMBER | "true" | "false" | "null";
        object = "{" member ** "," "}";
        member = STRING ":" value;
        array = "[" value ** "," "]";
    }
}

pub fn run(bench: &mut Bench) -> Outcome {
    for (name, input) in super::inputs(bench)? {
        bench.check_agreement(&name, MEMBERS, |members| members(&input))?;
        let work = Work::Bytes(input.len());
        let contenders = [
            Contender::timing("grammar!", Role::Ours, work, || parser::value(&input)),
            #[cfg(feature = "peers")]
            Contender::timing("pest", Role::Peer, work, || super::pest::pairs(&input).ok_or("the input is rejected")),
        ];
        bench.race(&format!("JSON into a tree, {name}"), contenders)?;
    }
    Ok(())
}

type Members = fn(&str) -> Option<Vec<&str>>;

/// The trees differ in shape, so they are compared by the text of every object's members.
const MEMBERS: &[(&str, Role, Members)] = &[
    ("grammar!", Role::Ours, |input| {
        let tree = parser::value(input).ok()?;
        Some(crate::nodes(&tree).filter(|node| node.name() == "member").map(|node| node.text()).collect())
    }),
    #[cfg(feature = "peers")]
    ("pest", Role::Peer, |input| {
        let pairs = super::pest::pairs(input)?.flatten();
        Some(pairs.filter(|pair| pair.as_rule() == super::pest::Rule::member).map(|pair| pair.as_str()).collect())
    }),
];
