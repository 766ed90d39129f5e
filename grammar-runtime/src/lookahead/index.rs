//! A hash table that is emptied in constant time, once a token.

use alloc::boxed::Box;
use alloc::vec;

#[derive(Clone, Copy)]
struct Slot {
    key: u64,
    extra: u64,
    value: u32,
    /// The slot is in use if this is the table's.
    generation: u32,
}

pub(super) struct Index {
    slots: Box<[Slot]>,
    /// How far a hash is shifted to give a slot.
    shift: u32,
    generation: u32,
    /// How many more keys fit.
    room: usize,
}

impl Index {
    pub fn new() -> Self {
        // Most searches never come to the chart, so the table starts with the least that works.
        Self::with_bits(2)
    }

    fn with_bits(bits: u32) -> Self {
        let slots = vec![Slot { key: 0, extra: 0, value: 0, generation: 0 }; 1 << bits].into_boxed_slice();
        Self { room: slots.len() / 2, slots, shift: u64::BITS - bits, generation: 1 }
    }

    pub fn clear(&mut self) {
        match self.generation.checked_add(1) {
            Some(generation) => (self.generation, self.room) = (generation, self.slots.len() / 2),
            None => *self = Self::new(),
        }
    }

    /// The value of the key, if it has one.
    #[inline(always)]
    pub fn get(&self, key: u64, extra: u64) -> Option<u32> {
        let slot = &self.slots[self.find(key, extra)];
        if slot.generation == self.generation { Some(slot.value) } else { None }
    }

    /// The value of the key, which becomes `value` if the key is new.
    #[inline(always)]
    pub fn get_or_insert(&mut self, key: u64, extra: u64, value: u32) -> u32 {
        let at = self.find(key, extra);
        let slot = &mut self.slots[at];
        if slot.generation == self.generation {
            return slot.value;
        }
        *slot = Slot { key, extra, value, generation: self.generation };
        self.room -= 1;
        if self.room == 0 {
            self.grow();
        }
        value
    }

    /// The slot that has the key, or else the free one where it belongs.
    #[inline(always)]
    fn find(&self, key: u64, extra: u64) -> usize {
        let mut at = ((key ^ extra << 13).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> self.shift) as usize;
        loop {
            let slot = &self.slots[at];
            if slot.generation != self.generation || slot.key == key && slot.extra == extra {
                return at;
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let old = core::mem::replace(self, Self::with_bits(u64::BITS - self.shift + 1));
        for slot in old.slots.iter().filter(|slot| slot.generation == old.generation) {
            self.get_or_insert(slot.key, slot.extra, slot.value);
        }
    }
}
