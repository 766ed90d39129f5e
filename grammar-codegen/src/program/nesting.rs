//! Chooses the calls that count as nesting, and the functions that are inlined.
//!
//! Every cycle of native calls passes a *head*, and each head has a counter. One level of written nesting passes a head
//! at most once, so no level is counted twice. The functions that counted calls go to are real ones. The others form no
//! cycle, so the small ones among them can be inlined.

use super::layout::{self, Call, Function};
use crate::bit_set::BitSet;
use crate::decide::Plans;
use crate::form::{Form, NonterminalId, Site};
use crate::graph::{self, Graph};
use crate::sorted::SortedMap;

/// The most tokens and calls that a function may have, with those that it inlines, to be inlined itself.
const MAX_INLINED: usize = 24;
const MAX_INLINED_IF_LARGE: usize = 4;

type Functions = SortedMap<NonterminalId, Function>;

/// Turns some of the free calls into counted ones, and gives the head of each counter.
pub fn count_cycles(form: &Form, functions: &mut Functions) -> Vec<NonterminalId> {
    let native = free_calls(form, functions);
    let mut finished = native.fill(0);
    for (time, id) in graph::post_order(&native, form.starts.iter().copied().chain(native.ids())).iter().enumerate() {
        finished[*id] = time;
    }
    let mut heads = SortedMap::new();
    for (caller, callees) in native.entries() {
        for &head in callees.iter().filter(|&&callee| finished[callee] >= finished[caller]) {
            let counter = heads.len();
            heads.get_or_insert_with(head, || counter);
        }
    }
    // A head with a loop is counted on the way in. One without is mostly a choice with cheap options, such as a JSON
    // value, and is counted on the way out, so that only the options that nest pay.
    let has_loop: BitSet<_> = heads.keys().copied().filter(|head| !functions[head].states.is_empty()).collect();
    let cycle_of = graph::components(&native).of;
    for (&caller, function) in functions.iter_mut() {
        for (&site, call) in function.calls.iter_mut().filter(|(_, call)| **call == Call::Free) {
            let callee = callee(form, site);
            let way_out = heads.get(&caller).filter(|_| !has_loop.contains(caller));
            let way_in = heads.get(&callee).filter(|_| has_loop.contains(callee));
            if let Some(&counter) = way_out.or(way_in).filter(|_| cycle_of[callee] == cycle_of[caller]) {
                *call = Call::Counted(counter);
            }
        }
    }
    let mut by_counter = Vec::from_iter(heads.keys().copied());
    crate::sorted::sort_by_key(&mut by_counter, |head| heads[head]);
    by_counter
}

/// The functions to inline, once the cycles are counted.
pub fn inlined(form: &Form, plans: &Plans, functions: &Functions, is_large: bool) -> BitSet<NonterminalId> {
    let limit = if is_large { MAX_INLINED_IF_LARGE } else { MAX_INLINED };
    let calls = functions.values().flat_map(|function| function.calls.iter());
    let counted = calls.filter(|(_, call)| matches!(call, Call::Counted(_)));
    let real: BitSet<_> = counted.map(|(&site, _)| callee(form, site)).chain(form.starts.iter().copied()).collect();
    let free = free_calls(form, functions);
    let (mut inlined, mut weights) = (BitSet::default(), free.fill(0));
    for id in graph::post_order(&free, functions.keys().copied()).into_iter().filter(|&id| !real.contains(id)) {
        let own = layout::weight(form, plans, &functions[&id].region);
        let weight = own + free[id].iter().map(|&callee| weights[callee]).sum::<usize>();
        if weight <= limit && !functions[&id].has_pending() {
            weights[id] = weight.saturating_sub(1);
            inlined.insert(id);
        }
    }
    inlined
}

fn free_calls(form: &Form, functions: &Functions) -> Graph<NonterminalId> {
    let mut graph = form.nonterminals.fill(Vec::new());
    for (&root, function) in functions.iter() {
        let free = function.calls.iter().filter(|&(_, &call)| call == Call::Free);
        graph[root] = free.map(|(&site, _)| callee(form, site)).collect();
    }
    graph
}

fn callee(form: &Form, site: Site) -> NonterminalId {
    site.symbol(form).target().expect("the site is a call's")
}
