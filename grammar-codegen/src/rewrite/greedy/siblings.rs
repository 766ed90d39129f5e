//! The alternatives that are open side by side after the same items, whichever rules they belong to.
//!
//! ```text
//! stat = member | call;   #[greedy] call = member "(" ")";        after `member`:   stat → member •
//!                                                                                   call → member • "(" ")"
//! ```
//!
//! These are the states of an LR(0) automaton, built on demand and cut down to what can lead to a greedy alternative.

use super::facts::Facts;
use crate::form::{NonterminalId, Site, Symbol, left_edge};
use crate::ids::{Id, IdVec, define_id};
use crate::sorted::{Interner, SortedMap, SortedSet};

define_id! {
    /// A [`State`].
    SiblingsId
}
define_id! {
    /// A set of [`Sequel`]s.
    SequelsId
}
define_id! {
    /// The rules that can start in a state. Many states have the same.
    ExpectedId
}

/// A place where a greedy alternative can go on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sequel {
    pub site: Site,
    /// Whether a written rule must end first. That rule is then the first item of the greedy alternative.
    pub ends_rule: bool,
}

/// An open alternative.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Track {
    site: Site,
    /// What can go on once it is complete.
    then: SequelsId,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    begun: Vec<Track>,
    expected: ExpectedId,
}

/// Some rules, each with what can go on once it is complete.
type Calls = SortedMap<NonterminalId, SortedSet<Sequel>>;

/// The tracks that go on after each symbol.
type Moves = SortedMap<Symbol, Vec<Track>>;

pub struct Siblings<'a> {
    facts: &'a Facts<'a>,
    states: Interner<SiblingsId, State>,
    sequels: Interner<SequelsId, SortedSet<Sequel>>,
    expectations: Interner<ExpectedId, Vec<(NonterminalId, SequelsId)>>,
    known: Known,
}

/// Answers that are asked for many times in a large grammar.
#[derive(Default)]
struct Known {
    expected: SortedMap<Vec<(NonterminalId, SequelsId)>, ExpectedId>,
    moves: SortedMap<ExpectedId, Moves>,
    /// For each state, what `sequels`, `entering` and `after` give.
    sequels: IdVec<SiblingsId, SequelsId>,
    entered: IdVec<SiblingsId, SortedMap<NonterminalId, SiblingsId>>,
    next: IdVec<SiblingsId, SortedMap<(Symbol, Option<NonterminalId>), SiblingsId>>,
}

impl<'a> Siblings<'a> {
    pub fn new(facts: &'a Facts<'a>) -> Self {
        let (states, sequels, expectations) = Default::default();
        Self { facts, states, sequels, expectations, known: Known::default() }
    }

    pub fn is_empty(&self, state: SiblingsId) -> bool {
        self.states[state].begun.is_empty() && self.expected_in(state).is_empty()
    }

    pub fn at_start_of(&mut self, rule: NonterminalId) -> SiblingsId {
        let expected = self.expected(Calls::from_iter([(rule, SortedSet::new())]));
        self.intern(State { begun: Vec::new(), expected })
    }

    /// What is left of `state` for the alternatives of `rule`. Those that wait for `rule` are around it, not beside it.
    pub fn entering(&mut self, state: SiblingsId, rule: NonterminalId) -> SiblingsId {
        if let Some(&known) = self.known.entered[state].get(&rule) {
            return known;
        }
        let (facts, begun, expected) = (self.facts, &self.states[state].begun, self.expected_in(state));
        let start = &facts.sets.start[rule];
        let is_beside = |site: Site| match site.symbol(facts.form) {
            Symbol::Call(it, _) => facts.starts_with.holds(rule, it) && !facts.starts_with.holds(it, rule),
            Symbol::Token(token) => start.reads.intersects(&facts.form.looks.of(token)),
            _ => true,
        };
        let can_start_alike = |other| {
            let theirs = &facts.sets.start[other];
            theirs.reads.intersects(&start.reads) || !theirs.passes.is_empty() && !start.passes.is_empty()
        };
        let begun = begun.iter().copied().filter(|track| self.edge(track.site).into_iter().any(is_beside)).collect();
        let expected = expected.iter().copied().filter(|&(other, _)| can_start_alike(other)).collect();
        let expected = self.expectations.intern(expected);
        let inside = self.intern(State { begun, expected });
        self.known.entered[state].insert(rule, inside);
        inside
    }

