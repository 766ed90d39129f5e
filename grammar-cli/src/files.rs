//! Reads grammars and inputs.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use grammar_codegen::__private::{self as compiler, Contents, Inspection};

use crate::arguments::GrammarFile;
use crate::console::Console;
use crate::failure::Failure;

/// The path that stands for standard input.
pub const STANDARD_INPUT: &str = "-";

/// The text of a file, with its byte-order mark and its line ends as they are.
pub struct Text {
    pub name: String,
    pub content: String,
}

pub fn read(path: &Path) -> Result<Text, Failure> {
    let (name, bytes) = if path == STANDARD_INPUT {
        let mut bytes = Vec::new();
        ("<stdin>".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (path.display().to_string(), fs::read(path))
    };
    match bytes.map_err(|error| error.to_string()).and_then(compiler::decode) {
        Ok(content) => Ok(Text { name, content }),
        Err(cause) => Err(Failure::Unusable(format!("cannot read {name}: {cause}"))),
    }
}

/// The grammars that the arguments choose. There is at least one.
pub fn grammars(choice: &GrammarFile, console: &mut Console) -> Result<Vec<Inspection>, Failure> {
    let Text { name, content } = read(&choice.file)?;
    // Rust knows no line that ends in a lone CR, so the first comment would swallow the rest of such a file.
    let content = if content.contains('\n') { content } else { content.replace('\r', "\n") };
    let is_rust = choice.file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"));
    let Contents { grammars, unexpanded } = compiler::read(name.clone(), &content, is_rust);
    for line in unexpanded {
        console
            .note(format_args!("{name}:{line}: this grammar is left out, since a `macro_rules!` fills in parts of it"));
    }
    match &choice.module {
        _ if grammars.is_empty() => Err(Failure::Unusable(format!("{name} has no `grammar!` invocation to read"))),
        None => Ok(grammars),
        Some(module) => with_name(grammars, module.trim_start_matches("r#")),
    }
}

fn with_name(mut grammars: Vec<Inspection>, module: &str) -> Result<Vec<Inspection>, Failure> {
    let names = Vec::from_iter(grammars.iter().filter_map(Inspection::name).map(|name| format!("`{name}`")));
    let is_there = grammars.iter().any(|grammar| grammar.name() == Some(module));
    // Otherwise it may be one whose name cannot be read, and then that is the error to report.
    grammars.retain(|grammar| grammar.name() == is_there.then_some(module));
    if grammars.is_empty() {
        return Err(Failure::Usage(format!("there is no module `{module}`; the file has {}", names.join(", "))));
    }
    Ok(grammars)
}
