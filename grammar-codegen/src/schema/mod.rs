//! What a grammar's trees look like: which rules leave a node, and which children lie under which bindings.
//!
//! The parser only ever says "these subtrees make this alternative". The rest is in the number by which it names the
//! alternative, and in data for the runtime, so generated functions, the table walker and forests all agree.

mod fields;

pub use fields::Fields;

use crate::diagnostics::{Counted, Diagnostic, RuleMistake};
use crate::ids::Id;
use crate::model::{EntryKind, Grammar, Item, NodeStyle, ProductionId};

// A node has 32 bits for its alternative, its fields and these flags. The runtime's `Tag` has the same numbers.
const HIDDEN: u32 = 1 << 30;
const COLLAPSES: u32 = 1 << 29;
const MAX_ALTERNATIVES: usize = 260_000;
const MAX_FIELD_SETS: usize = 4_000;

/// The number with which a parser makes the node of `production`, if it makes one. A rule's productions agree in that.
pub fn node_code(grammar: &Grammar, production: ProductionId) -> Option<u32> {
    let flags = match grammar.rules[grammar.productions[production].rule].node {
        NodeStyle::Absent => return None,
        NodeStyle::Kept => 0,
        NodeStyle::Hidden => HIDDEN,
        NodeStyle::Collapsible => COLLAPSES,
    };
    Some(production.index() as u32 | flags)
}

/// Wherever bindings tell an alternative's items apart, makes it and each of its items leave exactly one subtree.
pub fn note_item_bounds(grammar: &mut Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let Some(entry) = grammar.entries.iter().find(|entry| entry.kind != EntryKind::Value) else { return };
    let (span, fields) = (grammar.rules[entry.rule].span, Fields::of(grammar));
    for (count, limit, counted) in [
        (grammar.productions.len(), MAX_ALTERNATIVES, Counted::Alternatives),
        (fields.sets.len(), MAX_FIELD_SETS, Counted::Fields),
    ] {
        if count > limit {
            diagnostics.push(Diagnostic::new(span, RuleMistake::TooMany(counted, limit)));
        }
    }
    for (id, production) in grammar.productions.entries() {
        if fields.items[id].is_empty() {
            continue;
        }
        for &item in production.items.iter().chain(&[Item::Rule(production.rule)]) {
            if let Item::Rule(rule) = item {
                grammar.rules[rule].node.show_bounds();
            }
        }
    }
}
