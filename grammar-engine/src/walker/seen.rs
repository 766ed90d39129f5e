//! A small hash table for keys of any type, which is emptied in the time it took to fill.

use alloc::vec::Vec;
use core::hash::{Hash, Hasher};

const FIRST_SLOT_COUNT: usize = 32;

/// Maps keys to numbers.
#[derive(Clone)]
pub(crate) struct Seen<K> {
    entries: Vec<(K, u32)>,
    /// One more than the index of an entry, or 0 for none. Their number is 0 or a power of two.
    slots: Vec<u32>,
}

impl<K: Eq + Hash> Seen<K> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), slots: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.slots.truncate(FIRST_SLOT_COUNT);
        self.slots.fill(0);
    }

    /// The value that the key already had, or else `None`, and it has `value` from now on.
    pub fn get_or_insert(&mut self, key: K, value: u32) -> Option<u32> {
        if 2 * self.entries.len() >= self.slots.len() {
            self.grow();
        }
        let slot = self.find(&key);
        if let Some(entry) = self.slots[slot].checked_sub(1) {
            return Some(self.entries[entry as usize].1);
        }
        self.entries.push((key, value));
        self.slots[slot] = self.entries.len() as u32;
        None
    }

    /// The slot that has the key, or else the free one where it belongs.
    fn find(&self, key: &K) -> usize {
        let mut hasher = Mixer(0);
        key.hash(&mut hasher);
        let mask = self.slots.len() - 1;
        let mut slot = hasher.finish() as usize & mask;
        while self.slots[slot].checked_sub(1).is_some_and(|entry| self.entries[entry as usize].0 != *key) {
            slot = (slot + 1) & mask;
        }
        slot
    }

    #[cold]
    fn grow(&mut self) {
        let count = FIRST_SLOT_COUNT.max(2 * self.slots.len());
        self.slots.clear();
        self.slots.resize(count, 0);
        for entry in 0..self.entries.len() {
            let slot = self.find(&self.entries[entry].0);
            self.slots[slot] = entry as u32 + 1;
        }
    }
}

/// Multiplicative hashing, a word at a time. The keys are states of a parser, not text.
struct Mixer(u64);

impl Hasher for Mixer {
    fn finish(&self) -> u64 {
        self.0 >> 32
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u16(&mut self, word: u16) {
        self.write_u64(word.into());
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0.rotate_left(26) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }
}
