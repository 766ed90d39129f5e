//! What is left of precedence when every parse is wanted.
//!
//! No level prefers a tree there. But a `nonassoc` operator takes no operand of its own level, and `#[greedy]` does not
//! choose between operators. Both are said with copies of the family, so each tree keeps exactly one derivation.

use super::operators::Operator;
use crate::form::{Form, NonterminalId, Role, Symbol};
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

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Left,
    Right,
}

pub fn restrict(form: &mut Form, family: NonterminalId, operators: &[Operator]) {
    let nonassoc = |operator: &Operator| operator.level.filter(|level| level.associativity == Associativity::None);
    let mut symbols = operators.iter().flat_map(|operator| &operator.symbols);
    let is_greedy = symbols.any(|symbol| matches!(symbol, Symbol::Reduce(reduce) if reduce.is_greedy));
    if !is_greedy && operators.iter().all(|operator| nonassoc(operator).is_none()) {
        return;
    }
    let mut copies = SortedMap::from_iter([(Position::default(), family)]);
    let mut work = vec![Position::default()];
    while let Some(position) = work.pop() {
        let is_allowed = |operator: &&Operator| match position.beside {
            Some((Side::Left, level)) => operator.right.is_none() || operator.level != Some(level),
            Some((Side::Right, level)) => operator.left.is_none() || operator.level != Some(level),
            None => true,
        };
        let mut options = Vec::new();
        for operator in operators.iter().filter(is_allowed) {
            let mut option = operator.symbols.clone();
            for (side, index) in [(Side::Left, operator.left), (Side::Right, operator.right)] {
                let Some(index) = index else { continue };
                let operand = Position {
                    is_enclosed: position.is_enclosed || is_greedy && side == Side::Right,
                    beside: nonassoc(operator).map(|level| (side, level)),
                };
                option[index] = Symbol::call(*copies.get_or_insert_with(operand, || {
                    work.push(operand);
                    form.derive(family, Role::Copy, Vec::new())
                }));
            }
            for symbol in option.iter_mut().filter(|_| position.is_enclosed && operator.left.is_some()) {
                if let Symbol::Reduce(reduce) = symbol {
                    reduce.is_greedy = false;
                }
            }
            options.push(option);
        }
        form[copies[&position]].options = options;
    }
}
