//! What a search asks about its stacks: whether only one is left, and whether all are too deep.

use super::chart::{Chart, FrameId, ItemId, Kind, NONE, Origin};

impl Chart {
    /// Whether one line with one stack has read the last token, so that every parse passes through it.
    pub(super) fn is_settled(&mut self) -> bool {
        let [only] = self.shifted[..] else { return false };
        let first = self.items[only as usize].frame;
        let mut known = first;
        let is_linear = loop {
            match (self.frames[known as usize].is_linear, self.only_caller(known)) {
                (Some(is_linear), _) => break is_linear,
                (None, Some(caller)) => known = self.items[caller as usize].frame,
                (None, None) => break false,
            }
        };
        let mut frame = first;
        while let Some(caller) = self.only_caller(frame).filter(|_| frame != known) {
            self.frames[frame as usize].is_linear = Some(is_linear);
            frame = self.items[caller as usize].frame;
        }
        is_linear
    }

    /// The call that opened `frame`, if the search saw exactly one.
    pub(super) fn only_caller(&self, frame: FrameId) -> Option<ItemId> {
        match self.frames[frame as usize].origin {
            Origin::Search { callers, .. } if self.items[callers as usize].sibling == NONE => Some(callers),
            _ => None,
        }
    }

    /// Whether every line that has read the last token is nested past the limit. A deep line alone may yet die.
    pub(super) fn is_too_deep(&mut self) -> bool {
        self.seems_too_deep() && {
            while self.correct_depths() {}
            self.seems_too_deep()
        }
    }

    fn seems_too_deep(&self) -> bool {
        let depth = |id: ItemId| self.frames[self.items[id as usize].frame as usize].depth;
        self.shifted.iter().all(|&id| depth(id) > self.tables.nesting_limit)
    }

    /// A frame can get a shallower caller after it has made calls of its own. Returns whether any depth changed.
    fn correct_depths(&mut self) -> bool {
        let mut has_changed = false;
        for frame in 0..self.frames.len() {
            let Origin::Search { callers: mut caller, .. } = self.frames[frame].origin else { continue };
            while let Some(item) = self.items.get(caller as usize) {
                let nests = matches!(item.kind, Kind::Call { nests: true, .. });
                let depth = self.frames[item.frame as usize].depth + u32::from(nests);
                if depth < self.frames[frame].depth {
                    (self.frames[frame].depth, has_changed) = (depth, true);
                }
                caller = item.sibling;
            }
        }
        has_changed
    }
}
