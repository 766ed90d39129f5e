//! Reads a JSON file into a value that borrows from it, and prints that without white space: `json FILE`.

#[path = "../common/cli.rs"]
mod cli;
#[path = "../common/files.rs"]
mod files;
mod syntax;
mod value;

use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    cli::run("json FILE", |arguments, out| {
        let [path] = arguments else { return Err(cli::Failure::Usage) };
        let path = Path::new(path);
        let input = files::read(path, |_| None)?;
        let value = syntax::json::value(&input).map_err(|error| error.render(path.display(), &input))?;
        Ok(writeln!(out, "{value}")?)
    })
}
