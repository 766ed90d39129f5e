//! The *contexts* in which each function is called.
//!
//! Whether a choice should read a token or return depends on the callers. A context says, for each such contest in a
//! function or at its right edge, what the callers would do with the token. It travels along right edges:
//!
//! ```text
//! left "+"; left "*";        E  → "n" E'
//!                            E' → "+" E[1] E' | "*" E[2] E' | ε
//!
//! context 0   no caller reads `+` or `*`
//! context 1   a sum would end, and an enclosing E' reads them
//! context 2   a product would end, and an enclosing E' reads them
//! ```
//!
//! That is precedence climbing, with no notion of an operator: the same holds for an `else` or the next item of a list.

use super::effect::{AfterCall, Effect, Readers};
use super::outside::{Contest, ContestId, Outside};
use super::outside_seconds::OutsideSeconds;
use super::{Analysis, Precision};
use crate::bit_set::BitSet;
use crate::form::{Ending, Form, NonterminalId, Role, Site, Symbol, Tokens};
use crate::graph::{self, Graph};
use crate::ids::{Id, IdVec, define_id};
use crate::model::TokenId;
use crate::precedence::Claim;
use crate::sorted::{Interner, SortedMap, sort_by_key};

define_id! {
    /// Nonterminals that go on with each other, and so share a context: a function with its tails and rests.
    UnitId
}
define_id! {
    /// A context among those of its unit.
    ContextId
}

/// Past this many contexts of one unit, further ones keep only their levels.
const MAX_FULL_CONTEXTS: usize = 1_500;
/// Past this many they keep nothing. It takes thousands of levels.
const MAX_CONTEXTS: usize = 20_000;
/// If the calls of a grammar pass on more contests than this, only those in which a level has a say are followed.
const MAX_PASSED_CONTESTS: usize = 4_000_000;

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Callers {
    /// For the contests whose token can follow, in ascending order.
    outsides: Vec<(ContestId, Outside)>,
    /// All the tokens that can follow. Only exact contexts keep them.
    pub follow: Tokens,
}

#[derive(Default)]
pub struct Unit {
    pub members: Vec<NonterminalId>,
    pub contexts: Interner<ContextId, Callers>,
    pub calls: Vec<Call>,
}

/// Calls in one unit that have the same callee and the same symbols after them.
pub struct Call {
    pub sites: Vec<Site>,
    pub callee: UnitId,
    /// For each context of the caller, that of the callee.
    pub passed: Vec<ContextId>,
    /// The callee's contests that the rest of the caller bears on, in ascending order.
    effects: Vec<(ContestId, Effect)>,
}

pub struct Contexts {
    pub unit_of: IdVec<NonterminalId, UnitId>,
    pub units: IdVec<UnitId, Unit>,
    contests: Interner<ContestId, Contest>,
    /// The tokens of the contests at each choice that contexts tell about.
    pub followed: IdVec<NonterminalId, Tokens>,
    pub seconds: IdVec<ContestId, OutsideSeconds>,
}

impl Callers {
    pub fn outside(&self, contest: ContestId) -> Option<&Outside> {
        let index = self.outsides.binary_search_by_key(&contest, |(contest, _)| *contest).ok()?;
        Some(&self.outsides[index].1)
    }
}

/// The tokens that `choice` can both read and leave to a caller that reads them.
pub fn contested(analysis: &Analysis, choice: NonterminalId) -> Tokens {
    let start = &analysis.sets.start[choice];
    if analysis.form[choice].options.len() < 2 || start.passes.is_empty() {
        return Tokens::default();
    }
    // With one option for a token there is nothing to choose here. A choice inside that option has the contest.
    let (mut seen, mut disputed) = (Tokens::default(), Tokens::default());
    for option in &analysis.sets.options[choice] {
        let open = option.viable(&analysis.form.all_tokens);
        disputed.insert_all(&seen.and(&open));
        seen.insert_all(&open);
    }
    disputed.and(&start.reads).and(&start.passes).and(&analysis.sets.follow[choice])
}

impl Contexts {
    pub fn new(analysis: &mut Analysis) -> Self {
        let (unit_of, units) = find_units(analysis.form);
        let followed = analysis.form.nonterminals.fill(Tokens::default());
        let mut contexts = Self { unit_of, units, contests: Interner::default(), followed, seconds: IdVec::default() };
        let (readers, asked) = contexts.find_contests(analysis);
        contexts.seconds = contexts.contests.values().fill(Default::default());
        for unit in contexts.units.ids() {
            contexts.find_calls(analysis, unit, &asked, &readers);
        }
        contexts.propagate(analysis, &asked);
        contexts
    }

    pub fn contest(&self, choice: NonterminalId, token: TokenId) -> Option<ContestId> {
        self.contests.get(&Contest { choice, token })
    }

