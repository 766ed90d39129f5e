//! Whether a diagnostic is silenced, shown or fatal. The macro, the build script and the command all ask here.

use crate::compilation::Compilation;
use crate::diagnostics::{Diagnostic, Subject};
use crate::ids::Id;
use crate::model::RuleKind;
use crate::syntax::LintLevel;

impl Diagnostic {
    /// An error is denied. A warning has the most lenient level that one of its subjects sets, or else the module's.
    pub fn level(&self, compilation: Option<&Compilation>) -> LintLevel {
        if self.is_error() {
            return LintLevel::Deny;
        }
        // Dead code that is allowed is not reported in the first place.
        let Some(compilation) = compilation.filter(|_| !self.mistake.is_dead_code()) else { return LintLevel::Warn };
        let innermost = self.subjects.iter().filter_map(|&subject| level_of(subject, compilation)).min();
        innermost.or(compilation.module.attributes.rust.own_lints.level).unwrap_or(LintLevel::Warn)
    }
}

fn level_of(subject: Subject, compilation: &Compilation) -> Option<LintLevel> {
    let Compilation { module, lowered, .. } = compilation;
    match subject {
        Subject::Token(token) => module.terminals[lowered.declarations[token]?].attributes.own_lints.level,
        Subject::Skip(earlier) => {
            let mut skips = module.terminals.iter().filter(|terminal| terminal.label.is_none());
            skips.nth(earlier)?.attributes.own_lints.level
        }
        Subject::Rule(rule) => match lowered.grammar.rules[rule].kind {
            RuleKind::Written(name) => module.rules[name.index()].attributes.own_lints.level,
            RuleKind::Group { owner } | RuleKind::Repetition { owner } => level_of(Subject::Rule(owner), compilation),
        },
    }
}
