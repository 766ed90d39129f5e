//! An infix operator without a level is a postfix or a prefix one where its optional operand is absent, and those have
//! other defaults. So it is split:
//!
//! ```text
//! e = e ".." e? | …        e = e ".." e?.1 | e ".." e?.2 | …        e?.1 = e        e?.2 = ()
//! ```

use super::shapes::Shapes;
use super::{Sides, Variant};
use crate::form::{Form, Nonterminal, NonterminalId, Role, Symbol, items};
use crate::sorted::SortedMap;

/// Which operands of a [`Variant`] are absent.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Absent {
    pub left: bool,
    pub right: bool,
}

pub fn split(shapes: &Shapes, form: &mut Form, variants: Vec<Variant>) -> Vec<Variant> {
    let mut splitter = Splitter { shapes, form, copies: SortedMap::new() };
    variants.into_iter().flat_map(|variant| splitter.split(variant)).collect()
}

struct Splitter<'a> {
    shapes: &'a Shapes<'a>,
    form: &'a mut Form,
    /// By an optional rule, and by whether its operand is absent.
    copies: SortedMap<(NonterminalId, bool), NonterminalId>,
}

impl Splitter<'_> {
    fn split(&mut self, variant: Variant) -> Vec<Variant> {
        let (shapes, rule) = (self.shapes, variant.rule);
        let option = &shapes.form[rule].options[variant.written];
        let is_undeclared = variant.sides == Sides::default() && shapes.is_written(rule);
        let left = is_undeclared.then(|| shapes.left_operand(rule, option)).flatten();
        let Some(left) = left.filter(|&left| shapes.can_end_with_itself(rule, &option[left + 1..])) else {
            return vec![variant];
        };
        let right = option.iter().rposition(|symbol| !symbol.is_silent()).expect("it has two operands");
        let (lefts, rights) = (self.cases(rule, option[left]), self.cases(rule, option[right]));
        // A last item that is a part of the sign has been narrowed to its level.
        if variant.symbols[right] != option[right] || self.is_expression(rule, [option[left], option[right]]) {
            return vec![variant];
        }
        let mut variants = Vec::new();
        for &(left_symbol, is_left_absent) in &lefts {
            for &(right_symbol, is_right_absent) in &rights {
                let mut symbols = variant.symbols.clone();
                (symbols[left], symbols[right]) = (left_symbol, right_symbol);
                let absent = Absent { left: is_left_absent, right: is_right_absent };
                variants.push(Variant { symbols, absent, ..variant });
            }
        }
        variants
    }

    /// Whether both `operands` are one optional rule, with which all operators in the left recursion of `rule` start.
    ///
    /// In `e = sum | (); sum = e "+" e` that rule is the expression, and to be empty is just one of its forms.
    fn is_expression(&self, rule: NonterminalId, [left, right]: [Symbol; 2]) -> bool {
        let shapes = self.shapes;
        let starts_all_operators = |(member, nonterminal): (_, &Nonterminal)| {
            let left_operand = |option: &Vec<Symbol>| Some(option[shapes.left_operand(member, option)?]);
            nonterminal.options.iter().filter_map(left_operand).all(|operand| operand == left)
        };
        let mut members = shapes.form.live().filter(|&(member, _)| shapes.starts_with.holds_both_ways(member, rule));
        left == right
            && left.callee().is_some_and(|operand| self.is_optional_operand(operand, rule))
            && members.all(starts_all_operators)
    }

    /// What stands for an `operand` of `rule` where it is there, and where it is absent if it is optional.
    fn cases(&mut self, rule: NonterminalId, operand: Symbol) -> Vec<(Symbol, bool)> {
        let Some(optional) = operand.callee().filter(|&it| self.is_optional_operand(it, rule)) else {
            return vec![(operand, false)];
        };
        let options = &self.shapes.form[optional].options;
        let case = |is_absent: bool| {
            let copy = self.copies.get_or_insert_with((optional, is_absent), || {
                let own = options.iter().filter(|option| items(option).is_empty() == is_absent);
                self.form.derive(optional, Role::Copy, own.cloned().collect())
            });
            (Symbol::call(*copy), is_absent)
        };
        [false, true].map(case).to_vec()
    }

    /// Whether `id` is only an operand of `rule` or nothing, as `e?` is.
    fn is_optional_operand(&self, id: NonterminalId, rule: NonterminalId) -> bool {
        let is_operand = |it: NonterminalId| self.shapes.can_be.holds(it, rule) && !self.shapes.nullable.contains(it);
        let [one, other] = &self.shapes.form[id].options[..] else { return false };
        match (&items(one)[..], &items(other)[..]) {
            ([], &[Symbol::Call(only, _)]) | (&[Symbol::Call(only, _)], []) => is_operand(only),
            _ => false,
        }
    }
}
