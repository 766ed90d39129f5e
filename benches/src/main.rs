//! Runs the suites that the command line names, or all of them.

use std::fs;
use std::process::ExitCode;

use grammar_benches::measure::Bench;
use grammar_benches::options::{self, Options};
use grammar_benches::{Outcome, arithmetic, builds, chart, costs, json, large, lua, python, recovery, subjects};

struct Suite {
    name: &'static str,
    about: &'static str,
    rounds: usize,
    run: fn(&mut Bench) -> Outcome,
}

#[rustfmt::skip]
const SUITES: &[Suite] = &[
    Suite { name: "arithmetic", rounds: 21, run: arithmetic::run, about: "against hand-written code and the peers" },
    Suite { name: "json", rounds: 21, run: json::run, about: "the same, into a borrowed value" },
    Suite { name: "trees", rounds: 21, run: json::tree::run, about: "JSON into a tree, against pest" },
    Suite { name: "lua", rounds: 21, run: lua::run, about: "Lua into a tree, against luac5.4 and full_moon" },
    Suite { name: "python", rounds: 11, run: python::run, about: "real Python into a tree, against tree-sitter" },
    Suite { name: "recovery", rounds: 21, run: recovery::run, about: "mistakes in Lua, against tree-sitter and grmtools" },
    Suite { name: "large", rounds: 21, run: large::run, about: "C11 and SQLite, in tokens a second" },
    Suite { name: "errors", rounds: 21, run: subjects::errors, about: "an error at the very end, against success" },
    Suite { name: "scaling", rounds: 5, run: subjects::scaling, about: "time at 4 MB and at 40 MB" },
    Suite { name: "memory", rounds: 1, run: memory, about: "the heap at 4 MB and at 40 MB, and bytes a node" },
    Suite { name: "costs", rounds: 21, run: costs::run, about: "each kind of grammar at a size and at ten times it" },
    Suite { name: "builds", rounds: 3, run: builds::run, about: "clean debug builds, and a check after an edit" },
];

/// The suites that compare different parsers on one input.
const CHARTED: [&str; 4] = ["arithmetic", "json", "trees", "lua"];

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run() -> Outcome {
    let options = Options::from_env(&SUITES.iter().map(|suite| suite.name).collect::<Vec<_>>())?;
    if options.wants_help {
        println!("{}\nSuites:", options::HELP);
        SUITES.iter().for_each(|suite| println!("  {:<12}{}", suite.name, suite.about));
        return Ok(());
    }
    let (mut charted, mut failed) = (Vec::new(), Vec::new());
    for suite in SUITES.iter().filter(|suite| options.selects_suite(suite.name)) {
        let mut bench = Bench::new(&options, suite.rounds);
        if let Err(error) = (suite.run)(&mut bench) {
            eprintln!("error in {}: {error}\n", suite.name);
            failed.push(suite.name);
        }
        if CHARTED.contains(&suite.name) {
            charted.extend(bench.tables);
        }
    }
    if let Some(path) = &options.chart {
        fs::write(path, chart::draw(&charted)?).map_err(|error| format!("{}: {error}", path.display()))?;
    }
    if failed.is_empty() { Ok(()) } else { Err(format!("failed: {}", failed.join(", ")).into()) }
}

/// Counting allocations would slow the timed suites, so a program of its own does it.
fn memory(_: &mut Bench) -> Outcome {
    let mut command = grammar_benches::cargo("run", grammar_benches::package_directory());
    command.args(["--release", "--bin", "memory"]);
    if !cfg!(feature = "peers") {
        command.arg("--no-default-features");
    }
    if command.status()?.success() { Ok(()) } else { Err("the program `memory` failed".into()) }
}
