//! Groups nonterminals into functions, and settles how each call is made.
//!
//! A function is a called nonterminal with the tails and rests that it goes on with. Tails are its loops. Right
//! recursion is a loop too, with the pending operands on the heap. Only true nesting uses the native stack, and each
//! cycle of calls passes a counter.

use std::collections::{BTreeMap, BTreeSet};

use crate::bit_set::BitSet;
use crate::decide::{Plans, Verdict};
use crate::form::{Floor, Form, NonterminalId, Role, Site, Symbol};
use crate::graph::{self, Graph};

/// Each level of operators that calls for its operand costs a frame in every level of nesting, so only a few may.
const MAX_NATIVE_LEVELS: usize = 4;

pub struct Layout {
    pub functions: BTreeMap<NonterminalId, Function>,
    /// The functions that each function calls.
    pub calls: Graph<NonterminalId>,
    /// The functions whose nesting is counted, with the index of their counter.
    pub counters: BTreeMap<NonterminalId, usize>,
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
    pub states: BTreeSet<NonterminalId>,
    pub calls: BTreeMap<Site, Call>,
}

/// How a call is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    /// It cannot nest without bound, or another call of each of its cycles is counted.
    Free,
    Counted,
    /// The function starts over, and what it has read so far waits on the heap.
    Pending,
}

/// The options of `id` that its plan can take.
pub fn taken_options(form: &Form, plans: &Plans, id: NonterminalId) -> Vec<usize> {
    let Some(plan) = &plans[id] else { return (0..form[id].options.len()).collect() };
    let mut taken = BTreeSet::new();
    for verdict in plan.cases.iter().map(|(_, verdict)| verdict).chain([&plan.otherwise]) {
        match verdict {
            Verdict::Fail => {}
            Verdict::Take(option) => _ = taken.insert(*option),
            Verdict::Peek { cases, is_complete: true, .. } => taken.extend(cases.iter().map(|&(_, option)| option)),
            Verdict::Peek { candidates, .. } | Verdict::Search(candidates) => taken.extend(candidates),
        }
    }
    taken.into_iter().collect()
}

/// Whether `id` is a tail of a whole function, and not of a widened choice inside one.
pub fn is_outer_tail(form: &Form, id: NonterminalId) -> bool {
    matches!(form[id].role, Role::Tail { owner, .. } if form[owner].role != Role::Rest)
}

