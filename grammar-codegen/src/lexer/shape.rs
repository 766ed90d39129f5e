//! Facts about a minimal automaton that decide how it is best run.

use super::alphabet::Alphabet;
use super::dfa::{Dfa, Outcome, State, StateId, follow};
use crate::bit_set::BitSet;
use crate::graph::{self, Graph};
use crate::ids::IdVec;
use crate::model::TokenId;
use crate::sorted::SortedSet;

/// Past this, code takes rustc too long and runs no faster than tables.
const MAX_BRANCHES: usize = 2000;

/// Whether the automaton becomes code. Otherwise it runs from tables.
pub fn is_compiled(dfa: &Dfa, alphabet: &Alphabet) -> bool {
    let branches = |state: &State| {
        let branches = state.edges.iter().map(|&(class, target)| (target, alphabet.ascii_members(class) == 0));
        branches.collect::<SortedSet<_>>().len()
    };
    dfa.states.len() <= MAX_BRANCHES && dfa.states.iter().map(branches).sum::<usize>() <= MAX_BRANCHES
}

/// The states that lie past a match without being one, and so may have to back up.
pub struct Overrun {
    pub states: BitSet<StateId>,
    /// Those of them from which any amount of text can be read without a new match.
    pub unbounded: BitSet<StateId>,
}

impl Overrun {
    pub fn of(dfa: &Dfa) -> Self {
        Self::past(dfa, dfa.accepting().collect())
    }

    /// The same where finding no match does not end the lexing, so that the start counts as a match.
    pub fn with_start(dfa: &Dfa) -> Self {
        Self::past(dfa, dfa.accepting().chain([StateId::start()]).collect())
    }

    fn past(dfa: &Dfa, matches: Vec<StateId>) -> Self {
        let mut undecided: Graph<StateId> = dfa.graph();
        for successors in undecided.iter_mut() {
            successors.retain(|&state| dfa.states[state].outcome.is_none());
        }
        let states = graph::reachable(&undecided, matches.into_iter().flat_map(|state| undecided[state].clone()));
        let clauses = undecided.entries().map(|(state, successors)| (state, successors.clone()));
        let bounded = graph::least_fixed_point(undecided.len(), clauses);
        Self { unbounded: states.iter().filter(|&state| !bounded.contains(state)).collect(), states }
    }

    pub fn is_bounded(&self) -> bool {
        self.unbounded.iter().next().is_none()
    }
}

/// A bit for each ASCII character that can be passed over on sight where a token may start, as `\s+` allows.
///
/// Such a character is a whole skip, and all that can lengthen that skip would also start it anew.
pub fn blanks(dfa: &Dfa, alphabet: &Alphabet) -> u128 {
    let first_edges = &dfa.states[StateId::start()].edges;
    let is_blank = |state: StateId| {
        let restarts = |&(class, target)| target == state && follow(first_edges, class) == Some(state);
        dfa.states[state].outcome == Some(Outcome::Skip) && dfa.states[state].edges.iter().all(restarts)
    };
    let classes = first_edges.iter().filter(|&&(_, target)| is_blank(target));
    classes.fold(0, |blanks, &(class, _)| blanks | alphabet.ascii_members(class))
}

/// For each state but the start, the outcome of all matches through it, unless a state allows several.
pub fn sole_outcomes(dfa: &Dfa) -> Option<IdVec<StateId, Option<Outcome>>> {
    let predecessors = graph::reversed(&dfa.graph());
    let mut outcomes: IdVec<StateId, _> = dfa.states.iter().map(|state| state.outcome).collect();
    let mut work: Vec<StateId> = dfa.accepting().collect();
    while let Some(state) = work.pop() {
        for &earlier in predecessors[state].iter().filter(|&&earlier| earlier != StateId::start()) {
            if outcomes[earlier].is_none() {
                outcomes[earlier] = outcomes[state];
                work.push(earlier);
            } else if outcomes[earlier] != outcomes[state] {
                return None;
            }
        }
    }
    Some(outcomes)
}

/// The ascending first bytes of each token, if no byte starts two outcomes and backing up is bounded.
pub fn first_bytes(dfa: &Dfa, alphabet: &Alphabet, token_count: usize) -> Option<IdVec<TokenId, Vec<u8>>> {
    let outcomes = sole_outcomes(dfa).filter(|_| Overrun::of(dfa).is_bounded())?;
    let bytes_of_class = alphabet.first_bytes();
    let mut owners = [None; 256];
    for &(class, target) in &dfa.states[StateId::start()].edges {
        for &byte in &bytes_of_class[class] {
            let owner = std::mem::replace(&mut owners[usize::from(byte)], outcomes[target]);
            if owner.is_some() && owner != outcomes[target] {
                return None;
            }
        }
    }
    let mut first_bytes: IdVec<TokenId, Vec<u8>> = (0..token_count).map(|_| Vec::new()).collect();
    for (byte, owner) in (0..=u8::MAX).zip(owners) {
        if let Some(Outcome::Token(token)) = owner {
            first_bytes[token].push(byte);
        }
    }
    Some(first_bytes)
}
