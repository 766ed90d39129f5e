//! Keeps two grammars from being written to one file, as `a/syntax.grammar` and `b/syntax.grammar` would be.

use std::fs;
use std::path::{self, Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::BuildError;

/// What this run of the build script has generated. The files cannot tell: an earlier run may have left them, before a
/// grammar was moved.
static CLAIMS: Mutex<Vec<Claim>> = Mutex::new(Vec::new());

struct Claim {
    output: PathBuf,
    grammar: PathBuf,
}

/// Reserves `output` for `grammar`, unless another grammar has it.
pub fn claim(output: &Path, grammar: &Path) -> Result<(), BuildError> {
    let mut claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
    let is_rival = |claim: &&Claim| is_same_file(&claim.output, output) && !is_same_file(&claim.grammar, grammar);
    if let Some(rival) = claims.iter().find(is_rival) {
        return Err(BuildError(format!(
            "{} would overwrite {}, which was generated from {}\n\
             help: name its output, as in `Builder::new({grammar:?}).output(\"other_name.rs\")`",
            grammar.display(),
            output.display(),
            rival.grammar.display(),
        )));
    }
    claims.push(Claim { output: output.to_owned(), grammar: grammar.to_owned() });
    Ok(())
}

/// It sees through `..`, links, and a file system that ignores case.
fn is_same_file(one: &Path, other: &Path) -> bool {
    let resolved = |file: &Path| fs::canonicalize(file).or_else(|_| path::absolute(file)).ok();
    one == other || resolved(one).is_some_and(|one| Some(one) == resolved(other))
}
