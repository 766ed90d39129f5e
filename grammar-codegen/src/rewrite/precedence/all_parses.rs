//! What is left of precedence when every parse is wanted.
//!
//! No level prefers a tree there. But a `nonassoc` operator takes no operand of its own level, and `#[greedy]` does not
//! choose between operators. Both are said with copies of the family, so each tree keeps exactly one derivation.

use super::Family;
use super::operator::{Operator, Side};
use crate::form::{Form, Role, Symbol};
use crate::model::{Associativity, Level};
use crate::sorted::SortedMap;

/// Where a copy of the family stands.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Position {
    /// In a right operand, where stopping lets an enclosing operator go on.
    is_enclosed: bool,
    /// The `nonassoc` level whose operand it is.
    beside: Option<(Side, Level)>,
}

pub(super) fn restrict(form: &mut Form, Family { id: family, operators, helpers }: &Family) {
    let mut symbols = operators.iter().flat_map(|operator| &operator.symbols);
    let is_greedy = symbols.any(|symbol| matches!(symbol, Symbol::Reduce(reduce) if reduce.is_greedy));
    let is_nonassoc = |level: &Level| level.associativity == Associativity::None;
    if !is_greedy && !operators.iter().flat_map(|it| [it.level, it.inner_level]).flatten().any(|it| is_nonassoc(&it)) {
        return;
    }
    let mut copies = SortedMap::from_iter([(Position::default(), *family)]);
    let mut work = vec![(*family, operators, Position::default())];
    work.extend(helpers.iter().map(|(helper, own)| (*helper, own, Position::default())));
    while let Some((id, own, position)) = work.pop() {
        let is_allowed = |operator: &&Operator| position.beside.is_none_or(|(side, it)| operator.may_stand(side, it));
        let mut options = Vec::new();
        for operator in own.iter().filter(is_allowed) {
            let mut option = operator.symbols.clone();
            for side in [Side::Left, Side::Right] {
                let Some((index, level)) = operator.operand(side) else { continue };
                let operand = Position {
                    is_enclosed: position.is_enclosed || is_greedy && side == Side::Right,
                    beside: is_nonassoc(&level).then_some((side, level)),
                };
                option[index] = Symbol::call(*copies.get_or_insert_with(operand, || {
                    let copy = form.derive(*family, Role::Copy, Vec::new());
                    work.push((copy, operators, operand));
                    copy
                }));
            }
            for symbol in option.iter_mut().filter(|_| position.is_enclosed && operator.left.is_some()) {
                if let Symbol::Reduce(reduce) = symbol {
                    reduce.is_greedy = false;
                }
            }
            options.push(option);
        }
        form[id].options = options;
    }
}
