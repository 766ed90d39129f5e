//! From a checked grammar to all that `emit` needs: rewritten rules, their plans, their functions and their tables.

mod flatten;
mod layers;
pub mod layout;
mod nesting;
mod peel;
pub mod tables;
#[cfg(test)]
mod tests;

use std::fmt;

use layout::Layout;
use tables::{Marks, Tables};

use crate::decide::{self, Plans, conflict};
use crate::diagnostics::{Diagnostic, RewriteMistake};
use crate::form::{Form, NonterminalId};
use crate::model::{Entry, EntryKind, Grammar};
use crate::rewrite::{self, Parses, Request, Rewritten};
use crate::sorted::SortedSet;
use crate::textbook;

/// The parsers of a grammar.
pub struct Program {
    /// For the entries that give a value or a tree.
    pub preferred: Option<Machine>,
    /// For the entries that give a forest.
    pub all: Option<Machine>,
    /// The rules without left recursion, as a textbook prints them.
    rewritten: String,
}

/// A grammar without left recursion, ready to run.
pub struct Machine {
    pub form: Form,
    pub plans: Plans,
    pub layout: Layout,
    pub tables: Tables,
}

/// Gives `None`, after an error, for a grammar that is too large or that is not as `#[deterministic]` as it says.
pub fn compile(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Program> {
    let mut program = Program { preferred: None, all: None, rewritten: String::new() };
    for (parses, marks, slot) in
        [(Parses::All, Marks::Kept, &mut program.all), (Parses::Preferred, Marks::Dropped, &mut program.preferred)]
    {
        let entries: Vec<_> =
            grammar.entries.iter().filter(|entry| parses_of(entry) == parses).map(|entry| entry.rule).collect();
        if entries.is_empty() {
            continue;
        }
        let request = Request { entries, parses, elimination: grammar.settings.elimination, order: Vec::new() };
        let rewritten = rewrite::rewrite(grammar, &request, diagnostics)?;
        program.rewritten = textbook::print(grammar, &rewritten.factored);
        let (form, plans) = plan(grammar, rewritten, parses);
        if grammar.settings.is_deterministic && parses == Parses::Preferred {
            require_determinism(grammar, &form, &plans, diagnostics)?;
        }
        *slot = Some(Machine::new(grammar, form, plans, marks));
    }
    Some(program)
}

/// Widens and plans the choices of a rewritten grammar.
pub fn plan(grammar: &Grammar, rewritten: Rewritten, parses: Parses) -> (Form, Plans) {
    let mut form = rewritten.factored;
    let plans = decide::decide(grammar, &rewritten.unhidden, &mut form, parses);
    (form, plans)
}

fn parses_of(entry: &Entry) -> Parses {
    if entry.kind == EntryKind::Forest { Parses::All } else { Parses::Preferred }
}

fn require_determinism(grammar: &Grammar, form: &Form, plans: &Plans, diagnostics: &mut Vec<Diagnostic>) -> Option<()> {
    let mut conflicts = conflict::conflicts(grammar, form, plans);
    // One ambiguity often shows at several choices, which all come to the same two tokens.
    let mut seen = SortedSet::new();
    conflicts.retain(|conflict| seen.insert(conflict.after.clone()));
    conflicts.dedup_by_key(|conflict| conflict.rule);
    let is_deterministic = conflicts.is_empty();
    for conflict in conflicts {
        let rule = &grammar.rules[conflict.rule];
        diagnostics
            .push(Diagnostic::new(rule.span, RewriteMistake::NotDeterministic { rule: rule.name.clone(), conflict }));
    }
    is_deterministic.then_some(())
}

/// Copies `region` and its plans, and gives the copy of its first member.
fn copy_with_plans(form: &mut Form, plans: &mut Plans, region: &[NonterminalId]) -> NonterminalId {
    for &id in region {
        plans.push(plans[id].clone());
    }
    form.copy(region)
}

impl Machine {
    pub fn new(grammar: &Grammar, mut form: Form, mut plans: Plans, marks: Marks) -> Self {
        flatten::flatten(&mut form);
        layers::layer(&mut form, &mut plans);
        peel::peel(&mut form, &mut plans);
        let layout = Layout::new(&form, &plans);
        let tables = Tables::new(grammar, &form, &plans, &layout, marks);
        Self { form, plans, layout, tables }
    }

    /// The start of the entry at `index` among the grammar's.
    pub fn start(&self, grammar: &Grammar, index: usize) -> NonterminalId {
        let is_alike = |entry: &&Entry| parses_of(entry) == parses_of(&grammar.entries[index]);
        self.form.starts[grammar.entries[..index].iter().filter(is_alike).count()]
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rewritten)
    }
}
