//! Hopcroft's algorithm: merges the states that no further input tells apart.

use std::ops::Range;

use super::dfa::{Dfa, State, StateId};
use crate::graph;
use crate::ids::{Id, IdVec, define_id};
use crate::sorted::SortedMap;

define_id! {
    /// A set of states that have not been told apart yet.
    BlockId
}

/// The smallest automaton with the same outcomes whose start has no incoming edge. Every edge can lead to a match.
pub fn minimise(dfa: &Dfa) -> Dfa {
    let live = graph::reachable(&graph::reversed(&dfa.graph()), dfa.accepting());
    let (mut incoming, mut class_count) = (dfa.states.fill(Vec::new()), 0);
    for (source, state) in dfa.states.entries() {
        for &(class, target) in &state.edges {
            incoming[target].push((class.index(), source));
            class_count = class_count.max(class.index() + 1);
        }
    }

    let mut alike = SortedMap::<_, Vec<StateId>>::new();
    for state in live.iter().filter(|&state| state != StateId::start()) {
        alike.get_or_insert_with(dfa.states[state].outcome, Default::default).push(state);
    }
    let mut partition = Partition::new(dfa, [vec![StateId::start()]].into_iter().chain(alike.into_values()));
    partition.refine(&incoming, class_count);

    let mut new_ids = partition.blocks.fill(None);
    let mut representatives = IdVec::default();
    for state in [StateId::start()].into_iter().chain(live.iter()) {
        new_ids[partition.block_of[state]].get_or_insert_with(|| representatives.push(&dfa.states[state]));
    }
    let merged = |state: &&State| {
        let edges = state.edges.iter().filter(|&&(_, target)| live.contains(target));
        let edges = edges.filter_map(|&(class, target)| Some((class, new_ids[partition.block_of[target]]?)));
        State { edges: edges.collect(), outcome: state.outcome }
    };
    Dfa { states: representatives.iter().map(merged).collect() }
}

struct Partition {
    /// The states of a block are adjacent, the marked ones first.
    states: Vec<StateId>,
    place: IdVec<StateId, usize>,
    block_of: IdVec<StateId, BlockId>,
    blocks: IdVec<BlockId, Block>,
}

struct Block {
    places: Range<usize>,
    marked: usize,
}

impl Partition {
    fn new(dfa: &Dfa, groups: impl Iterator<Item = Vec<StateId>>) -> Self {
        let (place, block_of) = (dfa.states.fill(0), dfa.states.fill(BlockId::new(0)));
        let mut partition = Self { states: Vec::new(), place, block_of, blocks: IdVec::default() };
        for group in groups {
            let first = partition.states.len();
            let block = partition.blocks.push(Block { places: first..first + group.len(), marked: 0 });
            for state in group {
                (partition.place[state], partition.block_of[state]) = (partition.states.len(), block);
                partition.states.push(state);
            }
        }
        partition
    }

    /// Splits by each block in turn. That reaches the new ones too, which are the smaller halves of their splits.
    fn refine(&mut self, incoming: &IdVec<StateId, Vec<(usize, StateId)>>, class_count: usize) {
        let mut sources = vec![Vec::new(); class_count];
        let (mut splitter, mut classes) = (0, Vec::new());
        while splitter < self.blocks.len() {
            for &target in &self.states[self.blocks[BlockId::new(splitter)].places.clone()] {
                for &(class, source) in &incoming[target] {
                    if sources[class].is_empty() {
                        classes.push(class);
                    }
                    sources[class].push(source);
                }
            }
            while let Some(class) = classes.pop() {
                self.set_apart(&sources[class]);
                sources[class].clear();
            }
            splitter += 1;
        }
    }

    /// Splits each block that has states both inside and outside of `states`, which are distinct.
    fn set_apart(&mut self, states: &[StateId]) {
        let mut touched = Vec::new();
        for &state in states {
            let block = &mut self.blocks[self.block_of[state]];
            if block.marked == 0 {
                touched.push(self.block_of[state]);
            }
            let (from, to) = (self.place[state], block.places.start + block.marked);
            block.marked += 1;
            let displaced = self.states[to];
            (self.states[from], self.states[to]) = (displaced, state);
            (self.place[displaced], self.place[state]) = (from, to);
        }
        for block in touched {
            self.split_off_marked(block);
        }
    }

    fn split_off_marked(&mut self, id: BlockId) {
        let block = &mut self.blocks[id];
        let middle = block.places.start + std::mem::take(&mut block.marked);
        let (marked, rest) = (block.places.start..middle, middle..block.places.end);
        if !rest.is_empty() {
            let (smaller, larger) = if marked.len() < rest.len() { (marked, rest) } else { (rest, marked) };
            block.places = larger;
            let new = self.blocks.push(Block { places: smaller.clone(), marked: 0 });
            for &state in &self.states[smaller] {
                self.block_of[state] = new;
            }
        }
    }
}
