//! Puts the empty nodes of hidden left recursion in their places.
//!
//! A parser meets them after the operand that they stand in front of. To move each at once would take quadratic time
//! on a long chain, so the moves are noted, and all made here in linear time.

use alloc::vec;
use alloc::vec::Vec;

use super::layout::{Record, close, subtree_start};

/// The records `from..to` belong before the records `mark..from`. Neither range is empty.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub mark: usize,
    pub from: usize,
    pub to: usize,
}

/// The records after all of `moves`, which are in the order in which they were noted.
pub(super) fn reorder(records: &[Record], moves: &[Move]) -> Vec<Record> {
    let mut order = Order::new(records.len());
    for &noted in moves {
        order.extend_to(noted.to);
        order.move_tail(noted.mark, noted.from);
    }
    order.extend_to(records.len());

    let mut reordered: Vec<Record> = Vec::with_capacity(records.len());
    for old_index in order.indices() {
        // No move crosses the edge of a subtree, so each keeps its size.
        let index = reordered.len();
        let first = index - (old_index - subtree_start(records, old_index));
        reordered.push(records[old_index]);
        close(&mut reordered, first);
    }
    reordered
}

/// A linked list of the indices of records. It starts at an extra index, the number of records.
struct Order {
    next: Vec<u32>,
    /// For each index that has been added, the one that was last in the list until then.
    before: Vec<u32>,
    last: usize,
}

impl Order {
    fn new(length: usize) -> Self {
        Self { next: vec![0; length + 1], before: Vec::with_capacity(length), last: length }
    }

    fn extend_to(&mut self, end: usize) {
        for index in self.before.len()..end {
            self.before.push(self.last as u32);
            self.next[self.last] = index as u32;
            self.last = index;
        }
    }

    fn move_tail(&mut self, mark: usize, from: usize) {
        let (before_mark, before_tail) = (self.before[mark] as usize, self.before[from] as usize);
        self.next[self.last] = self.next[before_mark];
        self.next[before_mark] = self.next[before_tail];
        self.last = before_tail;
    }

    fn indices(&self) -> impl Iterator<Item = usize> {
        let mut index = self.before.len();
        self.before.iter().map(move |_| {
            index = self.next[index] as usize;
            index
        })
    }
}
