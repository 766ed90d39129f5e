//! Refuses the rules that no parser could be made for.
//!
//! In: a [`Grammar`]. Out: diagnostics. Guarantee: if there are none, no rule derives itself and every rule derives
//! some sentence, the unused ones too, so no later pass has a mistake in the rules to report.

mod base_cases;
mod cycles;
#[cfg(test)]
mod tests;

use crate::bit_set::BitSet;
use crate::diagnostics::Diagnostic;
use crate::model::{Grammar, Item, Production, RuleId, RuleKind, RuleNameId};

pub fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut reported = Reported::default();
    cycles::report(grammar, &mut reported, diagnostics);
    base_cases::report(grammar, &mut reported, diagnostics);
}

/// The rules that a message has been about. The instances of a template count as one.
#[derive(Default)]
struct Reported(BitSet<RuleNameId>);

impl Reported {
    /// Returns whether none of `rules` was there before.
    fn insert(&mut self, grammar: &Grammar, rules: &[RuleId]) -> bool {
        let names = Vec::from_iter(rules.iter().filter_map(|&rule| match grammar.rules[rule].kind {
            RuleKind::Written(name) => Some(name),
            RuleKind::Group { .. } | RuleKind::Repetition { .. } => None,
        }));
        let is_new = !names.iter().any(|&name| self.0.contains(name));
        for name in names {
            self.0.insert(name);
        }
        is_new
    }
}

fn is_written(grammar: &Grammar, rule: RuleId) -> bool {
    grammar.rules[rule].is_written()
}

fn rules_in(production: &Production) -> impl Iterator<Item = RuleId> {
    production.items.iter().filter_map(|&item| if let Item::Rule(rule) = item { Some(rule) } else { None })
}
