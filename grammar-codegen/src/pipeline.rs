//! The passes, in their order.

use proc_macro2::TokenStream;

use crate::diagnostics::Diagnostic;
use crate::lexer::Lexer;
use crate::lower::Lowered;
use crate::model::TokenSource;
use crate::program::Program;
use crate::syntax::ast::Module;
use crate::{check, emit, lexer, lower, program, syntax};

/// What the passes make of a grammar, as far as its mistakes let them get.
pub struct Compilation {
    pub module: Module,
    pub lowered: Lowered,
    /// `None` also where the caller supplies the tokens.
    pub lexer: Option<Lexer>,
    pub program: Option<Program>,
}

/// Gives `None` if `input` is not even a module.
pub fn compile(input: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> Option<Compilation> {
    let mut compilation = analyse(input, diagnostics)?;
    if !diagnostics.iter().any(Diagnostic::is_error) {
        compilation.program = program::compile(&compilation.lowered.grammar, diagnostics);
    }
    Some(compilation)
}

/// The passes before the rewrite, which find every mistake in the rules and the tokens.
pub fn analyse(input: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> Option<Compilation> {
    let module = syntax::parse(input, diagnostics)?;
    let lowered = lower::lower(&module, diagnostics);
    let grammar = &lowered.grammar;
    check::check(grammar, diagnostics);
    let lexer = match &grammar.token_source {
        TokenSource::Text(lexicon) => lexer::build(grammar, lexicon).map_err(|found| diagnostics.extend(found)).ok(),
        TokenSource::Supplied => None,
    };
    if let (TokenSource::Text(lexicon), Some(lexer)) = (&grammar.token_source, &lexer)
        && !diagnostics.iter().any(Diagnostic::is_error)
    {
        diagnostics.extend(lexer::traps::find(grammar, lexicon, lexer));
    }
    Some(Compilation { module, lowered, lexer, program: None })
}

/// The whole macro. `runtime` is the path by which the expansion reaches the runtime crate.
pub fn expand(input: TokenStream, runtime: &TokenStream) -> TokenStream {
    let mut diagnostics = Vec::new();
    let compilation = compile(input, &mut diagnostics);
    emit::for_macro(compilation.as_ref(), &diagnostics, runtime)
}

/// The path of the runtime crate where nothing says otherwise.
pub fn default_runtime() -> TokenStream {
    quote::quote!(::grammar_runtime)
}
