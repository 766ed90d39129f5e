//! Prints the tree of a regular expression: `regex "ab*|c"`.
//!
//! The one rule is ambiguous, and the declared levels choose among its trees. Juxtaposition has no token to take a
//! level from, so it gets one by name.

#[path = "common/cli.rs"]
mod cli;

use std::process::ExitCode;

use grammar_runtime::grammar;

grammar! {
    mod pattern {
        token CHAR = r"[^|*()\\]|\\(?s:.)";

        left "|";
        left SEQUENCE;
        left "*";

        pub R = R "|" R | #[prec(SEQUENCE)] R R | R "*" | "(" R ")" | CHAR;
    }
}

fn main() -> ExitCode {
    cli::run("regex PATTERN", |arguments, out| {
        let [input] = arguments else { return Err(cli::Failure::Usage) };
        let input = input.to_string_lossy();
        let tree = pattern::R(&input).map_err(|error| error.render("PATTERN", &input))?;
        Ok(writeln!(out, "{tree}")?)
    })
}
