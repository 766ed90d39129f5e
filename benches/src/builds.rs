//! What a user waits for, measured on scratch crates under `target/`. Downloads are not timed.

use std::cell::Cell;
use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use crate::measure::{Bench, Contender, Role, Work, time};
use crate::{Outcome, cargo, execute, large, package_directory, scratch_directory};

/// A tool, with its parsers from the `arithmetic` and `json` suites.
struct Tool {
    name: &'static str,
    role: Role,
    /// The files of `src/arithmetic` and of `src/json`.
    modules: [&'static str; 2],
    /// As a user adds them: with their default features, but for those that the parsers replace.
    dependencies: &'static str,
}

const RUNTIME: &str = r#"grammar-runtime = { path = "../../../../grammar-runtime" }"#;
const LALRPOP: &str = r#"logos = "0.16"
lalrpop-util = { version = "0.23", default-features = false, features = ["std"] }
[build-dependencies]
lalrpop = { version = "0.23", default-features = false }"#;

/// The first two are always built.
const TOOLS: &[Tool] = &[
    Tool::peer("rust-peg", "peg", r#"peg = "0.8""#),
    Tool { name: "grammar!", role: Role::Ours, modules: ["layered", "repetitions"], dependencies: RUNTIME },
    Tool::peer("winnow", "winnow", r#"winnow = "1.0""#),
    Tool::peer("chumsky", "chumsky", r#"chumsky = { version = "0.14", features = ["pratt"] }"#),
    Tool::peer("LALRPOP with logos", "lalrpop", LALRPOP),
    Tool::peer("pest", "pest", "pest = \"2.9\"\npest_derive = \"2.9\""),
];

pub fn run(bench: &mut Bench) -> Outcome {
    let tools = if bench.options.all_builds { TOOLS } else { &TOOLS[..2] };
    let contenders = tools.iter().map(Tool::clean_build).collect::<Outcome<Vec<_>>>()?;
    bench.race("Clean debug build of arithmetic and JSON, with dependencies", contenders)?;
    bench.race("cargo check after an edit", [lua_edit()?])?;
    let contenders = large::GRAMMARS.iter().map(large_build).collect::<Outcome<Vec<_>>>()?;
    bench.race("Clean debug build of a large grammar, without dependencies", contenders)
}

impl Tool {
    const fn peer(name: &'static str, module: &'static str, dependencies: &'static str) -> Self {
        Self { name, role: Role::Peer, modules: [module; 2], dependencies }
    }

    fn clean_build(&self) -> Outcome<Contender<'static>> {
        let [arithmetic, json] = self.modules;
        let library = format!(
            "pub mod arithmetic {{ pub mod {arithmetic}; }}\npub mod json {{ pub mod value; pub mod {json}; }}"
        );
        let scratch = Scratch::new(arithmetic, self.dependencies, &library)?;
        for file in [&format!("arithmetic/{arithmetic}"), &format!("json/{json}"), "json/value"] {
            scratch.copy(&format!("src/{file}.rs"))?;
        }
        if self.dependencies == LALRPOP {
            scratch.write("build.rs", "fn main() { lalrpop::process_src().unwrap() }")?;
            scratch.copy("src/arithmetic/rules.lalrpop")?;
            scratch.copy("src/json/rules.lalrpop")?;
        }
        Ok(Contender::new(self.name, self.role, Work::Unrated, move || {
            scratch.cargo("fetch", &[])?;
            scratch.cargo("clean", &[])?;
            // Cargo compiles a path dependency incrementally, which is slower, and the peers' crates not.
            scratch.cargo("build", &["--config", "build.incremental=false"])
        }))
    }
}

/// Each edit gives the grammar a statement that it has not had before.
fn lua_edit() -> Outcome<Contender<'static>> {
    const STATEMENT: &str = r#"| "break""#;
    let source = fs::read_to_string(package_directory().join("../examples/lua/syntax.rs"))?;
    if !source.contains(STATEMENT) {
        return Err(format!("the Lua grammar has no {STATEMENT} to edit").into());
    }
    let scratch = Scratch::new("lua", RUNTIME, &source)?;
    let edits = Cell::new(0);
    Ok(Contender::new("Lua", Role::Ours, Work::Unrated, move || {
        scratch.cargo("check", &[])?;
        edits.set(edits.get() + 1);
        let edited = source.replacen(STATEMENT, &format!(r#"| "leave{}" {STATEMENT}"#, edits.get()), 1);
        scratch.write("src/lib.rs", &edited)?;
        scratch.cargo("check", &[])
    }))
}

fn large_build(grammar: &large::Grammar) -> Outcome<Contender<'static>> {
    let scratch = Scratch::new(&grammar.name.to_lowercase(), RUNTIME, grammar.source)?;
    Ok(Contender::new(grammar.name, Role::Ours, Work::Unrated, move || {
        scratch.cargo("build", &[])?;
        scratch.cargo("clean", &["--package", "scratch"])?;
        scratch.cargo("build", &[])
    }))
}

/// A library crate, with a target directory of its own and the versions of this package's lock file.
struct Scratch {
    directory: PathBuf,
}

impl Scratch {
    fn new(name: &str, dependencies: &str, library: &str) -> Outcome<Self> {
        let scratch = Self { directory: scratch_directory().join(name) };
        let package = "[package]\nname = \"scratch\"\nedition = \"2024\"\n[workspace]";
        scratch.write("Cargo.toml", &format!("{package}\n[dependencies]\n{dependencies}\n"))?;
        scratch.write("src/lib.rs", library)?;
        scratch.copy("Cargo.lock")?;
        Ok(scratch)
    }

    fn cargo(&self, subcommand: &str, arguments: &[&str]) -> Outcome<Duration> {
        let target = self.directory.join("target");
        time(|| execute(cargo(subcommand, &self.directory).args(arguments).env("CARGO_TARGET_DIR", &target)))
    }

    /// Copies one of this package's files to the same place in the scratch crate.
    fn copy(&self, file: &str) -> Outcome {
        self.write(file, &fs::read_to_string(package_directory().join(file))?)
    }

    fn write(&self, file: &str, text: &str) -> Outcome {
        let path = self.directory.join(file);
        fs::create_dir_all(path.parent().unwrap_or(&self.directory))?;
        Ok(fs::write(path, text)?)
    }
}
