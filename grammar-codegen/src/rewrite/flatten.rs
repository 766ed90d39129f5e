//! Makes right recursion direct where it passes through rules that nothing else uses.
//!
//! ```text
//! e     = unary e'              e     = unary.1
//! unary = "-" e | "n"           unary.1 → "-" e e' | "n" e'
//! ```
//!
//! The helper becomes a part of the function `e`, whose call to itself can then be a loop. No choice changes.

use crate::bit_set::BitSet;
use crate::form::{Form, NonterminalId, Role, Symbol};
use crate::ids::IdVec;

/// Through how many rules the recursion may pass.
const MAX_DEPTH: usize = 4;

pub fn flatten(form: &mut Form) {
    let helpers = Helpers { uses: form.use_counts(), nullable: form.nullable() };
    for function in form.nonterminals.ids() {
        if form[function].role.is_continuation() {
            continue;
        }
        let mut work = form.region(function);
        while let Some(id) = work.pop() {
            for option in 0..form[id].options.len() {
                let Some((index, callee)) = last_call(form, &form[id].options[option]) else { continue };
                if callee != function && helpers.leads_back(form, callee, function, MAX_DEPTH) {
                    work.extend(form.region(callee));
                    let after = form[id].options[option].split_off(index + 1);
                    form[id].options[option][index] = Symbol::Goto(callee);
                    make_rest(form, callee, &after);
                }
            }
        }
    }
}

/// Lets `helper` go on with the symbols that came `after` its call, where it used to return.
fn make_rest(form: &mut Form, helper: NonterminalId, after: &[Symbol]) {
    for inner in form.region(helper) {
        for option in &mut form[inner].options {
            if !matches!(option.last(), Some(Symbol::Goto(_))) {
                option.extend(after);
            }
        }
    }
    form[helper].role = Role::Rest;
}

/// The call after which `option` only builds values, and ends or goes on with a tail.
fn last_call(form: &Form, option: &[Symbol]) -> Option<(usize, NonterminalId)> {
    let is_after = |symbol: &Symbol| match *symbol {
        Symbol::Goto(next) => form[next].role.is_tail(),
        _ => matches!(symbol, Symbol::Reduce(_)),
    };
    let index = option.iter().rposition(|symbol| !is_after(symbol))?;
    Some((index, option[index].callee()?))
}

struct Helpers {
    uses: IdVec<NonterminalId, usize>,
    nullable: BitSet<NonterminalId>,
}

impl Helpers {
    /// Whether `helper` can become a part of its only caller, and ends with a call to `function`.
    fn leads_back(&self, form: &Form, helper: NonterminalId, function: NonterminalId, depth: usize) -> bool {
        let is_plain = matches!(form[helper].role, Role::Rule | Role::Bases | Role::Copy);
        if depth == 0 || self.uses[helper] != 1 || !is_plain || self.nullable.contains(helper) {
            return false;
        }
        let region = form.region(helper);
        if region.iter().any(|&id| form[id].role.is_tail()) {
            return false;
        }
        let mut last_calls = region.iter().flat_map(|&id| &form[id].options).filter_map(|it| last_call(form, it));
        last_calls.any(|(_, callee)| callee == function || self.leads_back(form, callee, function, depth - 1))
    }
}
