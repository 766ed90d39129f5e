//! Finds the preferred derivation in a chart: at each fork from left to right, the first option that leads on.
//!
//! Nodes of the stack are shared, so what leads on depends on the caller. On entering a node, its links are followed
//! backwards from the returns that its caller can use. A node is entered about once, so all this costs no more than
//! the chart.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::Branch;
use super::chart::Chart;
use super::descriptor::{DescriptorId, PackedVia, Task, Via};
use super::gss::Origin;
use super::ids::{Arena, Id};

/// Scratch space, kept from one search to the next.
#[derive(Default)]
pub(super) struct Tracer {
    /// By the index of the descriptor.
    onward: Vec<Onward>,
    /// Counts the times that a node has been entered.
    visit: u32,
    ways: Arena<Way>,
    work: Vec<DescriptorId>,
    open_calls: Vec<OpenCall>,
    goals: Vec<DescriptorId>,
}

/// How a descriptor leads on to a goal.
#[derive(Clone, Copy)]
struct Onward {
    /// The visit that last found it to do so.
    visit: u32,
    /// `None` if it is a goal itself.
    first_way: Option<Id<Way>>,
}

/// A link turned around.
#[derive(Clone, Copy)]
struct Way {
    to: DescriptorId,
    via: PackedVia,
    /// The next way from the same descriptor.
    next: Option<Id<Way>>,
}

/// A call whose callee is being followed.
struct OpenCall {
    first_way: Id<Way>,
    /// How many ways there were before the callee was entered.
    way_count: usize,
}

impl Tracer {
    /// Queues the branches on the preferred way from the first descriptor to `last`, which has only one stack.
    pub fn trace(&mut self, chart: &Chart, last: DescriptorId, decisions: &mut VecDeque<Branch>) {
        self.onward.clear();
        self.onward.resize(chart.descriptors.len(), Onward { visit: 0, first_way: None });
        self.visit = 0;
        // The calls that are still open at `last` never return, so each is the goal within its own node.
        self.goals.extend(core::iter::successors(Some(last), |&id| chart.only_caller(chart.descriptors[id].node)));
        while let Some(goal) = self.goals.pop() {
            self.ways.truncate(0);
            self.work.push(goal);
            let start = self.enter(chart);
            self.follow(chart, start, decisions);
        }
    }

    /// Finds the ways to the descriptors in `work`, which lie on one node, and gives the one from which they start.
    fn enter(&mut self, chart: &Chart) -> DescriptorId {
        let node = chart.descriptors[self.work[0]].node;
        self.visit += 1;
        let (visit, onward) = (self.visit, self.onward.as_mut_slice());
        let just_found = Onward { visit, first_way: None };
        self.work.retain(|goal| core::mem::replace(&mut onward[goal.index()], just_found).visit != visit);
        while let Some(to) = self.work.pop() {
            for link in chart.links_of(to) {
                let from = &mut onward[link.from.index()];
                if from.visit != visit {
                    *from = just_found;
                    self.work.push(link.from);
                }
                from.first_way = Some(self.ways.add(Way { to, via: link.via, next: from.first_way }));
            }
        }
        match chart.nodes[node].origin {
            Origin::Search { start, .. } => start,
            Origin::Parser { .. } => DescriptorId::FIRST,
        }
    }

    fn follow(&mut self, chart: &Chart, mut at: DescriptorId, decisions: &mut VecDeque<Branch>) {
        loop {
            let way = match (self.onward[at.index()].first_way, chart.descriptors[at].task) {
                // This is a goal: the last one, or else a return that the open call can use.
                (None, _) => {
                    let Some(call) = self.open_calls.pop() else { return };
                    self.ways.truncate(call.way_count);
                    let via = PackedVia::new(Via::Return(at));
                    ways_from(&self.ways, call.first_way).find(|way| way.via == via).expect("the call uses the return")
                }
                (Some(first_way), Task::Call { .. }) => {
                    self.open_calls.push(OpenCall { first_way, way_count: self.ways.len() });
                    self.work.extend(ways_from(&self.ways, first_way).filter_map(|way| way.via.callee_return()));
                    at = self.enter(chart);
                    continue;
                }
                (Some(first_way), Task::Fork(fork)) => {
                    let branches = ways_from(&self.ways, first_way).filter_map(|way| Some((way.via.branch()?, way)));
                    let (branch, way) = branches.min_by_key(|&(branch, _)| branch).expect("a fork is left by a branch");
                    decisions.push_back(chart.tables.forks[fork as usize][branch]);
                    way
                }
                (Some(first_way), Task::Start { .. } | Task::Return { .. } | Task::Shift { .. }) => {
                    self.ways[first_way]
                }
            };
            at = way.to;
        }
    }
}

fn ways_from(all: &Arena<Way>, first: Id<Way>) -> impl Iterator<Item = Way> {
    core::iter::successors(Some(all[first]), |way| Some(all[way.next?]))
}
