//! Shows a `ParseError` with the ariadne crate: `report "1 + (2 + )"`.

#[path = "common/cli.rs"]
mod cli;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use ariadne::{Color, Config, IndexType, Label, Report, ReportKind, Source};
use grammar_runtime::{ParseError, grammar};

grammar! {
    mod adder {
        skip r"\s+";
        token NUM = r"[0-9]+";

        pub sum -> u64 = l:sum "+" r:term { l.checked_add(r).ok_or("the sum is too large")? } | term;
        term -> u64 = n:NUM { n.parse()? } | "(" sum ")";
    }
}

fn report(error: &ParseError, name: &str, input: &str) -> io::Result<String> {
    // Spans count bytes, and ariadne counts characters unless it is told.
    let config = Config::new().with_index_type(IndexType::Byte).with_color(io::stderr().is_terminal());
    let mut text = Vec::new();
    Report::build(ReportKind::Error, (name, error.span()))
        .with_config(config)
        .with_message(error)
        .with_label(Label::new((name, error.span())).with_message("here").with_color(Color::Red))
        .finish()
        .write((name, Source::from(input)), &mut text)?;
    Ok(String::from_utf8_lossy(&text).trim_end().to_owned())
}

fn main() -> ExitCode {
    cli::run("report SUM", |arguments, out| {
        let [input] = arguments else { return Err(cli::Failure::Usage) };
        let input = input.to_string_lossy();
        match adder::sum(&input) {
            Ok(sum) => Ok(writeln!(out, "{sum}")?),
            Err(error) => Err(report(&error, "SUM", &input)?.into()),
        }
    })
}
