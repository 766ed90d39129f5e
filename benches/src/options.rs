//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use lexopt::prelude::*;

use crate::Outcome;

pub const HELP: &str = "\
Usage: cargo run --release --manifest-path benches/Cargo.toml -- [SUITE...] [PATH...] [OPTION...]

Each PATH is a .json, .lua, .py or .expr (arithmetic) file, or a directory of them, to time beside the generated inputs.
Without a .py file, Python is timed on the modules of the installed standard library.
C11 and SQLite are built in when LARGE_GRAMMARS is the absolute path of a directory with c11.txt and sqlite.txt.
Cargo's --no-default-features leaves out the peers, for a quick build.

Options:
  --rounds N    take the median of N rounds
  --table TEXT  run only the tables whose titles contain TEXT
  --only TEXT   run only the contenders whose names contain TEXT, three times and with no cross-check, for a
                profiler; callgrind's --toggle-collect='*measure::timed*' then counts the parses alone
  --chart FILE  draw the tables of arithmetic, json, trees and lua as an SVG
  --all-builds  time the clean build of every peer, not just rust-peg's
";

#[derive(Default)]
pub struct Options {
    suites: Vec<String>,
    pub paths: Vec<PathBuf>,
    pub rounds: Option<NonZeroUsize>,
    pub table: Option<String>,
    pub only: Option<String>,
    pub chart: Option<PathBuf>,
    pub all_builds: bool,
    pub wants_help: bool,
}

impl Options {
    pub fn from_env(suites: &[&str]) -> Outcome<Self> {
        let mut options = Self::default();
        let mut arguments = lexopt::Parser::from_env();
        while let Some(argument) = arguments.next()? {
            match argument {
                Long("rounds") => options.rounds = Some(arguments.value()?.parse()?),
                Long("table") => options.table = Some(arguments.value()?.string()?),
                Long("only") => options.only = Some(arguments.value()?.string()?),
                Long("chart") => options.chart = Some(arguments.value()?.into()),
                Long("all-builds") => options.all_builds = true,
                Long("help") | Short('h') => options.wants_help = true,
                Value(word) if suites.iter().any(|suite| word == *suite) => options.suites.push(word.string()?),
                Value(word) if std::fs::exists(&word)? => options.paths.push(word.into()),
                Value(word) => return Err(format!("{word:?} is no path, and none of {}", suites.join(", ")).into()),
                _ => return Err(argument.unexpected().into()),
            }
        }
        Ok(options)
    }

    pub fn selects_suite(&self, name: &str) -> bool {
        self.suites.is_empty() || self.suites.iter().any(|suite| suite == name)
    }

    pub fn selects_table(&self, title: &str) -> bool {
        matches(self.table.as_deref(), title)
    }

    pub fn selects_contender(&self, name: &str) -> bool {
        matches(self.only.as_deref(), name)
    }
}

fn matches(filter: Option<&str>, name: &str) -> bool {
    filter.is_none_or(|filter| name.to_lowercase().contains(&filter.to_lowercase()))
}