impl Layout {
    pub fn new(form: &Form, plans: &Plans) -> Self {
        let mut functions = BTreeMap::new();
        let mut calls = form.nonterminals.fill(Vec::new());
        let mut work = form.starts.clone();
        while let Some(root) = work.pop() {
            functions.entry(root).or_insert_with(|| {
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
        let counters = count_cycles(form, &mut functions);
        Self { functions, calls, counters, searching, with_floor }
    }
}

fn with_floor(form: &Form, functions: &BTreeMap<NonterminalId, Function>) -> BitSet<NonterminalId> {
    let (mut heirs, mut given) = (form.nonterminals.fill(Vec::new()), Vec::new());
    for (&root, function) in functions {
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

/// Gives a counter to a function on each cycle of calls, and frees all calls but those of a cycle to such a function.
///
/// One level of written nesting passes a function at most once, so with a counter each, none is counted twice.
fn count_cycles(form: &Form, functions: &mut BTreeMap<NonterminalId, Function>) -> BTreeMap<NonterminalId, usize> {
    let mut nesting = form.nonterminals.fill(Vec::new());
    for (&root, function) in functions.iter() {
        let native = function.calls.iter().filter(|&(_, &call)| call == Call::Counted);
        nesting[root] = native.filter_map(|(site, _)| site.onward(form)[0].target()).collect();
    }
    let mut finished = form.nonterminals.fill(0);
    for (time, id) in
        graph::post_order(&nesting, form.starts.iter().copied().chain(nesting.ids())).into_iter().enumerate()
    {
        finished[id] = time;
    }
    let mut counters = BTreeMap::new();
    for (caller, callees) in nesting.entries() {
        for &callee in callees.iter().filter(|&&callee| finished[callee] >= finished[caller]) {
            let next = counters.len();
            counters.entry(callee).or_insert(next);
        }
    }
    let cycle_of = graph::components(&nesting).of;
    for (&root, function) in functions {
        for (site, call) in function.calls.iter_mut().filter(|(_, call)| **call == Call::Counted) {
            let callee = site.onward(form)[0].target();
            if !callee.is_some_and(|callee| counters.contains_key(&callee) && cycle_of[callee] == cycle_of[root]) {
                *call = Call::Free;
            }
        }
    }
    counters
}

/// A function's call to itself.
struct Recursion {
    site: Site,
    /// The height of the operator whose operand it reads.
    guard: Option<u16>,
    floor: u16,
}

impl Function {
    pub fn has_pending(&self) -> bool {
        self.calls.values().any(|&call| call == Call::Pending)
    }

    /// All calls that may nest are `Counted` for now.
    fn new(form: &Form, plans: &Plans, root: NonterminalId) -> Self {
        let (mut function, mut recursions) = (Self::default(), Vec::new());
        let (mut seen, mut work) = (BTreeSet::from([root]), vec![(root, None)]);
        while let Some((owner, outer_guard)) = work.pop() {
            function.region.push(owner);
            for option in taken_options(form, plans, owner) {
                let mut guard = outer_guard;
                for (index, &symbol) in form[owner].options[option].iter().enumerate() {
                    let site = Site { owner, option, index };
                    match symbol {
                        Symbol::Guard { rank, heeds_floor } => guard = heeds_floor.then_some(rank.height),
                        Symbol::Goto(next) if seen.insert(next) => {
                            work.push((next, guard.filter(|_| form[next].role == Role::Rest)))
                        }
                        Symbol::Goto(next) => _ = function.states.insert(next),
                        Symbol::Call(callee, floor) if callee == root => {
                            recursions.push(Recursion {
                                site,
                                guard,
                                floor: if let Floor::At(height) = floor { height } else { 0 },
                            });
                        }
                        Symbol::Call(..) | Symbol::Skipped { .. } => _ = function.calls.insert(site, Call::Counted),
                        _ => {}
                    }
                }
            }
        }
        function.settle_recursions(form, plans, &recursions);
        function
    }

    fn settle_recursions(&mut self, form: &Form, plans: &Plans, recursions: &[Recursion]) {
        let resumed = |recursion: &Recursion| resumed_tails(form, plans, &recursion.site.onward(form)[1..]);
        // The operand of a left-associative operator has a higher floor, so such calls cannot nest without bound,
        // unless a pending operator in between brings the floor down again.
        let lowering =
            recursions.iter().filter(|it| it.guard.is_none_or(|guard| it.floor < guard) && resumed(it).is_some());
        let lowest = lowering.map(|recursion| recursion.floor).min().unwrap_or(u16::MAX);
        let rising = |recursion: &Recursion| recursion.guard.filter(|&guard| guard < recursion.floor && guard < lowest);
        let may_rise = recursions.iter().filter_map(rising).collect::<BTreeSet<_>>().len() <= MAX_NATIVE_LEVELS;
        for recursion in recursions {
            let call = if may_rise && rising(recursion).is_some() {
                Call::Free
            } else if let Some(tails) = resumed(recursion) {
                self.states.extend(tails);
                Call::Pending
            } else {
                Call::Counted
            };
            self.calls.insert(recursion.site, call);
        }
        if self.has_pending() {
            // Pending operands are finished where the loop over the tails ends, so it must be the only way out.
            let is_last = |&id: &NonterminalId| is_outer_tail(form, id) && form[id].options.iter().any(Vec::is_empty);
            self.states.extend(self.region.iter().copied().filter(is_last));
        }
    }
}

/// If `rest` can end its alternative without reading, so that the call before it is right recursion, gives the
/// function's tails that it goes on with.
fn resumed_tails(form: &Form, plans: &Plans, rest: &[Symbol]) -> Option<Vec<NonterminalId>> {
    let (mut tails, mut entered, mut can_end) = (Vec::new(), BTreeSet::new(), false);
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
                tails.extend(last.and_then(|last| if let Symbol::Goto(tail) = last { Some(*tail) } else { None }));
                can_end |= is_empty;
            }
        }
    }
    can_end.then_some(tails)
}
