//! All the threads of a parse at once: a GLL parser on a graph-structured stack (GSS).
//!
//! GLL is recursive descent that takes every option. Two things keep it polynomial. Calls to one nonterminal before one
//! token share a [node](GssNode) of the stack, so the callee runs once and returns to them all. And threads that come to
//! the same [descriptor](Descriptor) merge. With
//!
//! ```text
//! s = list "x" | list "y";     list = "a" list | ();
//! ```
//!
//! the stack is this after `a`, and both options of `s` go on whenever the middle node returns:
//!
//! ```text
//!                                  ┌── s = list • "x" ──┐
//! list@1 ── list = "a" list • ── list@0                 s@0
//!                                  └── s = list • "y" ──┘
//! ```
//!
//! The textbook's `add`, `create` and `pop` are here under those names. This differs from the textbook in two ways. All
//! threads read a token before any reads the next, so the set of descriptors that have been seen is emptied at each
//! token. And in place of a separate packed forest, each descriptor has a [link](Link) for each way to it: a derivation
//! is a path of links from the first descriptor.

use alloc::vec::Vec;

use super::descriptor::{Descriptor, DescriptorId, Future, Link, PackedVia, Point, Task, Via};
use super::gss::{Callee, Edge, EdgeRange, GssNode, GssNodeId, Origin, Resumption};
use super::ids::Arena;
use super::index::Index;
use crate::tables::Tables;
use crate::walker::{Bar, Caller, Look, Stop, Thread};

/// How many times as much room a descriptor or a node takes as a link, roughly.
const STEPS_IN_DESCRIPTOR: usize = 3;

/// The lengths of the chart's vectors.
#[derive(Clone, Copy, Default)]
struct Lengths {
    descriptors: usize,
    links: usize,
    nodes: usize,
}

pub(crate) struct Chart {
    pub tables: &'static Tables,
    /// Those of the current token are also the queue of work.
    pub descriptors: Arena<Descriptor>,
    /// In the order of the descriptors that they lead to.
    links: Vec<Link>,
    /// The links of the current token, each with the descriptor that it leads to.
    new_links: Vec<(DescriptorId, Link)>,
    pub(super) nodes: Arena<GssNode>,
    /// The edges of nodes that have several, side by side: a cubic search goes through them again and again.
    edges: Arena<Edge>,
    /// The descriptors and the nodes of the current token.
    descriptor_of: Index<Future, DescriptorId>,
    node_of: Index<Callee, GssNodeId>,
    /// Where each caller that has gone on at the current token has stopped, unless it died.
    stop_after: Index<(Resumption, Bar), Option<DescriptorId>>,
    /// The threads that wait for the current token, and those that have read it.
    waiting: Vec<DescriptorId>,
    shifted: Vec<DescriptorId>,
    before_token: Lengths,
    look: Look,
}

impl Chart {
    pub fn new(tables: &'static Tables) -> Self {
        Self {
            tables,
            descriptors: Arena::default(),
            links: Vec::new(),
            new_links: Vec::new(),
            nodes: Arena::default(),
            edges: Arena::default(),
            descriptor_of: Index::new(),
            node_of: Index::new(),
            stop_after: Index::new(),
            waiting: Vec::new(),
            shifted: Vec::new(),
            before_token: Lengths::default(),
            look: Look { next: 0, second: None },
        }
    }

    /// Starts over with one thread, which has so many callers.
    pub(super) fn begin(&mut self, thread: Thread, callers: usize) {
        self.before_token = Lengths::default();
        self.forget_last_token();
        self.edges.truncate(0);
        let node = self.add_parser_node(thread.context, callers as u32);
        let task = Task::Start { entry: thread.state };
        let first = self.descriptors.add(Descriptor { task, bar: thread.bar, node, first_link: 0 });
        self.shifted.push(first);
        self.advance();
    }

    /// The work that it holds, in steps.
    pub(super) fn size(&self) -> u64 {
        let links = self.links.len() + self.new_links.len();
        (links + STEPS_IN_DESCRIPTOR * (self.descriptors.len() + self.nodes.len())) as u64
    }

    /// The fork at which the threads first parted.
    pub(super) fn first_fork(&self) -> Option<u32> {
        self.descriptors.iter().find_map(|it| if let Task::Fork(fork) = it.task { Some(fork) } else { None })
    }

    pub(super) fn shifted(&self) -> &[DescriptorId] {
        &self.shifted
    }

    /// The ways to come to a descriptor.
    pub fn links_of(&self, id: DescriptorId) -> &[Link] {
        let end = self.descriptors.get(id.index() + 1).map_or(self.links.len(), |next| next.first_link as usize);
        &self.links[self.descriptors[id].first_link as usize..end]
    }

    /// Lets the threads that have read a token wait for the next.
    pub(super) fn advance(&mut self) {
        core::mem::swap(&mut self.waiting, &mut self.shifted);
        self.clear_for_token();
        self.before_token =
            Lengths { descriptors: self.descriptors.len(), links: self.links.len(), nodes: self.nodes.len() };
    }

