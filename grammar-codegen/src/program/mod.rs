//! From planned choices to all that `emit` needs: functions, and the same parser as tables.

pub mod layers;
pub mod layout;
mod nesting;
pub mod peel;
pub mod tables;
#[cfg(test)]
mod tests;

use layout::Layout;
use tables::Tables;

use crate::decide::Plans;
use crate::form::{Form, NonterminalId, Symbol};
use crate::model::{Entry, EntryKind, Grammar};
use crate::rewrite::Parses;

/// The parsers of a grammar.
#[derive(Default)]
pub struct Program {
    /// For the entries that give a value or a tree.
    pub preferred: Option<Machine>,
    /// For the entries that give a forest.
    pub all: Option<Machine>,
    /// The rules without left recursion, as a textbook prints them.
    pub rewritten: String,
}

/// A grammar without left recursion, ready to run.
pub struct Machine {
    pub form: Form,
    pub plans: Plans,
    pub layout: Layout,
    pub tables: Tables,
}

pub fn parses_of(entry: &Entry) -> Parses {
    if entry.kind == EntryKind::Forest { Parses::All } else { Parses::Preferred }
}

impl Machine {
    /// The start of the entry at `index` among the grammar's.
    pub fn start(&self, grammar: &Grammar, index: usize) -> NonterminalId {
        let is_alike = |entry: &&Entry| parses_of(entry) == parses_of(&grammar.entries[index]);
        self.form.starts[grammar.entries[..index].iter().filter(is_alike).count()]
    }
}

/// Levels have gone into the plans, and so have the tests that come before an option reads anything.
pub fn drop_what_plans_say(form: &mut Form, plans: &Plans) {
    for id in form.nonterminals.ids() {
        for option in &mut form[id].options {
            let mut is_planned = plans.choices[id].is_some();
            option.retain(|symbol| {
                is_planned &= symbol.is_silent();
                match symbol {
                    Symbol::Operator(_) => false,
                    Symbol::Test(_) => !is_planned,
                    _ => true,
                }
            });
        }
    }
}
