//! All of RFC 8259, into a borrowed value and into a tree.

mod hand;
pub mod input;
mod left_recursive;
pub mod repetitions;
pub mod tree;
pub mod value;

#[cfg(feature = "peers")]
mod chumsky;
#[cfg(feature = "peers")]
mod lalrpop;
#[cfg(feature = "peers")]
mod peg;
#[cfg(feature = "peers")]
pub mod pest;
#[cfg(feature = "peers")]
mod winnow;

use crate::measure::{Bench, Contender, Role, Work};
use crate::{INPUT_BYTES, Outcome, files};
use value::Value;

type Parse = fn(&str) -> Option<Value<'_>>;

const PARSERS: &[(&str, Role, Parse)] = &[
    ("hand-written", Role::Baseline, hand::parse),
    ("grammar!, repetitions", Role::Ours, |input| repetitions::parser::value(input).ok()),
    ("grammar!, left-recursive", Role::Ours, |input| left_recursive::parser::value(input).ok()),
    #[cfg(feature = "peers")]
    ("winnow", Role::Peer, winnow::parse),
    #[cfg(feature = "peers")]
    ("rust-peg", Role::Peer, peg::parse),
    #[cfg(feature = "peers")]
    ("chumsky", Role::Peer, chumsky::parse),
    #[cfg(feature = "peers")]
    ("LALRPOP with logos", Role::Peer, lalrpop::parse),
    #[cfg(feature = "peers")]
    ("pest", Role::Peer, pest::parse),
];

/// No parser may gain time by checking less than the others.
const EDGE_CASES: &[&str] = &[
    "",
    " [ ]\r\n",
    r#"{ "a" : { } , "" : [ -0.5E+2 , "é\/\u00e9" ] }"#,
    "[1,]",
    "[1 2]",
    "[1]]",
    r#"{"a":1,}"#,
    "{1:1}",
    "01",
    "1.",
    ".5",
    "1e",
    "+1",
    "-",
    "tru",
    "\u{c}1",
    "\"\t\"",
    r#""\x""#,
    r#""\u12g4""#,
    r#""open"#,
];

pub fn run(bench: &mut Bench) -> Outcome {
    for input in EDGE_CASES {
        bench.check_agreement(&format!("{input:?}"), PARSERS, |parse| parse(input))?;
    }
    for (name, input) in inputs(bench)? {
        bench.check_agreement(&name, PARSERS, |parse| parse(&input))?;
        let work = Work::Bytes(input.len());
        let contenders = PARSERS.iter().map(|(name, role, parse)| {
            Contender::timing(name, *role, work, || parse(&input).ok_or("the input is rejected"))
        });
        bench.race(&format!("JSON, {name}"), contenders)?;
    }
    Ok(())
}

/// The generated document and those given by path, each with its name.
fn inputs(bench: &Bench) -> Outcome<Vec<(String, String)>> {
    let mut inputs = vec![("generated".to_owned(), input::generate(INPUT_BYTES))];
    inputs.extend(files::read_all(&bench.options.paths, "json")?);
    Ok(inputs)
}
