//! Evaluates integer arithmetic: `calculator "10 - 3 - 2"` prints 5.
//!
//! The rules are left-recursive, so the operators group to the left. An action fails the parse with `?`.

#[path = "common/cli.rs"]
mod cli;

use std::process::ExitCode;

use grammar_runtime::grammar;

const OVERFLOW: &str = "overflow: the value does not fit in 64 bits";

grammar! {
    mod calc {
        skip r"\s+";
        token NUM = r"[0-9]+";

        pub expr -> i64
            = l:expr "+" r:term { l.checked_add(r).ok_or(OVERFLOW)? }
            | l:expr "-" r:term { l.checked_sub(r).ok_or(OVERFLOW)? }
            | term;
        term -> i64
            = l:term "*" r:factor { l.checked_mul(r).ok_or(OVERFLOW)? }
            | l:term "/" r:factor { l.checked_div(r).ok_or(if r == 0 { "division by zero" } else { OVERFLOW })? }
            | factor;
        factor -> i64
            = n:NUM { n.parse().map_err(|_| OVERFLOW)? }
            | "-" x:factor { x.checked_neg().ok_or(OVERFLOW)? }
            | "(" expr ")";
    }
}

fn main() -> ExitCode {
    cli::run("calculator EXPR", |arguments, out| {
        let [input] = arguments else { return Err(cli::Failure::Usage) };
        let input = input.to_string_lossy();
        let value = calc::expr(&input).map_err(|error| error.render("EXPR", &input))?;
        Ok(writeln!(out, "{value}")?)
    })
}
