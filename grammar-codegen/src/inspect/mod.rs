//! The passes one at a time, for the `grammar` command.
//!
//! In: the text of a grammar file or a Rust file. Out: what the passes make of each grammar in it, as plain data or
//! text. Guarantee: a pass only runs when its result is asked for, and the results are those that the macro gets.

mod invocations;
mod loops;
mod parser;
mod pictures;
mod starts;
mod steps;

use std::rc::Rc;

use proc_macro2::Span;

pub use self::loops::{Loop, LoopKind};
pub use self::parser::{Label, NeedsRust, ParserTables};
pub use self::pictures::{Declaration, Picture, Pictures, Track};
pub use self::steps::{Choice, Explanation, SharedStart, Size, Stage, Trees};
use crate::bit_set::BitSet;
pub use crate::build::decode;
use crate::build::{Source, formatted};
use crate::compilation::Compilation;
use crate::diagnostics::{Diagnostic, nearest};
use crate::ids::Id;
pub use crate::lexer::Tables as LexerTables;
pub use crate::lexer::context::{ContextTables, LayoutRole, Meaning, Rival, Rivals};
pub use crate::model::Elimination;
use crate::model::{Grammar, Item, RuleId, RuleKind};
use crate::pipeline;
pub use crate::program::tables::{Outcome, Row, Step};
pub use crate::rewrite::{Parses, growth_limit};
use crate::syntax::LintLevel;

/// The grammars of one file.
pub struct Contents {
    /// In the order of the source. Text that is not even tokens counts as one grammar, with an error.
    pub grammars: Vec<Inspection>,
    /// The lines of the invocations that only rustc can read, since a `macro_rules!` fills in parts of them.
    pub unexpanded: Vec<usize>,
}

/// One grammar, and what has been found wrong with it so far. It must stay on the thread that read it.
pub struct Inspection {
    source: Rc<Source>,
    compilation: Option<Compilation>,
    diagnostics: Vec<Diagnostic>,
}

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// An unused rule or token.
    DeadCode,
    /// Any other warning.
    Warning,
    /// The grammar does not compile.
    Error,
}

/// A rule of the grammar that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RuleHandle(RuleId);

/// Reads, lowers and checks the grammars in `text`, which holds what `grammar!` takes, or else invocations of it.
pub fn read(name: String, text: &str, is_rust: bool) -> Contents {
    let (source, mut diagnostics) = (Rc::new(Source::new(name, text)), Vec::new());
    let Some(tokens) = source.tokens(&mut diagnostics) else {
        let unreadable = Inspection { source, compilation: None, diagnostics };
        return Contents { grammars: vec![unreadable], unexpanded: Vec::new() };
    };
    let inspect = |tokens, call_site| {
        let mut diagnostics = Vec::new();
        let compilation = pipeline::analyse(tokens, &mut diagnostics);
        // Outside a macro the call site is nowhere in the text.
        diagnostics.iter_mut().filter(|it| it.span.byte_range() == (0..0)).for_each(|it| it.span = call_site);
        Inspection { source: Rc::clone(&source), compilation, diagnostics }
    };
    if !is_rust && !invocations::is_at_top_level(&tokens) {
        return Contents { grammars: vec![inspect(tokens, Span::call_site())], unexpanded: Vec::new() };
    }
    let (unexpanded, whole): (Vec<_>, Vec<_>) = invocations::find(tokens).into_iter().partition(|it| it.has_holes);
    Contents {
        grammars: whole.into_iter().map(|it| inspect(it.body, it.span)).collect(),
        unexpanded: unexpanded.iter().map(|it| it.span.start().line).collect(),
    }
}

impl Inspection {
    /// The module's name, if there is a module.
    pub fn name(&self) -> Option<&str> {
        Some(&self.compilation.as_ref()?.module.name.text)
    }

    /// Whether no pass so far has found an error.
    pub fn is_sound(&self) -> bool {
        !self.diagnostics.iter().any(|diagnostic| diagnostic.level(self.compilation.as_ref()) == LintLevel::Deny)
    }

