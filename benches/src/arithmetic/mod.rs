//! Integer arithmetic with `+ - * /`, negation and brackets, evaluated as it is read.
//!
//! Results wrap and division by zero gives 0, so that any random expression has a value. A number must fit an `i64`.

mod hand;
pub mod input;
pub mod layered;
pub mod precedence;

#[cfg(feature = "peers")]
mod chumsky;
#[cfg(feature = "peers")]
mod lalrpop;
#[cfg(feature = "peers")]
mod peg;
#[cfg(feature = "peers")]
mod peg_left_rec;
#[cfg(feature = "peers")]
mod pest;
#[cfg(feature = "peers")]
mod winnow;

use crate::measure::{Bench, Contender, Role, Work};
use crate::{INPUT_BYTES, Outcome, files};

type Parse = fn(&str) -> Option<i64>;

const PARSERS: &[(&str, Role, Parse)] = &[
    ("hand-written", Role::Baseline, hand::parse),
    ("grammar!, layered", Role::Ours, |input| layered::parser::sum(input).ok()),
    ("grammar!, precedence", Role::Ours, |input| precedence::parser::expr(input).ok()),
    #[cfg(feature = "peers")]
    ("winnow", Role::Peer, winnow::parse),
    #[cfg(feature = "peers")]
    ("rust-peg, precedence!", Role::Peer, peg::parse),
    #[cfg(feature = "peers")]
    ("chumsky", Role::Peer, chumsky::parse),
    #[cfg(feature = "peers")]
    ("LALRPOP with logos", Role::Peer, lalrpop::parse),
    #[cfg(feature = "peers")]
    ("pest", Role::Peer, pest::parse),
    #[cfg(feature = "peers")]
    ("rust-peg, cache_left_rec", Role::Peer, peg_left_rec::parse),
];

/// No parser may gain time by checking less than the others.
const EDGE_CASES: &[&str] = &[
    "",
    " \t1\r\n",
    "10 - 3 - 2",
    "- -007 / -2",
    "1 +",
    "1 2",
    "(1",
    "1)",
    "+1",
    "1\u{c}",
    "9223372036854775807",
    "9223372036854775808",
];

pub fn run(bench: &mut Bench) -> Outcome {
    for input in EDGE_CASES {
        bench.check_agreement(&format!("{input:?}"), PARSERS, |parse| parse(input))?;
    }
    let made = ("generated".to_owned(), input::generate(INPUT_BYTES));
    for (name, input) in [made].into_iter().chain(files::read_all(&bench.options.paths, "expr")?) {
        bench.check_agreement(&name, PARSERS, |parse| parse(&input))?;
        let work = Work::Bytes(input.len());
        let contenders = PARSERS.iter().map(|(name, role, parse)| {
            Contender::timing(name, *role, work, || parse(&input).ok_or("the input is rejected"))
        });
        bench.race(&format!("Arithmetic, {name}"), contenders)?;
    }
    Ok(())
}
