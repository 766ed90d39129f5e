//! Runs the real command.

mod agreement;
mod check;
mod diagram;
mod expand;
mod explain;
mod files;
mod levels;
mod lints;
mod manners;
mod parse;
mod profile;
mod warnings;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const SUMS: &str = r#"pub mod sums {
    skip r" +";
    token NUM = r"[0-9]+";
    pub E = E "+" T | T;
    T = NUM | "(" E ")";
}
"#;

const PAIRS: &str = r#"mod pairs { pub S = S S | "a"; }"#;

/// A directory in which the command runs.
struct Desk(TempDir);

#[derive(Debug, PartialEq)]
struct Run {
    status: i32,
    out: String,
    errors: String,
}

impl Desk {
    fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        Self(TempDir::new().unwrap()).and(name, content)
    }

    fn and(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    /// `arguments` are separated by spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_grammar"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR").env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        Run::of(&mut self.command(arguments), input.as_ref())
    }
}

/// Runs the command beside the file `g.grammar`.
fn run(grammar: &str, arguments: &str, input: &str) -> Run {
    let (subcommand, options) = arguments.split_once(' ').unwrap_or((arguments, ""));
    Desk::with("g.grammar", grammar).run(&format!("{subcommand} g.grammar {options}"), input)
}

fn module(items: &str) -> String {
    format!("mod g {{ {items} }}")
}

impl Run {
    fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command.spawn().unwrap();
        // The command may well end without reading its input.
        let _ = child.stdin.take().unwrap().write_all(input);
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code().unwrap(), out: text(output.stdout), errors: text(output.stderr) }
    }

    /// The output of a run that succeeded.
    #[track_caller]
    fn success(self) -> String {
        assert_eq!(self.status, 0, "{}", self.errors);
        self.out
    }

    /// The messages of a run that failed with `status` and had no output.
    #[track_caller]
    fn failure(self, status: i32) -> String {
        assert_eq!((self.status, self.out.as_str()), (status, ""), "{}", self.errors);
        self.errors
    }
}

/// Every string of up to `longest` of these letters.
fn words(letters: &str, longest: usize) -> Vec<String> {
    let longer = |words: &Vec<String>| {
        Some(words.iter().flat_map(|word| letters.chars().map(move |letter| format!("{word}{letter}"))).collect())
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(longest + 1).flatten().collect()
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}
