//! Carries `#[greedy]` into the optional rules that end a greedy alternative.
//!
//! In `#[greedy] a = "x" opt;` a token that `opt` can take continues `a`, but `opt` must stay as it is for its other
//! users. So `a` gets a greedy copy of it.

use crate::form::{Form, NonterminalId, Role, Symbol};
use crate::model::Grammar;
use crate::sorted::SortedMap;

pub fn extend_to_optional_ends(form: &mut Form) {
    let nullable = form.nullable();
    let mut copies = SortedMap::new();
    let mut work: Vec<_> = form.live().map(|(id, _)| id).filter(|&id| form.is_greedy(id)).collect();
    while let Some(id) = work.pop() {
        let mut options = form[id].options.clone();
        let (mut ends, mut elsewhere) = (Vec::new(), Vec::new());
        for option in &options {
            let solid = option.iter().rposition(|symbol| !symbol.is_nullable(&nullable)).map_or(0, |index| index + 1);
            elsewhere.extend(option[..solid].iter().filter_map(|symbol| symbol.callee()));
            ends.extend(option[solid..].iter().filter_map(|symbol| symbol.callee()));
        }
        // Alternatives must keep the items that they share, or they could not be factored.
        ends.retain(|&end| !elsewhere.contains(&end) && !form.is_greedy(end));
        for symbol in options.iter_mut().flatten() {
            if let Some(end) = symbol.callee().filter(|callee| ends.contains(callee)) {
                *symbol = Symbol::call(*copies.get_or_insert_with(end, || {
                    work.push(greedy_copy(form, end));
                    work[work.len() - 1]
                }));
            }
        }
        form[id].options = options;
    }
}

fn greedy_copy(form: &mut Form, original: NonterminalId) -> NonterminalId {
    let copy = form.derive(original, Role::Copy, form[original].options.clone());
    for option in &mut form[copy].options {
        let last_item = option.len().saturating_sub(2);
        for (index, symbol) in option.iter_mut().enumerate() {
            match symbol {
                Symbol::Reduce(reduce) => reduce.is_greedy = true,
                Symbol::Call(callee, _) if *callee == original && (index == 0 || index == last_item) => *callee = copy,
                _ => {}
            }
        }
    }
    copy
}

/// Once the tests are in place, lets the copies build the same as their originals, so that the two can share a start.
pub fn unmark(grammar: &Grammar, form: &mut Form) {
    for symbol in form.nonterminals.iter_mut().flat_map(|nonterminal| nonterminal.options.iter_mut().flatten()) {
        if let Symbol::Reduce(reduce) = symbol {
            reduce.is_greedy = grammar.rules[grammar.productions[reduce.production].rule].is_greedy;
        }
    }
}
