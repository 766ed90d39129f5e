//! Prints a file of a small language, laid out: `formatter FILE`.
//!
//! It keeps the comments, and leaves a statement that has an error as it is. The errors go to standard error.

#[path = "../common/cli.rs"]
mod cli;
#[path = "../common/files.rs"]
mod files;
mod layout;
mod syntax;

use std::path::Path;
use std::process::ExitCode;

use cli::Failure;

fn main() -> ExitCode {
    cli::run("formatter FILE", |arguments, out| {
        let [path] = arguments else { return Err(Failure::Usage) };
        if path.as_encoded_bytes().starts_with(b"-") {
            return Err(Failure::Usage);
        }
        let input = files::read(Path::new(path), |_| None)?;
        let (tree, errors) = syntax::script::file(&input);
        // There is no tree if the input is nested too deeply.
        write!(out, "{}", tree.map_or_else(|| input.clone(), |tree| layout::format(&tree, &input)))?;
        let rendered = Vec::from_iter(errors.iter().map(|error| error.render(path.display(), &input)));
        if rendered.is_empty() { Ok(()) } else { Err(Failure::Input(rendered.join("\n"))) }
    })
}
