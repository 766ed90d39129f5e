//! A helper such as `sum = e "+" e`, where it is used on its own.
//!
//! It is an `e` whose root is one of the helper's operators, so those get the guards and floors that they have in `e`.
//! Where precedence would put another operator at the root, the helper must match all the same. For that its
//! unrestricted options stay, as a last resort.

use super::Family;
use super::ladder::Ladder;
use super::operator::{Operator, Side};
use crate::form::{Form, Role, Symbol};
use crate::model::{Associativity, Level};

pub(super) fn restrict_helpers(form: &mut Form, family: &Family, ladder: &Ladder) {
    for (helper, own) in &family.helpers {
        let mut options = rooted_in(own, ladder);
        if can_lose_root(own, &family.operators) {
            let last_resorts = own.iter().filter(|it| it.is_operator()).map(|it| last_resort(form, family, ladder, it));
            // Under names of their own they are not factored, which would let the left operand choose between them.
            let parts = [options, last_resorts.collect()];
            options = parts.map(|part| vec![Symbol::call(form.derive(*helper, Role::Copy, part))]).into();
        }
        form[*helper].options = options;
    }
}

/// The options for those trees of the family that have one of `operators` at the root.
fn rooted_in<'a>(operators: impl IntoIterator<Item = &'a Operator>, ladder: &Ladder) -> Vec<Vec<Symbol>> {
    let mut options = ladder.options(operators);
    for symbol in options.iter_mut().flatten() {
        if let Symbol::Guard { heeds_floor, .. } = symbol {
            *heeds_floor = false;
        }
    }
    options
}

/// Whether precedence can put one of the family's other operators at the root of a sentence of the helper.
fn can_lose_root(own: &[Operator], all: &[Operator]) -> bool {
    let is_own = |operator: &Operator| {
        let mut rests = own.iter().filter_map(|own| operator.symbols.strip_prefix(&own.symbols[..]));
        rests.any(|rest| rest.iter().all(|symbol| symbol.is_mark()))
    };
    let ranks =
        |operator: &Operator| [operator.left_level(), operator.right_level()].into_iter().flatten().map(|it| it.rank);
    let can_lose_to = |other: &Operator| {
        own.iter().any(|own| own.is_operator() && (!own.is_infix() || ranks(other).min() <= ranks(own).max()))
    };
    all.iter().any(|other| other.is_operator() && !is_own(other) && can_lose_to(other))
}

/// The operator with any operands, except that a `nonassoc` one takes none of its own level.
fn last_resort(form: &mut Form, family: &Family, ladder: &Ladder, operator: &Operator) -> Vec<Symbol> {
    let mut option = operator.symbols.clone();
    for side in [Side::Left, Side::Right] {
        if let Some((operand, level @ Level { associativity: Associativity::None, .. })) = operator.operand(side) {
            let allowed = family.operators.iter().filter(|other| other.may_stand(side, level));
            option[operand] = Symbol::call(form.derive(family.id, Role::Copy, rooted_in(allowed, ladder)));
        }
    }
    option
}
