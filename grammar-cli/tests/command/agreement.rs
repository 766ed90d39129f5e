//! The command reads the grammars of this file, and must do on every short input what their compiled parsers do.

use std::fmt::Display;

use grammar_runtime::{ParseError, grammar};

use crate::{Desk, words};

grammar! {
    mod operators {
        nonassoc "="; left "-"; right "^"; right NEG;
        pub e = e ("=" | "-" | "^") e | #[prec(NEG)] "-" e | e "!" | "n";
    }
}

grammar! {
    #[allow(ambiguous)]
    mod hidden {
        pub a = o o b "x" | "y";
        b = a "z"? | "z";
        o = "o" | ();
    }
}

grammar! {
    #[elimination(paull)]
    #[allow(ambiguous)]
    mod mutual {
        pub s = a "a" | "b";
        a = a "c" | s "b" | s s "c" | ();
    }
}

grammar! {
    #[allow(ambiguous)]
    mod lookahead {
        pub s = "a" s "a" | "b" s "b" | list<"a", "c"> | "b"*;
        list<X, S> = list<X, S> S X | X;
    }
}

#[test]
fn precedence() {
    agree("operators", "n-^=!", 5, |input| operators::e(input).map(drawn));
}

#[test]
fn hidden_left_recursion() {
    agree("hidden", "oxyz", 6, |input| hidden::a(input).map(drawn));
}

#[test]
fn paulls_algorithm() {
    agree("mutual", "abc", 7, |input| mutual::s(input).map(drawn));
}

#[test]
fn run_time_lookahead() {
    agree("lookahead", "abc", 7, |input| lookahead::s(input).map(drawn));
}

fn drawn(tree: impl Display) -> String {
    format!("{tree:#}")
}

#[track_caller]
fn agree(module: &str, letters: &str, longest: usize, compiled: fn(&str) -> Result<String, ParseError>) {
    let inputs = words(letters, longest);
    let (mut trees, mut errors) = (Vec::new(), Vec::new());
    for (line, input) in (1..).zip(&inputs) {
        match compiled(input) {
            Ok(tree) => trees.push(tree),
            Err(error) => errors.push(format!("error: input:{line}{}", &error.to_string()[1..])),
        }
    }
    assert!(trees.len() > 20 && errors.len() > 20);

    let desk = Desk::with("this.rs", include_str!("agreement.rs")).and("input", inputs.join("\n"));
    let run = desk.run(&format!("parse this.rs input --lines --module {module}"), "");
    assert_eq!(Vec::from_iter(run.out.trim_end().split("\n\n")), trees);
    assert_eq!(Vec::from_iter(run.errors.lines().filter(|line| line.starts_with("error"))), errors);
}
