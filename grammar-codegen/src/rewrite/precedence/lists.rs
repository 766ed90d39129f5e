//! Operators whose right operands stand in a list or another recursive rule, as in `e ("," e)+` and `"call" e ++ ","`.
//!
//! Such an operator gets a copy of its list, in which each item's operand has the operator's floor. An item that is not
//! the last may need a looser operand, which nothing around it could take, so that stays as a last resort. A *chain*
//! needs none: each of its items could as well be an operation of its own.

use super::finder::{Finder, MAX_HELPER_DEPTH, right_edge};
use super::ladder::Ladder;
use super::middle::{self, Preference};
use super::operator::Operator;
use crate::bit_set::BitSet;
use crate::form::{Floor, Form, NonterminalId, Role, Symbol, first_callee, last_item, splice, without_marks};
use crate::model::RuleKind;
use crate::sorted::{SortedMap, SortedSet};

/// The list that ends an operator.
pub struct List {
    pub index: usize,
    pub is_chain: bool,
    pub copy: Option<WithCopy>,
}

/// The operator's symbols once [`Copier`] has made its copy.
pub struct WithCopy {
    pub symbols: Vec<Symbol>,
    /// The same with no floor before the list, for when that is not the last operand.
    pub last_resort: Option<Vec<Symbol>>,
}

impl Finder<'_> {
    pub(super) fn trailing_list(&self, operator: &Operator, family: NonterminalId) -> Option<List> {
        let index = last_item(&operator.symbols)?;
        let list = operator.symbols[index].callee().filter(|&list| self.only_ends(list, family))?;
        if !self.has_own_left_loop(list, family) && !self.ends_with_itself(list, family) {
            return None;
        }
        let has_plain_sign = operator.left == Some(0) && self.inner_end(operator).is_none();
        let is_chain = has_plain_sign && self.is_chain(&operator.symbols[1..index], list, family);
        Some(List { index, is_chain, copy: None })
    }

    /// Whether `helper` is right-recursive other than through `family`.
    fn ends_with_itself(&self, helper: NonterminalId, family: NonterminalId) -> bool {
        self.is_called_outside(family, helper, vec![helper], |option| right_edge(option, &self.nullable))
    }

    /// Whether `helper` can be the end of `family` and end with it, but is no operand and has no operators of its own.
    fn only_ends(&self, helper: NonterminalId, family: NonterminalId) -> bool {
        self.right_loops.of[helper] == self.right_loops.of[family]
            && self.left_loops.of[helper] != self.left_loops.of[family]
            && !self.stands_alone(helper, family)
            && !(self.has_own_left_loop(helper, family)
                && (self.ends_with_itself(helper, family) || self.may_be_a_layer(helper, family)))
    }

    /// In `sum = sum "+" term | term; term = "fn" sum | …` the sum looks like a list of terms. What tells a layer from a
    /// list is that it is used from outside `family`.
    fn may_be_a_layer(&self, helper: NonterminalId, family: NonterminalId) -> bool {
        matches!(self.kind(helper), RuleKind::Written(_))
            && self.is_called_outside(family, helper, self.form.starts.clone(), |option| option)
    }

    /// Whether the calls in each option's `part` lead from the rules in `work` to `helper`, without entering `family`.
    fn is_called_outside(
        &self,
        family: NonterminalId,
        helper: NonterminalId,
        mut work: Vec<NonterminalId>,
        part: impl Fn(&[Symbol]) -> &[Symbol],
    ) -> bool {
        let mut seen = BitSet::from_iter([family]);
        while !seen.contains(helper)
            && let Some(id) = work.pop()
        {
            let symbols = self.form[id].options.iter().flat_map(|option| part(option));
            work.extend(symbols.filter_map(|symbol| symbol.callee()).filter(|&callee| seen.insert(callee)));
        }
        seen.contains(helper)
    }

    /// Whether `sign` and the list's first item are just what each further item adds, and that ends with an operand.
    fn is_chain(&self, sign: &[Symbol], list: NonterminalId, family: NonterminalId) -> bool {
        let (further, first): (Vec<_>, Vec<_>) =
            self.form[list].options.iter().partition(|option| first_callee(option) == Some(list));
        let ([further], [first]) = (&further[..], &first[..]) else { return false };
        self.spell(&[sign, first].concat()) == self.spell(&further[1..])
            && self.ends_with_operand(further, family, &mut { MAX_HELPER_DEPTH })
    }

    /// The items of `symbols`, and for a helper with one alternative the items of that.
    fn spell(&self, symbols: &[Symbol]) -> Vec<Symbol> {
        let spell = |symbol: Symbol| match symbol.callee().map(|helper| &self.form[helper].options[..]) {
            Some([only]) => without_marks(only),
            _ => vec![symbol],
        };
        without_marks(symbols).into_iter().flat_map(spell).collect()
    }

    /// Gives up after `room` helpers, and so on any that is recursive.
    fn ends_with_operand(&self, option: &[Symbol], family: NonterminalId, room: &mut usize) -> bool {
        match last_item(option).and_then(|last| option[last].callee()) {
            Some(last) if last == family => true,
            Some(helper) if *room > 0 && self.only_ends(helper, family) && !self.has_own_left_loop(helper, family) => {
                *room -= 1;
                self.form[helper].options.iter().all(|option| self.ends_with_operand(option, family, room))
            }
            _ => false,
        }
    }
}

