//! The deterministic automaton that a lexer runs.

use super::alphabet::ClassId;
use crate::graph::Graph;
use crate::ids::{Id, IdVec, define_id};
use crate::model::TokenId;
use crate::sorted::sort_by_key;

define_id! {
    /// A state of a deterministic automaton.
    StateId
}

impl StateId {
    /// Where every match starts. It has no outcome, and in a minimised automaton no edge leads to it.
    pub fn start() -> Self {
        Self::new(0)
    }
}

pub struct Dfa {
    pub states: IdVec<StateId, State>,
}

pub struct State {
    /// Ascending by class. A class without an edge ends the match.
    pub edges: Vec<(ClassId, StateId)>,
    /// What has been matched if the match ends here.
    pub outcome: Option<Outcome>,
}

/// What a match means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Skip,
    Token(TokenId),
    /// The start of what the lexer's finisher at this index completes.
    Opening(usize),
    /// A skip that the runtime must tell from the others, by its number among those.
    MarkedSkip(usize),
}

impl Dfa {
    /// The distinct successors of each state.
    pub fn graph(&self) -> Graph<StateId> {
        let successors = |state: &State| {
            let mut targets: Vec<StateId> = state.edges.iter().map(|&(_, target)| target).collect();
            targets.dedup();
            sort_by_key(&mut targets, |&it| it);
            targets.dedup();
            targets
        };
        self.states.iter().map(successors).collect()
    }

    /// The states that have an outcome.
    pub fn accepting(&self) -> impl Iterator<Item = StateId> {
        self.states.ids().filter(|&state| self.states[state].outcome.is_some())
    }
}

/// Where `class` leads, among edges that ascend by class.
pub fn follow(edges: &[(ClassId, StateId)], class: ClassId) -> Option<StateId> {
    edges.binary_search_by_key(&class, |&(class, _)| class).ok().map(|index| edges[index].1)
}
