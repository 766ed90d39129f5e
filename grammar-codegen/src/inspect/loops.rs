//! The left-recursive loops of the grammar as written.
//!
//! A grammar can have exponentially many. So each way in which one rule starts with another is shown on a shortest loop
//! that takes it, unless an earlier loop has shown it already.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::written_rules;
use crate::bit_set::BitSet;
use crate::form::{Form, NonterminalId};
use crate::graph::{self, Graph};
use crate::ids::IdVec;
use crate::model::{Grammar, Item, RuleId, RuleKind};

/// A way from a rule back to itself that reads no token.
#[derive(Debug)]
pub struct Loop {
    /// Each rule can start with the next, and the last with the first.
    pub path: Vec<String>,
    /// The items on the way that have to be empty.
    pub behind: Vec<String>,
}

/// The textbook's kinds of left recursion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopKind {
    /// A rule starts with itself.
    Direct,
    /// It does so through other rules.
    Indirect,
    /// It does so, in either way, behind items that can be empty.
    Hidden,
}

impl Loop {
    /// Its kind.
    pub fn kind(&self) -> LoopKind {
        match (self.behind.is_empty(), self.path.len()) {
            (false, _) => LoopKind::Hidden,
            (true, 1) => LoopKind::Direct,
            (true, _) => LoopKind::Indirect,
        }
    }
}

/// The written rule `from` can start with the written rule `to`, if the items `behind` are empty.
struct Corner {
    from: RuleId,
    to: RuleId,
    behind: Vec<RuleId>,
}

impl Corner {
    fn key(&self) -> (RuleId, RuleId, bool) {
        (self.from, self.to, !self.behind.is_empty())
    }
}

pub fn find(grammar: &Grammar) -> Vec<Loop> {
    let corners = corners_on_loops(grammar);
    let (mut loops, mut shown) = (Vec::new(), BTreeSet::new());
    for corner in corners.iter().flatten() {
        if !shown.contains(&corner.key()) {
            let steps = shortest_loop(&corners, corner);
            shown.extend(steps.iter().map(|step| step.key()));
            loops.push(describe(grammar, steps));
        }
    }
    loops
}

fn corners_on_loops(grammar: &Grammar) -> IdVec<RuleId, Vec<Corner>> {
    let nullable = Form::written(grammar, &Vec::from_iter(written_rules(grammar))).nullable();
    let mut corners: IdVec<_, _> = grammar.rules.ids().map(|rule| corners_of(grammar, &nullable, rule)).collect();
    let graph: Graph<RuleId> = corners.iter().map(|corners| corners.iter().map(|it| it.to).collect()).collect();
    let group_of = graph::components(&graph).of;
    corners.iter_mut().for_each(|corners| corners.retain(|corner| group_of[corner.from] == group_of[corner.to]));
    corners
}

/// Looks through groups, options and repetitions, which have no corners of their own. Hidden corners come last.
fn corners_of(grammar: &Grammar, nullable: &BitSet<NonterminalId>, from: RuleId) -> Vec<Corner> {
    let is_written = |rule: RuleId| grammar.rules[rule].is_written();
    let (mut corners, mut seen) = (Vec::new(), BTreeSet::new());
    let mut work = VecDeque::from_iter(is_written(from).then(|| (from, Vec::new())));
    while let Some((rule, outer)) = work.pop_front() {
        for &production in &grammar.rules[rule].productions {
            let mut behind = outer.clone();
            for &item in written_items(grammar, rule, &grammar.productions[production].items) {
                let Item::Rule(to) = item else { break };
                match seen.insert((to, behind.is_empty())) {
                    true if is_written(to) => corners.push(Corner { from, to, behind: behind.clone() }),
                    true => work.push_back((to, behind.clone())),
                    false => {}
                }
                if !nullable.contains(NonterminalId::of_rule(to)) {
                    break;
                }
                behind.push(to);
            }
        }
    }
    corners.sort_by_key(|corner| !corner.behind.is_empty());
    corners
}

/// `x*` is lowered to `R x | ε`, but to its reader it starts with `x`.
fn written_items<'a>(grammar: &Grammar, rule: RuleId, items: &'a [Item]) -> &'a [Item] {
    match (grammar.rules[rule].kind, items) {
        (RuleKind::Repetition { .. }, [_, _]) => &items[1..],
        _ => items,
    }
}

fn shortest_loop<'a>(corners: &'a IdVec<RuleId, Vec<Corner>>, first: &'a Corner) -> Vec<&'a Corner> {
    let (mut reached_by, mut work) = (BTreeMap::from([(first.to, first)]), VecDeque::from([first.to]));
    while !reached_by.contains_key(&first.from)
        && let Some(rule) = work.pop_front()
    {
        for corner in &corners[rule] {
            reached_by.entry(corner.to).or_insert_with(|| {
                work.push_back(corner.to);
                corner
            });
        }
    }
    let previous = |step: &&Corner| (step.from != first.from).then(|| reached_by[&step.from]);
    let mut steps = Vec::from_iter(std::iter::successors(Some(reached_by[&first.from]), previous));
    steps.reverse();
    steps
}

fn describe(grammar: &Grammar, steps: Vec<&Corner>) -> Loop {
    let (name, mut seen) = (|rule: RuleId| grammar.rules[rule].name.clone(), BitSet::default());
    let behind = steps.iter().flat_map(|step| &step.behind).copied().filter(|&rule| seen.insert(rule));
    Loop { behind: behind.map(name).collect(), path: steps.iter().map(|step| name(step.from)).collect() }
}
