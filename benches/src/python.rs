//! The `python` example's grammar into a tree, against tree-sitter-python, on real files.

#[path = "../../examples/python/syntax.rs"]
mod syntax;

use std::path::PathBuf;
use std::process::Command;

use grammar_runtime::{ParseError, Tree};

use crate::measure::{Bench, Contender, Role, Work};
use crate::{Outcome, files};

/// The size of the literals whose memory is measured.
const LITERAL_BYTES: usize = 3_000_000;

pub fn parse(input: &str) -> Result<Tree<'_, syntax::python::Rule>, ParseError> {
    let (tree, errors) = syntax::python::file_input(input);
    errors.into_iter().next().map_or_else(|| Ok(tree.expect("valid input has a tree")), Err)
}

pub fn run(bench: &mut Bench) -> Outcome {
    let mut files = files::read_all(&bench.options.paths, "py")?;
    if files.is_empty() {
        let Some(modules) = standard_modules() else {
            println!("Python is skipped: no .py file is given, and python3 is not installed.\n");
            return Ok(());
        };
        files = files::read_all(&modules, "py")?;
    }
    let given = files.len();
    files.retain(|(_, text)| parse(text).is_ok());
    if files.len() < given {
        println!("{} of {given} files are left out: they are not Python 3.11.\n", given - files.len());
    }
    let texts = Vec::from_iter(files.iter().map(|(_, text)| text.as_str()));
    let bytes = texts.iter().map(|text| text.len()).sum();
    let work = Work::Bytes(bytes);

    let parse_all = || texts.iter().map(|text| parse(text)).collect::<Result<Vec<_>, _>>();
    let contenders = [
        Contender::timing("grammar!", Role::Ours, work, parse_all),
        #[cfg(feature = "peers")]
        Contender::timing("tree-sitter-python", Role::Peer, work, || tree_sitter_trees(&texts)),
    ];
    bench.race(&format!("Python into a tree, {} files of {} kB", texts.len(), bytes / 1000), contenders)
}

/// Assignments of one large literal each, with a name for the kind of its items.
///
/// Up to its last bracket, a list of names could also be the target of a second assignment.
pub fn large_literals() -> impl Iterator<Item = (&'static str, String)> {
    let items = [("Python, a list of data", "{'key': [1, -2.5, None]},\n"), ("Python, a list of names", "name, ")];
    items.into_iter().map(|(name, item)| (name, format!("x = [{}]\n", item.repeat(LITERAL_BYTES / item.len()))))
}

/// The files at the top of the installed standard library, which leaves out its tests and any other packages.
fn standard_modules() -> Option<Vec<PathBuf>> {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'))";
    let output = Command::new("python3").args(["-c", script]).output().ok()?;
    let directory = PathBuf::from(String::from_utf8(output.stdout).ok()?.trim_end());
    let paths = directory.read_dir().ok()?.flatten().map(|entry| entry.path());
    Some(paths.filter(|path| path.is_file()).collect())
}

#[cfg(feature = "peers")]
fn tree_sitter_trees(texts: &[&str]) -> Outcome<Vec<tree_sitter::Tree>> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_python::LANGUAGE.into())?;
    texts.iter().map(|text| parser.parse(text, None).ok_or_else(|| "tree-sitter gives no tree".into())).collect()
}
