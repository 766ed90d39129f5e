//! Groups nonterminals into functions, and settles how each call is made.
//!
//! A function is a called nonterminal with the tails and rests that it goes on with. Tails are its loops. Right
//! recursion is a loop too, with the pending operands on the heap. Only true nesting uses the native stack, and each
//! cycle of calls passes a counter.

use super::nesting;
use crate::bit_set::BitSet;
use crate::decide::{Plans, Verdict};
use crate::form::{Floor, Form, NonterminalId, Role, Site, Symbol};
use crate::graph::{self, Graph};
use crate::sorted::{SortedMap, SortedSet};

pub struct Layout {
    pub functions: SortedMap<NonterminalId, Function>,
    /// The functions that each function calls.
    pub calls: Graph<NonterminalId>,
    /// The number of counters for nesting.
    pub counters: usize,
    pub inlined: BitSet<NonterminalId>,
    /// The functions that can come to a search, which needs to know their callers.
    pub searching: BitSet<NonterminalId>,
    /// The functions that take a floor.
    pub with_floor: BitSet<NonterminalId>,
}

#[derive(Default)]
pub struct Function {
    /// Its nonterminals.
    pub region: Vec<NonterminalId>,
    /// The tails that are states of a loop. Any other is written out at its only use.
    pub states: SortedSet<NonterminalId>,
    pub calls: SortedMap<Site, Call>,
}

/// How a call is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    /// It cannot nest without bound, or another call of each of its cycles is counted.
    Free,
    /// It takes room from the counter with this index.
    Counted(usize),
    /// The function starts over, and what it has read so far waits on the heap.
    Pending,
}

/// The options of `id` that its plan can take.
pub fn taken_options(form: &Form, plans: &Plans, id: NonterminalId) -> Vec<usize> {
    let Some(plan) = &plans[id] else { return (0..form[id].options.len()).collect() };
    let mut taken = SortedSet::new();
    for verdict in plan.cases.iter().map(|(_, verdict)| verdict).chain([&plan.otherwise]) {
        match verdict {
            Verdict::Fail => {}
            Verdict::Take(option) => _ = taken.insert(*option),
            Verdict::Peek { cases, is_complete: true, .. } => taken.extend(cases.iter().map(|&(_, option)| option)),
            Verdict::Peek { candidates, .. } | Verdict::Search(candidates) => taken.extend(candidates.iter().copied()),
        }
    }
    taken.into_vec()
}

/// The number of tokens and calls in the options of `region` that can be taken.
pub fn weight(form: &Form, plans: &Plans, region: &[NonterminalId]) -> usize {
    let mut weight = 0;
    for &id in region {
        for option in taken_options(form, plans, id) {
            weight +=
                form[id].options[option].iter().filter(|it| matches!(it, Symbol::Token(_) | Symbol::Call(..))).count();
        }
    }
    weight
}

/// Whether `id` is a tail of a whole function, and not of a widened choice inside one.
pub fn is_outer_tail(form: &Form, id: NonterminalId) -> bool {
    matches!(form[id].role, Role::Tail { owner, .. } if form[owner].role != Role::Rest)
}

impl Layout {
    pub fn new(form: &Form, plans: &Plans) -> Self {
        let mut functions = SortedMap::new();
        let mut calls = form.nonterminals.fill(Vec::new());
        let mut work = form.starts.clone();
        while let Some(root) = work.pop() {
            functions.get_or_insert_with(root, || {
                let function = Function::new(form, plans, root);
                calls[root] = function.calls.keys().filter_map(|site| site.onward(form)[0].target()).collect();
                work.extend(&calls[root]);
                function
            });
        }
        let has_search = |&id: &NonterminalId| {
            plans[id].iter().flat_map(|plan| &plan.cases).any(|(_, verdict)| verdict.searches().is_some())
        };
        let searchers = functions.iter().filter(|(_, function)| function.region.iter().any(has_search));
        let searching = graph::reachable(&graph::reversed(&calls), searchers.map(|(&root, _)| root));
        let with_floor = with_floor(form, &functions);
        let counters = nesting::count_cycles(form, &mut functions);
        let inlined = nesting::inlined(form, plans, &functions);
        Self { functions, calls, counters, inlined, searching, with_floor }
    }
}

fn with_floor(form: &Form, functions: &SortedMap<NonterminalId, Function>) -> BitSet<NonterminalId> {
    let (mut heirs, mut given) = (form.nonterminals.fill(Vec::new()), Vec::new());
    for (&root, function) in functions.iter() {
        for site in function.calls.keys() {
            match site.onward(form)[0] {
                Symbol::Call(callee, Floor::At(_)) => given.push(callee),
                Symbol::Call(callee, Floor::Same) => heirs[root].push(callee),
                _ => {}
            }
        }
    }
    graph::reachable(&heirs, given)
}

impl Function {
    pub fn has_pending(&self) -> bool {
        self.calls.values().any(|&call| call == Call::Pending)
    }

    /// No call is counted yet.
    fn new(form: &Form, plans: &Plans, root: NonterminalId) -> Self {
        let mut function = Self::default();
        let (mut seen, mut work) = (SortedSet::from_iter([root]), vec![root]);
        while let Some(owner) = work.pop() {
            function.region.push(owner);
            for option in taken_options(form, plans, owner) {
                let symbols = &form[owner].options[option];
                for (index, &symbol) in symbols.iter().enumerate() {
                    match symbol {
                        Symbol::Goto(next) if seen.insert(next) => work.push(next),
                        Symbol::Goto(next) => _ = function.states.insert(next),
                        Symbol::Call(callee, _) | Symbol::Skipped { empty: callee, .. } => {
                            let resumed = (callee == root).then(|| resumed_tails(form, plans, &symbols[index + 1..]));
                            let call = if let Some(Some(_)) = resumed { Call::Pending } else { Call::Free };
                            function.states.extend(resumed.into_iter().flatten().flatten());
                            function.calls.insert(Site { owner, option, index }, call);
                        }
                        _ => {}
                    }
                }
            }
        }
        if function.has_pending() {
            // Pending operands are finished where the loop over the tails ends, so it must be the only way out.
            let is_last = |&id: &NonterminalId| is_outer_tail(form, id) && form[id].options.iter().any(Vec::is_empty);
            function.states.extend(function.region.iter().copied().filter(is_last));
        }
        function
    }
}

/// If `rest` can end its alternative without reading, so that the call before it is right recursion, gives the
/// function's tails that it goes on with.
pub fn resumed_tails(form: &Form, plans: &Plans, rest: &[Symbol]) -> Option<Vec<NonterminalId>> {
    let (mut tails, mut entered, mut can_end) = (Vec::new(), SortedSet::new(), false);
    let mut work = vec![(rest, true)];
    while let Some((symbols, was_empty)) = work.pop() {
        let is_empty = was_empty && symbols.iter().all(|symbol| symbol.is_mark() || matches!(symbol, Symbol::Goto(_)));
        match symbols.last() {
            Some(&Symbol::Goto(next)) if !is_outer_tail(form, next) => {
                // The loop of a widened choice that began before the call cannot be entered again after it.
                if matches!(form[next].role, Role::Tail { owner, .. } if !entered.contains(&owner)) {
                    return None;
                }
                if entered.insert(next) {
                    work.extend(
                        taken_options(form, plans, next).into_iter().map(|it| (&form[next].options[it][..], is_empty)),
                    );
                }
            }
            last => {
                tails.extend(last.and_then(|last| last.continuation()));
                can_end |= is_empty;
            }
        }
    }
    can_end.then_some(tails)
}
