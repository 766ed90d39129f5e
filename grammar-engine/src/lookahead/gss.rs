//! The graph-structured stack, and what a search asks of it: whether only one stack is left, and whether all are too deep.

use super::chart::Chart;
use super::descriptor::{DescriptorId, Task};
use super::ids::Id;
use super::index::Key;
use crate::walker::Bar;

pub(super) type GssNodeId = Id<GssNode>;

/// A nonterminal that was called before one token, by any number of callers. Those are its edges.
#[derive(Clone, Copy)]
pub(crate) struct GssNode {
    pub(super) context: u16,
    /// Whether just one stack leads to it, once that is known.
    pub(super) is_linear: Option<bool>,
    /// The fewest nesting calls on a stack that leads to it, or a little more.
    pub(super) depth: u32,
    pub(super) origin: Origin,
}

#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// The parser was in it when the search began, with so many callers below. Those get their nodes when needed.
    Parser { callers: u32, below: Option<GssNodeId> },
    Search {
        start: DescriptorId,
        /// The head of the list of its callers.
        last_caller: DescriptorId,
        /// The head of the list of the returns that came before it read anything, which a later caller must get too.
        /// This is the part of GLL's popped set that can still matter.
        last_empty_return: Option<DescriptorId>,
        /// Its callers again, once it has several and has returned to them.
        edges: Option<EdgeRange>,
    },
}

/// A call that waits for a return, with all that the return needs to know of it.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub caller: DescriptorId,
    pub resumption: Resumption,
}

#[derive(Clone, Copy)]
pub(super) struct EdgeRange {
    pub first: Id<Edge>,
    pub count: u32,
}

/// Where a caller goes on.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Resumption {
    pub node: GssNodeId,
    pub state: u32,
}

impl Key for (Resumption, Bar) {
    #[inline(always)]
    fn hash(self) -> u64 {
        (self.0.node.index() as u64) << 32 | self.0.state as u64
    }
}

/// Calls before the same token share a node if they agree in this.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Callee {
    pub entry: u32,
    pub context: u16,
    pub bar: Bar,
}

impl Key for Callee {
    #[inline(always)]
    fn hash(self) -> u64 {
        (self.entry as u64) << 32 | self.context as u64
    }
}

impl Chart {
    /// The edge of `caller`, and the call to the same node that came before it.
    #[inline(always)]
    pub(super) fn edge_of(&self, caller: DescriptorId) -> (Edge, Option<DescriptorId>) {
        let descriptor = &self.descriptors[caller];
        let Task::Call { resume, earlier_caller, .. } = descriptor.task else { unreachable!("a caller is a call") };
        (Edge { caller, resumption: Resumption { node: descriptor.node, state: resume } }, earlier_caller)
    }

    /// The call that opened `node`, if the search saw exactly one.
    pub(super) fn only_caller(&self, node: GssNodeId) -> Option<DescriptorId> {
        match self.nodes[node].origin {
            Origin::Search { last_caller, .. } if self.edge_of(last_caller).1.is_none() => Some(last_caller),
            _ => None,
        }
    }

    /// Whether one thread with one stack has read the last token, so that every parse passes through it.
    pub(super) fn is_settled(&mut self) -> bool {
        let [only] = self.shifted()[..] else { return false };
        let top = self.descriptors[only].node;
        let mut known = top;
        let is_linear = loop {
            match (self.nodes[known].is_linear, self.only_caller(known)) {
                (Some(is_linear), _) => break is_linear,
                (None, Some(caller)) => known = self.descriptors[caller].node,
                (None, None) => break false,
            }
        };
        // The nodes on the way keep the answer, so that no token walks down the whole stack again.
        let mut node = top;
        while node != known
            && let Some(caller) = self.only_caller(node)
        {
            self.nodes[node].is_linear = Some(is_linear);
            node = self.descriptors[caller].node;
        }
        is_linear
    }

    /// Whether every thread that has read the last token is nested past the limit. A deep thread alone may yet die.
    pub(super) fn is_too_deep(&mut self) -> bool {
        if !self.seems_too_deep() {
            return false;
        }
        while self.correct_depths() {}
        self.seems_too_deep()
    }

    fn seems_too_deep(&self) -> bool {
        let depth = |id: DescriptorId| self.nodes[self.descriptors[id].node].depth;
        self.shifted().iter().all(|&id| depth(id) > self.tables.nesting_limit)
    }

    /// A node can get a shallower caller after it has made calls of its own. Returns whether any depth changed.
    fn correct_depths(&mut self) -> bool {
        let mut has_changed = false;
        for node in (0..self.nodes.len()).map(GssNodeId::new) {
            let Origin::Search { last_caller, .. } = self.nodes[node].origin else { continue };
            let mut next = Some(last_caller);
            while let Some(caller) = next {
                let descriptor = self.descriptors[caller];
                let nests = matches!(descriptor.task, Task::Call { nests: true, .. });
                let depth = self.nodes[descriptor.node].depth + u32::from(nests);
                if depth < self.nodes[node].depth {
                    self.nodes[node].depth = depth;
                    has_changed = true;
                }
                next = self.edge_of(caller).1;
            }
        }
        has_changed
    }
}
