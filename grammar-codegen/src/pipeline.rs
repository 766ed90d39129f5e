//! The passes, in their order.

use proc_macro2::TokenStream;

use crate::ambiguity::Inquiry;
use crate::compilation::Compilation;
use crate::diagnostics::Diagnostic;
use crate::form::Form;
use crate::model::{Elimination, Grammar, TokenSource};
use crate::program::layout::Layout;
use crate::program::tables::{Reductions, Tables};
use crate::program::{Machine, Program, drop_what_plans_say, layers, parses_of, peel};
use crate::rewrite::{Parses, Request, Rewritten};
use crate::share::Planned;
use crate::{check, conflict, emit, lexer, lower, rewrite, share, syntax, textbook};

/// Gives `None` if `input` is not even a module.
pub fn compile(input: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> Option<Compilation> {
    let mut compilation = analyse(input, diagnostics)?;
    if !diagnostics.iter().any(Diagnostic::is_error) {
        compilation.program = program(&compilation.lowered.grammar, diagnostics);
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

/// The passes after the checks. Gives `None`, after an error, for a grammar that is too large or that is not as
/// `#[deterministic]` as it says.
pub fn program(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Program> {
    let mut program = Program::default();
    for parses in [Parses::All, Parses::Preferred] {
        let entries = grammar.entries.iter().filter(|entry| parses_of(entry) == parses);
        let entries = Vec::from_iter(entries.map(|entry| entry.rule));
        if entries.is_empty() {
            continue;
        }
        let request = Request { entries, elimination: grammar.settings.elimination, order: Vec::new() };
        let rewritten = rewrite::rewrite(grammar, &request, diagnostics)?;
        program.rewritten = textbook::print(grammar, &rewritten.factored);
        let planned = plan(grammar, rewritten, parses);
        match parses {
            Parses::All => program.all = Some(machine(grammar, planned, Reductions::Kept)),
            Parses::Preferred => {
                conflict::require_determinism(grammar, &planned, diagnostics)?;
                diagnostics.extend(Inquiry::new(grammar, &planned).warnings());
                program.preferred = Some(machine(grammar, planned, Reductions::Dropped));
            }
        }
    }
    Some(program)
}

/// Plans the choices of a grammar without left recursion.
pub fn plan(grammar: &Grammar, rewritten: Rewritten, parses: Parses) -> Planned {
    share::plan(grammar, &form_to_plan(grammar, rewritten).0, parses)
}

/// The form that the parser is made from, and the rewrite that gave it.
pub fn form_to_plan(grammar: &Grammar, rewritten: Rewritten) -> (Form, Elimination) {
    let mut form = rewritten.factored;
    rewrite::flatten(&mut form);
    // Paull's form of an indirect loop chooses a rule by its last suffix, before the first is read. No level can speak
    // at such a choice, and it takes a search. The left-corner form has no such choices. And two `nonassoc` operators
    // must meet at the same choice in both forms, or one would reject what the other accepts.
    if rewritten.elimination == Elimination::Paull
        && (grammar.has_nonassoc() || share::is_needed(grammar, &form))
        && let Some(by_left_corner) = rewrite::by_left_corner(rewritten.unhidden)
    {
        form = by_left_corner;
        rewrite::flatten(&mut form);
        return (form, Elimination::LeftCorner);
    }
    (form, rewritten.elimination)
}

/// Turns planned choices into functions, and into the same parser as tables.
pub fn machine(grammar: &Grammar, planned: Planned, reductions: Reductions) -> Machine {
    let Planned { mut form, mut plans } = planned;
    drop_what_plans_say(&mut form, &plans);
    layers::layer(&mut form, &mut plans);
    peel::peel(&mut form, &mut plans);
    debug_assert_eq!(plans.choices.len(), form.nonterminals.len(), "the form and its plans are in step");
    let layout = Layout::new(&form, &plans);
    let tables = Tables::new(grammar, &form, &plans, &layout, reductions);
    Machine { form, plans, layout, tables }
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
