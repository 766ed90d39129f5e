//! Follows every reading of the input at once, fed one kind of token at a time.
//!
//! It looks at no later token and builds nothing, so it can say exactly what may come next. While there is one reading
//! it costs what the walker does. Several readings share their stacks, so the work is at worst cubic.
//!
//! Stacks are linked frames that never change once their token has been read. So [`Readings`] is a small `Copy` value
//! from which the recogniser can go on any number of times, in different ways.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::seen::Seen;
use super::{Caller, Look, Stop, Thread};
use crate::tables::Tables;

/// Stacks that agree on this many frames, and are still not the same frames, are taken to differ.
const MAX_COMPARED_FRAMES: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct FrameId(u32);

impl FrameId {
    /// The frame of the entry, which has no caller. It also ends a list of callers.
    const BOTTOM: Self = Self(0);

    fn index(self) -> usize {
        self.0 as usize
    }
}

/// An open call.
#[derive(Clone, Copy)]
struct Frame {
    caller: Caller,
    below: FrameId,
    /// Another reading that made the same call at the same token.
    other_caller: FrameId,
    /// The fewest calls on a stack that ends here.
    depth: u32,
    /// No frame from this index on can be reached from this one.
    reach: u32,
}

/// One reading, or several that differ only below `frame`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Line {
    thread: Thread,
    frame: FrameId,
}

/// All the readings of some tokens. There is at least one.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Readings {
    One(Line),
    /// A range of the recogniser's lines.
    Many(u32, u32),
}

/// How much memory a recogniser had in use at some time.
#[derive(Clone, Copy)]
pub(crate) struct Savepoint {
    frames: usize,
    lines: usize,
}

/// A point at which lines meet while they read one token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Meeting {
    Runs(Line),
    Calls(Line),
    Returns(Line),
    HasShifted(Line),
    /// The start of a callee, whoever calls it.
    Callee(Thread),
}

/// A callee that was entered at the token being read.
#[derive(Clone)]
struct Callee {
    frame: FrameId,
    /// How it has already returned without reading anything. A later caller must hear of those too.
    empty_returns: Vec<Thread>,
}

/// Knows which tokens can follow those that it has been given.
#[derive(Clone)]
pub(crate) struct Recogniser {
    tables: &'static Tables,
    current: Readings,
    frames: Vec<Frame>,
    lines: Vec<Line>,
    work: u64,
    // The rest is only used within one token, and is kept for its memory.
    pending: Vec<Line>,
    meetings: Seen<Meeting>,
    callees: Vec<Callee>,
}

impl Recogniser {
    /// Before the first token, at the state `start`.
    pub fn new(tables: &'static Tables, start: u32) -> Self {
        Self::resuming(tables, Thread::at(start, 0), &[])
    }

    /// Goes quickly through `kinds`, which start a sentence, up to the first fork, and gives how many it has read.
    ///
    /// It has then chosen by the next two of them, so those must be what it is given next.
    pub fn skimming(tables: &'static Tables, start: u32, kinds: &[u16]) -> (Self, usize) {
        let (mut thread, mut callers, mut count) = (Thread::at(start, 0), Vec::new(), 0);
        while let [next, second, ..] = kinds[count..] {
            match thread.run(tables, Look { next, second: Some(second) }) {
                Stop::Shift => count += 1,
                Stop::Call { entry, context, .. } => callers.push(thread.call(entry, context)),
                Stop::Return if let Some(caller) = callers.pop() => thread.resume(caller),
                Stop::Reduce { .. } => {}
                Stop::Fork(_) => break,
                Stop::Return | Stop::Fail => return (Self::new(tables, start), 0),
            }
        }
        (Self::resuming(tables, thread, &callers), count)
    }

