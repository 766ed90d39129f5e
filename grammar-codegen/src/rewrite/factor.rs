//! Left factoring: options that start alike become one, which goes on with a choice among their rests.
//!
//! The joined option stands where the first of them stood, and the rests keep their order.

use crate::form::{Form, NonterminalId, Role, Symbol};
use crate::sorted::SortedMap;

/// Factors `nonterminals`, and the rests that this makes.
pub fn factor(form: &mut Form, nonterminals: impl IntoIterator<Item = NonterminalId>) {
    let mut work: std::collections::VecDeque<_> = nonterminals.into_iter().collect();
    while let Some(id) = work.pop_front() {
        for mut alike in group_by_start(std::mem::take(&mut form[id].options)) {
            let option = if alike.len() == 1 {
                alike.swap_remove(0)
            } else {
                let shared = shared_length(&alike);
                let rest = form.derive(id, Role::Rest, alike.iter().map(|option| option[shared..].to_vec()).collect());
                work.push_back(rest);
                [&alike[0][..shared], &[Symbol::Goto(rest)]].concat()
            };
            form[id].options.push(option);
        }
    }
}

/// Options start alike if they agree up to their first token or call. Sharing reductions alone would decide nothing.
fn group_by_start(options: Vec<Vec<Symbol>>) -> Vec<Vec<Vec<Symbol>>> {
    let mut groups: Vec<Vec<Vec<Symbol>>> = Vec::new();
    let mut group_of = SortedMap::new();
    for option in options {
        let group = match option.iter().position(|symbol| matches!(symbol, Symbol::Token(_) | Symbol::Call(..))) {
            Some(first) => *group_of.get_or_insert_with(option[..=first].to_vec(), || groups.len()),
            None => groups.len(),
        };
        groups.resize(groups.len().max(group + 1), Vec::new());
        groups[group].push(option);
    }
    groups
}

fn shared_length(options: &[Vec<Symbol>]) -> usize {
    let is_shared = |&(index, symbol): &(usize, &Symbol)| {
        !matches!(symbol, Symbol::Goto(_)) && options.iter().all(|option| option.get(index) == Some(symbol))
    };
    options[0].iter().enumerate().take_while(is_shared).count()
}