    /// Gives the readers of each contest, and for each unit the contests that lie in it or at its right edge.
    fn find_contests(
        &mut self,
        analysis: &mut Analysis,
    ) -> (IdVec<ContestId, Readers>, IdVec<UnitId, BitSet<ContestId>>) {
        let form = analysis.form;
        let mut ends_with: Graph<UnitId> = self.units.fill(Vec::new());
        let mut call_counts = self.units.fill(0);
        for (callee, sites) in analysis.sets.uses.entries() {
            for site in sites.iter().filter(|site| matches!(site.symbol(form), Symbol::Call(..))) {
                call_counts[self.unit_of[callee]] += 1;
                if site.onward(form)[1..].iter().all(|symbol| symbol.is_nullable(&analysis.sets.nullable)) {
                    ends_with[self.unit_of[site.owner]].push(self.unit_of[callee]);
                }
            }
        }
        let groups = graph::components(&ends_with).members;
        let tokens: IdVec<NonterminalId, Tokens> = form.nonterminals.ids().map(|id| contested(analysis, id)).collect();
        let is_crowded = self.count_passed(&groups, &ends_with, &tokens, &call_counts) > MAX_PASSED_CONTESTS;

        let (mut readers, mut asked) = (IdVec::default(), self.units.fill(BitSet::default()));
        for (choice, tokens) in tokens.entries() {
            for token in tokens.iter().filter(|_| !is_crowded || form.has_levels) {
                let found = Readers::new(analysis, choice, token);
                if found.has_level || !is_crowded {
                    asked[self.unit_of[choice]].insert(self.contests.intern(Contest { choice, token }));
                    self.followed[choice].insert(token);
                    readers.push(found);
                }
            }
        }
        for members in groups {
            let mut all = BitSet::default();
            for &member in &members {
                all.insert_all(&asked[member]);
                for &callee in &ends_with[member] {
                    all.insert_all(&asked[callee]);
                }
            }
            for &member in &members {
                asked[member] = all.clone();
            }
        }
        (readers, asked)
    }

    /// The number of contests that all the calls together would pass on.
    fn count_passed(
        &self,
        groups: &[Vec<UnitId>],
        ends_with: &Graph<UnitId>,
        tokens: &IdVec<NonterminalId, Tokens>,
        call_counts: &IdVec<UnitId, usize>,
    ) -> usize {
        let (mut choices, mut total) = (self.units.fill(BitSet::default()), 0);
        let counts: IdVec<NonterminalId, usize> = tokens.iter().map(Tokens::len).collect();
        for members in groups {
            let mut all = BitSet::default();
            for &member in members {
                for &choice in self.units[member].members.iter().filter(|&&choice| counts[choice] > 0) {
                    all.insert(choice);
                }
                for &callee in &ends_with[member] {
                    all.insert_all(&choices[callee]);
                }
            }
            let count: usize = all.iter().map(|choice| counts[choice]).sum();
            for &member in members {
                total += count * call_counts[member];
                choices[member] = all.clone();
            }
        }
        total
    }

    fn find_calls(
        &mut self,
        analysis: &mut Analysis,
        unit: UnitId,
        asked: &IdVec<UnitId, BitSet<ContestId>>,
        readers: &IdVec<ContestId, Readers>,
    ) {
        let form = analysis.form;
        let (mut calls, mut known) = (Vec::<Call>::new(), SortedMap::new());
        for owner in self.units[unit].members.clone() {
            for (option, symbols) in form[owner].options.iter().enumerate() {
                for (index, &symbol) in symbols.iter().enumerate() {
                    let (Symbol::Call(callee, _) | Symbol::Skipped { empty: callee, .. }) = symbol else { continue };
                    let site = Site { owner, option, index };
                    let is_asked = !asked[self.unit_of[callee]].is_empty() || analysis.precision == Precision::Exact;
                    let key = (callee, if is_asked { without_productions(&symbols[index..]) } else { Vec::new() });
                    let call = *known.get_or_insert_with(key, || calls.len());
                    if call == calls.len() {
                        let effects = self.effects(analysis, site, &asked[self.unit_of[callee]], readers);
                        calls.push(Call {
                            sites: Vec::new(),
                            callee: self.unit_of[callee],
                            passed: Vec::new(),
                            effects,
                        });
                    }
                    calls[call].sites.push(site);
                }
            }
        }
        self.units[unit].calls = calls;
    }

    fn effects(
        &mut self,
        analysis: &mut Analysis,
        site: Site,
        asked: &BitSet<ContestId>,
        readers: &IdVec<ContestId, Readers>,
    ) -> Vec<(ContestId, Effect)> {
        let Symbol::Call(callee, _) = site.symbol(analysis.form) else { return Vec::new() };
        if asked.is_empty() || analysis.form[callee].role == Role::Kernel {
            return Vec::new();
        }
        let mut rest = AfterCall::new(analysis, site);
        let mut effects = Vec::new();
        for id in asked.iter().filter(|&id| rest.viable.contains(self.contests[id].token)).collect::<Vec<_>>() {
            let contest = self.contests[id];
            let effect = rest.effect(analysis, contest, &readers[id]);
            if let Some(reading) = &effect.reading {
                let seconds = rest.seconds(analysis, contest.token, &analysis.sets.follow[site.owner]);
                self.seconds[id].add(site, seconds, reading.is_foreign);
            }
            self.seconds[id].passes_a_test |= effect.returns_past_test();
            effects.push((id, effect));
        }
        if analysis.form.has_greedy && matches!(site.next().onward(analysis.form), [Symbol::Test(_), ..]) {
            let mut past_test = AfterCall::new(analysis, site.next());
            let held_back = past_test.viable.without(&rest.viable);
            for id in asked.iter().filter(|&id| readers[id].has_level && held_back.contains(self.contests[id].token)) {
                effects.push((id, past_test.effect(analysis, self.contests[id], &readers[id]).held_back()));
            }
            sort_by_key(&mut effects, |&(id, _)| id);
        }
        effects
    }