    /// The state after `symbol`. If that is the left recursion of a rule, only the alternatives of its loop stay.
    pub fn after(&mut self, state: SiblingsId, symbol: Symbol, recursion_of: Option<NonterminalId>) -> SiblingsId {
        if let Some(&known) = self.known.next[state].get(&(symbol, recursion_of)) {
            return known;
        }
        let mut tracks = self.tracks_after(state, symbol);
        if let Some(rule) = recursion_of {
            tracks.retain(|track| self.facts.starts_with.holds_both_ways(track.site.owner, rule));
        }
        let mut calls = Calls::new();
        for track in &tracks {
            self.add_calls(track.site, &self.sequels[track.then], &mut calls);
        }
        // A test reads nothing, so the alternatives that do not have it stay open too.
        if symbol.is_silent() {
            tracks.extend(&self.states[state].begun);
            for &(rule, then) in self.expected_in(state) {
                calls.get_or_insert_with(rule, SortedSet::new).extend(self.sequels[then].iter().copied());
            }
        }
        let expected = self.expected(calls);
        let next = self.intern(State { begun: SortedSet::from_iter(tracks).into_vec(), expected });
        self.known.next[state].insert((symbol, recursion_of), next);
        next
    }

    /// The places at which the next token can go on with a greedy alternative that has begun.
    pub fn sequels(&self, state: SiblingsId) -> &[Sequel] {
        &self.sequels[self.known.sequels[state]]
    }

    fn sequels_of(&self, begun: &[Track]) -> SortedSet<Sequel> {
        let (facts, mut found, mut inherited) = (self.facts, SortedSet::new(), SortedSet::new());
        for &Track { site, then } in begun {
            if facts.form[site.owner].is_greedy && site.before(facts.form).iter().any(|symbol| !symbol.is_silent()) {
                found.insert(Sequel { site, ends_rule: false });
            }
            if facts.can_be_empty_from(site) && inherited.insert(then) {
                found.extend(self.sequels[then].iter().copied());
            }
        }
        found
    }

    /// The places at which a greedy alternative builds on a `rule` that starts in `state`.
    pub fn growth_of(&self, state: SiblingsId, rule: NonterminalId) -> Vec<Site> {
        let then = self.expected_in(state).iter().filter(|(expected, _)| *expected == rule);
        let sites = then.flat_map(|&(_, then)| self.sequels[then].iter().map(|sequel| sequel.site));
        sites.filter(|&site| self.facts.is_growth(site)).collect()
    }

    /// The same for the left-recursive alternatives, which build on a written `rule` wherever it starts.
    pub fn growth_in_loop(&mut self, rule: NonterminalId) -> Vec<Site> {
        if !self.facts.is_written(rule) || self.facts.loop_tokens(rule).is_empty() {
            return Vec::new();
        }
        let state = self.at_start_of(rule);
        self.growth_of(state, rule)
    }

    fn expected_in(&self, state: SiblingsId) -> &[(NonterminalId, SequelsId)] {
        &self.expectations[self.states[state].expected]
    }

    fn intern(&mut self, state: State) -> SiblingsId {
        let id = self.states.intern(state);
        if id.index() == self.known.next.len() {
            let sequels = self.sequels_of(&self.states[id].begun);
            self.known.sequels.push(self.sequels.intern(sequels));
            self.known.next.push(SortedMap::new());
            self.known.entered.push(SortedMap::new());
        }
        id
    }

    /// The symbols that can come next at `site`. There are several only where left recursion is hidden.
    fn edge(&self, site: Site) -> Vec<Site> {
        let (facts, mut edge) = (self.facts, Vec::new());
        let symbols = left_edge(site.onward(facts.form), &facts.sets.nullable);
        for (offset, symbol) in symbols.iter().enumerate() {
            if !matches!(symbol, Symbol::Operator(_) | Symbol::Reduce(_)) {
                edge.push(Site { index: site.index + offset, ..site });
            }
        }
        edge.truncate(edge.iter().rposition(|&it| facts.is_recursion(it)).unwrap_or(0) + 1);
        edge
    }

