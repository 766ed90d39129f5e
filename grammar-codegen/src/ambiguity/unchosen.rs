//! Finds the alternatives that no plan leads to.

use crate::bit_set::BitSet;
use crate::form::Symbol;
use crate::model::{Grammar, ProductionId, RuleKind};
use crate::share::Planned;

/// The alternatives that the parser never builds, in rules of which it builds another.
pub fn find(grammar: &Grammar, Planned { form, plans }: &Planned) -> Vec<ProductionId> {
    let (mut built, mut entered) = (BitSet::default(), BitSet::default());
    let mut work = form.starts.clone();
    while let Some(id) = work.pop() {
        for option in plans.taken_options(form, id) {
            for &symbol in &form[id].options[option] {
                match symbol {
                    Symbol::Reduce(reduce) => _ = built.insert(reduce.production),
                    _ => work.extend(symbol.target().filter(|&target| entered.insert(target))),
                }
            }
        }
    }
    // An alternative of a template counts as chosen if it is in any instance.
    let mut chosen = grammar.rule_names.fill(Vec::new());
    let mut unchosen = Vec::new();
    for rule in grammar.rules.iter() {
        if let RuleKind::Written(name) = rule.kind {
            chosen[name].extend((0..rule.productions.len()).filter(|&index| built.contains(rule.productions[index])));
        }
    }
    for rule in grammar.rules.iter().filter(|rule| rule.productions.iter().any(|&it| built.contains(it))) {
        let RuleKind::Written(name) = rule.kind else { continue };
        for (index, &production) in rule.productions.iter().enumerate() {
            if !chosen[name].contains(&index) {
                chosen[name].push(index);
                unchosen.push(production);
            }
        }
    }
    unchosen
}