    /// Finds every context that a start leads to.
    fn propagate(&mut self, analysis: &mut Analysis, asked: &IdVec<UnitId, BitSet<ContestId>>) {
        let mut work = std::collections::VecDeque::new();
        for &start in &analysis.form.starts {
            let unit = self.unit_of[start];
            work.push_back((unit, self.units[unit].contexts.intern(Callers::default())));
        }
        while let Some((unit, context)) = work.pop_front() {
            for index in 0..self.units[unit].calls.len() {
                let (call, own) = (&self.units[unit].calls[index], &self.units[unit].contexts[context]);
                let callee = call.callee;
                let mut callers = call.pass(own);
                if analysis.precision == Precision::Exact {
                    self.make_exact(analysis, call, own, &mut callers);
                }
                let known = &mut self.units[callee].contexts;
                let count = known.values().len();
                if count >= MAX_FULL_CONTEXTS && known.get(&callers).is_none() {
                    callers = weakened(&callers, &asked[callee], count < MAX_CONTEXTS, &analysis.form.all_tokens);
                }
                let passed = known.intern(callers);
                if passed.index() == count {
                    work.push_back((callee, passed));
                }
                debug_assert_eq!(self.units[unit].calls[index].passed.len(), context.index(), "contexts come in order");
                self.units[unit].calls[index].passed.push(passed);
            }
        }
    }

    /// Adds the very tokens that can follow the call, in place of those that can follow its callee anywhere.
    fn make_exact(&self, analysis: &mut Analysis, call: &Call, own: &Callers, callers: &mut Callers) {
        let rest = &call.sites[0].onward(analysis.form)[1..];
        callers.follow = analysis.sets.start_of(analysis.form, rest).viable(&own.follow);
        for (id, effect) in &call.effects {
            if effect.reading.as_ref().is_some_and(|reading| reading.is_foreign || self.seconds[*id].passes_a_test)
                && let Some((_, outside)) = callers.outsides.iter_mut().find(|(other, _)| other == id)
            {
                outside.seconds.insert_all(&analysis.seconds.of(rest, self.contests[*id].token, &own.follow));
            }
        }
    }
}

impl Call {
    /// The callee's context, where the caller has `own`.
    fn pass(&self, own: &Callers) -> Callers {
        let (mut outsides, mut theirs) = (Vec::new(), own.outsides.as_slice());
        for (id, effect) in &self.effects {
            while let [(other, _), later @ ..] = theirs
                && other < id
            {
                theirs = later;
            }
            let further = theirs.first().filter(|(other, _)| other == id).map(|(_, further)| further);
            outsides.extend(effect.apply(further).map(|outside| (*id, outside)));
        }
        Callers { outsides, follow: Tokens::default() }
    }
}

/// A context that promises less than `callers`, and so stands for many.
fn weakened(callers: &Callers, asked: &BitSet<ContestId>, keeps_levels: bool, all_tokens: &Tokens) -> Callers {
    let weak = |id| {
        let claim = callers.outside(id).filter(|_| keeps_levels).map_or(Claim::None, |outside| outside.claim);
        (id, Outside { claim, seconds: all_tokens.clone(), ..Outside::unknown() })
    };
    Callers { outsides: asked.iter().map(weak).collect(), follow: all_tokens.clone() }
}

/// Which alternative a reduction builds makes no difference to a callee.
fn without_productions(symbols: &[Symbol]) -> Vec<Symbol> {
    let mut symbols = symbols.to_vec();
    for symbol in &mut symbols {
        if let Symbol::Reduce(reduce) = symbol
            && matches!(reduce.ending, Ending::Ranked(_))
        {
            reduce.production = Id::new(0);
        }
    }
    symbols
}

fn find_units(form: &Form) -> (IdVec<NonterminalId, UnitId>, IdVec<UnitId, Unit>) {
    let mut linked: Graph<NonterminalId> = form.nonterminals.fill(Vec::new());
    for (id, nonterminal) in form.live() {
        for next in nonterminal.options.iter().filter_map(|option| option.last()?.continuation()) {
            linked[id].push(next);
            linked[next].push(id);
        }
    }
    let components = graph::components(&linked);
    let unit_of = components.of.iter().map(|&index| UnitId::new(index)).collect();
    (unit_of, components.members.into_iter().map(|members| Unit { members, ..Unit::default() }).collect())
}
