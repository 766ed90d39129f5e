//! Reports every syntax error of Python 3.11 files, and with `--tree` draws the valid ones: `python [--tree] FILE...`.

#[path = "../common/cli.rs"]
mod cli;
mod encoding;
#[path = "../common/files.rs"]
#[expect(dead_code, reason = "a file declares its own encoding, so `read` would decode too early")]
mod files;
mod syntax;

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use cli::Failure;

fn main() -> ExitCode {
    cli::run("python [--tree] FILE...", |arguments, out| {
        let (options, paths): (Vec<_>, Vec<_>) = arguments.iter().partition(|a| a.as_encoded_bytes().starts_with(b"-"));
        if paths.is_empty() || options.iter().any(|&option| option != "--tree") {
            return Err(Failure::Usage);
        }
        let mut errors = Vec::new();
        let mut outcome = Ok(());
        for path in paths {
            match check(Path::new(path), !options.is_empty(), out) {
                Err(Failure::Input(message)) => errors.push(message),
                result => outcome = outcome.and(result),
            }
        }
        if errors.is_empty() { outcome } else { Err(Failure::Input(errors.join("\n"))) }
    })
}

fn check(path: &Path, draws_tree: bool, out: &mut dyn Write) -> Result<(), Failure> {
    let input = read(path)?;
    let (tree, errors) = syntax::python::file_input(&input);
    if !errors.is_empty() {
        let rendered = Vec::from_iter(errors.iter().map(|error| error.render(path.display(), &input)));
        return Err(Failure::Input(rendered.join("\n")));
    }
    if draws_tree && let Some(tree) = tree {
        writeln!(out, "{tree:#}")?;
    }
    Ok(())
}

fn read(path: &Path) -> Result<String, String> {
    let bytes = files::read_bytes(path)?;
    let text = encoding::decode(&bytes);
    let text = text.unwrap_or_else(|| String::from_utf8(bytes).map_err(|error| files::not_utf8(&error)));
    text.map_err(|reason| format!("{}: {reason}", path.display()))
}
