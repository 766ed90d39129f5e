//! Turns precedence climbing into one function a level, where that is the same parser.
//!
//! ```text
//! E  → "n" E'                               E    → E[1] E'          E'    → "+" E[1] E' | ε
//! E' → "+" E[1] E' | "*" E[2] E' | ε        E[1] → E[2] E[1]'       E[1]' → "*" E[2] E[1]' | ε
//!                                           E[2] → "n"
//! ```
//!
//! No context is then passed or tested, and the small functions can be inlined, as for a grammar that was written in
//! layers. Every right operand must be of its own layer or a tighter one, or a chain of operators would go back and
//! forth between functions, on the native stack. A loose prefix operator rules that out.

use super::layout::is_last_call;
use crate::decide::{Choice, Plan, Plans, Verdict};
use crate::form::{Context, Form, NonterminalId, Role, Site, Symbol, Tokens};
use crate::sorted::{SortedMap, SortedSet};

/// Each layer may repeat the operators of those above it, and costs a frame in every level of nesting.
const MAX_LAYERS: usize = 8;

pub fn layer(form: &mut Form, plans: &mut Plans) {
    let mut excluded = SortedSet::new();
    for symbol in form.nonterminals.iter().flat_map(|nonterminal| nonterminal.options.iter().flatten()) {
        match *symbol {
            Symbol::Call(callee, Context::Same | Context::Mapped(_)) => _ = excluded.insert(callee),
            Symbol::Call(callee, _) if form[callee].role.is_continuation() => _ = excluded.insert(callee),
            _ => {}
        }
    }
    let mut layers = SortedMap::new();
    for function in form.nonterminals.ids() {
        if !(2..=MAX_LAYERS).contains(&plans.context_counts[function]) || form[function].role != Role::Rule {
            continue;
        }
        let region = form.region(function);
        if let Some(tail) = only_tail(form, plans, &region)
            && !region.iter().any(|id| excluded.contains(id))
            && climbs_only_upward(form, plans, function, tail)
        {
            layers.extend(split(form, plans, function, tail));
        }
    }
    for symbol in form.nonterminals.iter_mut().flat_map(|nonterminal| nonterminal.options.iter_mut().flatten()) {
        if let Some(&layer) = layers.get(symbol) {
            *symbol = Symbol::call(layer);
        }
    }
}

/// The tail of the function, if nothing else in it depends on the context, and each context reads less than the last.
fn only_tail(form: &Form, plans: &Plans, region: &[NonterminalId]) -> Option<NonterminalId> {
    let [tail] = region.iter().copied().filter(|&id| form[id].role.is_tail()).collect::<Vec<_>>()[..] else {
        return None;
    };
    let varies = |id: NonterminalId| plans.choices[id].as_ref().is_some_and(|choice| choice.plans.len() > 1);
    let passes_on = |symbol: &Symbol| matches!(symbol, Symbol::Call(_, Context::Same | Context::Mapped(_)));
    let is_unfit = |&id: &NonterminalId| {
        id != tail && varies(id) || form[id].role == Role::Shared || form[id].options.iter().flatten().any(passes_on)
    };
    if region.iter().any(is_unfit) || !varies(tail) {
        return None;
    }
    let choice = plans.choices[tail].as_ref()?;
    let is_simple = choice.verdicts().iter().all(|verdict| matches!(verdict, Verdict::Take(_)));
    let stops = matches!(choice.plans[0].otherwise, Verdict::Take(stop) if form[tail].options[stop].is_empty());
    let is_nested = choice.plans.windows(2).all(|pair| {
        pair[1].cases.iter().all(|(tokens, verdict)| tokens.iter().all(|token| pair[0].verdict(token) == verdict))
    });
    (is_simple && stops && is_nested).then_some(tail)
}

/// The contexts of the right operands that these options of `owner` come to before they reach `tail`.
fn right_operands(
    form: &Form,
    plans: &Plans,
    function: NonterminalId,
    tail: NonterminalId,
    mut work: Vec<Site>,
) -> Vec<u16> {
    let mut found = Vec::new();
    while let Some(site) = work.pop() {
        match site.onward(form).first() {
            Some(&Symbol::Goto(next)) if next != tail => work.extend(starts(form, next)),
            Some(&Symbol::Call(callee, Context::Fixed(context)))
                if callee == function && is_last_call(form, plans, site) =>
            {
                found.push(context);
                work.push(site.next());
            }
            Some(_) => work.push(site.next()),
            None => {}
        }
    }
    found
}

fn starts(form: &Form, owner: NonterminalId) -> Vec<Site> {
    (0..form[owner].options.len()).map(|option| Site { owner, option, index: 0 }).collect()
}

