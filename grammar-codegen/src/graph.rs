//! Graph algorithms over ids. None of them recurses, since a grammar can be of any size.

use crate::bit_set::BitSet;
use crate::ids::{Id, IdVec};
use crate::sorted::sort_by_key;

/// The successors of each node.
pub type Graph<I> = IdVec<I, Vec<I>>;

/// The strongly connected components of a graph.
pub struct Components<I> {
    /// Each component comes after all those that it reaches, and lists its members in ascending order.
    pub members: Vec<Vec<I>>,
    /// For each node, the index of its component in `members`.
    pub of: IdVec<I, usize>,
}

/// The nodes that `starts` reach, themselves included.
pub fn reachable<I: Id>(graph: &Graph<I>, starts: impl IntoIterator<Item = I>) -> BitSet<I> {
    reachable_from(graph, &mut starts.into_iter())
}

/// This is compiled once for each kind of id, and not for each caller.
fn reachable_from<I: Id>(graph: &Graph<I>, starts: &mut dyn Iterator<Item = I>) -> BitSet<I> {
    let mut seen = BitSet::default();
    let mut work = Vec::new();
    for start in starts {
        work.push(start);
    }
    while let Some(node) = work.pop() {
        if seen.insert(node) {
            work.extend_from_slice(&graph[node]);
        }
    }
    seen
}

/// The same graph with each edge turned around.
pub fn reversed<I: Id>(graph: &Graph<I>) -> Graph<I> {
    let mut reversed = graph.fill(Vec::new());
    for (from, successors) in graph.entries() {
        for &to in successors {
            reversed[to].push(from);
        }
    }
    reversed
}

/// The nodes that `starts` reach, each after its successors, except along a cycle.
pub fn post_order<I: Id>(graph: &Graph<I>, starts: impl IntoIterator<Item = I>) -> Vec<I> {
    let (mut order, mut seen) = (Vec::new(), BitSet::default());
    for start in starts {
        let mut path = Vec::new();
        if seen.insert(start) {
            path.push((start, graph[start].iter()));
        }
        while let Some((node, successors)) = path.last_mut() {
            match successors.next() {
                Some(&next) if seen.insert(next) => path.push((next, graph[next].iter())),
                Some(_) => {}
                None => {
                    order.push(*node);
                    path.pop();
                }
            }
        }
    }
    order
}

/// Kosaraju's algorithm.
pub fn components<I: Id>(graph: &Graph<I>) -> Components<I> {
    let mut components = Components { members: Vec::new(), of: graph.fill(0) };
    let mut seen = BitSet::default();
    for root in post_order(&reversed(graph), graph.ids()).into_iter().rev() {
        let (mut members, mut work) = (Vec::new(), vec![root]);
        while let Some(node) = work.pop() {
            if seen.insert(node) {
                components.of[node] = components.members.len();
                members.push(node);
                work.extend_from_slice(&graph[node]);
            }
        }
        if !members.is_empty() {
            sort_by_key(&mut members, |&it| it);
            components.members.push(members);
        }
    }
    components
}

/// Which nodes each node reaches, itself included.
pub struct Reach<I> {
    loop_of: IdVec<I, usize>,
    /// By loop.
    reached: Vec<BitSet<I>>,
}

impl<I: Id> Reach<I> {
    pub fn new(graph: &Graph<I>) -> Self {
        let components = components(graph);
        let mut reached: Vec<BitSet<I>> = Vec::new();
        for members in &components.members {
            let mut all = BitSet::default();
            for &member in members {
                all.insert(member);
                for &next in &graph[member] {
                    if let Some(theirs) = reached.get(components.of[next]) {
                        all.insert_all(theirs);
                    }
                }
            }
            reached.push(all);
        }
        Self { loop_of: components.of, reached }
    }

    pub fn holds(&self, from: I, to: I) -> bool {
        self.reached[self.loop_of[from]].contains(to)
    }

    pub fn holds_for_any(&self, from: I, to: &BitSet<I>) -> bool {
        self.reached[self.loop_of[from]].intersects(to)
    }

    pub fn holds_both_ways(&self, one: I, other: I) -> bool {
        self.loop_of[one] == self.loop_of[other]
    }
}

/// The least set of nodes in which a node stands once all the needs of one of its clauses do.
///
/// Both "derives the empty string" and "derives any string" have this form.
pub fn least_fixed_point<I: Id>(node_count: usize, clauses: impl IntoIterator<Item = (I, Vec<I>)>) -> BitSet<I> {
    let mut waiting_for = vec![Vec::new(); node_count];
    let (mut unmet, mut work) = (Vec::new(), Vec::new());
    for (clause, (node, needs)) in clauses.into_iter().enumerate() {
        unmet.push((node, needs.len()));
        if needs.is_empty() {
            work.push(node);
        }
        for need in needs {
            waiting_for[need.index()].push(clause);
        }
    }
    let mut holds = BitSet::default();
    while let Some(node) = work.pop() {
        if holds.insert(node) {
            for &clause in &waiting_for[node.index()] {
                let (waiting, count) = &mut unmet[clause];
                *count -= 1;
                if *count == 0 {
                    work.push(*waiting);
                }
            }
        }
    }
    holds
}
