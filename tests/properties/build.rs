//! Writes the random grammars as `grammar!` invocations, and a table of their entry functions.

use std::path::Path;
use std::{env, fs, io};

use grammar_oracle::{Case, Elimination, Family, RuleId, Selection};

const DEFAULT_GRAMMARS: u64 = 6;

fn main() -> io::Result<()> {
    let (mut modules, mut table) = (String::new(), String::new());
    for selection @ Selection { family, seed } in selections() {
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

fn selections() -> Vec<Selection> {
    let number = |name| setting(name).map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")));
    let first: u64 = number("PROPERTY_SEED").unwrap_or(0);
    let seeds = first..first + number("PROPERTY_GRAMMARS").unwrap_or(DEFAULT_GRAMMARS);
    let mut families = Family::ALL.to_vec();
    if let Some(name) = setting("PROPERTY_FAMILY") {
        families.retain(|family| format!("{family:?}").eq_ignore_ascii_case(&name));
        assert!(!families.is_empty(), "PROPERTY_FAMILY must be one of {:?}", Family::ALL);
    }
    families.into_iter().flat_map(|family| seeds.clone().map(move |seed| Selection { family, seed })).collect()
}

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok()
}

fn entry(case: &Case, module: &str, rule: RuleId) -> String {
    if case.has_type(rule) {
        format!("entry!({module}, value: {rule}, tree: tree_{rule}, forest: forest_{rule}), ")
    } else {
        format!("entry!({module}, tree: {rule}, forest: forest_{rule}), ")
    }
}
