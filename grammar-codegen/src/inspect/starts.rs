//! Names the alternatives that each shared start reads together.

use crate::bit_set::BitSet;
use crate::form::{Form, NonterminalId, Role, Symbol};
use crate::model::{Grammar, ProductionId, RuleId};
use crate::sorted::{SortedMap, SortedSet};

/// For each written rule that shares starts, the groups of alternatives that are read together.
pub fn find(grammar: &Grammar, form: &Form) -> Vec<(RuleId, Vec<ProductionId>)> {
    let is_point = |id: NonterminalId| matches!(form[id].role, Role::Shared | Role::Dispatch);
    let mut groups: SortedMap<RuleId, Vec<SortedSet<ProductionId>>> = SortedMap::new();
    for (id, nonterminal) in form.live().filter(|&(id, it)| !is_point(id) && it.role != Role::Kernel) {
        for option in &nonterminal.options {
            if option.last().and_then(|last| last.continuation()).is_some_and(is_point) {
                let rule = grammar.written_rule(form[id].rule);
                join(groups.get_or_insert_with(rule, Vec::new), ends(grammar, form, option));
            }
        }
    }
    let mut starts = Vec::new();
    for (rule, groups) in groups {
        starts.extend(groups.into_iter().map(|group| (rule, group.into_vec())));
    }
    starts
}

/// Adds `group`, as one with those that have an alternative in common with it.
fn join(groups: &mut Vec<SortedSet<ProductionId>>, mut group: SortedSet<ProductionId>) {
    while let Some(index) = groups.iter().position(|known| known.iter().any(|it| group.contains(it))) {
        group.extend(groups.remove(index));
    }
    if !group.is_empty() {
        groups.push(group);
    }
}

/// The outermost written alternatives that `option` can end, or all of them if that is only one.
fn ends(grammar: &Grammar, form: &Form, option: &[Symbol]) -> SortedSet<ProductionId> {
    let (mut outermost, mut all, mut entered) = (SortedSet::new(), SortedSet::new(), BitSet::default());
    let mut work = vec![(option, None)];
    while let Some((symbols, mut last)) = work.pop() {
        for symbol in symbols {
            if let Symbol::Reduce(reduce) = symbol
                && grammar.is_written(reduce.production)
            {
                last = Some(reduce.production);
                all.insert(reduce.production);
            }
        }
        match symbols.last().and_then(|symbol| symbol.continuation()).filter(|&next| !form[next].role.is_tail()) {
            Some(next) if entered.insert(next) => work.extend(form[next].options.iter().map(|it| (&it[..], last))),
            Some(_) => {}
            None => outermost.extend(last),
        }
    }
    if outermost.len() > 1 { outermost } else { all }
}
