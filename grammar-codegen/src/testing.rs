//! Grammars for unit tests, written in the notation.

use crate::diagnostics::Diagnostic;
use crate::lower::{Lowered, lower};
use crate::model::Grammar;
use crate::{check, syntax};

/// The grammar that a module with these items has. Attributes of the module come first, as `#![greedy]`.
///
/// # Panics
///
/// If reading, lowering or checking finds an error.
#[track_caller]
pub fn grammar(rules: &str) -> Grammar {
    let (lowered, diagnostics) = lowered(rules);
    let errors = error_messages(&diagnostics);
    assert!(errors.is_empty(), "{errors:#?} in {rules}");
    lowered.grammar
}

/// All that reading, lowering and checking make of a module with these items.
#[track_caller]
pub fn lowered(rules: &str) -> (Lowered, Vec<Diagnostic>) {
    let tokens = format!("mod test {{ {rules}\n }}").parse().expect("the rules are Rust tokens");
    let mut diagnostics = Vec::new();
    let module = syntax::parse(tokens, &mut diagnostics).expect("the rules are inside a module");
    let lowered = lower(&module, &mut diagnostics);
    check::check(&lowered.grammar, &mut diagnostics);
    (lowered, diagnostics)
}

/// The errors that reading, lowering and checking find in a module with these items.
#[track_caller]
pub fn errors(rules: &str) -> Vec<String> {
    error_messages(&lowered(rules).1)
}

fn error_messages(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().filter(|it| it.is_error()).map(|it| it.mistake.to_string()).collect()
}
