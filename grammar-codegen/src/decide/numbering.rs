//! Joins the contexts of a function in which it does the same, and writes their numbers into the calls.
//!
//! This is the minimisation of an automaton: two contexts differ if a plan does, or if a call passes on contexts that do.
//! Most functions end up with one context, and then take no parameter for it.

use super::contexts::{ContextId, Contexts, UnitId};
use super::{Plan, Plans, Verdict};
use crate::form::{Context, Form, Symbol};
use crate::ids::{Id, IdVec};
use crate::sorted::{SortedMap, sort_by_key};

/// For each context of a unit, its number.
type Numbers = IdVec<ContextId, u16>;

pub fn number_contexts(contexts: &Contexts, form: &mut Form, plans: &mut Plans) {
    let mut numbers: IdVec<UnitId, Numbers> =
        contexts.units.ids().map(|unit| by_plans(contexts, plans, unit)).collect();
    let mut is_changing = true;
    while is_changing {
        is_changing = false;
        for (id, unit) in contexts.units.entries().filter(|(_, unit)| unit.contexts.values().len() > 1) {
            let varying = Vec::from_iter(unit.calls.iter().filter(|call| count(&numbers[call.callee]) > 1));
            let refined = number_by(numbers[id].ids().map(|context| {
                let passed = varying.iter().map(|call| numbers[call.callee][call.passed[context.index()]]);
                std::iter::once(numbers[id][context]).chain(passed).map(usize::from).collect()
            }));
            is_changing |= count(&refined) > count(&numbers[id]);
            numbers[id] = refined;
        }
    }

    for (id, unit) in contexts.units.entries() {
        let mut kept = vec![0; count(&numbers[id])];
        for (context, &number) in numbers[id].entries() {
            kept[usize::from(number)] = context.index();
        }
        for &member in &unit.members {
            plans.context_counts[member] = kept.len().max(1);
            if let Some(choice) = plans.choices[member].as_mut().filter(|choice| choice.plans.len() > 1) {
                choice.plans = kept.iter().map(|&context| choice.plans[context].clone()).collect();
                if choice.plans.iter().all(|plan| *plan == choice.plans[0]) {
                    choice.plans.truncate(1);
                }
            }
        }
        for call in unit.calls.iter().filter(|_| !kept.is_empty()) {
            let passed = Vec::from_iter(kept.iter().map(|&context| numbers[call.callee][call.passed[context]]));
            let argument = if passed.iter().all(|&number| number == passed[0]) {
                Context::Fixed(passed[0])
            } else if passed.iter().enumerate().all(|(own, &number)| own == usize::from(number)) {
                Context::Same
            } else {
                Context::Mapped(form.context_maps.intern(passed))
            };
            for site in &call.sites {
                if let Symbol::Call(_, context) = &mut form[site.owner].options[site.option][site.index] {
                    *context = argument;
                }
            }
        }
    }
}

fn count(numbers: &Numbers) -> usize {
    numbers.iter().max().map_or(0, |&last| usize::from(last) + 1)
}

/// Numbers the contexts of `unit` by its own plans. Those that read more come first, as looser levels do.
fn by_plans(contexts: &Contexts, plans: &Plans, unit: UnitId) -> Numbers {
    let unit = &contexts.units[unit];
    let mut keys = vec![vec![usize::MAX]; unit.contexts.values().len()];
    let choices = unit.members.iter().filter_map(|&member| plans.choices[member].as_ref());
    for choice in choices.filter(|choice| choice.plans.len() > 1) {
        let mut known = SortedMap::new();
        for (key, plan) in keys.iter_mut().zip(&choice.plans) {
            let new = known.len();
            key[0] -= tokens_read(plan);
            key.push(*known.get_or_insert_with(plan, || new));
        }
    }
    number_by(keys.into_iter())
}

fn tokens_read(plan: &Plan) -> usize {
    plan.cases.iter().filter(|(_, verdict)| *verdict != Verdict::Fail).map(|(tokens, _)| tokens.len()).sum()
}

/// Gives equal keys the same number, in the order of the keys.
fn number_by(keys: impl Iterator<Item = Vec<usize>>) -> Numbers {
    let keys = Vec::from_iter(keys);
    let mut distinct = Vec::from_iter(&keys);
    sort_by_key(&mut distinct, |&key| key);
    distinct.dedup();
    keys.iter().map(|key| distinct.partition_point(|&other| other < key) as u16).collect()
}