    pub(super) fn forget_last_token(&mut self) {
        let kept = self.before_token;
        self.descriptors.truncate(kept.descriptors);
        self.links.truncate(kept.links);
        self.nodes.truncate(kept.nodes);
        self.new_links.clear();
        self.clear_for_token();
        for node in self.nodes.iter_mut() {
            if let Origin::Parser { below, .. } = &mut node.origin {
                *below = below.filter(|below| below.index() < kept.nodes);
            }
        }
    }

    fn clear_for_token(&mut self) {
        self.shifted.clear();
        self.descriptor_of.clear();
        self.node_of.clear();
        self.stop_after.clear();
    }

    /// Takes every thread through the next token. Gives `None` if the chart grows past the size `limit`.
    pub(super) fn read(&mut self, look: Look, parser_callers: &[Caller], limit: u64) -> Option<()> {
        self.look = look;
        for at in 0..self.waiting.len() {
            let id = self.waiting[at];
            let Descriptor { task, bar, node, .. } = self.descriptors[id];
            let (Task::Start { entry: state } | Task::Shift { next: state }) = task else {
                unreachable!("only a start or a shift waits for a token")
            };
            self.follow(state, bar, node, id, Via::Direct);
        }
        let mut index = self.before_token.descriptors;
        while let Some(&Descriptor { task, bar, node, .. }) = self.descriptors.get(index) {
            let id = DescriptorId::new(index);
            match task {
                Task::Start { entry } => self.follow(entry, bar, node, id, Via::Direct),
                Task::Fork(fork) => {
                    for (branch, &(_, state)) in self.tables.forks[fork as usize].iter().enumerate() {
                        self.follow(state, bar, node, id, Via::Branch(branch as u32));
                    }
                }
                Task::Call { entry, context, nests, .. } => {
                    let depth = self.nodes[node].depth + u32::from(nests);
                    self.create(id, Callee { entry, context, bar }, depth);
                }
                Task::Return { exit, .. } => self.pop(node, Return { id, exit, bar }, parser_callers),
                Task::Shift { .. } => self.shifted.push(id),
            }
            index += 1;
            if self.size() > limit {
                return None;
            }
        }
        self.file_new_links();
        Some(())
    }

    /// Makes `caller` an edge of the callee's node, which starts to run if it is new.
    fn create(&mut self, caller: DescriptorId, callee: Callee, depth: u32) {
        let new = self.nodes.next_id();
        let id = self.node_of.get_or_insert(callee, new);
        if id == new {
            let task = Task::Start { entry: callee.entry };
            let start = self.descriptors.add(Descriptor { task, bar: callee.bar, node: id, first_link: 0 });
            let origin = Origin::Search { start, last_caller: caller, last_empty_return: None, edges: None };
            self.nodes.add(GssNode { context: callee.context, is_linear: None, depth, origin });
            return;
        }
        let node = &mut self.nodes[id];
        node.depth = node.depth.min(depth);
        let (Origin::Search { last_caller, last_empty_return, .. }, Task::Call { earlier_caller, .. }) =
            (&mut node.origin, &mut self.descriptors[caller].task)
        else {
            unreachable!("a call goes to a node that the search has made")
        };
        *earlier_caller = Some(core::mem::replace(last_caller, caller));

        // The callee may have returned already, to the callers that it had then.
        let mut next = *last_empty_return;
        while let Some(id) = next {
            let Descriptor { task, bar, .. } = self.descriptors[id];
            let Task::Return { exit, earlier_empty_return } = task else { unreachable!("the list is of returns") };
            self.return_along(self.edge_of(caller).0, Return { id, exit, bar });
            next = earlier_empty_return;
        }
    }

    /// Goes on with every caller of `node`.
    fn pop(&mut self, node: GssNodeId, returned: Return, parser_callers: &[Caller]) {
        let is_empty = node.index() >= self.before_token.nodes;
        let last_caller = match &mut self.nodes[node].origin {
            &mut Origin::Parser { callers, below } => {
                return self.return_to_parser(node, below, &parser_callers[..callers as usize], returned);
            }
            &mut Origin::Search { edges: Some(edges), .. } => return self.return_to_many(edges, returned),
            Origin::Search { last_caller, last_empty_return, .. } => {
                if is_empty && let Task::Return { earlier_empty_return, .. } = &mut self.descriptors[returned.id].task {
                    *earlier_empty_return = last_empty_return.replace(returned.id);
                }
                *last_caller
            }
        };
        // A node gets callers only before its first token, so from then on its edges can be laid side by side.
        if !is_empty && self.edge_of(last_caller).1.is_some() {
            let edges = self.lay_out_edges(node, last_caller);
            return self.return_to_many(edges, returned);
        }
        let mut next = Some(last_caller);
        while let Some(caller) = next {
            let (edge, earlier_caller) = self.edge_of(caller);
            self.return_along(edge, returned);
            next = earlier_caller;
        }
    }

    fn return_along(&mut self, edge: Edge, returned: Return) {
        let Resumption { node, state } = edge.resumption;
        self.follow(state + returned.exit, returned.bar, node, edge.caller, Via::Return(returned.id));
    }

