//! A parser as data, for the runtime's table walker.

use super::{ContextTables, Inspection, LexerTables, Outcome, Row, RuleHandle, Step, require_determinism};
use crate::compilation::Compilation;
use crate::ids::Id;
pub use crate::labels::Label;
use crate::labels::labels;
use crate::lexer::Lexer;
use crate::looks::Looks;
use crate::model::{Grammar, RuleId};
use crate::pipeline;
use crate::program::Machine;
use crate::program::tables::{Reductions, Tables, alternatives, has_skip};
use crate::rewrite::{Parses, Request, rewrite};

/// The fields of the runtime's `Tables` and `Schema`, which say what they mean, with a lexer and a first state.
#[allow(missing_docs)]
pub struct ParserTables {
    pub lexer: LexerTables,
    pub context: Option<ContextTables>,
    pub start: u32,
    pub steps: Vec<Step>,
    pub rows: Vec<Row>,
    pub cells: Vec<u8>,
    pub outcomes: Vec<Outcome>,
    pub forks: Vec<Vec<(u32, u32)>>,
    pub fork_rules: Vec<String>,
    pub context_maps: Vec<u16>,
    pub token_names: Vec<String>,
    pub labels: Vec<Label>,
    pub hosts: Vec<(u16, u16)>,
    pub literals: Vec<String>,
    pub root: u32,
    pub skip_flags: u16,
    pub has_skip: bool,
    pub max_depth: u32,
    pub nesting_limit: u32,
    pub budget: Option<u64>,
    pub rule_names: Vec<String>,
    pub alternatives: Vec<(u32, u32)>,
}

/// Why only compiled code can find a grammar's tokens.
#[derive(Debug)]
pub enum NeedsRust {
    /// It has `tokens Type;`.
    SuppliedTokens,
    /// A function finishes the token of this name, or else a skip.
    Finisher(Option<String>),
}

impl Inspection {
    /// The parser for `rule`, or `None` after an error.
    ///
    /// # Errors
    /// If the tokens cannot be found without running the user's code.
    pub fn parser(&mut self, rule: RuleHandle, parses: Parses) -> Result<Option<ParserTables>, NeedsRust> {
        if let Some(compilation) = &mut self.compilation {
            // Any rule can be the root here.
            compilation.lowered.grammar.rules[rule.0].node.show_bounds();
        }
        let Some((compilation, diagnostics)) = self.checked() else { return Ok(None) };
        let grammar = &compilation.lowered.grammar;
        let lexer = lexer_tables(grammar, compilation.lexer.as_ref())?;
        let context = compilation.lexer.as_ref().and_then(|lexer| lexer.context.clone());
        let elimination = grammar.settings.elimination;
        let request = Request { entries: vec![rule.0], elimination, order: Vec::new() };
        let Some(rewritten) = rewrite(grammar, &request, diagnostics) else { return Ok(None) };
        require_determinism(grammar, diagnostics);
        let machine = pipeline::machine(grammar, pipeline::plan(grammar, rewritten, parses), Reductions::Kept);
        let tables = parser_tables(compilation, rule.0, machine, lexer);
        Ok(self.is_sound().then_some(ParserTables { context, ..tables }))
    }
}

fn lexer_tables(grammar: &Grammar, lexer: Option<&Lexer>) -> Result<LexerTables, NeedsRust> {
    let lexer = lexer.ok_or(NeedsRust::SuppliedTokens)?;
    lexer.tables().ok_or_else(|| {
        let token = lexer.finishers.iter().find_map(|finisher| finisher.token);
        NeedsRust::Finisher(token.map(|token| grammar.tokens[token].name.clone()))
    })
}

fn parser_tables(compilation: &Compilation, rule: RuleId, machine: Machine, lexer: LexerTables) -> ParserTables {
    let grammar = &compilation.lowered.grammar;
    let hosts = compilation.lexer.iter().flat_map(|lexer| &lexer.hosts);
    let start = machine.tables.entry(machine.form.starts[0]);
    let Tables { steps, rows, cells, outcomes, forks, fork_rules, context_maps, nesting_limit, .. } = machine.tables;
    ParserTables {
        lexer,
        context: None,
        start,
        steps,
        rows,
        cells,
        outcomes,
        forks,
        fork_rules,
        context_maps,
        token_names: grammar.token_names(),
        literals: grammar.suppliable_literals(),
        root: grammar.rules[rule].productions[0].index() as u32,
        labels: labels(grammar, &[rule]),
        hosts: hosts.map(|(literal, host)| (literal.index() as u16, host.index() as u16)).collect(),
        skip_flags: Looks::of_grammar(grammar).flags(),
        has_skip: has_skip(grammar),
        max_depth: grammar.settings.max_depth,
        nesting_limit,
        budget: grammar.settings.lookahead_budget,
        rule_names: grammar.rule_names.iter().cloned().collect(),
        alternatives: alternatives(grammar),
    }
}
