//! All the lines of a parse at once, with shared stacks.
//!
//! A *frame* is a nonterminal that was called at one place, by any number of callers. An *item* is a point at which a
//! line stops in a frame. Lines that come to the same item merge, and its *links* record each way there. So the chart
//! is a packed forest: a derivation is a path of links from the first item.

use alloc::vec::Vec;

use super::index::Index;
use crate::tables::Tables;
use crate::walker::{Bar, Caller, Look, Stop, Thread};

pub(crate) type ItemId = u32;
pub(super) type FrameId = u32;
/// Ends a list, or stands for no item.
pub(crate) const NONE: u32 = u32::MAX;

/// In the low bits of a key: where a call goes on. Items have the values below it.
const RESUMPTION: u32 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The first item of a frame.
    Start,
    Fork(u32),
    Call {
        entry: u32,
        context: u16,
        nests: bool,
    },
    Return,
    Shift,
}

#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub kind: Kind,
    /// The state with which to go on, or for a return its exit.
    state: u32,
    bar: Bar,
    pub(super) frame: FrameId,
    /// Where its links start. While its token is being read, how many it has.
    links: u32,
    /// The next among a frame's callers, or among its empty returns.
    pub(super) sibling: ItemId,
}

/// One way to come to an item.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub from: ItemId,
    /// After a call, the callee's return. After a fork, the index of the branch.
    pub via: u32,
}

/// A call that waits for a return.
#[derive(Clone, Copy)]
struct Resumption {
    caller: ItemId,
    frame: FrameId,
    state: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    context: u16,
    /// Whether just one stack leads to it, once that is known.
    pub is_linear: Option<bool>,
    /// The fewest nesting calls on a stack that leads to it, or a little more.
    pub depth: u32,
    pub origin: Origin,
}

#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// The parser was in it when the search began, with so many callers below. Those get their frames when needed.
    Parser { callers: usize, below: FrameId },
    Search {
        start: ItemId,
        callers: ItemId,
        empty_returns: ItemId,
        /// Where its callers start and end among the resumptions. Both are 0 until they are there.
        resumptions: (u32, u32),
    },
}

/// The lengths of the chart's vectors.
#[derive(Clone, Copy, Default)]
struct Extent {
    items: usize,
    links: usize,
    frames: usize,
}

pub(crate) struct Chart {
    pub tables: &'static Tables,
    pub items: Vec<Item>,
    /// In the order of the items that they lead to.
    links: Vec<Link>,
    /// The links of the current token, each with its item.
    new_links: Vec<(ItemId, Link)>,
    /// The callers of frames that have several, side by side: a cubic search goes through them again and again.
    resumptions: Vec<Resumption>,
    pub(super) frames: Vec<Frame>,
    /// Finds the items and frames of the current token.
    index: Index,
    /// The lines that wait for the current token, and those that have read it.
    waiting: Vec<ItemId>,
    pub(super) shifted: Vec<ItemId>,
    before_token: Extent,
    look: Look,
}

impl Chart {
    pub fn new(tables: &'static Tables) -> Self {
        Self {
            tables,
            items: Vec::new(),
            links: Vec::new(),
            new_links: Vec::new(),
            resumptions: Vec::new(),
            frames: Vec::new(),
            index: Index::new(),
            waiting: Vec::new(),
            shifted: Vec::new(),
            before_token: Extent::default(),
            look: Look { next: 0, second: None },
        }
    }

    /// Starts over with one line, which has so many callers.
    pub(super) fn begin(&mut self, thread: Thread, callers: usize) {
        self.before_token = Extent::default();
        self.forget_last_token();
        self.resumptions.clear();
        self.add_parser_frame(thread.context, callers);
        self.shifted.push(0);
        self.items.push(Item {
            kind: Kind::Start,
            state: thread.state,
            bar: thread.bar,
            frame: 0,
            links: 0,
            sibling: NONE,
        });
        self.advance();
    }

    /// The work that it holds, in steps.
    pub(super) fn size(&self) -> u64 {
        (self.links.len() + self.new_links.len() + 3 * (self.items.len() + self.frames.len())) as u64
    }

    /// The fork at which the lines first parted.
    pub(super) fn first_fork(&self) -> Option<u32> {
        self.items.iter().find_map(|item| if let Kind::Fork(fork) = item.kind { Some(fork) } else { None })
    }

    pub(super) fn shifted(&self) -> &[ItemId] {
        &self.shifted
    }

