//! Rules whose recursion never ends.

use super::{Reported, is_written, rules_in};
use crate::diagnostics::{Diagnostic, RuleMistake};
use crate::graph::{self, Graph};
use crate::model::{Grammar, RuleId};
use crate::sorted::sort_by_key;

/// Reports the loops that are to blame, and not the rules that merely use them.
pub fn report(grammar: &Grammar, reported: &mut Reported, diagnostics: &mut Vec<Diagnostic>) {
    let productive = |needs: &dyn Fn(RuleId, RuleId) -> bool| {
        let clauses = grammar.productions.iter().filter(|production| !production.is_error).map(|production| {
            (production.rule, rules_in(production).filter(|&it| needs(production.rule, it)).collect())
        });
        graph::least_fixed_point(grammar.rules.len(), clauses)
    };
    let sound = productive(&|_, _| true);
    let mut needs: Graph<RuleId> = grammar.rules.fill(Vec::new());
    for production in grammar.productions.iter().filter(|production| !sound.contains(production.rule)) {
        needs[production.rule].extend(rules_in(production).filter(|&rule| !sound.contains(rule)));
    }
    let loops = graph::components(&needs);
    let sound_by_itself = productive(&|rule, needed| loops.of[rule] == loops.of[needed]);

    let is_blamed = |&rule: &RuleId| !sound_by_itself.contains(rule) && is_written(grammar, rule);
    let mut blamed =
        Vec::from_iter(loops.members.iter().map(|members| Vec::from_iter(members.iter().copied().filter(is_blamed))));
    sort_by_key(&mut blamed, |rules| rules.first().copied());
    for members in blamed {
        if !members.is_empty() && reported.insert(grammar, &members) {
            diagnostics.push(describe(grammar, &members));
        }
    }
}

fn describe(grammar: &Grammar, members: &[RuleId]) -> Diagnostic {
    let always_needs_itself = |&&rule: &&RuleId| {
        grammar.rules[rule]
            .productions
            .iter()
            .all(|&it| rules_in(&grammar.productions[it]).any(|needed| needed == rule))
    };
    let (rule, others) = match members.iter().find(always_needs_itself) {
        Some(&rule) => (rule, &[][..]),
        None => (members[0], &members[1..]),
    };
    let others = others.iter().map(|&other| grammar.rules[other].name.clone()).collect();
    Diagnostic::new(grammar.rules[rule].span, RuleMistake::NoBaseCase(grammar.rules[rule].name.clone(), others))
}
