//! Draws the parse tree of an expression: `tree "1 - 2 - 3"`.
//!
//! An entry with no type gives the tree of the grammar as written, so it leans to the left as the rules do.

#[path = "common/cli.rs"]
mod cli;

use std::process::ExitCode;

use grammar_runtime::grammar;

grammar! {
    mod arithmetic {
        skip r"\s+";
        token NUM = r"[0-9]+";
        token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

        pub expr = expr "+" term | expr "-" term | term;
        term = term "*" factor | term "/" factor | factor;
        factor = NUM | NAME | "(" expr ")";
    }
}

fn main() -> ExitCode {
    cli::run("tree EXPR", |arguments, out| {
        let [input] = arguments else { return Err(cli::Failure::Usage) };
        let input = input.to_string_lossy();
        let tree = arithmetic::expr(&input).map_err(|error| error.render("EXPR", &input))?;
        Ok(writeln!(out, "{tree:#}")?)
    })
}