    /// Lets the lines that have read a token wait for the next.
    pub(super) fn advance(&mut self) {
        core::mem::swap(&mut self.waiting, &mut self.shifted);
        self.shifted.clear();
        self.index.clear();
        self.before_token = Extent { items: self.items.len(), links: self.links.len(), frames: self.frames.len() };
    }

    pub(super) fn forget_last_token(&mut self) {
        self.items.truncate(self.before_token.items);
        self.links.truncate(self.before_token.links);
        self.frames.truncate(self.before_token.frames);
        self.new_links.clear();
        self.shifted.clear();
        self.index.clear();
        let kept = self.frames.len() as FrameId;
        for frame in &mut self.frames {
            if let Origin::Parser { below, .. } = &mut frame.origin {
                *below = if *below < kept { *below } else { NONE };
            }
        }
    }

    /// Takes every line through the next token. Gives `None` if the chart grows past the size `limit`.
    pub(super) fn read(&mut self, look: Look, parser_callers: &[Caller], limit: u64) -> Option<()> {
        self.look = look;
        for at in 0..self.waiting.len() {
            self.resume(self.waiting[at], Bar::NONE, NONE);
        }
        let mut id = self.before_token.items as ItemId;
        while let Some(&item) = self.items.get(id as usize) {
            match item.kind {
                Kind::Start => self.resume(id, Bar::NONE, NONE),
                Kind::Fork(fork) => {
                    for (branch, &(_, state)) in self.tables.forks[fork as usize].iter().enumerate() {
                        self.follow(state, item.bar, item.frame, id, branch as u32);
                    }
                }
                Kind::Call { entry, context, nests } => self.call(id, entry, context, nests),
                Kind::Return => self.give_back(id, parser_callers),
                Kind::Shift => self.shifted.push(id),
            }
            id += 1;
            if self.size() > limit {
                return None;
            }
        }
        self.file_new_links();
        Some(())
    }

    fn call(&mut self, caller: ItemId, entry: u32, context: u16, nests: bool) {
        let depth = self.frames[self.items[caller as usize].frame as usize].depth + u32::from(nests);
        let new = self.frames.len() as FrameId;
        let bar = self.items[caller as usize].bar;
        let key = u64::from(entry) << 32 | u64::from(bar.0) << 16 | u64::from(context);
        let id = self.index.get_or_insert(key, u64::MAX, new);
        if id == new {
            let start = self.items.len() as ItemId;
            let origin = Origin::Search { start, callers: NONE, empty_returns: NONE, resumptions: (0, 0) };
            self.frames.push(Frame { context, is_linear: None, depth, origin });
            self.items.push(Item { kind: Kind::Start, state: entry, bar, frame: id, links: 0, sibling: NONE });
        }
        let frame = &mut self.frames[id as usize];
        frame.depth = frame.depth.min(depth);
        if let Origin::Search { callers, empty_returns, .. } = &mut frame.origin {
            self.items[caller as usize].sibling = core::mem::replace(callers, caller);
            let mut returned = *empty_returns;
            while returned != NONE {
                let Item { bar, sibling, .. } = self.items[returned as usize];
                self.resume(caller, bar, returned);
                returned = sibling;
            }
        }
    }

    fn give_back(&mut self, returned: ItemId, parser_callers: &[Caller]) {
        let Item { bar, frame: id, .. } = self.items[returned as usize];
        match &mut self.frames[id as usize].origin {
            Origin::Search { callers, empty_returns, resumptions, .. } => {
                let mut caller = *callers;
                // A frame gets callers only at the place where it starts.
                if id as usize >= self.before_token.frames {
                    self.items[returned as usize].sibling = core::mem::replace(empty_returns, returned);
                } else if self.items[caller as usize].sibling != NONE {
                    if resumptions.1 == 0 {
                        resumptions.0 = self.resumptions.len() as u32;
                        while let Some(&Item { frame, state, sibling, .. }) = self.items.get(caller as usize) {
                            self.resumptions.push(Resumption { caller, frame, state });
                            caller = sibling;
                        }
                        resumptions.1 = self.resumptions.len() as u32;
                    }
                    let resumptions = *resumptions;
                    return self.return_to_many(resumptions, bar, returned);
                }
                while caller != NONE {
                    self.resume(caller, bar, returned);
                    caller = self.items[caller as usize].sibling;
                }
            }
            &mut Origin::Parser { callers, mut below } => {
                let Some(caller) = parser_callers[..callers].last() else { return };
                if below == NONE {
                    below = self.add_parser_frame(caller.context, callers - 1);
                    self.frames[id as usize].origin = Origin::Parser { callers, below };
                }
                self.follow(caller.resume + self.items[returned as usize].state, bar, below, returned, NONE);
            }
        }
    }

