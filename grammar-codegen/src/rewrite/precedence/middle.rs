//! Floors for operands in the middle of an operator, where what follows them leaves their end open.
//!
//! No enclosing operand can take what such an operand leaves. So its floor is only a preference: the option also stays
//! as it was, last of all, for an operand that needs to be looser.

use super::operator::Operator;
use crate::form::{Floor, Form, NonterminalId, Symbol, without_marks};
use crate::sorted::SortedSet;

/// The ways to write the sign of an infix operator: as it stands and, if it is a rule, as each of that rule's choices.
pub fn spellings(form: &Form, operator: &Operator) -> SortedSet<Vec<Symbol>> {
    let (mut found, mut work) = (SortedSet::new(), vec![operator.sign()]);
    while let Some(sign) = work.pop() {
        if found.insert(sign.clone())
            && let [Symbol::Call(rule, _)] = sign[..]
        {
            work.extend(form[rule].options.iter().map(|option| without_marks(option)));
        }
    }
    found
}

/// An option's symbols up to and with an operand that has no floor, and the floor that it should have.
pub struct Preference {
    start: Vec<Symbol>,
    floor: Floor,
}

impl Preference {
    /// In `e LIKE e | e LIKE e ESCAPE e` one operand has a floor and its twin has none, so they could not be factored.
    pub fn for_twin(option: &[Symbol]) -> Option<Self> {
        let (index, callee, floor) = right_operand(option)?;
        Some(Self { start: [&option[..index], &[Symbol::call(callee)]].concat(), floor })
    }

    /// In `a BETWEEN b AND c AND d` both `BETWEEN` and an infix `AND` could have `c` as their right operand. If `BETWEEN`
    /// is the tighter it gets `c`, so `b` must not take an `AND`. `height_of` gives an infix operator's height by its sign.
    pub fn before_separator(option: &[Symbol], height_of: impl Fn(&[Symbol]) -> Option<u16>) -> Option<Self> {
        let (right, family, floor) = right_operand(option)?;
        let middle = option[..right].iter().rposition(|&symbol| symbol == Symbol::call(family))?;
        let is_left_operand = option[middle..right].iter().any(|symbol| matches!(symbol, Symbol::Guard { .. }));
        let rival = height_of(&without_marks(&option[middle + 1..right]))?;
        let start = option[..=middle].to_vec();
        (!is_left_operand && rival < floor.height()).then_some(Self { start, floor: Floor::At(rival + 1) })
    }
}

/// Gives the first preference that fits to each option that goes on after the operand.
pub fn prefer(options: &mut Vec<Vec<Symbol>>, preferences: &[Preference]) {
    let mut last_resorts = Vec::new();
    for option in options.iter_mut() {
        let goes_on =
            |start: &[Symbol]| option.strip_prefix(start).is_some_and(|rest| rest.iter().any(|it| !it.is_mark()));
        if let Some(Preference { start, floor }) = preferences.iter().find(|it| goes_on(&it.start)) {
            last_resorts.push(option.clone());
            if let Symbol::Call(_, open) = &mut option[start.len() - 1] {
                *open = *floor;
            }
        }
    }
    options.extend(last_resorts);
}

/// The place, rule and floor of the one operand that has a floor.
fn right_operand(option: &[Symbol]) -> Option<(usize, NonterminalId, Floor)> {
    option.iter().enumerate().find_map(|(index, &symbol)| match symbol {
        Symbol::Call(callee, floor @ Floor::At(_)) => Some((index, callee, floor)),
        _ => None,
    })
}
