//! Writes the random grammars that compile as `grammar!` invocations, and a table of their entries.

#[path = "src/case.rs"]
#[allow(dead_code, reason = "only the tests make inputs")]
mod case;

use std::path::Path;
use std::{env, fs, io};

use grammar_codegen::__private::{default_runtime, expand};

const DEFAULT_GRAMMARS: u64 = 30;

fn main() -> io::Result<()> {
    let count = setting("PROPERTY_GRAMMARS").unwrap_or(DEFAULT_GRAMMARS);
    let seeds = setting("PROPERTY_SEED").unwrap_or(0)..;
    let sources = seeds.map(|seed| (seed, format!("mod case_{seed} {{ {} }}", case::Case::new(seed))));
    let mut modules = String::new();
    let mut table = String::new();
    for (seed, source) in sources.filter(|(_, source)| compiles(source)).take(count as usize) {
        modules += &format!("grammar_runtime::grammar! {{ {source} }}\n");
        table += &format!("compiled!({seed}, case_{seed}),\n");
    }
    let directory = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&directory).join("grammars.rs"), format!("{modules}const ALL: &[Compiled] = &[\n{table}];\n"))
}

/// A random grammar may have a cycle, or a token that others hide.
fn compiles(source: &str) -> bool {
    let tokens = source.parse().expect("a grammar is made of Rust's tokens");
    !expand(tokens, &default_runtime()).to_string().contains("compile_error")
}

fn setting(name: &str) -> Option<u64> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok().map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}
