//! Real LR grammars, whose choices are made at run time. Each token is its own name, with spaces between tokens.

mod derive;

use fastrand::Rng;

use crate::measure::{Bench, Contender, Role, Work};
use crate::subjects::Parse;
use crate::{INPUT_BYTES, Outcome, lua};

/// Empty unless `LARGE_GRAMMARS` was set for the build.
pub const GRAMMARS: &[Grammar] = include!(concat!(env!("OUT_DIR"), "/large.rs"));

/// Its sentences are lists, so any of them in a row make another.
pub struct Grammar {
    pub name: &'static str,
    pub parse: Parse,
    /// The whole invocation of `grammar!`.
    pub source: &'static str,
    rules: &'static str,
    /// Sentences such as people write, with blank lines between them.
    samples: &'static str,
}

pub fn run(bench: &mut Bench) -> Outcome {
    if GRAMMARS.is_empty() {
        println!("C11 and SQLite are skipped: set LARGE_GRAMMARS to the directory of c11.txt and sqlite.txt.\n");
        return Ok(());
    }
    let lua = lua::input::generate(INPUT_BYTES);
    let lua_tokens = crate::nodes(&lua::parse(&lua)?).filter(|node| node.rule().is_none()).count();
    let mut contenders =
        vec![Contender::timing("Lua, deterministic", Role::Ours, Work::Tokens(lua_tokens), || lua::parse(&lua))];
    for grammar in GRAMMARS {
        for (kind, input) in [("derived", grammar.derive(INPUT_BYTES)), ("samples", grammar.mix_samples(INPUT_BYTES))] {
            let (name, work) = (format!("{}, {kind}", grammar.name), Work::Tokens(input.split_whitespace().count()));
            let time = move || crate::measure::time(|| (grammar.parse)(&input));
            contenders.push(Contender::new(&name, Role::Ours, work, time));
        }
    }
    bench.race("Large grammars into a tree, 4 MB each", contenders)
}

impl Grammar {
    /// At least `bytes` bytes of random derivations, which reach the grammar's rare corners.
    pub fn derive(&self, bytes: usize) -> String {
        derive::sentences(self.rules, bytes)
    }

    fn mix_samples(&self, bytes: usize) -> String {
        let samples = self.samples.replace('\r', "");
        let samples: Vec<_> = samples.split("\n\n").collect();
        let mut rng = Rng::with_seed(6);
        let mut text = String::new();
        while text.len() < bytes {
            text.extend(crate::pick(&mut rng, &samples).split_whitespace().flat_map(|token| [token, " "]));
        }
        text
    }
}
