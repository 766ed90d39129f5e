//! Groups nonterminals into functions, and settles how each call is made.
//!
//! A function is a called nonterminal with the tails and rests that it goes on with. Tails are its loops. Right
//! recursion is a loop too, with the pending operands on the heap, and the rules that it passes through become *members*
//! of the function. Only true nesting uses the native stack, and each cycle of calls passes a counter.

use super::nesting;
use crate::bit_set::BitSet;
use crate::decide::{Plans, Verdict};
use crate::form::{Form, NonterminalId, Role, Site, Symbol};
use crate::graph::{self, Graph};
use crate::sorted::{SortedMap, SortedSet};

/// A parser with more tokens and calls than this is large. Lua has some hundreds, and PostgreSQL over ten thousand.
const MAX_SMALL_WEIGHT: usize = 1_500;

/// The most tokens and calls that a function takes in from the rules that its right recursion passes through.
const MAX_TAKEN_IN: usize = 2_000;
/// Choices inside one another past this depth become states, which keeps the generated code shallow.
const MAX_NESTED_CHOICES: usize = 40;

pub struct Layout {
    pub functions: SortedMap<NonterminalId, Function>,
    /// The functions that each function calls.
    pub calls: Graph<NonterminalId>,
    /// For each counter of nesting, the function that its cycles of calls pass through.
    pub counters: Vec<NonterminalId>,
    pub inlined: BitSet<NonterminalId>,
    /// Whether the parser is so large that the optimiser's time matters more than the last bit of speed. It then
    /// inlines only tiny functions.
    pub is_large: bool,
    /// The nonterminals that can come to a search, which needs to know their callers.
    pub searching: BitSet<NonterminalId>,
}

#[derive(Default)]
pub struct Function {
    /// The called nonterminals whose code it holds. The first is its own.
    pub members: Vec<NonterminalId>,
    /// All its nonterminals.
    pub region: Vec<NonterminalId>,
    /// The nonterminals that are states of its loop. Any other is written out at its only use.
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
    /// The function goes on with the callee, a member, and what it has read so far waits on the heap.
    Pending,
}

/// The sites of the options of `owner` that can be taken.
pub fn sites(form: &Form, plans: &Plans, owner: NonterminalId) -> Vec<Site> {
    let mut sites = Vec::new();
    for option in plans.taken_options(form, owner) {
        sites.extend((0..form[owner].options[option].len()).map(|index| Site { owner, option, index }));
    }
    sites
}

/// The number of tokens and calls in the options of `region` that can be taken.
pub fn weight(form: &Form, plans: &Plans, region: &[NonterminalId]) -> usize {
    let sites = region.iter().flat_map(|&id| sites(form, plans, id));
    sites.filter(|site| matches!(site.symbol(form), Symbol::Token(_) | Symbol::Call(..))).count()
}

/// Whether the function can be done with the alternatives around the call at `site` without reading any more.
pub fn is_last_call(form: &Form, plans: &Plans, site: Site) -> bool {
    let (mut entered, mut work) = (SortedSet::new(), vec![site.next().onward(form)]);
    while let Some(symbols) = work.pop() {
        let is_passed = |it: &Symbol| it.is_silent() || it.callee().is_some_and(|tail| form[tail].role.is_tail());
        match symbols.iter().find(|symbol| !is_passed(symbol)) {
            None | Some(Symbol::Exit(_)) => return true,
            Some(&Symbol::Goto(next)) if form[next].role.is_tail() => return true,
            Some(&Symbol::Goto(next)) if entered.insert(next) => {
                work.extend(plans.taken_options(form, next).into_iter().map(|it| form[next].options[it].as_slice()));
            }
            Some(_) => {}
        }
    }
    false
}

/// An edge from each called nonterminal to those that it can end with.
pub fn last_calls(form: &Form, plans: &Plans) -> Graph<NonterminalId> {
    let (mut own, mut called) = (form.nonterminals.fill(Vec::new()), BitSet::default());
    for (id, _) in form.live() {
        for site in sites(form, plans, id) {
            let Some(callee) = site.symbol(form).callee() else { continue };
            called.insert(callee);
            if is_last_call(form, plans, site) {
                own[id].push(callee);
            }
        }
    }
    let mut graph = form.nonterminals.fill(Vec::new());
    for function in called.iter() {
        graph[function] = form.region(function).into_iter().flat_map(|id| own[id].iter().copied()).collect();
    }
    graph
}

