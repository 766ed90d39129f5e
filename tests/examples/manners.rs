//! What every example does: usage, closed pipes and deep nesting.

use std::process::Command;

use super::command::{File, Run, executable, run, run_on_file};

const ALL: [&str; 10] =
    ["calculator", "formatter", "interpreter", "json", "lua", "postfix", "python", "regex", "report", "tree"];
const READ_FILES: [&str; 5] = ["formatter", "interpreter", "json", "lua", "python"];

/// For an example, the text before the brackets, an opening, the innermost text, a closing, and the text after.
const NESTINGS: [(&str, [&str; 5]); 21] = [
    ("calculator", ["", "(", "1", ")", ""]),
    ("postfix", ["", "(", "1", ")", ""]),
    ("regex", ["", "(", "a", ")", ""]),
    ("report", ["", "(", "1", ")", ""]),
    ("tree", ["", "(", "1", ")", ""]),
    ("json", ["", "[", "1", "]", ""]),
    ("json", ["", "{\"a\":", "1", "}", ""]),
    ("lua", ["x = ", "(", "1", ")", ""]),
    ("lua", ["return ", "{", "1", "}", ""]),
    ("lua", ["", "f(", "1", ")", ""]),
    ("lua", ["x = ", "t[1 + ", "1", "]", ""]),
    ("lua", ["", "do ", "x = 1", " end", ""]),
    ("python", ["x = ", "(", "1", ")", ""]),
    ("python", ["", "[", "x", "]", " = 1"]),
    ("python", ["", "f(a=", "1", ")", ""]),
    ("python", ["x = ", "{1: ", "1", "}", ""]),
    ("interpreter", ["print ", "(", "1", ")", ";"]),
    ("interpreter", ["print ", "[", "1", "]", ";"]),
    ("interpreter", ["print ", "{a: ", "1", "}", ";"]),
    ("interpreter", ["fn f(x) { return x; } ", "f(", "1", ")", ";"]),
    ("interpreter", ["", "if true { ", "print 1;", "}", ""]),
];

fn nested([before, open, inside, close, after]: [&str; 5], depth: usize) -> String {
    format!("{before}{}{inside}{}{after}", open.repeat(depth), close.repeat(depth))
}

/// Hands `run` a command that gives `input` to the example, and limits its stack to 2 MiB where a shell can.
fn with_command(example: &str, input: &str, run: impl FnOnce(&mut Command) -> Run) -> Run {
    let mut command = if cfg!(unix) { Command::new("sh") } else { Command::new(executable(example)) };
    if cfg!(unix) {
        command.args(["-c", r#"ulimit -s 2048 && exec "$0" "$@""#]).arg(executable(example));
    }
    if READ_FILES.contains(&example) { run(command.arg(&File::new(input).0)) } else { run(command.arg(input)) }
}

#[test]
fn bad_usage_exits_with_2_and_help_with_0() {
    for example in ALL {
        for arguments in [&[][..], &["--first", "--second"]] {
            let failed = run(example, arguments);
            assert_eq!((failed.code, &*failed.stdout), (Some(2), ""));
            assert!(failed.stderr.starts_with(&format!("usage: {example} ")), "{failed:?}");
            assert_eq!(run(example, &["--help"]).output(), failed.stderr);
        }
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    for (example, nesting) in NESTINGS {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        with_command(example, &nested(nesting, 1), |command| Run::of(command.stdout(writer))).output();
    }
}

#[test]
fn nesting_of_256_parses() {
    for (example, nesting) in NESTINGS {
        let run = with_command(example, &nested(nesting, 256), Run::of);
        assert_eq!((run.code, &*run.stderr), (Some(0), ""), "{example} {nesting:?}");
    }
}

#[test]
fn endless_nesting_is_refused() {
    for (example, nesting) in NESTINGS {
        // An argument cannot be as long as a file.
        let depth = if READ_FILES.contains(&example) { 1_000_000 } else { 10_000 };
        with_command(example, &nested(nesting, depth), Run::of).assert_fails_with("nested too deeply");
    }
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    for example in READ_FILES {
        run(example, &["no-such-file"]).assert_fails_with("no-such-file: ");
        run_on_file(example, "\0").assert_fails_with("U+0000");
    }
}