    /// The innermost loop of a cubic search.
    fn return_to_many(&mut self, (mut at, end): (u32, u32), bar: Bar, returned: ItemId) {
        let (extra, exit) = (u64::from(bar.0), self.items[returned as usize].state);
        while at < end {
            let Resumption { caller, frame, state } = self.resumptions.as_slice()[at as usize];
            let state = state + exit;
            // The same call, made at many places, goes on in the same way. So its line is run only once.
            let key = (frame as u64) << 32 | (state << 3 | RESUMPTION) as u64;
            let id = match self.index.get(key, extra) {
                Some(id) => id,
                None => {
                    let id = self.next_item(state, bar, frame);
                    self.index.get_or_insert(key, extra, id)
                }
            };
            self.link(id, caller, returned);
            at += 1;
        }
    }

    fn add_parser_frame(&mut self, context: u16, callers: usize) -> FrameId {
        self.frames.push(Frame {
            context,
            is_linear: Some(true),
            depth: 0,
            origin: Origin::Parser { callers, below: NONE },
        });
        self.frames.len() as FrameId - 1
    }

    /// Goes on from the item `from`, under its own bar if it is a start, and else under `bar`.
    fn resume(&mut self, from: ItemId, bar: Bar, via: u32) {
        let item = self.items[from as usize];
        let exit = if let Kind::Call { .. } = item.kind { self.items[via as usize].state } else { 0 };
        self.follow(item.state + exit, if item.kind == Kind::Start { item.bar } else { bar }, item.frame, from, via);
    }

    /// Runs a line from `state` to its next item, and links that.
    fn follow(&mut self, state: u32, bar: Bar, frame: FrameId, from: ItemId, via: u32) {
        let id = self.next_item(state, bar, frame);
        self.link(id, from, via);
    }

    /// The item at which a line stops next, or none if it dies.
    fn next_item(&mut self, state: u32, bar: Bar, frame: FrameId) -> ItemId {
        let mut thread = Thread { state, context: self.frames[frame as usize].context, bar };
        // Lines merge if their futures are the same: what the low bits name, in this frame and under this bar.
        let (kind, future) = loop {
            break match thread.run(self.tables, self.look) {
                Stop::Reduce { .. } => continue,
                Stop::Fail => return NONE,
                Stop::Shift => (Kind::Shift, thread.state << 3),
                Stop::Return => (Kind::Return, thread.state << 3 | 1),
                Stop::Fork(fork) => (Kind::Fork(fork), fork << 3 | 2),
                Stop::Call { entry, context, nests } => (Kind::Call { entry, context, nests }, thread.state << 3 | 3),
            };
        };
        let Thread { state, bar, .. } = thread;
        let new = self.items.len() as ItemId;
        let id = self.index.get_or_insert((frame as u64) << 32 | future as u64, u64::from(bar.0), new);
        if id == new {
            self.items.push(Item { kind, state, bar, frame, links: 0, sibling: NONE });
        }
        id
    }

    #[inline(always)]
    fn link(&mut self, to: ItemId, from: ItemId, via: u32) {
        if to != NONE {
            self.items.as_mut_slice()[to as usize].links += 1;
            self.new_links.push((to, Link { from, via }));
        }
    }

    /// A counting sort by item.
    fn file_new_links(&mut self) {
        let mut end = self.links.len() as u32;
        for item in &mut self.items[self.before_token.items..] {
            end += item.links;
            item.links = end;
        }
        self.links.resize(end as usize, Link { from: NONE, via: NONE });
        let (items, links) = (self.items.as_mut_slice(), self.links.as_mut_slice());
        for &(to, link) in &self.new_links {
            let start = &mut items[to as usize].links;
            *start -= 1;
            links[*start as usize] = link;
        }
        self.new_links.clear();
    }

    /// The ways to come to an item.
    pub fn links_of(&self, id: ItemId) -> &[Link] {
        let end = self.items.get(id as usize + 1).map_or(self.links.len(), |next| next.links as usize);
        &self.links[self.items[id as usize].links as usize..end]
    }
}