    /// Takes over from a parser that stands at `thread`, between two tokens.
    pub fn resuming(tables: &'static Tables, thread: Thread, callers: &[Caller]) -> Self {
        let nobody = Caller { resume: 0, context: 0 };
        let bottom =
            Frame { caller: nobody, below: FrameId::BOTTOM, other_caller: FrameId::BOTTOM, depth: 0, reach: 1 };
        let mut recogniser = Self {
            tables,
            current: Readings::One(Line { thread, frame: FrameId::BOTTOM }),
            frames: vec![bottom],
            lines: Vec::new(),
            work: 0,
            pending: Vec::new(),
            meetings: Seen::new(),
            callees: Vec::new(),
        };
        let frame = callers.iter().fold(FrameId::BOTTOM, |below, &caller| recogniser.push_frame(caller, below));
        recogniser.current = Readings::One(Line { thread, frame });
        recogniser
    }

    /// Reads a token, or gives `false` and stays where it was.
    ///
    /// It frees what only the past needs, so memory follows the depth and not the length of the input. All earlier
    /// [`Readings`] become invalid. To keep them, use [`after`](Self::after).
    #[inline]
    pub fn shift(&mut self, kind: u16) -> bool {
        let Some(readings) = self.after(self.current, kind) else { return false };
        self.keep_only(readings);
        true
    }

    /// The readings of the tokens that have been shifted.
    pub fn readings(&self) -> Readings {
        self.current
    }

    /// Goes on from `readings`, and makes all others invalid.
    #[inline]
    pub fn keep_only(&mut self, mut readings: Readings) {
        self.release(Savepoint { frames: 1, lines: 0 }, &mut readings);
        self.current = readings;
    }

    /// The readings that are valid now stay so if memory is freed down to this.
    #[inline]
    pub fn savepoint(&self) -> Savepoint {
        Savepoint { frames: self.frames.len(), lines: self.lines.len() }
    }

    /// Frees all that was made since `savepoint`.
    #[inline]
    pub fn rewind(&mut self, savepoint: Savepoint) {
        self.frames.truncate(savepoint.frames);
        self.lines.truncate(savepoint.lines);
    }

    /// Frees what was made since `savepoint` and `readings` do not need, which may move.
    #[inline(always)]
    pub fn release(&mut self, savepoint: Savepoint, readings: &mut Readings) {
        match *readings {
            Readings::One(ref line) => {
                let reach = self.frames[line.frame.index()].reach as usize;
                self.rewind(Savepoint { frames: savepoint.frames.max(reach), ..savepoint });
            }
            Readings::Many(start, end) => *readings = self.release_many(savepoint, start as usize..end as usize),
        }
    }

    fn release_many(&mut self, savepoint: Savepoint, lines: Range<usize>) -> Readings {
        let reach = self.lines[lines.clone()].iter().map(|line| self.frames[line.frame.index()].reach as usize).max();
        let first = lines.start.min(savepoint.lines);
        let end = first + lines.len();
        self.lines.copy_within(lines, first);
        self.rewind(Savepoint { frames: savepoint.frames.max(reach.unwrap_or(0)), lines: savepoint.lines.max(end) });
        Readings::Many(first as u32, end as u32)
    }

    /// What becomes of `readings` with one more token, unless none of them can take it. They stay valid.
    #[inline]
    pub fn after(&mut self, mut readings: Readings, kind: u16) -> Option<Readings> {
        self.advance(&mut readings, kind).then_some(readings)
    }

    /// The same in place, which is quicker in a loop. If it gives `false`, `readings` are as they were.
    pub fn advance(&mut self, readings: &mut Readings, kind: u16) -> bool {
        let (look, frame_count) = (Look { next: kind, second: None }, self.frames.len());
        match readings {
            Readings::One(line) => {
                if self.follow_one(line, look) {
                    return true;
                }
            }
            &mut Readings::Many(start, end) => {
                self.pending.extend_from_slice(&self.lines[start as usize..end as usize])
            }
        }
        if !self.pending.is_empty()
            && let Some(after) = self.follow_all(look)
        {
            *readings = after;
            return true;
        }
        self.frames.truncate(frame_count);
        false
    }

