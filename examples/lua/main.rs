//! Reports every syntax error of Lua 5.4 files, and with `--tree` draws the valid ones: `lua [--tree] FILE...`.

#[path = "../common/cli.rs"]
mod cli;
#[path = "../common/files.rs"]
mod files;
mod syntax;

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use cli::Failure;

fn main() -> ExitCode {
    cli::run("lua [--tree] FILE...", |arguments, out| {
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
    // Lua's strings and comments may hold any bytes, and which ones they are makes no difference to the syntax.
    let file = files::read(path, |bytes| Some(String::from_utf8_lossy(bytes).into_owned()))?;
    let input = without_hash_line(&file);
    let (tree, errors) = syntax::lua::file(input);
    if !errors.is_empty() {
        let rendered = Vec::from_iter(errors.iter().map(|error| error.render(path.display(), input)));
        return Err(Failure::Input(rendered.join("\n")));
    }
    if draws_tree && let Some(chunk) = tree.as_ref().and_then(|file| file.children().next()) {
        writeln!(out, "{chunk:#}")?;
    }
    Ok(())
}

/// Leaves out a first line such as `#!/usr/bin/lua`, but for its line end, so that the others keep their numbers.
fn without_hash_line(file: &str) -> &str {
    match file.strip_prefix('\u{feff}').unwrap_or(file).strip_prefix('#') {
        Some(rest) => rest.trim_start_matches(|c| c != '\n' && c != '\r'),
        None => file,
    }
}
