//! A `#[prec]` holds for the whole operator, even where a helper rule spells it, or its end:
//!
//! ```text
//! e = #[prec(NEG)] negation | …        negation = "-" e        ends at the level of NEG, not at that of `-`
//! ```

use super::declared_level;
use super::shapes::Shapes;
use crate::form::{NonterminalId, Role, Symbol};
use crate::graph;
use crate::ids::IdVec;
use crate::model::Level;

/// For each helper, the level of the `#[prec]` of the alternatives that end with it, if no other alternative uses it.
pub fn handed_down(shapes: &Shapes) -> IdVec<NonterminalId, Option<Level>> {
    let form = shapes.form;
    let mut uses = form.nonterminals.fill(Vec::new());
    for (user, nonterminal) in form.live().filter(|(_, nonterminal)| nonterminal.role != Role::Start) {
        for option in &nonterminal.options {
            for (index, helper) in option.iter().enumerate().filter_map(|(index, it)| Some((index, it.callee()?))) {
                // A repetition is no more than its items.
                if helper != user || shapes.is_written(helper) {
                    uses[helper].push((user, option, index));
                }
            }
        }
    }
    let users: graph::Graph<_> = uses.iter().map(|uses| uses.iter().map(|&(user, ..)| user).collect()).collect();
    let mut levels = form.nonterminals.fill(None);
    for helper in graph::post_order(&users, users.ids()) {
        let offer = |&(user, option, index): &(_, &Vec<Symbol>, usize)| {
            let is_last = option[index + 1..].iter().all(|symbol| symbol.is_silent());
            let is_part = shapes.ends_with.holds(helper, user) && !shapes.can_be.holds(helper, user);
            declared_level(shapes.grammar, option).or(levels[user]).filter(|_| is_last && is_part)
        };
        levels[helper] = uses[helper].iter().map(offer).reduce(|one, other| one.filter(|_| one == other)).flatten();
    }
    levels
}