impl Layout {
    pub fn new(form: &Form, plans: &Plans) -> Self {
        let mut recursion = RightRecursion::new(form, plans);
        let mut functions = SortedMap::new();
        let mut calls = form.nonterminals.fill(Vec::new());
        let mut work = std::collections::VecDeque::from_iter(form.starts.iter().copied());
        while let Some(root) = work.pop_front() {
            if !functions.contains_key(&root) {
                let function = Function::new(form, plans, recursion.members(root));
                let native = function.calls.iter().filter(|(_, call)| **call != Call::Pending);
                calls[root] = native.filter_map(|(site, _)| site.symbol(form).target()).collect();
                work.extend(&calls[root]);
                functions.insert(root, function);
            }
        }
        let counters = nesting::count_cycles(form, &mut functions);
        let is_large = functions.values().map(|it| weight(form, plans, &it.region)).sum::<usize>() > MAX_SMALL_WEIGHT;
        let inlined = nesting::inlined(form, plans, &functions, is_large);
        Self { functions, calls, counters, inlined, is_large, searching: searching(form, plans) }
    }
}

fn searching(form: &Form, plans: &Plans) -> BitSet<NonterminalId> {
    let (mut users, mut searchers) = (form.nonterminals.fill(Vec::new()), Vec::new());
    for (id, _) in form.live() {
        if plans.choices[id].as_ref().is_some_and(|choice| choice.verdicts().into_iter().any(Verdict::searches)) {
            searchers.push(id);
        }
        for target in sites(form, plans, id).into_iter().filter_map(|site| site.symbol(form).target()) {
            users[target].push(id);
        }
    }
    graph::reachable(&users, searchers)
}

/// Finds the rules that a function must hold for its right recursion to be a loop.
struct RightRecursion<'a> {
    form: &'a Form,
    plans: &'a Plans,
    ends_with: Graph<NonterminalId>,
    cycle_of: crate::ids::IdVec<NonterminalId, usize>,
    /// The functions that have members, and those members. A cycle needs only one loop, which the others call.
    taken: BitSet<NonterminalId>,
}

impl<'a> RightRecursion<'a> {
    fn new(form: &'a Form, plans: &'a Plans) -> Self {
        let ends_with = last_calls(form, plans);
        Self { form, plans, cycle_of: graph::components(&ends_with).of, ends_with, taken: BitSet::default() }
    }

    fn members(&mut self, root: NonterminalId) -> Vec<NonterminalId> {
        if self.taken.contains(root) {
            return vec![root];
        }
        let (mut reached, mut held) = (vec![root], BitSet::from_iter(self.form.region(root)));
        let (mut next, mut room) = (0, MAX_TAKEN_IN);
        while let Some(&member) = reached.get(next) {
            next += 1;
            for &callee in &self.ends_with[member] {
                if self.cycle_of[callee] != self.cycle_of[root] || held.contains(callee) {
                    continue;
                }
                // The layers of a grammar keep their own functions, since their loops are the hot path.
                let region = self.form.region(callee);
                let is_layer =
                    self.form[callee].role != Role::Kernel && region.iter().any(|&it| self.form[it].role.is_tail());
                let weight = weight(self.form, self.plans, &region);
                if !is_layer && weight <= room && !region.iter().any(|&id| held.contains(id)) {
                    room -= weight;
                    held.insert_all(&BitSet::from_iter(region));
                    reached.push(callee);
                }
            }
        }
        let mut members = vec![root];
        let leads_back = |members: &[_], id: &NonterminalId| self.ends_with[*id].iter().any(|it| members.contains(it));
        while let Some(member) = reached.iter().find(|id| !members.contains(id) && leads_back(&members, id)) {
            members.push(*member);
        }
        if members.len() > 1 {
            self.taken.insert_all(&BitSet::from_iter(members.iter().copied()));
        }
        members
    }
}

impl Function {
    pub fn has_pending(&self) -> bool {
        self.calls.values().any(|&call| call == Call::Pending)
    }

    /// No call is counted yet.
    fn new(form: &Form, plans: &Plans, members: Vec<NonterminalId>) -> Self {
        let root = members[0];
        let mut function = Self { members: vec![root], ..Self::default() };
        let (mut seen, mut work) = (SortedSet::from_iter([root]), vec![(root, 0)]);
        while let Some((owner, depth)) = work.pop() {
            function.region.push(owner);
            for site in sites(form, plans, owner) {
                match site.symbol(form) {
                    Symbol::Goto(next)
                        if form[next].role == Role::Dispatch || depth < MAX_NESTED_CHOICES && !seen.contains(&next) =>
                    {
                        seen.insert(next);
                        work.push((next, depth + 1));
                    }
                    Symbol::Goto(next) => {
                        function.states.insert(next);
                        work.extend(seen.insert(next).then_some((next, 0)));
                    }
                    Symbol::Call(callee, _) if members.contains(&callee) && is_last_call(form, plans, site) => {
                        function.calls.insert(site, Call::Pending);
                        if callee != root || form[root].role.corner().is_some() {
                            function.states.insert(callee);
                        }
                        if seen.insert(callee) {
                            function.members.push(callee);
                            work.push((callee, 0));
                        }
                    }
                    Symbol::Call(..) | Symbol::Skipped { .. } => _ = function.calls.insert(site, Call::Free),
                    _ => {}
                }
            }
        }
        function
    }
}