    /// Leaves `node`, in which the search began or which lies under that one, for the last of `callers`.
    fn return_to_parser(&mut self, node: GssNodeId, below: Option<GssNodeId>, callers: &[Caller], returned: Return) {
        let Some((caller, rest)) = callers.split_last() else { return };
        let below = below.unwrap_or_else(|| self.add_parser_node(caller.context, rest.len() as u32));
        self.nodes[node].origin = Origin::Parser { callers: callers.len() as u32, below: Some(below) };
        self.follow(caller.resume + returned.exit, returned.bar, below, returned.id, Via::Direct);
    }

    fn add_parser_node(&mut self, context: u16, callers: u32) -> GssNodeId {
        let origin = Origin::Parser { callers, below: None };
        self.nodes.add(GssNode { context, is_linear: Some(true), depth: 0, origin })
    }

    fn lay_out_edges(&mut self, node: GssNodeId, last_caller: DescriptorId) -> EdgeRange {
        let mut range = EdgeRange { first: self.edges.next_id(), count: 0 };
        let mut next = Some(last_caller);
        while let Some(caller) = next {
            let (edge, earlier_caller) = self.edge_of(caller);
            self.edges.add(edge);
            range.count += 1;
            next = earlier_caller;
        }
        if let Origin::Search { edges, .. } = &mut self.nodes[node].origin {
            *edges = Some(range);
        }
        range
    }

    /// The innermost loop of a cubic search.
    fn return_to_many(&mut self, range: EdgeRange, returned: Return) {
        let via = PackedVia::new(Via::Return(returned.id));
        let edges = core::mem::take(&mut self.edges);
        for &Edge { caller, mut resumption } in &(*edges)[range.first.index()..][..range.count as usize] {
            resumption.state += returned.exit;
            // The same call, made before many tokens, goes on in the same way. So its thread is run only once.
            let key = (resumption, returned.bar);
            let stop = match self.stop_after.get(key) {
                Some(stop) => stop,
                None => {
                    let stop = self.add(resumption.state, returned.bar, resumption.node);
                    self.stop_after.get_or_insert(key, stop)
                }
            };
            if let Some(stop) = stop {
                self.new_links.push((stop, Link { from: caller, via }));
            }
        }
        self.edges = edges;
    }

    /// Runs a thread from `state` to its next descriptor, and links that.
    #[inline(always)]
    fn follow(&mut self, state: u32, bar: Bar, node: GssNodeId, from: DescriptorId, via: Via) {
        if let Some(stop) = self.add(state, bar, node) {
            self.new_links.push((stop, Link { from, via: PackedVia::new(via) }));
        }
    }

    /// The descriptor at which a thread stops next, unless it dies. One that is new joins the queue.
    fn add(&mut self, state: u32, bar: Bar, node: GssNodeId) -> Option<DescriptorId> {
        let mut thread = Thread { state, context: self.nodes[node].context, bar };
        let (task, point) = loop {
            let stop = thread.run(self.tables, self.look);
            let state = thread.state;
            break match stop {
                Stop::Reduce { .. } => continue,
                Stop::Fail => return None,
                Stop::Shift => (Task::Shift { next: state }, Point::Shift { next: state }),
                Stop::Return => {
                    (Task::Return { exit: state, earlier_empty_return: None }, Point::Return { exit: state })
                }
                Stop::Fork(fork) => (Task::Fork(fork), Point::Fork(fork)),
                Stop::Call { entry, context, nests } => {
                    let task = Task::Call { entry, context, nests, resume: state, earlier_caller: None };
                    (task, Point::Call { resume: state })
                }
            };
        };
        let new = self.descriptors.next_id();
        let id = self.descriptor_of.get_or_insert(Future { point, node, bar: thread.bar }, new);
        if id == new {
            self.descriptors.add(Descriptor { task, bar: thread.bar, node, first_link: 0 });
        }
        Some(id)
    }

    /// Sorts the new links by the descriptors that they lead to. It counts each one's links, turns the counts into
    /// the ends of their ranges, and then fills each range from its end.
    fn file_new_links(&mut self) {
        let Some(&(_, filler)) = self.new_links.first() else { return };
        let descriptors: &mut [Descriptor] = &mut self.descriptors;
        for &(to, _) in &self.new_links {
            descriptors[to.index()].first_link += 1;
        }
        let mut end = self.links.len() as u32;
        for descriptor in &mut descriptors[self.before_token.descriptors..] {
            end += descriptor.first_link;
            descriptor.first_link = end;
        }
        self.links.resize(end as usize, filler);
        let links = self.links.as_mut_slice();
        for &(to, link) in &self.new_links {
            let first_link = &mut descriptors[to.index()].first_link;
            *first_link -= 1;
            links[*first_link as usize] = link;
        }
        self.new_links.clear();
    }
}

/// A descriptor whose task is to return, with what its callers need of it.
#[derive(Clone, Copy)]
struct Return {
    id: DescriptorId,
    exit: u32,
    bar: Bar,
}
