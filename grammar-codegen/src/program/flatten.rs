//! Makes right recursion direct where it passes through rules that nothing else uses.
//!
//! In `list = item ("," list)?` the group becomes a part of the function `list`, whose call to itself can then be a
//! loop. No choice changes, so the plans still hold.

use crate::form::{Floor, Form, NonterminalId, Role, Symbol};
use crate::ids::IdVec;

/// Through how many rules the recursion may pass.
const MAX_DEPTH: usize = 4;

pub fn flatten(form: &mut Form) {
    let uses = form.use_counts();
    for function in form.nonterminals.ids() {
        if form[function].role.is_continuation() {
            continue;
        }
        let mut work = form.region(function);
        while let Some(id) = work.pop() {
            for option in 0..form[id].options.len() {
                let Some((index, callee)) = last_call(form, &form[id].options[option]) else { continue };
                if callee != function && leads_back(form, &uses, callee, function, MAX_DEPTH) {
                    let region = form.region(callee);
                    let symbols = &mut form[id].options[option];
                    let after = symbols.split_off(index + 1);
                    symbols[index] = Symbol::Goto(callee);
                    form[callee].role = Role::Rest;
                    for &inner in &region {
                        let ends =
                            form[inner].options.iter_mut().filter(|it| !matches!(it.last(), Some(Symbol::Goto(_))));
                        ends.for_each(|option| option.extend(&after));
                    }
                    work.extend(region);
                }
            }
        }
    }
}

/// The call after which `option` only builds values, and ends or goes on with a tail.
fn last_call(form: &Form, option: &[Symbol]) -> Option<(usize, NonterminalId)> {
    let is_after = |symbol: &Symbol| match *symbol {
        Symbol::Goto(next) => matches!(form[next].role, Role::Tail { owner, .. } if form[owner].role != Role::Rest),
        _ => matches!(symbol, Symbol::Reduce(_) | Symbol::Bar { .. }),
    };
    let index = option.iter().rposition(|symbol| !is_after(symbol))?;
    Some((index, option[index].callee()?))
}

/// Whether `helper` can become a part of its only caller, and ends with a call to `function`.
fn leads_back(
    form: &Form,
    uses: &IdVec<NonterminalId, usize>,
    helper: NonterminalId,
    function: NonterminalId,
    depth: usize,
) -> bool {
    if depth == 0 || uses[helper] != 1 || !matches!(form[helper].role, Role::Rule | Role::Bases | Role::Copy) {
        return false;
    }
    let region = form.region(helper);
    let mut options = region.iter().flat_map(|&id| &form[id].options);
    // Guards and floors belong to the function that they were made for.
    let needs_function = |symbol: &Symbol| match *symbol {
        Symbol::Goto(next) => matches!(form[next].role, Role::Tail { owner, .. } if owner == helper),
        _ => matches!(symbol, Symbol::Call(_, Floor::Same)),
    };
    !options.clone().flatten().any(needs_function)
        && options.any(|option| {
            last_call(form, option)
                .is_some_and(|(_, callee)| callee == function || leads_back(form, uses, callee, function, depth - 1))
        })
}
