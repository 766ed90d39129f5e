//! The sets of bindings that a child in a tree can lie under.

use super::MAX_FIELD_SETS;
use crate::ids::IdVec;
use crate::model::{Grammar, Item, NodeStyle, Production, ProductionId, RuleId, RuleKind};
use crate::sorted::{SortedMap, SortedSet};

/// The empty set.
const UNBOUND: u16 = 0;
const SEPARATOR: u16 = u16::MAX;

/// The parts of the runtime's `Fields`, which says what they mean.
pub struct Fields {
    pub sets: Vec<Vec<String>>,
    pub items: IdVec<ProductionId, Vec<u16>>,
    pub unions: SortedMap<(u16, u16), u16>,
    numbers: SortedMap<Vec<String>, u16>,
}

impl Fields {
    pub fn of(grammar: &Grammar) -> Self {
        let items = grammar.productions.fill(Vec::new());
        let mut fields = Self { sets: Vec::new(), items, unions: SortedMap::new(), numbers: SortedMap::new() };
        fields.number(Vec::new());
        for (id, production) in grammar.productions.entries() {
            if production.bindings.iter().any(Option::is_some) {
                let sets = production.bindings.iter().map(|name| fields.number(name.iter().cloned().collect()));
                fields.items[id] = sets.collect();
            }
        }
        fields.follow_bindings(grammar);
        fields
    }

    fn number(&mut self, names: Vec<String>) -> u16 {
        *self.numbers.get_or_insert_with(names.clone(), || {
            self.sets.push(names);
            (self.sets.len() - 1).min(MAX_FIELD_SETS) as u16
        })
    }

    /// Carries each binding down through the rules that leave no node, to the separators and the bindings in them.
    fn follow_bindings(&mut self, grammar: &Grammar) {
        let mut work: Vec<(RuleId, u16)> = grammar.rules.ids().map(|rule| (rule, UNBOUND)).collect();
        let mut seen = SortedSet::new();
        while let Some((rule, outer)) = work.pop() {
            for &id in &grammar.rules[rule].productions {
                let production = &grammar.productions[id];
                if outer != UNBOUND && has_separator(grammar, production) {
                    self.items[id] = vec![UNBOUND, SEPARATOR, UNBOUND];
                }
                for (index, &item) in production.items.iter().enumerate() {
                    let set = self.union(outer, self.items[id].get(index).copied().unwrap_or(UNBOUND));
                    if let Item::Rule(inner) = item
                        && set != UNBOUND
                        && matches!(grammar.rules[inner].node, NodeStyle::Absent | NodeStyle::Hidden)
                        && seen.insert((inner, set))
                    {
                        work.push((inner, set));
                    }
                }
            }
        }
    }

    fn union(&mut self, outer: u16, own: u16) -> u16 {
        match (outer, own) {
            (_, SEPARATOR) => UNBOUND,
            (UNBOUND, set) | (set, UNBOUND) => set,
            _ => {
                let names = self.sets[usize::from(outer)].iter().chain(&self.sets[usize::from(own)]);
                let union = self.number(names.cloned().collect::<SortedSet<_>>().into_vec());
                self.unions.insert((outer, own), union);
                union
            }
        }
    }
}

/// Whether this is the step `R s x` of `x ++ s`.
fn has_separator(grammar: &Grammar, production: &Production) -> bool {
    matches!(grammar.rules[production.rule].kind, RuleKind::Repetition { .. }) && production.items.len() == 3
}
