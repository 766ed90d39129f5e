//! Parsers that a build script generates from a file.

mod outputs;
mod prune;
pub mod source;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fmt, fs};

use proc_macro2::TokenStream;
use quote::ToTokens;

pub use self::source::Source;
#[cfg(feature = "inspect")]
pub use self::source::decode;
use crate::compilation::Compilation;
use crate::diagnostics::{Diagnostic, SyntaxMistake};
use crate::emit;
use crate::pipeline::{compile, default_runtime};
use crate::syntax::LintLevel;

/// Turns a `.grammar` file into formatted Rust, from a build script.
///
/// The file holds just what `grammar!` takes. The result needs only `grammar-runtime`, whose default features can be
/// off.
///
/// ```no_run
/// // In build.rs:
/// grammar_codegen::Builder::new("src/calc.grammar").generate()?;
/// # Ok::<(), grammar_codegen::BuildError>(())
/// ```
///
/// The crate then takes the module in with `include!(concat!(env!("OUT_DIR"), "/calc.rs"));`.
#[derive(Clone, Debug)]
#[must_use = "nothing is written until `generate` is called"]
pub struct Builder {
    grammar: PathBuf,
    output: Option<PathBuf>,
    runtime: Option<String>,
}

impl Builder {
    /// For the grammar in this file. A build script runs in its package's directory, so a relative path starts there.
    pub fn new(grammar: impl Into<PathBuf>) -> Self {
        Self { grammar: grammar.into(), output: None, runtime: None }
    }

    /// The file to write. A relative path starts in `OUT_DIR`. The default is the grammar's name, ending in `.rs`.
    pub fn output(mut self, path: impl Into<PathBuf>) -> Self {
        self.output = Some(path.into());
        self
    }

    /// The path of `grammar-runtime`, if the dependency is renamed or re-exported. It must be valid in any module, as
    /// `::parsing` and `crate::runtime` are. The default is `::grammar_runtime`.
    pub fn runtime_path(mut self, path: impl Into<String>) -> Self {
        self.runtime = Some(path.into());
        self
    }

    /// Writes the parser, and returns the path of its file.
    ///
    /// This also tells cargo to run the build script again when the grammar changes, and hands it any warnings.
    ///
    /// # Errors
    ///
    /// If the grammar has mistakes, a file cannot be read or written, this program has written the same output
    /// from another grammar, the runtime's path is no path, or `OUT_DIR` is needed and not set.
    pub fn generate(self) -> Result<PathBuf, BuildError> {
        println!("cargo:rerun-if-changed={}", self.grammar.display());
        let (runtime, output) = (self.runtime()?, self.output_path()?);
        let source = Source::read(&self.grammar)?;
        let mut diagnostics = Vec::new();
        let compilation = source.tokens(&mut diagnostics).and_then(|tokens| compile(tokens, &mut diagnostics));
        let code = compilation.as_ref().and_then(|compilation| formatted(compilation, &runtime, &mut diagnostics));
        let messages = |level: LintLevel| {
            let found = diagnostics.iter().filter(|diagnostic| diagnostic.level(compilation.as_ref()) == level);
            Vec::from_iter(found.map(|diagnostic| source.render(diagnostic, level, false)))
        };
        let Some(code) = code else {
            return Err(BuildError(messages(LintLevel::Deny).join("\n\n")));
        };
        for warning in messages(LintLevel::Warn) {
            for line in warning.trim_start_matches("warning: ").lines() {
                println!("cargo:warning={line}");
            }
        }
        outputs::claim(&output, &self.grammar)?;
        let name = self.grammar.file_name().unwrap_or_default();
        write(&output, &format!("// @generated from {name:?}. Edit that file instead.\n\n{code}"))?;
        Ok(output)
    }

    fn runtime(&self) -> Result<TokenStream, BuildError> {
        let Some(path) = &self.runtime else { return Ok(default_runtime()) };
        let parsed = syn::parse::Parser::parse_str(syn::Path::parse_mod_style, path);
        parsed.map(|path| path.to_token_stream()).map_err(|_| BuildError(format!("`{path}` is not a Rust path")))
    }

    fn output_path(&self) -> Result<PathBuf, BuildError> {
        let default = || Path::new(self.grammar.file_name().unwrap_or_default()).with_extension("rs");
        let path = self.output.clone().unwrap_or_else(default);
        match env::var_os("OUT_DIR") {
            _ if path.is_absolute() => Ok(path),
            Some(directory) => Ok(Path::new(&directory).join(path)),
            None => {
                Err(BuildError("OUT_DIR is not set; outside a build script, give `output` an absolute path".into()))
            }
        }
    }
}

/// The module as formatted Rust, unless there is an error in `diagnostics` or in the syntax of the user's Rust.
pub fn formatted(
    compilation: &Compilation,
    runtime: &TokenStream,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<String> {
    if diagnostics.iter().any(|diagnostic| diagnostic.level(Some(compilation)) == LintLevel::Deny) {
        return None;
    }
    match syn::parse2(emit::for_file(compilation, runtime)) {
        Ok(mut file) => {
            prune::prune(&mut file);
            Some(prettyplease::unparse(&file))
        }
        Err(error) => {
            diagnostics.push(Diagnostic::new(error.span(), SyntaxMistake::Rust(error.to_string())));
            None
        }
    }
}

fn write(path: &Path, code: &str) -> Result<(), BuildError> {
    let directory = path.parent().map_or(Ok(()), fs::create_dir_all);
    let written = directory.and_then(|()| fs::write(path, code));
    written.map_err(|error| BuildError(format!("cannot write {}: {error}", path.display())))
}

/// Why no parser was generated. For a mistake in the grammar it shows the file, line, column and source line.
///
/// `Debug` prints the same as `Display`, so that it reads well when `main` returns it.
pub struct BuildError(String);

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Error for BuildError {}
