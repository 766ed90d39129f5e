//! Translates infix to postfix: `postfix "9 - 5 + 2"` prints `9 5 - 2 +`.
//!
//! Actions run children first and from left to right, which is postfix order. So each only emits its own token.

#[path = "common/cli.rs"]
mod cli;

use std::process::ExitCode;

use grammar_runtime::grammar;

grammar! {
    mod infix {
        state output: &mut Vec<&'input str>;

        skip r"\s+";
        token NUM = r"[0-9]+";
        token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

        pub expr -> () = expr op:("+" | "-") term { output.push(op) } | term;
        term -> () = term op:("*" | "/") factor { output.push(op) } | factor;
        factor -> () = operand:(NUM | NAME) { output.push(operand) } | "(" expr ")";
    }
}

fn main() -> ExitCode {
    cli::run("postfix EXPR", |arguments, out| {
        let [input] = arguments else { return Err(cli::Failure::Usage) };
        let input = input.to_string_lossy();
        let mut output = Vec::new();
        infix::expr(&input, &mut output).map_err(|error| error.render("EXPR", &input))?;
        Ok(writeln!(out, "{}", output.join(" "))?)
    })
}
