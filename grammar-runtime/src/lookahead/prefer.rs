//! Finds the preferred derivation in a chart: at each fork from left to right, the first option that leads on.
//!
//! Frames are shared, so what leads on depends on the caller. On entering a frame, its links are followed backwards
//! from the returns that its caller can use. A frame is entered about once, so all this costs no more than the chart.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::Branch;
use super::chart::{Chart, ItemId, Kind, NONE, Origin};

/// Scratch space, kept from one search to the next.
#[derive(Default)]
pub(super) struct Preference {
    /// For each item: the visit that last found it to lead on, and the first of its ways onward.
    marks: Vec<(u32, u32)>,
    visit: u32,
    ways: Vec<Way>,
    work: Vec<ItemId>,
    /// For each call that is being followed: its first way onward, and how many ways there were before it.
    open: Vec<(u32, usize)>,
    goals: Vec<ItemId>,
}

/// A link turned around.
#[derive(Clone, Copy)]
struct Way {
    to: ItemId,
    via: u32,
    next: u32,
}

impl Preference {
    /// Queues the branches on the preferred way from the first item to `last`, which has only one stack.
    pub fn trace(&mut self, chart: &Chart, last: ItemId, decisions: &mut VecDeque<Branch>) {
        self.marks.clear();
        self.marks.resize(chart.items.len(), (0, NONE));
        self.visit = 0;
        self.goals.extend(core::iter::successors(Some(last), |&id| chart.only_caller(chart.items[id as usize].frame)));
        while let Some(goal) = self.goals.pop() {
            self.ways.clear();
            self.work.push(goal);
            let start = self.enter(chart);
            self.follow(chart, start, decisions);
        }
    }

    /// Marks the ways to the items in `work`, which lie in one frame, and gives the item from which they start.
    fn enter(&mut self, chart: &Chart) -> ItemId {
        let frame = chart.frames[chart.items[self.work[0] as usize].frame as usize];
        self.visit += 1;
        self.work
            .retain(|&goal| core::mem::replace(&mut self.marks[goal as usize], (self.visit, NONE)).0 != self.visit);
        let marks = self.marks.as_mut_slice();
        while let Some(to) = self.work.pop() {
            for link in chart.links_of(to) {
                let mark = &mut marks[link.from as usize];
                if mark.0 != self.visit {
                    *mark = (self.visit, NONE);
                    self.work.push(link.from);
                }
                self.ways.push(Way { to, via: link.via, next: mark.1 });
                mark.1 = self.ways.len() as u32 - 1;
            }
        }
        match frame.origin {
            Origin::Search { start, .. } => start,
            Origin::Parser { .. } => 0,
        }
    }

    fn follow(&mut self, chart: &Chart, mut at: ItemId, decisions: &mut VecDeque<Branch>) {
        loop {
            let first = self.marks[at as usize].1;
            let way = match chart.items[at as usize].kind {
                _ if first == NONE => {
                    let Some((first, count)) = self.open.pop() else { return };
                    self.ways.truncate(count);
                    ways(&self.ways, first).find(|way| way.via == at)
                }
                Kind::Call { .. } => {
                    self.open.push((first, self.ways.len()));
                    self.work.extend(ways(&self.ways, first).map(|way| way.via));
                    at = self.enter(chart);
                    continue;
                }
                Kind::Fork(fork) => {
                    let way = ways(&self.ways, first).min_by_key(|way| way.via);
                    decisions.extend(way.map(|way| chart.tables.forks[fork as usize][way.via as usize]));
                    way
                }
                Kind::Start | Kind::Return | Kind::Shift => ways(&self.ways, first).next(),
            };
            at = way.expect("every marked item leads on").to;
        }
    }
}

fn ways(all: &[Way], first: u32) -> impl Iterator<Item = Way> {
    core::iter::successors(all.get(first as usize), |way| all.get(way.next as usize)).copied()
}
