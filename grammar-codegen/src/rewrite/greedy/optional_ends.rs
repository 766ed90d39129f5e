//! Carries `#[greedy]` into the optional rules that end a greedy alternative.
//!
//! In `#[greedy] a = "x" opt;` a token that `opt` can take continues `a`, but `opt` must stay as it is for its other
//! users. So `a` gets a greedy copy of it.

use crate::form::{Form, NonterminalId, Role, Symbol};
use crate::sorted::SortedMap;

pub fn extend_to_optional_ends(form: &mut Form) {
    let nullable = form.nullable();
    let mut copies = SortedMap::new();
    let mut work: Vec<_> = form.live().map(|(id, _)| id).filter(|&id| form[id].is_greedy).collect();
    while let Some(id) = work.pop() {
        let mut options = form[id].options.clone();
        let (mut ends, mut elsewhere) = (Vec::new(), Vec::new());
        for option in &options {
            let solid = option.iter().rposition(|symbol| !symbol.is_nullable(&nullable)).map_or(0, |index| index + 1);
            elsewhere.extend(option[..solid].iter().filter_map(|symbol| symbol.callee()));
            ends.extend(option[solid..].iter().filter_map(|symbol| symbol.callee()));
        }
        // Alternatives must keep the items that they share, or they could not be factored.
        ends.retain(|&end| !elsewhere.contains(&end) && !form[end].is_greedy);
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
    form[copy].is_greedy = true;
    for option in &mut form[copy].options {
        for index in [0, option.len().saturating_sub(2)] {
            if option[index].callee() == Some(original) {
                option[index] = Symbol::call(copy);
            }
        }
    }
    copy
}