    /// The fewest calls that are open once `readings` have taken this token, if they can. It uses no memory up.
    pub fn depth_after(&mut self, readings: Readings, kind: u16) -> Option<u32> {
        let savepoint = self.savepoint();
        let depth = self.after(readings, kind).map(|after| self.depth(after));
        self.rewind(savepoint);
        depth
    }

    /// The fewest calls that are open in any of `readings`.
    pub fn depth(&self, readings: Readings) -> u32 {
        self.lines_of(&readings).iter().map(|line| self.frames[line.frame.index()].depth).min().unwrap_or(0)
    }

    /// For each line of `readings`, its thread, its depth, and the callers on its shortest stack from the top down.
    pub fn stacks<'a>(
        &'a self,
        readings: &'a Readings,
    ) -> impl Iterator<Item = (Thread, u32, impl Iterator<Item = Caller>)> {
        let frame = move |id: FrameId| (id != FrameId::BOTTOM).then(|| &self.frames[id.index()]);
        let shortest = move |id: FrameId| {
            let callers = core::iter::successors(frame(id), move |caller| frame(caller.other_caller));
            callers.min_by_key(|caller| self.frames[caller.below.index()].depth)
        };
        self.lines_of(readings).iter().map(move |line| {
            let frames = core::iter::successors(shortest(line.frame), move |inner| shortest(inner.below));
            (line.thread, self.frames[line.frame.index()].depth, frames.map(|frame| frame.caller))
        })
    }

    /// The steps that have been spent on tokens with several readings. A caller that must be linear limits them.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// If this holds, the two take the same tokens from here on.
    pub fn are_alike(&self, first: Readings, second: Readings) -> bool {
        let (firsts, seconds) = (self.lines_of(&first), self.lines_of(&second));
        let is_alike = |(a, b): (&Line, &Line)| a.thread == b.thread && self.are_stacks_alike(a.frame, b.frame);
        firsts.len() == seconds.len() && firsts.iter().zip(seconds).all(is_alike)
    }

    fn are_stacks_alike(&self, mut first: FrameId, mut second: FrameId) -> bool {
        for _ in 0..MAX_COMPARED_FRAMES {
            if first == second {
                return true;
            }
            let (a, b) = (&self.frames[first.index()], &self.frames[second.index()]);
            let is_shared = a.other_caller != FrameId::BOTTOM || b.other_caller != FrameId::BOTTOM;
            if is_shared || a.depth != b.depth || a.caller != b.caller {
                return false;
            }
            (first, second) = (a.below, b.below);
        }
        false
    }

    #[inline]
    fn lines_of<'a>(&'a self, readings: &'a Readings) -> &'a [Line] {
        match readings {
            Readings::One(line) => core::slice::from_ref(line),
            &Readings::Many(start, end) => &self.lines[start as usize..end as usize],
        }
    }

    #[inline]
    fn push_frame(&mut self, caller: Caller, below: FrameId) -> FrameId {
        let (id, depth) = (self.frames.len() as u32, self.frames[below.index()].depth + 1);
        self.frames.push(Frame { caller, below, other_caller: FrameId::BOTTOM, depth, reach: id + 1 });
        FrameId(id)
    }

    /// The quick way. Returns whether `line` has read the token. If it splits instead, it becomes a pending line.
    #[inline(always)]
    fn follow_one(&mut self, line: &mut Line, look: Look) -> bool {
        let Line { mut thread, mut frame } = *line;
        loop {
            let before = thread;
            match thread.run(self.tables, look) {
                Stop::Shift => {
                    *line = Line { thread, frame };
                    return true;
                }
                Stop::Fail => return false,
                Stop::Reduce { .. } => {}
                Stop::Call { entry, context, .. } => frame = self.push_frame(thread.call(entry, context), frame),
                Stop::Return if frame == FrameId::BOTTOM => return false,
                Stop::Return if self.frames[frame.index()].other_caller == FrameId::BOTTOM => {
                    let Frame { caller, below, .. } = self.frames[frame.index()];
                    thread.resume(caller);
                    frame = below;
                }
                Stop::Return | Stop::Fork(_) => {
                    self.pending.push(Line { thread: before, frame });
                    return false;
                }
            }
        }
    }

    /// Takes the pending lines through the token. Lines that meet go on as one.
    #[inline(never)]
    fn follow_all(&mut self, look: Look) -> Option<Readings> {
        let (first_frame, first_line) = (self.frames.len(), self.lines.len());
        self.meetings.clear();
        self.callees.clear();
        while let Some(line) = self.pending.pop() {
            self.work += 1;
            if self.is_first_at(Meeting::Runs(line)) {
                self.step(line, look);
            }
        }
        self.settle_frames(first_frame);
        match self.lines.len() - first_line {
            0 => None,
            1 => self.lines.pop().map(Readings::One),
            _ => Some(Readings::Many(first_line as u32, self.lines.len() as u32)),
        }
    }

    fn is_first_at(&mut self, meeting: Meeting) -> bool {
        self.meetings.get_or_insert(meeting, 0).is_none()
    }

    fn step(&mut self, mut line: Line, look: Look) {
        match line.thread.run(self.tables, look) {
            Stop::Shift if self.is_first_at(Meeting::HasShifted(line)) => self.lines.push(line),
            Stop::Call { entry, context, .. } if self.is_first_at(Meeting::Calls(line)) => {
                let caller = line.thread.call(entry, context);
                self.call(line.thread, caller, line.frame);
            }
            Stop::Return if self.is_first_at(Meeting::Returns(line)) => self.give_back(line),
            Stop::Fork(fork) => {
                let options = self.tables.forks[fork as usize].iter();
                self.pending
                    .extend(options.map(|&(_, state)| Line { thread: Thread { state, ..line.thread }, ..line }));
            }
            Stop::Reduce { .. } => self.pending.push(line),
            Stop::Shift | Stop::Call { .. } | Stop::Return | Stop::Fail => {}
        }
    }

    fn call(&mut self, start: Thread, caller: Caller, below: FrameId) {
        let new = self.push_frame(caller, below);
        let Some(known) = self.meetings.get_or_insert(Meeting::Callee(start), self.callees.len() as u32) else {
            self.callees.push(Callee { frame: new, empty_returns: Vec::new() });
            self.pending.push(Line { thread: start, frame: new });
            return;
        };
        let callee = &self.callees[known as usize];
        let others = core::mem::replace(&mut self.frames[callee.frame.index()].other_caller, new);
        self.frames[new.index()].other_caller = others;
        for mut thread in callee.empty_returns.iter().copied() {
            thread.resume(caller);
            self.pending.push(Line { thread, frame: below });
        }
    }

    fn give_back(&mut self, line: Line) {
        if let Ok(callee) = self.callees.binary_search_by_key(&line.frame.0, |callee| callee.frame.0) {
            self.callees[callee].empty_returns.push(line.thread);
        }
        let mut id = line.frame;
        while id != FrameId::BOTTOM {
            let Frame { caller, below, other_caller, .. } = self.frames[id.index()];
            let mut thread = line.thread;
            thread.resume(caller);
            self.pending.push(Line { thread, frame: below });
            id = other_caller;
        }
    }

    /// A frame can get a caller after it has made calls of its own, so its reach and depth are only known now.
    fn settle_frames(&mut self, first: usize) {
        let end = self.frames.len();
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for index in first..end {
                let Frame { below, other_caller, depth, .. } = self.frames[index];
                let mut least = self.frames[below.index()].depth + 1;
                if other_caller != FrameId::BOTTOM {
                    least = least.min(self.frames[other_caller.index()].depth);
                }
                has_changed |= least < depth;
                self.frames[index].depth = least;
                self.frames[index].reach = end as u32;
            }
        }
    }
}