/// Makes the copies for one family's operators.
pub struct Copier<'a> {
    pub finder: &'a Finder<'a>,
    pub ladder: &'a Ladder,
    pub family: NonterminalId,
}

impl Copier<'_> {
    pub fn restrict(&self, form: &mut Form, operator: &mut Operator) {
        let (floor @ Floor::At(_), Some(list)) = (self.ladder.floor(operator), &mut operator.list) else { return };
        // In `e "," e ("," e)*` the last operand can also stand before the list.
        let is_optional = operator.symbols[list.index].is_nullable(&self.finder.nullable);
        let before = last_item(&operator.symbols[..list.index]).filter(|&before| is_optional && before > 0);
        let ends = before.into_iter().chain([list.index]).map(|index| operator.symbols[index]);
        let helpers = self.helpers_at_the_end(ends);
        let copies: SortedMap<_, _> = helpers.iter().map(|&it| (it, form.derive(it, Role::Copy, Vec::new()))).collect();
        let restricted = |symbols: &[Symbol], index: usize| match symbols[index].callee() {
            Some(callee) if callee == self.family => splice(symbols, index, &[Symbol::Call(callee, floor)]),
            Some(callee) if let Some(&copy) = copies.get(&callee) => splice(symbols, index, &[Symbol::call(copy)]),
            _ => symbols.to_vec(),
        };
        let with_list = restricted(&operator.symbols, list.index);
        let symbols = restricted(&with_list, before.unwrap_or(list.index));
        let last_resort = (!list.is_chain && symbols != with_list).then_some(with_list);
        let is_open = !list.is_chain && helpers.iter().any(|&it| self.finder.has_own_left_loop(it, self.family));
        list.copy = Some(WithCopy { symbols, last_resort });

        for &helper in helpers.iter() {
            let (mut options, mut last_resorts) = (self.finder.form[helper].options.clone(), Vec::new());
            for option in &mut options {
                if first_callee(option) == Some(helper) {
                    *option = restricted(option, 0);
                }
                let Some(last) = last_item(option) else { continue };
                if is_open && option[last].callee() == Some(self.family) {
                    last_resorts.push(option.clone());
                }
                *option = restricted(option, last);
            }
            let twins: Vec<_> = options.iter().filter_map(|option| Preference::for_twin(option)).collect();
            let more = middle::prefer(&mut options, &twins);
            form[copies[&helper]].options = [options, last_resorts, more].concat();
        }
    }

    /// The helpers among `ends`, and those that they can end with.
    fn helpers_at_the_end(&self, ends: impl Iterator<Item = Symbol>) -> SortedSet<NonterminalId> {
        let (mut helpers, mut work) = (SortedSet::new(), Vec::from_iter(ends));
        while let Some(end) = work.pop() {
            if let Some(helper) =
                end.callee().filter(|&it| self.finder.only_ends(it, self.family) && helpers.insert(it))
            {
                work.extend(self.finder.form[helper].options.iter().filter_map(|it| Some(it[last_item(it)?])));
            }
        }
        helpers
    }
}
