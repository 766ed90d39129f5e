//! Takes the first round off small right-recursive functions.
//!
//! `operand = NUM | "-" operand` seldom recurses, but would set up a stack of pending operands at every call. So the
//! recursion goes to a copy, which has the loop. The original then has none, and is small enough to inline.

use super::layout::{resumed_tails, weight};
use crate::decide::Plans;
use crate::form::{Floor, Form, NonterminalId, Symbol};

/// The most tokens and calls in a function that is copied.
const MAX_PEELED: usize = 12;

pub fn peel(form: &mut Form, plans: &mut Plans) {
    for function in form.nonterminals.ids() {
        if form[function].role.is_continuation() {
            continue;
        }
        let region = form.region(function);
        if weight(form, plans, &region) > MAX_PEELED || !is_plain_right_recursion(form, plans, &region) {
            continue;
        }
        let copy = super::copy_with_plans(form, plans, &region);
        for &id in &region {
            let calls = form[id].options.iter_mut().flatten().filter(|symbol| **symbol == Symbol::call(function));
            calls.for_each(|call| *call = Symbol::call(copy));
        }
    }
}

/// Whether the function of `region` ends with a call to itself, and has no floor to pass on.
fn is_plain_right_recursion(form: &Form, plans: &Plans, region: &[NonterminalId]) -> bool {
    let mut is_right_recursive = false;
    for option in region.iter().flat_map(|&id| &form[id].options) {
        for (index, &symbol) in option.iter().enumerate() {
            match symbol {
                Symbol::Guard { heeds_floor: true, .. } | Symbol::Call(_, Floor::At(_) | Floor::Same) => return false,
                Symbol::Call(callee, _) if callee == region[0] => {
                    is_right_recursive |= resumed_tails(form, plans, &option[index + 1..]).is_some();
                }
                _ => {}
            }
        }
    }
    is_right_recursive
}
