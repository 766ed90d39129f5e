//! Gives each call of a rule its own copy, where two tokens settle a choice for each caller but not for all together.
//!
//! In `s = "a" opt "x" "y" | "b" opt "y"; opt = "x" | ();` the tokens `x y` mean one thing after `a` and another after
//! `b`. Copies change no tree. They cost code, so only a `#[deterministic]` grammar gets them.

use super::sets::Sets;
use super::{Plans, has_clash, planner};
use crate::form::{Form, NonterminalId, Site, Symbol, size_of_options};
use crate::model::Grammar;
use crate::rewrite::Parses;
use crate::sorted::SortedSet;

/// Through how many callers the second token may have to be traced.
const MAX_ROUNDS: usize = 8;
/// The copies may make the grammar this many times as large, plus [`BASE_ROOM`] symbols.
const MAX_GROWTH: usize = 3;
const BASE_ROOM: usize = 2000;

/// Gives the copied grammar with its plans, if they need no search.
pub fn split_by_caller(grammar: &Grammar, form: &Form, plans: &Plans) -> Option<(Form, Plans)> {
    let (limit, mut form, mut plans) = (MAX_GROWTH * form.size() + BASE_ROOM, form.clone(), plans.clone());
    for _ in 0..MAX_ROUNDS {
        let sets = Sets::new(&form);
        let (mut size, mut has_changed) = (form.size(), false);
        for function in shared_functions(&form, &sets, &plans) {
            let region = form.region(function);
            for &site in sets.uses[function].iter().filter(|site| !region.contains(&site.owner)).skip(1) {
                size += region.iter().map(|&id| size_of_options(&form[id].options)).sum::<usize>();
                if size > limit {
                    return None;
                }
                let copy = form.copy(&region);
                if let Symbol::Call(callee, _) = &mut form[site.owner].options[site.option][site.index] {
                    *callee = copy;
                }
                has_changed = true;
            }
        }
        plans = has_changed.then(|| planner::plan(grammar, &form, Parses::Preferred))?;
        if !has_clash(&plans) {
            return Some((form, plans));
        }
    }
    None
}

/// For each clash, the nearest functions with several callers whose continuations can bear on it.
fn shared_functions(form: &Form, sets: &Sets, plans: &Plans) -> SortedSet<NonterminalId> {
    let clashes = plans.entries().filter(|(_, plan)| plan.as_ref().is_some_and(|plan| plan.clash.is_some()));
    let mut work: Vec<_> = clashes.map(|(id, _)| id).collect();
    let (mut seen, mut shared) = (SortedSet::new(), SortedSet::new());
    while let Some(id) = work.pop() {
        if !seen.insert(id) {
            continue;
        }
        let region = form.region(id);
        if !form[id].role.is_continuation() && sets.uses[id].iter().filter(|it| !region.contains(&it.owner)).count() > 1
        {
            shared.insert(id);
        } else {
            // A caller with two tokens of its own still to come hides what follows it.
            let is_short =
                |site: &&Site| site.onward(form)[1..].iter().filter(|it| !it.is_nullable(&sets.nullable)).count() < 2;
            work.extend(sets.uses[id].iter().filter(is_short).map(|site| site.owner));
        }
    }
    shared
}