    fn starts(&self, owner: NonterminalId) -> impl Iterator<Item = Site> + use<> {
        (0..self.facts.form[owner].options.len()).map(move |option| Site { owner, option, index: 0 })
    }

    fn tracks_after(&mut self, state: SiblingsId, symbol: Symbol) -> Vec<Track> {
        let State { begun, expected } = &self.states[state];
        if !self.known.moves.contains_key(expected) {
            let starts = |&(rule, then)| self.starts(rule).map(move |site| Track { site, then });
            let mut moves = Moves::new();
            for track in self.expectations[*expected].iter().flat_map(starts) {
                for (symbol, next) in self.steps(track) {
                    moves.get_or_insert_with(symbol, Vec::new).push(next);
                }
            }
            self.known.moves.insert(*expected, moves);
        }
        let going_on = begun.iter().flat_map(|&track| self.steps(track)).filter(|step| step.0 == symbol);
        let starting = self.known.moves[expected].get(&symbol).into_iter().flatten();
        going_on.map(|(_, next)| next).chain(starting.copied()).collect()
    }

    /// The symbols with which a track can go on while greed still bears on it, each with the track that follows.
    fn steps(&self, Track { site, then }: Track) -> impl Iterator<Item = (Symbol, Track)> {
        let facts = self.facts;
        let reaches_greed = |symbol: &Symbol| symbol.callee().is_some_and(|it| facts.reach_greed.contains(it));
        let is_greedy = facts.form[site.owner].is_greedy || !self.sequels[then].is_empty();
        let matters = move |site: &Site| is_greedy || site.next().onward(facts.form).iter().any(reaches_greed);
        let sites = self.edge(site).into_iter().filter(matters);
        sites.map(move |site| (site.symbol(facts.form), Track { site: site.next(), then }))
    }

    /// The rules of `calls` and all that they can start with, as far as greed can bear on them.
    fn expected(&mut self, mut calls: Calls) -> ExpectedId {
        let key = Vec::from_iter(calls.iter().map(|(&rule, then)| (rule, self.sequels.intern(then.clone()))));
        if let Some(&known) = self.known.expected.get(&key) {
            return known;
        }
        let mut found = Calls::new();
        while !calls.is_empty() {
            for (rule, then) in std::mem::take(&mut calls) {
                let known = found.get(&rule);
                let new =
                    Vec::from_iter(then.into_vec().into_iter().filter(|it| known.is_none_or(|all| !all.contains(it))));
                if new.is_empty() && (known.is_some() || !self.facts.reach_greed.contains(rule)) {
                    continue;
                }
                found.get_or_insert_with(rule, SortedSet::new).extend(new.iter().copied());
                for site in self.starts(rule) {
                    self.add_calls(site, &new, &mut calls);
                }
            }
        }
        let rules = found.into_iter().map(|(rule, then)| (rule, self.sequels.intern(then))).collect();
        let expected = self.expectations.intern(rules);
        self.known.expected.insert(key, expected);
        expected
    }

    /// Adds the rules that can start at `site`, each with what can go on after it. `then` is that of the whole
    /// alternative.
    fn add_calls(&self, site: Site, then: &[Sequel], calls: &mut Calls) {
        let facts = self.facts;
        for call in self.edge(site) {
            let Some(callee) = call.symbol(facts.form).callee() else { continue };
            let (is_first, is_written) = (facts.can_be_empty_before(call), facts.is_written(callee));
            let own = Sequel { site: call.next(), ends_rule: false };
            let own = (facts.form[site.owner].is_greedy && !facts.start_at(own.site).reads.is_empty()).then_some(own);
            let inherited = if facts.can_be_empty_from(call.next()) { then } else { &[] };
            let passes = |it: &Sequel| !is_written && !it.ends_rule || is_first && facts.is_growth(it.site);
            let sequels = own.into_iter().chain(inherited.iter().copied()).filter(passes);
            let sequels = sequels.map(|it| Sequel { ends_rule: it.ends_rule || is_written, ..it });
            calls.get_or_insert_with(callee, SortedSet::new).extend(sequels);
        }
    }
}
