//! Arranges the states of a flow as nested code, since Rust has no `goto`.
//!
//! A state's code lies inside that of its immediate dominator, its *parent*. With one way in, it stands in that branch.
//! With several, it follows a labelled block around the parent's own code, and the ways in break out of that block. An
//! edge back to a dominator continues a loop. Where that cannot express a cycle, or would nest too deeply, the parent
//! *dispatches*: its children are the arms of a `loop { match next { .. } }`.

use super::flow::{Flow, Node};
use crate::bit_set::BitSet;
use crate::graph::{self, Graph};
use crate::ids::IdVec;
use crate::lexer::dfa::StateId;

/// Compilers and formatters recurse on nested code, so only this many states lie inside one another.
const MAX_DEPTH: usize = 24;
/// Each follower nests its parent's own code one block deeper.
const MAX_BLOCKS: usize = 12;

pub struct Layout {
    parents: IdVec<StateId, Option<StateId>>,
    /// The children of each state that do not stand in a branch. Jumps between blocks only go forward in this list.
    pub followers: IdVec<StateId, Vec<StateId>>,
    pub loops: BitSet<StateId>,
    pub dispatchers: BitSet<StateId>,
}

/// How the code gets to a state.
pub enum Jump {
    /// Its code stands here.
    Inline,
    Continue,
    Break,
    /// Through the `match` of this state.
    Dispatch(StateId),
}

impl Layout {
    /// Lays out what `start` reaches.
    pub fn new(flow: &Flow, start: &Node) -> Self {
        let targets = |node: &Node| {
            node.branches.iter().map(|branch| branch.target).filter(|&target| !flow.nodes[target].is_final()).collect()
        };
        let mut graph: Graph<StateId> = flow.nodes.iter().map(targets).collect();
        graph[StateId::start()] = targets(start);
        let mut order = graph::post_order(&graph, [StateId::start()]);
        order.reverse();
        let mut ranks = graph.fill(0);
        for (rank, &state) in order.iter().enumerate() {
            ranks[state] = rank;
        }
        let parents = immediate_dominators(&graph, &order, &ranks);
        let followers = graph.fill(Vec::new());
        let mut layout = Self { parents, followers, loops: BitSet::default(), dispatchers: BitSet::default() };
        layout.limit_depth(&order);
        layout.place(&graph, &order, &ranks);
        layout
    }

    pub fn jump(&self, from: StateId, to: StateId) -> Jump {
        match self.parents[to] {
            _ if self.lies_inside(from, to) => Jump::Continue,
            Some(parent) if self.followers[parent].contains(&to) => {
                if self.dispatchers.contains(parent) {
                    Jump::Dispatch(parent)
                } else {
                    Jump::Break
                }
            }
            _ => Jump::Inline,
        }
    }

    /// Hands each state that lies too deep to its deepest ancestor that does not.
    fn limit_depth(&mut self, order: &[StateId]) {
        let mut depths = self.parents.fill(0);
        for &state in order {
            let Some(parent) = self.parents[state] else { continue };
            depths[state] = MAX_DEPTH.min(depths[parent] + 1);
            if depths[parent] == MAX_DEPTH {
                self.parents[state] = self.parents[parent];
                self.dispatchers.insert(self.parents[parent].unwrap_or(parent));
            }
        }
    }

    fn place(&mut self, graph: &Graph<StateId>, order: &[StateId], ranks: &IdVec<StateId, usize>) {
        let mut sources = graph.fill(Vec::new());
        for &from in order {
            for &to in &graph[from] {
                if self.lies_inside(from, to) {
                    self.loops.insert(to);
                } else {
                    sources[to].push(from);
                }
            }
        }
        for &state in order {
            let Some(parent) = self.parents[state].filter(|&parent| sources[state] != [parent]) else { continue };
            self.followers[parent].push(state);
            let is_entered_backwards = sources[state].iter().any(|&source| ranks[source] > ranks[state]);
            if is_entered_backwards || self.followers[parent].len() > MAX_BLOCKS {
                self.dispatchers.insert(parent);
            }
        }
    }

    fn lies_inside(&self, inner: StateId, outer: StateId) -> bool {
        std::iter::successors(Some(inner), |&state| self.parents[state]).any(|state| state == outer)
    }
}

/// The iteration of Cooper, Harvey and Kennedy. `order` is a reverse post-order, and `ranks` its inverse.
fn immediate_dominators(
    graph: &Graph<StateId>,
    order: &[StateId],
    ranks: &IdVec<StateId, usize>,
) -> IdVec<StateId, Option<StateId>> {
    let predecessors = graph::reversed(graph);
    let mut parents: IdVec<StateId, Option<StateId>> = graph.fill(None);
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for &state in &order[1..] {
            let common_ancestor = |mut a: StateId, mut b: StateId| {
                while a != b {
                    let deeper = if ranks[a] > ranks[b] { &mut a } else { &mut b };
                    *deeper = parents[*deeper].unwrap_or(StateId::start());
                }
                a
            };
            let is_placed = |&source: &StateId| source == StateId::start() || parents[source].is_some();
            let parent = predecessors[state].iter().copied().filter(is_placed).reduce(common_ancestor);
            has_changed |= std::mem::replace(&mut parents[state], parent) != parent;
        }
    }
    parents
}
