//! What all the examples share as commands: usage, exit codes and output.

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

/// Why a command stops.
pub enum Failure {
    Usage,
    /// The input is bad, as this message explains.
    Input(String),
    Output(io::Error),
}

/// Runs `command` on the arguments and standard output. Bad input exits with 1, and bad usage with 2.
pub fn run(usage: &str, command: impl FnOnce(&[OsString], &mut dyn Write) -> Result<(), Failure>) -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let mut out = BufWriter::new(io::stdout().lock());
    let result = match arguments.first() {
        Some(first) if first == "--help" || first == "-h" => writeln!(out, "usage: {usage}").map_err(Failure::Output),
        _ => command(&arguments, &mut out),
    };
    let (code, message) = match result.and(out.flush().map_err(Failure::Output)) {
        Ok(()) => return ExitCode::SUCCESS,
        // A reader such as `head` has seen all that it wants.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => (1, format!("cannot write the output: {error}")),
        Err(Failure::Input(message)) => (1, message),
        Err(Failure::Usage) => (2, format!("usage: {usage}")),
    };
    // Unlike `eprintln!`, this does not panic if standard error is closed too.
    let _ = writeln!(io::stderr(), "{message}");
    ExitCode::from(code)
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Input(message)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
