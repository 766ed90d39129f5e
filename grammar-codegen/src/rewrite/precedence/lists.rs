//! Operators whose right operands stand in a list, as in `e ("," e)+` and `"call" e ++ ","`.
//!
//! Such an operator gets a copy of its list, in which each item's operand has the operator's floor. An item that is not
//! the last may need a looser operand, which nothing around it could take, so that stays as a last resort. A *chain*
//! needs none: each of its items could as well be an operation of its own.

use super::finder::{Finder, MAX_HELPER_DEPTH};
use super::ladder::Ladder;
use super::operator::Operator;
use crate::form::{Floor, Form, NonterminalId, Role, Symbol, first_callee, without_marks};
use crate::sorted::{SortedMap, SortedSet};

/// The list that ends an operator.
pub struct List {
    pub index: usize,
    pub is_chain: bool,
    /// The operator's symbols with the copy in place, once [`Copier`] has made one.
    pub restricted: Option<Vec<Symbol>>,
}

impl Finder<'_> {
    pub(super) fn trailing_list(&self, operator: &Operator, family: NonterminalId) -> Option<List> {
        let index = last_item(&operator.symbols)?;
        let list = operator.symbols[index].callee().filter(|&list| self.only_ends(list, family))?;
        let is_chain = || operator.left == Some(0) && self.is_chain(&operator.symbols[1..index], list, family);
        let ends_with_itself =
            |option: &Vec<Symbol>| last_item(option).is_some_and(|last| option[last].callee() == Some(list));
        let is_list = self.has_own_left_loop(list, family) && !self.form[list].options.iter().any(ends_with_itself);
        is_list.then(|| List { index, is_chain: is_chain(), restricted: None })
    }

    /// Whether `helper` can be the end of `family` and end with it, but is no operand by itself.
    fn only_ends(&self, helper: NonterminalId, family: NonterminalId) -> bool {
        self.right_loops.of[helper] == self.right_loops.of[family]
            && self.left_loops.of[helper] != self.left_loops.of[family]
            && !self.stands_alone(helper, family)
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
    /// The rules whose operands have floors of their own.
    pub families: &'a SortedSet<NonterminalId>,
}

impl Copier<'_> {
    pub fn restrict(&self, form: &mut Form, operator: &mut Operator) {
        let (floor @ Floor::At(_), Some(list)) = (self.ladder.floor(operator), &mut operator.list) else { return };
        let (mut copies, mut work) = (SortedMap::new(), Vec::new());
        let mut restrict = |form: &mut Form, work: &mut Vec<_>, symbol: &mut Symbol| match symbol.callee() {
            Some(callee) if callee == self.family => *symbol = Symbol::Call(callee, floor),
            Some(helper) if self.finder.only_ends(helper, self.family) && !self.families.contains(&helper) => {
                *symbol = Symbol::call(*copies.get_or_insert_with(helper, || {
                    let copy = form.derive(helper, Role::Copy, Vec::new());
                    work.push((helper, copy));
                    copy
                }));
            }
            _ => {}
        };
        let mut symbols = operator.symbols.clone();
        // In `e "," e ("," e)*` the chain's first operand stands before the list.
        if list.is_chain
            && symbols[list.index].is_nullable(&self.finder.nullable)
            && let Some(before @ 1..) = last_item(&symbols[..list.index])
        {
            restrict(form, &mut work, &mut symbols[before]);
        }
        restrict(form, &mut work, &mut symbols[list.index]);
        list.restricted = Some(symbols);

        while let Some((helper, copy)) = work.pop() {
            let (mut options, mut last_resorts) = (self.finder.form[helper].options.clone(), Vec::new());
            for option in &mut options {
                if first_callee(option) == Some(helper) {
                    option[0] = Symbol::call(copy);
                }
                let Some(last) = last_item(option) else { continue };
                if !list.is_chain && option[last].callee() == Some(self.family) {
                    last_resorts.push(option.clone());
                }
                restrict(form, &mut work, &mut option[last]);
            }
            form[copy].options = [options, last_resorts].concat();
        }
    }
}

fn last_item(symbols: &[Symbol]) -> Option<usize> {
    symbols.iter().rposition(|symbol| !symbol.is_mark())
}
