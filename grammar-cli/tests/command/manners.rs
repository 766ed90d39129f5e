//! What is expected of any Unix tool.

use std::io;

use crate::{Desk, PAIRS, Run, SUMS, assert_has};

const COMMANDS: [&str; 6] =
    ["explain g.grammar", "expand g.grammar", "parse g.grammar good", "parse g.grammar bad", "check bad", "--help"];

fn desk() -> Desk {
    Desk::with("g.grammar", SUMS).and("good", "1").and("bad", "+")
}

fn closed_pipe() -> io::PipeWriter {
    io::pipe().unwrap().1
}

#[test]
fn help_names_the_commands_and_their_options() {
    for (command, words) in [
        ("", &["explain", "parse", "check", "expand", "Examples:", "exit status"][..]),
        ("explain", &["--steps", "--elimination", "left_corner", "paull", "--order", "--sizes", "--module"]),
        ("parse", &["[INPUT]", "--rule", "--all", "--limit", "--count", "--lines"]),
    ] {
        let help = desk().run(&format!("{command} --help"), "").success();
        words.iter().for_each(|word| assert_has(&help, word));
    }
    assert_eq!(desk().run("--version", "").success(), format!("grammar {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn bad_usage_has_status_2() {
    for arguments in [
        "",
        "explode g.grammar",
        "explain",
        "check g.grammar --steps",
        "explain g.grammar --elimination magic",
        "parse g.grammar --limit 3",
        "parse g.grammar --all --limit 0",
    ] {
        assert_has(&desk().run(arguments, "").failure(2), "help");
    }
}

#[test]
fn a_pipe_gets_no_colour_unless_that_is_forced() {
    let desk = desk();
    let has_colour = |run: Run| (run.out + &run.errors).contains('\u{1b}');
    for arguments in COMMANDS {
        assert!(!has_colour(desk.run(arguments, "")), "{arguments}");
    }
    for arguments in ["explain g.grammar", "parse g.grammar bad", "check bad"] {
        let mut command = desk.command(arguments);
        assert!(has_colour(Run::of(command.env("CLICOLOR_FORCE", "1"), b"")), "{arguments}");
        assert!(!has_colour(Run::of(command.env("NO_COLOR", "1"), b"")), "{arguments}");
    }
}

#[test]
fn closed_pipes_change_neither_the_status_nor_the_messages() {
    let desk = desk();
    for arguments in COMMANDS {
        let Run { status, out, errors } = desk.run(arguments, "");
        let without_out = Run::of(desk.command(arguments).stdout(closed_pipe()), b"");
        assert_eq!(without_out, Run { status, out: String::new(), errors });
        let without_errors = Run::of(desk.command(arguments).stderr(closed_pipe()), b"");
        assert_eq!(without_errors, Run { status, out, errors: String::new() });
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_listing() {
    let desk = Desk::with("g.grammar", PAIRS);
    let mut command = desk.command("parse g.grammar --all --limit 4000000000");
    let outcome = Run::of(command.stdout(closed_pipe()), &[b'a'; 30]);
    assert_eq!((outcome.status, outcome.errors.as_str()), (0, ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let (desk, full) = (desk(), std::fs::File::options().write(true).open("/dev/full").unwrap());
    assert_has(&Run::of(desk.command("explain g.grammar").stdout(full), b"").failure(1), "cannot write the output");
}
