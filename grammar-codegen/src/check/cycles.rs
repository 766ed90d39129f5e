//! Rules that derive themselves, and so give a sentence endlessly many trees.

use std::collections::VecDeque;

use super::{Reported, is_written, rules_in};
use crate::bit_set::BitSet;
use crate::diagnostics::{Diagnostic, RuleMistake};
use crate::graph::{self, Graph};
use crate::ids::IdVec;
use crate::model::{Grammar, Production, ProductionId, RuleId};
use crate::sorted::{SortedMap, sort_by_key};

/// For each rule, the rules that can be all that it matches, and by which production.
type Steps = IdVec<RuleId, Vec<(RuleId, ProductionId)>>;

/// Reports one shortest cycle for each tangle of them.
pub fn report(grammar: &Grammar, reported: &mut Reported, diagnostics: &mut Vec<Diagnostic>) {
    let steps = steps(grammar);
    let graph: Graph<RuleId> = steps.iter().map(|steps| steps.iter().map(|&(rule, _)| rule).collect()).collect();
    let mut components = graph::components(&graph).members;
    sort_by_key(&mut components, |members| members[0]);
    for members in components {
        let start = members.iter().copied().find(|&rule| is_written(grammar, rule)).unwrap_or(members[0]);
        if let Some(cycle) = shortest_cycle(&steps, &members, start)
            && reported.insert(grammar, &members)
        {
            diagnostics.push(describe(grammar, start, &cycle));
        }
    }
}

fn steps(grammar: &Grammar) -> Steps {
    let has_only_rules = |production: &&Production| rules_in(production).count() == production.items.len();
    let clauses = grammar.productions.iter().filter(has_only_rules).map(|it| (it.rule, rules_in(it).collect()));
    let nullable: BitSet<RuleId> = graph::least_fixed_point(grammar.rules.len(), clauses);

    let mut steps: Steps = grammar.rules.fill(Vec::new());
    for (id, production) in grammar.productions.entries().filter(|(_, production)| has_only_rules(production)) {
        let solid = Vec::from_iter(rules_in(production).filter(|&rule| !nullable.contains(rule)));
        match solid[..] {
            [] => steps[production.rule].extend(rules_in(production).map(|rule| (rule, id))),
            [only] => steps[production.rule].push((only, id)),
            _ => {}
        }
    }
    steps
}

/// The productions that lead from `start` back to it, through `members`, which are sorted.
fn shortest_cycle(steps: &Steps, members: &[RuleId], start: RuleId) -> Option<Vec<ProductionId>> {
    let (mut came_from, mut work) = (SortedMap::new(), VecDeque::from([start]));
    while !came_from.contains_key(&start) {
        let rule = work.pop_front()?;
        for &(next, production) in steps[rule].iter().filter(|(next, _)| members.binary_search(next).is_ok()) {
            came_from.get_or_insert_with(next, || {
                work.push_back(next);
                (rule, production)
            });
        }
    }
    let way_back =
        std::iter::successors(Some(came_from[&start]), |(rule, _)| (*rule != start).then(|| came_from[rule]));
    let mut cycle = Vec::from_iter(way_back.map(|(_, production)| production));
    cycle.reverse();
    Some(cycle)
}

fn describe(grammar: &Grammar, start: RuleId, cycle: &[ProductionId]) -> Diagnostic {
    // Of all helpers only a repetition leads straight back to itself.
    if !is_written(grammar, start) {
        let repetition = &grammar.rules[start];
        return Diagnostic::new(repetition.span, RuleMistake::EmptyRepetition(repetition.name.clone()));
    }
    let productions = || cycle.iter().map(|&production| &grammar.productions[production]);
    let written = productions().map(|production| production.rule).filter(|&rule| is_written(grammar, rule));
    let path = written.map(|rule| grammar.rules[rule].name.clone()).collect();
    let has_empty_neighbours = productions().any(|production| production.items.len() > 1);
    Diagnostic::new(grammar.productions[cycle[0]].span, RuleMistake::Cycle { path, has_empty_neighbours })
}