fn operators(plan: &Plan, tail: NonterminalId) -> Vec<Site> {
    let taken = plan
        .cases
        .iter()
        .filter_map(|(_, verdict)| if let Verdict::Take(option) = verdict { Some(*option) } else { None });
    taken.map(|option| Site { owner: tail, option, index: 0 }).collect()
}

fn climbs_only_upward(form: &Form, plans: &Plans, function: NonterminalId, tail: NonterminalId) -> bool {
    let layers = &plans.choices[tail].as_ref().expect("the tail is a choice").plans;
    let is_at_least = |sites, lowest: usize| {
        right_operands(form, plans, function, tail, sites).iter().all(|&it| usize::from(it) >= lowest)
    };
    // Right recursion through another function would leave a layer and come back to a lower one.
    let calls_itself_only = form.region(function).iter().all(|&owner| {
        starts(form, owner).into_iter().all(|start| {
            let sites = (0..start.onward(form).len()).map(|index| Site { index, ..start });
            sites.into_iter().all(|site| {
                site.symbol(form).callee().is_none_or(|it| it == function || !can_end_with(form, plans, site, function))
            })
        })
    });
    calls_itself_only
        && is_at_least(starts(form, function), layers.len() - 1)
        && layers.iter().enumerate().all(|(context, plan)| is_at_least(operators(plan, tail), context))
}

/// Whether the call at `site` is a last one, whose callee can end with `function` in turn.
fn can_end_with(form: &Form, plans: &Plans, site: Site, function: NonterminalId) -> bool {
    let (mut work, mut entered) = (vec![site], SortedSet::new());
    while let Some(site) = work.pop() {
        let Some(callee) = site.symbol(form).callee().filter(|_| is_last_call(form, plans, site)) else { continue };
        if callee == function {
            return true;
        }
        if !entered.insert(callee) {
            continue;
        }
        for owner in form.region(callee) {
            for start in starts(form, owner) {
                work.extend((0..start.onward(form).len()).map(|index| Site { index, ..start }));
            }
        }
    }
    false
}

/// Makes the layers, of which `function` itself is the lowest. Gives the calls that are to go to the others.
fn split(
    form: &mut Form,
    plans: &mut Plans,
    function: NonterminalId,
    tail: NonterminalId,
) -> Vec<(Symbol, NonterminalId)> {
    let choice = plans.choices[tail].clone().expect("the tail is a choice");
    let top = choice.plans.len() as u16 - 1;
    for id in form.region(function) {
        plans.context_counts[id] = 1;
    }
    let bases = std::mem::take(&mut form[function].options);
    let bases_choice = plans.choices[function].take();
    let mut above = add_layer(form, plans, function, top);
    (form[above].options, plans.choices[above]) = (bases, bases_choice);
    give_tail(form, plans, tail, above, &choice, choice.plan(top).clone());

    let mut calls = vec![(Symbol::Call(function, Context::Fixed(top)), above)];
    let region = form.region(tail);
    for context in (0..top).rev() {
        let mut plan = choice.plan(context).clone();
        let mut read_above = Tokens::default();
        for (tokens, _) in &choice.plan(context + 1).cases {
            read_above.insert_all(tokens);
        }
        let mut own = plan.clone();
        own.cases.iter_mut().for_each(|(tokens, _)| *tokens = tokens.without(&read_above));
        own.cases.retain(|(tokens, _)| !tokens.is_empty());
        // After a right operand of the next layer, no operator of that layer is left. After a postfix operator one may be.
        let leaves_none = |site: &Site| match site.onward(form) {
            [.., Symbol::Goto(next)] if *next == tail => {
                let last = site.onward(form).iter().rev().skip(1).find(|symbol| !symbol.is_silent());
                matches!(last, Some(&Symbol::Call(callee, Context::Fixed(it))) if callee == function && it <= context + 1)
            }
            _ => false,
        };
        if operators(&own, tail).iter().all(leaves_none) {
            plan = own;
        }
        let copy = plans.copy(form, &region);
        let layer = if context == 0 { function } else { add_layer(form, plans, function, context) };
        form[layer].options = vec![vec![Symbol::call(above), Symbol::Goto(copy)]];
        give_tail(form, plans, copy, layer, &choice, plan);
        calls.push((Symbol::Call(function, Context::Fixed(context)), layer));
        above = layer;
    }
    calls
}

fn add_layer(form: &mut Form, plans: &mut Plans, function: NonterminalId, context: u16) -> NonterminalId {
    plans.choices.push(None);
    plans.context_counts.push(1);
    form.derive(function, Role::Layer(context), Vec::new())
}

fn give_tail(
    form: &mut Form,
    plans: &mut Plans,
    tail: NonterminalId,
    layer: NonterminalId,
    choice: &Choice,
    plan: Plan,
) {
    form[tail].role = Role::Tail { owner: layer, corner: layer };
    plans.choices[tail] = Some(Choice { plans: vec![plan], ..choice.clone() });
}
