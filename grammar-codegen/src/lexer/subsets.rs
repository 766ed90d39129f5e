//! The subset construction: a deterministic automaton whose states know every lexeme that they have matched.

use std::collections::HashMap;
use std::rc::Rc;

use super::LexemeId;
use super::alphabet::ClassId;
use super::dfa::{Dfa, Outcome, State, StateId};
use super::limits::{Limit, MAX_STATES, MAX_STEPS, TooLarge};
use super::nfa::{Nfa, Node, NodeId};
use super::pattern::SetId;
use crate::ids::{Id, IdVec};
use crate::model::Lexeme;
use crate::sorted::{SortedMap, SortedSet, sort_by_key};

/// A deterministic automaton in which ties are not settled yet.
#[derive(Clone)]
pub struct Subsets {
    pub states: IdVec<StateId, Subset>,
}

#[derive(Clone)]
pub struct Subset {
    /// Ascending by class.
    pub edges: Vec<(ClassId, StateId)>,
    /// The winner first.
    pub matched: Vec<LexemeId>,
}

pub fn build(nfa: &Nfa, classes: &IdVec<SetId, Vec<ClassId>>, class_count: usize) -> Result<Subsets, TooLarge> {
    let mut builder = Builder {
        nfa,
        classes,
        kernels: IdVec::default(),
        ids: HashMap::new(),
        last_visitor: nfa.nodes.fill(None),
        successors: (0..class_count).map(|_| Vec::new()).collect(),
        steps: 0,
    };
    // The start is left out of `ids`, so that no edge leads back to it.
    builder.kernels.push(nfa.starts.as_slice().into());
    let mut states = IdVec::default();
    while states.len() < builder.kernels.len() {
        states.push(builder.expand(StateId::new(states.len())));
        if builder.kernels.len().max(class_count) > MAX_STATES {
            return Err(builder.blame(Limit::States(MAX_STATES)));
        } else if builder.steps > MAX_STEPS {
            return Err(builder.blame(Limit::Steps(MAX_STEPS)));
        }
    }
    Ok(Subsets { states })
}

impl Subsets {
    /// For each lexeme, those that win on some text that it matches. One with a condition is sure to beat no other.
    pub fn rivals(&self, lexemes: &IdVec<LexemeId, &Lexeme>) -> IdVec<LexemeId, SortedSet<LexemeId>> {
        let mut rivals = lexemes.fill(SortedSet::new());
        for state in self.states.iter() {
            let mut winner = None;
            for &lexeme in &state.matched {
                rivals[lexeme].insert(winner.unwrap_or(lexeme));
                winner = winner.or((!lexemes[lexeme].is_conditional()).then_some(lexeme));
            }
        }
        rivals
    }

    /// Takes the matches of some lexemes out.
    pub fn forget(&mut self, is_forgotten: impl Fn(LexemeId) -> bool) {
        for state in self.states.iter_mut() {
            state.matched.retain(|&lexeme| !is_forgotten(lexeme));
        }
    }

    /// Settles each tie for the best lexeme that has an outcome.
    pub fn to_dfa(&self, outcome_of: impl Fn(LexemeId) -> Option<Outcome>) -> Dfa {
        let settle = |subset: &Subset| State {
            edges: subset.edges.clone(),
            outcome: subset.matched.iter().find_map(|&lexeme| outcome_of(lexeme)),
        };
        Dfa { states: self.states.iter().map(settle).collect() }
    }
}

struct Builder<'a> {
    nfa: &'a Nfa,
    classes: &'a IdVec<SetId, Vec<ClassId>>,
    /// The nodes of each state before any fork is followed, ascending.
    kernels: IdVec<StateId, Rc<[NodeId]>>,
    ids: HashMap<Rc<[NodeId]>, StateId>,
    last_visitor: IdVec<NodeId, Option<StateId>>,
    /// Where each class leads from the state in hand.
    successors: IdVec<ClassId, Vec<NodeId>>,
    steps: usize,
}

impl Builder<'_> {
    fn expand(&mut self, state: StateId) -> Subset {
        let mut accepts = self.gather_successors(state);
        sort_by_key(&mut accepts, |&it| it);
        let (mut edges, mut previous) = (Vec::<(ClassId, StateId)>::new(), Vec::new());
        for class in self.successors.ids() {
            if self.successors[class].is_empty() {
                continue;
            }
            // Most classes lead where their neighbour does, and comparing is cheaper than hashing.
            let target = match edges.last() {
                Some(&(_, target)) if self.successors[class] == previous => target,
                _ => {
                    previous = self.successors[class].clone();
                    self.state_of(&previous)
                }
            };
            self.successors[class].clear();
            edges.push((class, target));
        }
        self.steps += self.successors.len();
        Subset { edges, matched: accepts.iter().map(|&node| self.nfa.owners[node]).collect() }
    }

    /// Fills `successors`, and returns the state's accepting nodes.
    fn gather_successors(&mut self, state: StateId) -> Vec<NodeId> {
        let (mut work, mut accepts) = (self.kernels[state].to_vec(), Vec::new());
        while let Some(node) = work.pop() {
            self.steps += 1;
            if self.last_visitor[node].replace(state) == Some(state) {
                continue;
            }
            match &self.nfa.nodes[node] {
                Node::Accept => accepts.push(node),
                Node::Fork(nodes) => work.extend_from_slice(nodes),
                Node::Step(set, next) => {
                    self.steps += self.classes[*set].len();
                    for &class in &self.classes[*set] {
                        self.successors[class].push(*next);
                    }
                }
            }
        }
        accepts
    }

    fn state_of(&mut self, nodes: &[NodeId]) -> StateId {
        let mut kernel = nodes.to_vec();
        sort_by_key(&mut kernel, |&it| it);
        kernel.dedup();
        self.steps += nodes.len() * (1 + nodes.len().max(1).ilog2() as usize);
        *self.ids.entry(kernel.into()).or_insert_with_key(|kernel| self.kernels.push(Rc::clone(kernel)))
    }

    /// Finds the lexeme that would need the largest automaton if it were alone.
    fn blame(&self, limit: Limit) -> TooLarge {
        let owners = &self.nfa.owners;
        let parts = self.kernels.iter().flat_map(|kernel| kernel.chunk_by(|&a, &b| owners[a] == owners[b]));
        let mut sizes = SortedMap::new();
        for part in parts.collect::<SortedSet<_>>() {
            *sizes.get_or_insert_with(owners[part[0]], || 0) += part.len();
        }
        let culprit = sizes.into_iter().max_by_key(|&(_, size)| size).map_or(LexemeId::new(0), |(lexeme, _)| lexeme);
        TooLarge { culprit, limit }
    }
}
