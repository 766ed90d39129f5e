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

/// The start of an option as it is written, and as it is with floors.
pub struct Preference {
    written: Vec<Symbol>,
    preferred: Vec<Symbol>,
}

impl Preference {
    pub fn new(written: &[Symbol], preferred: &[Symbol]) -> Self {
        Self { written: written.to_vec(), preferred: preferred.to_vec() }
    }

    fn for_operand(before: &[Symbol], family: NonterminalId, floor: Floor) -> Self {
        let start = |floor| [before, &[Symbol::Call(family, floor)]].concat();
        Self { written: start(Floor::Open), preferred: start(floor) }
    }

    /// In `e LIKE e | e LIKE e ESCAPE e` one operand has a floor and its twin has none, so they could not be factored.
    pub fn for_twin(option: &[Symbol]) -> Option<Self> {
        let (index, callee, floor) = right_operand(option)?;
        Some(Self::for_operand(&option[..index], callee, floor))
    }

    /// In `a BETWEEN b AND c AND d` both `BETWEEN` and an infix `AND` could have `c` as their right operand. If `BETWEEN`
    /// is the tighter it gets `c`, so `b` must not take an `AND`. `height_of` gives an infix operator's height by its sign.
    pub fn before_separator(option: &[Symbol], height_of: impl Fn(&[Symbol]) -> Option<u16>) -> Option<Self> {
        let (right, family, floor) = right_operand(option)?;
        let middle = option[..right].iter().rposition(|&symbol| symbol == Symbol::call(family))?;
        let is_left_operand = option[middle..right].iter().any(|symbol| matches!(symbol, Symbol::Guard { .. }));
        let rival = height_of(&without_marks(&option[middle + 1..right]))?;
        (!is_left_operand && rival < floor.height())
            .then(|| Self::for_operand(&option[..middle], family, Floor::At(rival + 1)))
    }
}

/// Gives the first preference that fits to each option that goes on after that start, and returns the last resorts.
pub fn prefer(options: &mut [Vec<Symbol>], preferences: &[Preference]) -> Vec<Vec<Symbol>> {
    let mut last_resorts = Vec::new();
    for option in options {
        let goes_on =
            |start: &[Symbol]| option.strip_prefix(start).is_some_and(|rest| rest.iter().any(|it| !it.is_mark()));
        if let Some(Preference { preferred, .. }) = preferences.iter().find(|it| goes_on(&it.written)) {
            last_resorts.push(option.clone());
            option[..preferred.len()].copy_from_slice(preferred);
        }
    }
    last_resorts
}

/// The place, rule and floor of the first operand that has a floor.
fn right_operand(option: &[Symbol]) -> Option<(usize, NonterminalId, Floor)> {
    option.iter().enumerate().find_map(|(index, &symbol)| match symbol {
        Symbol::Call(callee, floor @ Floor::At(_)) => Some((index, callee, floor)),
        _ => None,
    })
}
