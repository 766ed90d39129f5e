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

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    begun: Vec<Track>,
    /// The rules that can start here, each with what can go on once it is complete.
    expected: Vec<(NonterminalId, SequelsId)>,
}

pub struct Siblings<'a> {
    facts: &'a Facts<'a>,
    states: Interner<SiblingsId, State>,
    sequels: Interner<SequelsId, SortedSet<Sequel>>,
    /// For each state, the tracks that go on after each symbol.
    moves: IdVec<SiblingsId, Option<SortedMap<Symbol, Vec<Track>>>>,
    /// The state that some begun tracks make.
    closures: SortedMap<Vec<Track>, SiblingsId>,
}

impl<'a> Siblings<'a> {
    pub fn new(facts: &'a Facts<'a>) -> Self {
        let mut sequels = Interner::default();
        sequels.intern(SortedSet::new());
        Self { facts, states: Interner::default(), sequels, moves: IdVec::default(), closures: SortedMap::new() }
    }

    pub fn is_empty(&self, state: SiblingsId) -> bool {
        self.states[state].begun.is_empty() && self.states[state].expected.is_empty()
    }

    pub fn at_start_of(&mut self, rule: NonterminalId) -> SiblingsId {
        let expected = self.expected(vec![(rule, SortedSet::new())]);
        self.intern(State { begun: Vec::new(), expected })
    }

    /// What is left of `state` for the alternatives of `rule`. Those that wait for `rule` are around it, not beside it.
    pub fn entering(&mut self, state: SiblingsId, rule: NonterminalId) -> SiblingsId {
        let (facts, State { begun, expected }) = (self.facts, &self.states[state]);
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
        self.intern(State { begun, expected })
    }

    /// The state after `symbol`. If that is the left recursion of a rule, only the alternatives of its loop stay.
    pub fn after(&mut self, state: SiblingsId, symbol: Symbol, recursion_of: Option<NonterminalId>) -> SiblingsId {
        if self.moves[state].is_none() {
            self.moves[state] = Some(self.moves_from(state));
        }
        let mut tracks = self.moves[state].as_ref().and_then(|moves| moves.get(&symbol)).cloned().unwrap_or_default();
        if let Some(rule) = recursion_of {
            tracks.retain(|track| self.facts.starts_with.holds_both_ways(track.site.owner, rule));
        }
        let next = self.closure(tracks);
        if !symbol.is_silent() {
            return next;
        }
        // A test reads nothing, so the alternatives that do not have it stay open too.
        let (old, new) = (self.states[state].clone(), self.states[next].clone());
        let all = old.expected.iter().chain(&new.expected).map(|&(rule, then)| (rule, self.sequels[then].clone()));
        let expected = self.expected(all.collect());
        self.intern(State { begun: SortedSet::from_iter([old.begun, new.begun].concat()).into_vec(), expected })
    }

    /// The places at which the next token can go on with a greedy alternative that has begun.
    pub fn sequels(&self, state: SiblingsId) -> Vec<Sequel> {
        let (facts, mut found) = (self.facts, SortedSet::new());
        for &Track { site, then } in &self.states[state].begun {
            if facts.form.is_greedy(site.owner) && site.before(facts.form).iter().any(|symbol| !symbol.is_silent()) {
                found.insert(Sequel { site, ends_rule: false });
            }
            if facts.can_be_empty_from(site) {
                found.extend(self.sequels[then].iter().copied());
            }
        }
        found.into_vec()
    }

    /// The places at which a greedy alternative builds on a `rule` that starts in `state`.
    pub fn growth_of(&self, state: SiblingsId, rule: NonterminalId) -> Vec<Site> {
        let then = self.states[state].expected.iter().filter(|(expected, _)| *expected == rule);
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

    fn intern(&mut self, state: State) -> SiblingsId {
        let id = self.states.intern(state);
        if id.index() == self.moves.len() {
            self.moves.push(None);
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

    fn moves_from(&self, state: SiblingsId) -> SortedMap<Symbol, Vec<Track>> {
        let (facts, State { begun, expected }) = (self.facts, &self.states[state]);
        let mut tracks = begun.clone();
        for &(rule, then) in expected {
            tracks.extend(self.starts(rule).map(|site| Track { site, then }));
        }
        let reaches_greed = |symbol: &Symbol| symbol.callee().is_some_and(|it| facts.reach_greed.contains(it));
        let mut moves: SortedMap<Symbol, Vec<Track>> = SortedMap::new();
        for Track { site, then } in tracks {
            let is_greedy = facts.form.is_greedy(site.owner) || !self.sequels[then].is_empty();
            for site in self.edge(site) {
                if is_greedy || site.next().onward(facts.form).iter().any(reaches_greed) {
                    moves.get_or_insert_with(site.symbol(facts.form), Vec::new).push(Track { site: site.next(), then });
                }
            }
        }
        moves
    }

    fn closure(&mut self, tracks: Vec<Track>) -> SiblingsId {
        let begun = SortedSet::from_iter(tracks).into_vec();
        if let Some(&known) = self.closures.get(&begun) {
            return known;
        }
        let mut called = Vec::new();
        for track in &begun {
            self.add_calls(track.site, &self.sequels[track.then], &mut called);
        }
        let expected = self.expected(called);
        let state = self.intern(State { begun: begun.clone(), expected });
        self.closures.insert(begun, state);
        state
    }

    /// The rules in `work` and all that they can start with, as far as greed can bear on them.
    fn expected(&mut self, mut work: Vec<(NonterminalId, SortedSet<Sequel>)>) -> Vec<(NonterminalId, SequelsId)> {
        let mut found: SortedMap<NonterminalId, SortedSet<Sequel>> = SortedMap::new();
        while let Some((rule, then)) = work.pop() {
            let is_known = |known: &SortedSet<Sequel>| then.iter().all(|sequel| known.contains(sequel));
            if then.is_empty() && !self.facts.reach_greed.contains(rule) || found.get(&rule).is_some_and(is_known) {
                continue;
            }
            let all = found.get_or_insert_with(rule, SortedSet::new);
            all.extend(then);
            for site in self.starts(rule) {
                self.add_calls(site, all, &mut work);
            }
        }
        found.into_iter().map(|(rule, then)| (rule, self.sequels.intern(then))).collect()
    }

    /// Adds the rules that can start at `site`, each with what can go on after it. `then` is that of the whole alternative.
    fn add_calls(&self, site: Site, then: &[Sequel], calls: &mut Vec<(NonterminalId, SortedSet<Sequel>)>) {
        let facts = self.facts;
        for call in self.edge(site) {
            let Some(callee) = call.symbol(facts.form).callee() else { continue };
            let (is_first, is_written) = (facts.can_be_empty_before(call), facts.is_written(callee));
            let own = Sequel { site: call.next(), ends_rule: false };
            let own = (facts.form.is_greedy(site.owner) && !facts.start_at(own.site).reads.is_empty()).then_some(own);
            let inherited = then.iter().copied().filter(|_| facts.can_be_empty_from(call.next()));
            let passes = |it: &Sequel| !is_written && !it.ends_rule || is_first && facts.is_growth(it.site);
            let sequels = own.into_iter().chain(inherited).filter(passes);
            calls.push((callee, sequels.map(|it| Sequel { ends_rule: it.ends_rule || is_written, ..it }).collect()));
        }
    }
}
