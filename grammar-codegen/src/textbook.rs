//! Prints a grammar as textbooks do: `E' → "+" T E' | ε`.
//!
//! | name | stands for |
//! |---|---|
//! | `⟨x*⟩` | a group, an option or a repetition |
//! | `E'` | the tail of `E` |
//! | `E/X` | the tail after an `X` on the way to an `E` |
//! | `E.1` | a rest after factoring, or another piece of `E` |
//! | `E⁺`, `E⁰` | the derivations of `E` that are not empty, and those that are |
//! | `E[2]` | an `E` that takes only operators of level 2 or tighter |
//! | `[2]` | an operator of level 2, counting from the loosest as 0 |

use crate::form::{Floor, Form, NonterminalId, Role, Symbol};
use crate::ids::IdVec;
use crate::model::{Grammar, RuleKind};
use crate::sorted::{SortedSet, sort_by_key};

/// One line a nonterminal, each rule followed by the pieces that were made from it. Marks are left out.
pub fn print(grammar: &Grammar, form: &Form) -> String {
    let names = names(grammar, form);
    let mut shown: Vec<_> = form.live().filter(|(_, nonterminal)| nonterminal.role != Role::Start).collect();
    sort_by_key(&mut shown, |(_, nonterminal)| nonterminal.rule);
    let word = |symbol: &Symbol| match *symbol {
        Symbol::Token(token) => Some(grammar.tokens[token].name.clone()),
        Symbol::Call(callee, Floor::At(height)) => Some(format!("{}[{height}]", names[callee])),
        Symbol::Call(target, _) | Symbol::Goto(target) => Some(names[target].clone()),
        Symbol::Guard { rank, .. } => Some(format!("[{}]", rank.height)),
        Symbol::Skipped { .. } | Symbol::Bar { .. } | Symbol::Reduce(_) => None,
    };
    let option = |symbols: &Vec<Symbol>| {
        let words: Vec<_> = symbols.iter().filter_map(word).collect();
        if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
    };
    let line = |(id, nonterminal): (NonterminalId, &crate::form::Nonterminal)| {
        format!("{} → {}\n", names[id], nonterminal.options.iter().map(option).collect::<Vec<_>>().join(" | "))
    };
    shown.into_iter().map(line).collect()
}

/// A distinct name for each nonterminal that is in use.
fn names(grammar: &Grammar, form: &Form) -> IdVec<NonterminalId, String> {
    let mut names: IdVec<_, String> = IdVec::default();
    let (mut pieces, mut taken) = (grammar.rules.fill(0), SortedSet::new());
    for nonterminal in form.nonterminals.iter() {
        let rule = &grammar.rules[nonterminal.rule];
        let rule =
            if let RuleKind::Written(_) = rule.kind { rule.name.clone() } else { format!("⟨{}⟩", rule.name) };
        let is_live = !nonterminal.options.is_empty();
        let name = match nonterminal.role {
            Role::Rule => Some(rule.clone()),
            Role::Start => Some(format!("{rule}$")),
            Role::Layer(height) => Some(format!("{rule}[{height}]")),
            Role::NonEmpty => Some(format!("{rule}⁺")),
            Role::Empty => Some(format!("{rule}⁰")),
            Role::Tail { owner, corner } if owner == corner => Some(format!("{}'", names[owner])),
            Role::Tail { owner, corner } => Some(format!("{}/{}", names[owner], names[corner])),
            Role::Copy | Role::Bases | Role::After { .. } | Role::Rest => None,
        };
        names.push(name.filter(|name| !is_live || taken.insert(name.clone())).unwrap_or_else(|| {
            pieces[nonterminal.rule] += usize::from(is_live);
            format!("{rule}.{}", pieces[nonterminal.rule])
        }));
    }
    names
}
