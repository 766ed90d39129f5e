//! How few tokens it takes to finish what is open.
//!
//! The distances come from running threads on every kind of token, and only as far as they are asked for. They leave
//! out that a choice and the token after it depend on each other, so they guide a search and prove nothing.

use alloc::vec::Vec;

use crate::tables::Tables;
use crate::walker::{Caller, Look, Readings, Recogniser, Seen, Stop, Thread};

type NodeId = usize;

/// What a thread can do next.
#[derive(Clone, Copy, PartialEq)]
enum Move {
    /// It comes to this thread, having read so many tokens.
    To(NodeId, u32),
    Call(NodeId, Caller),
}

struct Node {
    thread: Thread,
    moves: Vec<Move>,
    /// The fewest tokens after which it can return, and the thread as it does.
    way_out: Option<(u32, Thread)>,
}

pub(super) struct Distances {
    tables: &'static Tables,
    nodes: Vec<Node>,
    ids: Seen<Thread>,
}

impl Distances {
    pub fn new(tables: &'static Tables) -> Self {
        Self { tables, nodes: Vec::new(), ids: Seen::new() }
    }

    /// The fewest tokens after which one of `readings` has fewer than `depth` calls open, or has ended.
    pub fn tokens_to_leave(&mut self, recogniser: &Recogniser, readings: Readings, depth: u32) -> Option<u32> {
        let distances = recogniser.stacks(&readings).filter_map(|(thread, own_depth, callers)| {
            let (mut total, mut returned) = self.way_out(thread)?;
            for caller in callers.take(own_depth.saturating_sub(depth) as usize) {
                returned.resume(caller);
                let (tokens, next) = self.way_out(returned)?;
                (total, returned) = (total.saturating_add(tokens), next);
            }
            Some(total)
        });
        distances.min()
    }

    fn way_out(&mut self, thread: Thread) -> Option<(u32, Thread)> {
        let first_new = self.nodes.len();
        let id = self.node(thread);
        // The older nodes lead to none of the new ones, so they are settled.
        let (mut explored, mut has_changed) = (first_new, id == first_new);
        while core::mem::take(&mut has_changed) || explored < self.nodes.len() {
            while explored < self.nodes.len() {
                self.explore(explored);
                explored += 1;
            }
            for id in (first_new..explored).rev() {
                has_changed |= self.improve(id);
            }
        }
        self.nodes[id].way_out
    }

    fn node(&mut self, thread: Thread) -> NodeId {
        let known = self.ids.get_or_insert(thread, self.nodes.len() as u32);
        known.map(|id| id as usize).unwrap_or_else(|| {
            self.nodes.push(Node { thread, moves: Vec::new(), way_out: None });
            self.nodes.len() - 1
        })
    }

    /// Finds the moves of a node. One that can return at once needs none, which keeps most of the grammar unvisited.
    fn explore(&mut self, id: NodeId) {
        let mut stops = Vec::new();
        for next in 0..self.tables.token_names.len() as u16 {
            let mut thread = self.nodes[id].thread;
            match thread.run(self.tables, Look { next, second: None }) {
                Stop::Return => return self.nodes[id].way_out = Some((0, thread)),
                Stop::Fail => {}
                stop => stops.push((stop, thread)),
            }
        }
        for (stop, mut thread) in stops {
            match stop {
                Stop::Shift => self.add_move(id, thread, |to| Move::To(to, 1)),
                Stop::Reduce { .. } => self.add_move(id, thread, |to| Move::To(to, 0)),
                Stop::Call { entry, context, .. } => {
                    let caller = thread.call(entry, context);
                    self.add_move(id, thread, |callee| Move::Call(callee, caller));
                }
                Stop::Fork(fork) => {
                    for &(_, state) in self.tables.forks[fork as usize] {
                        self.add_move(id, Thread { state, ..thread }, |to| Move::To(to, 0));
                    }
                }
                Stop::Return | Stop::Fail => {}
            }
        }
    }

    fn add_move(&mut self, from: NodeId, to: Thread, make: impl FnOnce(NodeId) -> Move) {
        let new = make(self.node(to));
        if !self.nodes[from].moves.contains(&new) {
            self.nodes[from].moves.push(new);
        }
    }

    /// Returns whether a shorter way out was found.
    fn improve(&mut self, id: NodeId) -> bool {
        let mut has_changed = false;
        for index in 0..self.nodes[id].moves.len() {
            let (to, before) = match self.nodes[id].moves[index] {
                Move::To(to, tokens) => (to, tokens),
                Move::Call(callee, caller) => {
                    let Some((tokens, mut returned)) = self.nodes[callee].way_out else { continue };
                    returned.resume(caller);
                    (self.node(returned), tokens)
                }
            };
            let Some((after, returned)) = self.nodes[to].way_out else { continue };
            let tokens = before.saturating_add(after);
            if self.nodes[id].way_out.is_none_or(|(known, _)| tokens < known) {
                self.nodes[id].way_out = Some((tokens, returned));
                has_changed = true;
            }
        }
        has_changed
    }
}
