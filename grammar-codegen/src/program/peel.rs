//! Takes the first round off small right-recursive functions.
//!
//! ```text
//! operand → NUM | "-" operand          operand   → NUM | "-" operand.1
//!                                      operand.1 → NUM | "-" operand.1
//! ```
//!
//! The rule seldom recurses, but would set up a stack of pending operands at every call. So the recursion goes to a
//! copy, which has the loop. The original then has none, and is small enough to inline.

use super::layout::{is_last_call, last_calls, weight};
use crate::decide::Plans;
use crate::form::{Form, NonterminalId, Role, Site, Symbol};
use crate::graph;
use crate::ids::Id;

/// The most tokens and calls that are copied for one function, and for several that end with each other.
const MAX_PEELED: usize = 12;
const MAX_PEELED_TOGETHER: usize = 60;

pub fn peel(form: &mut Form, plans: &mut Plans) {
    let calls = last_calls(form, plans);
    for functions in graph::components(&calls).members {
        let is_recursive = functions.len() > 1 || calls[functions[0]].contains(&functions[0]);
        if is_recursive && is_worth_peeling(form, plans, &functions) {
            peel_together(form, plans, &functions);
        }
    }
}

fn is_worth_peeling(form: &Form, plans: &Plans, functions: &[NonterminalId]) -> bool {
    let region = regions(form, functions);
    let is_special = |&id: &NonterminalId| form[id].role.is_continuation() || form[id].role == Role::Kernel;
    if functions.iter().any(is_special) {
        return false;
    }
    match functions {
        // Where every right operand is pending, the stack is set up anyway.
        [only] => weight(form, plans, &region) <= MAX_PEELED && plans.context_counts[*only] == 1,
        _ => weight(form, plans, &region) <= MAX_PEELED_TOGETHER && !region.iter().any(|&id| form[id].role.is_tail()),
    }
}

fn regions(form: &Form, functions: &[NonterminalId]) -> Vec<NonterminalId> {
    let mut all = Vec::new();
    for id in functions.iter().flat_map(|&function| form.region(function)) {
        if !all.contains(&id) {
            all.push(id);
        }
    }
    all
}

fn peel_together(form: &mut Form, plans: &mut Plans, functions: &[NonterminalId]) {
    let region = regions(form, functions);
    let first_copy = plans.copy(form, &region);
    let copy_of =
        |id| region.iter().position(|&it| it == id).map(|offset| NonterminalId::new(first_copy.index() + offset));
    for &owner in &region {
        for option in 0..form[owner].options.len() {
            for index in 0..form[owner].options[option].len() {
                let site = Site { owner, option, index };
                // A call with which a function starts cannot recurse by itself.
                let is_first = index == 0 && functions.contains(&owner);
                if let Symbol::Call(callee, context) = site.symbol(form)
                    && let Some(copy) = copy_of(callee).filter(|_| !is_first && is_last_call(form, plans, site))
                {
                    form[owner].options[option][index] = Symbol::Call(copy, context);
                }
            }
        }
    }
}