    /// The diagnostics so far that matter at least as much as `least`, in rustc's style.
    pub fn messages(&self, least: Severity, has_colour: bool) -> Vec<String> {
        let mut messages = Vec::new();
        for diagnostic in &self.diagnostics {
            let level = diagnostic.level(self.compilation.as_ref());
            let severity = match level {
                LintLevel::Allow => continue,
                LintLevel::Warn if diagnostic.mistake.is_dead_code() => Severity::DeadCode,
                LintLevel::Warn => Severity::Warning,
                LintLevel::Deny => Severity::Error,
            };
            if severity >= least {
                messages.push(self.source.render(diagnostic, level, has_colour));
            }
        }
        messages
    }

    /// Runs all the passes that can find a mistake.
    pub fn compile(&mut self) {
        if self.is_sound()
            && let Some(compilation) = &mut self.compilation
        {
            compilation.program = pipeline::program(&compilation.lowered.grammar, &mut self.diagnostics);
        }
    }

    /// The module as formatted Rust, unless there is an error.
    pub fn expand(&mut self) -> Option<String> {
        self.compile();
        formatted(self.compilation.as_ref()?, &pipeline::default_runtime(), &mut self.diagnostics)
    }

    /// The first `pub` rule, or in a grammar without one the first rule.
    pub fn first_entry(&self) -> Option<RuleHandle> {
        roots(self.grammar()?).first().copied().map(RuleHandle)
    }

    /// The rule or the instance of a template that is written as `name`.
    ///
    /// # Errors
    /// A message that says why there is none.
    pub fn rule(&self, name: &str) -> Result<RuleHandle, String> {
        let unknown = format!("there is no rule `{name}`");
        let (grammar, name) = (self.grammar().ok_or(&unknown)?, name.trim_start_matches("r#"));
        let letters = |text: &str| text.split_whitespace().collect::<String>();
        if let Some(rule) = written_rules(grammar).find(|&rule| letters(&grammar.rules[rule].name) == letters(name)) {
            return Ok(RuleHandle(rule));
        }
        let Some(template) = grammar.rule_names.iter().position(|known| known == name) else {
            return Err(format!("{unknown}{}", nearest(name, grammar.rule_names.iter().map(String::as_str))));
        };
        Err(match grammar.rules.iter().find(|rule| rule.kind == RuleKind::Written(Id::new(template))) {
            Some(instance) => format!("`{name}` is a template; name an instance, as in `{}`", instance.name),
            None => format!("`{name}` is a template that no rule uses"),
        })
    }

    fn grammar(&self) -> Option<&Grammar> {
        Some(&self.compilation.as_ref()?.lowered.grammar)
    }

    /// The passes so far, for those that only take a grammar without errors.
    fn checked(&mut self) -> Option<(&Compilation, &mut Vec<Diagnostic>)> {
        self.is_sound().then_some((self.compilation.as_ref()?, &mut self.diagnostics))
    }
}

/// Adds the errors of a grammar that is not as `#[deterministic]` as it says. Only the macro's own entries count.
fn require_determinism(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    if grammar.settings.is_deterministic {
        let mut found = Vec::new();
        pipeline::program(grammar, &mut found);
        diagnostics.extend(found.into_iter().filter(Diagnostic::is_error));
    }
}

fn written_rules(grammar: &Grammar) -> impl Iterator<Item = RuleId> {
    grammar.rules.ids().filter(|&rule| grammar.rules[rule].is_written())
}

/// The entries. Without any, the first rule, as in a textbook, and then each that the earlier ones do not reach.
fn roots(grammar: &Grammar) -> Vec<RuleId> {
    if !grammar.entries.is_empty() {
        return grammar.entries.iter().map(|entry| entry.rule).collect();
    }
    let (mut roots, mut reached) = (Vec::new(), BitSet::default());
    for root in written_rules(grammar) {
        roots.extend((!reached.contains(root)).then_some(root));
        let mut work = vec![root];
        while let Some(rule) = work.pop() {
            if reached.insert(rule) {
                let items = grammar.rules[rule].productions.iter().flat_map(|&id| &grammar.productions[id].items);
                work.extend(items.filter_map(|&item| if let Item::Rule(used) = item { Some(used) } else { None }));
            }
        }
    }
    roots
}
