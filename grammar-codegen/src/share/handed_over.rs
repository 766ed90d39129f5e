//! Takes from the plain grammar the options whose tokens have all been handed over to shared starts.
//!
//! In `s = "if" s | t; t = "if" s "else" s | "x"` a point has the `if`, and `t` is only called before an `x`. If `t`
//! kept its first option, the `s` in that would seem to need an `else`, and its choices would still want a search.

use crate::form::sets::Sets;
use crate::form::{Form, NonterminalId, Symbol, Tokens};
use crate::ids::{Id, IdVec};

/// `plain_sets` are those of `form` before any start was shared.
pub fn drop_options(form: &mut Form, plain_sets: &Sets) {
    let arrivals = arrivals(form);
    for id in plain_sets.start.ids() {
        let is_open = |option: &&Vec<Symbol>| can_go_on(form, plain_sets, option, &arrivals[id]);
        let open = Vec::from_iter(form[id].options.iter().filter(is_open).cloned());
        if !open.is_empty() {
            form[id].options = open;
        }
    }
}

/// For each nonterminal, the tokens that the tests before its uses let through.
fn arrivals(form: &Form) -> IdVec<NonterminalId, Tokens> {
    let mut arrivals = form.nonterminals.fill(Tokens::default());
    let mut work = Vec::from_iter(form.starts.iter().map(|&start| (start, form.all_tokens.clone())));
    while let Some((id, tokens)) = work.pop() {
        if !arrivals[id].insert_all(&tokens) {
            continue;
        }
        for option in &form[id].options {
            let mut next = arrivals[id].clone();
            for &symbol in option {
                work.extend(symbol.target().map(|target| (target, next.clone())));
                match symbol {
                    Symbol::Test(set) => next = next.and(&form.token_sets[set]),
                    _ if symbol.is_silent() => {}
                    _ => next = form.all_tokens.clone(),
                }
            }
        }
    }
    arrivals
}

/// Whether `option` can start with one of `tokens`, or be empty before it, as far as its plain symbols tell.
fn can_go_on(form: &Form, plain_sets: &Sets, option: &[Symbol], tokens: &Tokens) -> bool {
    let is_plain = |symbol: &&Symbol| symbol.target().is_none_or(|id| id.index() < plain_sets.start.len());
    let known = &option[..option.iter().take_while(is_plain).count()];
    plain_sets.start_of(form, known).viable(tokens).intersects(tokens)
}
