//! The `grammar` command: explains, tries, checks, expands and draws a grammar without compiling any Rust.
//!
//! The compiler's passes and the runtime's table walker do the work. This crate reads files and prints.

mod arguments;
mod console;
mod diagram;
mod explain;
mod failure;
mod files;
mod parse;
mod parser;
mod profile;
mod tokens;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;
use grammar_codegen::__private::Severity;

use crate::arguments::{Arguments, Command, GrammarFile};
use crate::console::Console;
use crate::failure::Failure;

fn main() -> ExitCode {
    let Arguments { command } = Arguments::parse();
    let mut console = Console::new();
    let outcome = match &command {
        Command::Explain(options) => explain::run(options, &mut console),
        Command::Parse(options) => parse::run(options, &mut console),
        Command::Check(file) => check(file, &mut console),
        Command::Expand(file) => expand(file, &mut console),
        Command::Diagram(options) => diagram::run(options, &mut console),
    };
    console.finish(outcome)
}

fn check(file: &GrammarFile, console: &mut Console) -> Result<(), Failure> {
    for mut grammar in files::grammars(file, console)? {
        grammar.compile();
        console.diagnostics(&grammar, Severity::DeadCode);
    }
    Ok(())
}

fn expand(file: &GrammarFile, console: &mut Console) -> Result<(), Failure> {
    for mut grammar in files::grammars(file, console)? {
        let code = grammar.expand();
        console.diagnostics(&grammar, Severity::Warning);
        if let Some(code) = code {
            console.paragraph()?;
            console.out.write_all(code.as_bytes())?;
        }
    }
    Ok(())
}
