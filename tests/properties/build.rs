//! Writes the random grammars as `grammar!` invocations, and a table of their entry functions.

use std::path::Path;
use std::{env, fs, io};

use grammar_oracle::{Case, Elimination, RuleId, Selection};

const DEFAULT_GRAMMARS: u64 = 3;

fn main() -> io::Result<()> {
    for name in Selection::VARIABLES {
        println!("cargo::rerun-if-env-changed={name}");
    }
    let (mut modules, mut table) = (String::new(), String::new());
    for selection @ Selection { family, seed } in Selection::from_environment(DEFAULT_GRAMMARS) {
        let case = Case::new(selection);
        let parsers = [Elimination::LeftCorner, Elimination::Paull].map(|elimination| {
            let name = format!("{family:?}_{seed}_{}", elimination.name()).to_lowercase();
            modules += &format!("grammar! {{\n{}\n}}\n", case.source(&name, elimination));
            case.entries().map(|rule| entry(&case, &name, rule)).collect::<String>()
        });
        let [left_corner, paull] = parsers;
        table += &format!(
            "Compiled {{ selection: Selection {{ family: Family::{family:?}, seed: {seed} }}, \
             left_corner: &[{left_corner}], paull: &[{paull}] }},\n"
        );
    }
    let directory = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(
        Path::new(&directory).join("grammars.rs"),
        format!("{modules}pub const ALL: &[Compiled] = &[\n{table}];\n"),
    )
}

fn entry(case: &Case, module: &str, rule: RuleId) -> String {
    if case.has_type(rule) {
        format!("entry!({module}, value: {rule}, tree: tree_{rule}, forest: forest_{rule}), ")
    } else {
        format!("entry!({module}, tree: {rule}, forest: forest_{rule}), ")
    }
}
