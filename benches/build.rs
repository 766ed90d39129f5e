//! Generates the LALRPOP parsers, and wraps the large grammars, which the project does not hold, in `grammar!`.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

const DIRECTORY_VARIABLE: &str = "LARGE_GRAMMARS";
const NAMES: [(&str, &str); 2] = [("c11", "C11"), ("sqlite", "SQLite")];

fn main() -> Result<(), Box<dyn Error>> {
    #[cfg(feature = "peers")]
    for suite in ["arithmetic", "json"] {
        lalrpop::Configuration::new()
            .set_out_dir(out_dir().join(suite))
            .emit_rerun_directives(true)
            .process_dir(format!("src/{suite}"))?;
    }
    Ok(fs::write(out_dir().join("large.rs"), large_grammars()?)?)
}

/// An expression of type `&[Grammar]`, for `src/large/mod.rs`.
fn large_grammars() -> Result<String, Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed={DIRECTORY_VARIABLE}");
    let Some(directory) = env::var_os(DIRECTORY_VARIABLE).map(PathBuf::from) else {
        return Ok("&[]".to_owned());
    };
    let mut grammars = String::new();
    for (file, name) in NAMES {
        let path = directory.join(file).with_extension("txt");
        println!("cargo::rerun-if-changed={}", path.display());
        let case = fs::read_to_string(&path)
            .map_err(|error| format!("{}: {error} ({DIRECTORY_VARIABLE} takes an absolute path)", path.display()))?;
        let rules = rules_of(&case);
        let entry = entry_of(&rules).ok_or_else(|| format!("{} has no `pub` rule", path.display()))?;
        let source =
            format!("grammar_runtime::grammar! {{ #[allow(warnings)] pub mod parser {{ skip r\" +\";\n{rules}\n}} }}");
        grammars += &format!(
            "{{ mod wrapped {{ {source} }}
                Grammar {{
                    name: {name:?}, rules: {rules:?}, source: {source:?}, samples: include_str!({samples:?}),
                    parse: |input| crate::subjects::erase(wrapped::parser::r#{entry}(input)),
                }} }},\n",
            samples = env::current_dir()?.join(format!("src/large/{file}_samples.txt")),
        );
    }
    Ok(format!("&[{grammars}]"))
}

/// In a case file the rules follow a line `=== name`, and reach to a line `---` or to the end.
fn rules_of(case: &str) -> String {
    let lines = case.lines().skip_while(|line| !line.starts_with("===")).skip(1);
    lines.take_while(|line| !line.starts_with("---")).collect::<Vec<_>>().join("\n")
}

fn entry_of(rules: &str) -> Option<&str> {
    rules.lines().find_map(|line| line.strip_prefix("pub ")?.split(' ').next())
}

fn out_dir() -> PathBuf {
    env::var_os("OUT_DIR").expect("cargo sets OUT_DIR for build scripts").into()
}
