//! Turns precedence climbing into one function a level, where that is the same parser.
//!
//! `E[f]` becomes the layer above it and a loop over its own operators. No floor is then passed or tested, and the small
//! functions can be inlined, as for a grammar that was written in layers. Every prefix operator must bind tighter than
//! all the left-associative ones, or a chain of them would go back and forth between functions, on the native stack.

use std::ops::Range;

use super::layout::{is_outer_tail, resumed_tails};
use crate::decide::{Plan, Plans, Verdict};
use crate::form::{Floor, Form, NonterminalId, Role, Symbol, last_item};
use crate::sorted::{SortedMap, SortedSet};

/// Each layer may repeat the operators of those above it, and costs a frame in every level of nesting.
const MAX_LAYERS: usize = 8;

pub fn layer(form: &mut Form, plans: &mut Plans) {
    let (mut floors, mut is_excluded) = (SortedMap::<_, SortedSet<u16>>::new(), SortedSet::new());
    for symbol in form.nonterminals.iter().flat_map(|nonterminal| nonterminal.options.iter().flatten()) {
        match *symbol {
            Symbol::Call(callee, Floor::At(floor)) => {
                _ = floors.get_or_insert_with(callee, Default::default).insert(floor)
            }
            Symbol::Call(callee, _) if form[callee].role.is_continuation() => _ = is_excluded.insert(callee),
            _ => {}
        }
    }
    let mut layers = SortedMap::new();
    for (family, floors) in floors.into_iter().filter(|(_, floors)| floors.len() < MAX_LAYERS) {
        let Some(&top) = floors.last() else { continue };
        if let Some(tail) = only_tail(form, plans, family, top).filter(|tail| !is_excluded.contains(tail)) {
            layers.extend(split(form, plans, family, tail, &floors, top));
        }
    }
    for symbol in form.nonterminals.iter_mut().flat_map(|nonterminal| nonterminal.options.iter_mut().flatten()) {
        if let Some(&layer) = layers.get(symbol) {
            *symbol = Symbol::call(layer);
        }
    }
}

/// The tail of `family`, if it can be layered.
fn only_tail(form: &Form, plans: &Plans, family: NonterminalId, top: u16) -> Option<NonterminalId> {
    let region = form.region(family);
    let [tail] = region.iter().copied().filter(|&id| is_outer_tail(form, id)).collect::<Vec<_>>()[..] else {
        return None;
    };
    let mut guard_of = SortedMap::new();
    for option in &form[tail].options {
        if let [Symbol::Guard { rank, .. }, .., Symbol::Goto(rest)] = option[..] {
            guard_of.extend(rests(form, rest, tail).into_iter().map(|rest| (rest, rank.height)));
        }
    }
    for &id in &region {
        for option in &form[id].options {
            let own_guard = if let [Symbol::Guard { rank, .. }, ..] = option[..] { Some(rank.height) } else { None };
            let lowest = own_guard.or(guard_of.get(&id).copied()).map_or(top, |guard| guard.min(top));
            let lowers = |(index, symbol): (usize, &Symbol)| match *symbol {
                Symbol::Call(callee, floor) if callee == family && floor.height() < lowest => {
                    resumed_tails(form, plans, &option[index + 1..]).is_some()
                }
                _ => false,
            };
            if option.iter().enumerate().any(lowers) {
                return None;
            }
        }
    }
    plans[tail].as_ref()?.cases.iter().all(|(_, verdict)| verdict.searches().is_none()).then_some(tail)
}

/// `first` and what it goes on with, up to `tail`.
fn rests(form: &Form, first: NonterminalId, tail: NonterminalId) -> SortedSet<NonterminalId> {
    let (mut found, mut work) = (SortedSet::new(), vec![first]);
    while let Some(id) = work.pop() {
        if id != tail && found.insert(id) {
            work.extend(form[id].options.iter().filter_map(|option| option.last()?.continuation()));
        }
    }
    found
}

/// Makes the layers, of which `family` itself is the lowest. Gives the calls that are to go to the others.
fn split(
    form: &mut Form,
    plans: &mut Plans,
    family: NonterminalId,
    tail: NonterminalId,
    floors: &SortedSet<u16>,
    top: u16,
) -> Vec<(Symbol, NonterminalId)> {
    let bases = std::mem::take(&mut form[family].options);
    let operand = form.derive(family, Role::Layer(top), bases);
    let plan = plans[family].take();
    plans.push(plan);
    let (region, mut calls) = (form.region(tail), vec![(Symbol::Call(family, Floor::At(top)), operand)]);
    let (mut above, mut above_floor) = (operand, top);
    for floor in floors.iter().rev().copied().filter(|&floor| floor < top).chain([0]) {
        let copy = super::copy_with_plans(form, plans, &region);
        let mut layer = family;
        if floor > 0 {
            layer = form.derive(family, Role::Layer(floor), Vec::new());
            plans.push(None);
            calls.push((Symbol::Call(family, Floor::At(floor)), layer));
        }
        let (first, end) = if leaves_none_tighter(form, family, tail, floor..above_floor) {
            (above, above_floor)
        } else {
            (operand, u16::MAX)
        };
        form[layer].options = vec![vec![Symbol::call(first), Symbol::Goto(copy)]];
        restrict(form, plans, copy, layer, floor..end);
        (above, above_floor) = (layer, floor);
    }
    restrict(form, plans, tail, operand, top..u16::MAX);
    calls
}

/// Whether each operator at these heights ends with an operand that takes all the tighter ones. A postfix one does not.
fn leaves_none_tighter(form: &Form, family: NonterminalId, tail: NonterminalId, heights: Range<u16>) -> bool {
    form[tail].options.iter().all(|option| match option[..] {
        [] => true,
        [Symbol::Guard { rank, heeds_floor: true }, ..] if !heights.contains(&rank.height) => true,
        [Symbol::Guard { heeds_floor: true, .. }, ref rest @ .., Symbol::Goto(next)] if next == tail => {
            let last = last_item(rest).map(|last| rest[last]);
            matches!(last, Some(Symbol::Call(callee, floor)) if callee == family && floor.height() <= heights.end)
        }
        _ => false,
    })
}

/// Gives `tail` to `layer`, and lets its plan stop at the operators outside `heights`.
fn restrict(form: &mut Form, plans: &mut Plans, tail: NonterminalId, layer: NonterminalId, heights: Range<u16>) {
    form[tail].role = Role::Tail { owner: layer, corner: layer };
    let mut refused = SortedSet::new();
    for (index, option) in form[tail].options.iter_mut().enumerate() {
        if let Some(Symbol::Guard { rank, heeds_floor }) = option.first_mut() {
            refused.extend((std::mem::take(heeds_floor) && !heights.contains(&rank.height)).then_some(index));
        }
    }
    let Some(Plan { cases, otherwise: Verdict::Take(stop), .. }) = &mut plans[tail] else { return };
    cases.retain_mut(|(_, verdict)| match verdict {
        Verdict::Take(option) => !refused.contains(option),
        Verdict::Peek { cases, candidates, .. } => {
            cases.iter_mut().filter(|(_, option)| refused.contains(option)).for_each(|(_, option)| *option = *stop);
            candidates.retain(|option| !refused.contains(option));
            candidates[..] != [*stop]
        }
        Verdict::Fail | Verdict::Search(_) => true,
    });
}
