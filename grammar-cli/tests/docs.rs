//! The `console` blocks of the docs are what the command really prints.
//!
//! `$ cat FILE` makes the file that it shows. `$ grammar ARGUMENTS`, perhaps after `echo 'TEXT' |`, is run. With
//! `UPDATE_DOCS` set, a page is rewritten with today's output.

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use tempfile::TempDir;

#[test]
fn the_page_on_the_command_is_true() {
    check("command.md");
}

#[test]
fn the_page_on_elimination_is_true() {
    check("elimination.md");
}

#[test]
fn the_page_on_warnings_is_true() {
    check("warnings.md");
}

fn check(page: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs").join(page);
    let written = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    assert!(written.contains("```console\n$ "), "{page} has no examples");
    let real = with_real_output(&written, TempDir::new().unwrap().path());
    if env::var_os("UPDATE_DOCS").is_some() {
        return fs::write(path, real).unwrap();
    }
    for (number, (real, written)) in (1..).zip(real.split('\n').zip(written.split('\n'))) {
        assert_eq!(real, written, "{page}:{number} is out of date; set UPDATE_DOCS to rewrite it");
    }
}

fn with_real_output(page: &str, directory: &Path) -> String {
    let (mut lines, mut real, mut is_console) = (page.split_inclusive('\n').peekable(), String::new(), false);
    while let Some(line) = lines.next() {
        real += line;
        if line.starts_with("```") {
            is_console = line == "```console\n";
        } else if is_console {
            let is_output = |line: &&str| !line.starts_with("$ ") && !line.starts_with("```");
            let shown = std::iter::from_fn(|| lines.next_if(is_output)).collect();
            real += &run(line.trim_end().strip_prefix("$ ").unwrap(), shown, directory);
        }
    }
    real
}

/// What a terminal would show.
fn run(line: &str, shown: String, directory: &Path) -> String {
    if let Some(name) = line.strip_prefix("cat ") {
        fs::write(directory.join(name), &shown).unwrap();
        return shown;
    }
    let (input, line) = line.strip_prefix("echo '").map_or(("", line), |rest| rest.split_once("' | ").unwrap());
    let (mut terminal, writer) = io::pipe().unwrap();
    let mut child = Command::new(env!("CARGO_BIN_EXE_grammar"))
        .args(line.strip_prefix("grammar ").unwrap().split(' '))
        .current_dir(directory)
        .env("NO_COLOR", "1")
        .stdin(Stdio::piped())
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    // The command may well end without reading its input.
    let _ = writeln!(child.stdin.take().unwrap(), "{input}");
    let mut output = String::new();
    terminal.read_to_string(&mut output).unwrap();
    child.wait().unwrap();
    format!("{}\n", output.trim_end())
}
