//! A hash table that is emptied in constant time, once a token.

use alloc::vec;
use alloc::vec::Vec;

pub(super) trait Key: Copy + PartialEq {
    /// A number that few other keys have. The table spreads its bits.
    fn hash(self) -> u64;
}

const FIRST_CAPACITY: usize = 16;

#[derive(Clone, Copy)]
struct Slot<K, V> {
    key: K,
    value: V,
    /// The slot is in use if this is the table's.
    generation: u32,
}

pub(super) struct Index<K, V> {
    /// None, since most searches never come to the chart, or else a power of two. At most half are in use.
    slots: Vec<Slot<K, V>>,
    /// How far a hash is shifted to give a slot.
    shift: u32,
    generation: u32,
    /// How many more keys fit.
    room: usize,
}

impl<K: Key, V: Copy> Index<K, V> {
    pub fn new() -> Self {
        Self { slots: Vec::new(), shift: 0, generation: 1, room: 0 }
    }

    pub fn clear(&mut self) {
        match self.generation.checked_add(1) {
            Some(generation) => (self.generation, self.room) = (generation, self.slots.len() / 2),
            None => *self = Self::new(),
        }
    }

    #[inline(always)]
    pub fn get(&self, key: K) -> Option<V> {
        let slots = self.slots.as_slice();
        let mut at = self.home(key);
        while at < slots.len() && slots[at].generation == self.generation {
            if slots[at].key == key {
                return Some(slots[at].value);
            }
            at = (at + 1) & (slots.len() - 1);
        }
        None
    }

    /// The value of `key`, which becomes `value` if the key is new.
    #[inline(always)]
    pub fn get_or_insert(&mut self, key: K, value: V) -> V {
        if self.room == 0 {
            self.grow(key, value);
        }
        let mut at = self.home(key);
        let slots = self.slots.as_mut_slice();
        while slots[at].generation == self.generation {
            if slots[at].key == key {
                return slots[at].value;
            }
            at = (at + 1) & (slots.len() - 1);
        }
        slots[at] = Slot { key, value, generation: self.generation };
        self.room -= 1;
        value
    }

    /// The first slot in which to look for `key`.
    #[inline(always)]
    fn home(&self, key: K) -> usize {
        (key.hash().wrapping_mul(0x9E37_79B9_7F4A_7C15) >> self.shift) as usize
    }

    /// Doubles the table. `key` and `value` only fill the free slots.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, key: K, value: V) {
        let capacity = FIRST_CAPACITY.max(2 * self.slots.len());
        let slots = vec![Slot { key, value, generation: 0 }; capacity];
        let larger = Self { slots, shift: u64::BITS - capacity.ilog2(), generation: 1, room: capacity / 2 };
        let old = core::mem::replace(self, larger);
        for slot in old.slots.iter().filter(|slot| slot.generation == old.generation) {
            self.get_or_insert(slot.key, slot.value);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every three keys have the same hash.
    impl Key for u32 {
        fn hash(self) -> u64 {
            u64::from(self / 3)
        }
    }

    #[test]
    fn a_key_keeps_its_first_value_while_the_table_grows() {
        let mut index = Index::new();
        assert_eq!(index.get(0), None);
        for key in 0..1000_u32 {
            assert_eq!(index.get_or_insert(key, 2 * key), 2 * key);
        }
        for key in 0..1000 {
            assert_eq!((index.get_or_insert(key, 1), index.get(key)), (2 * key, Some(2 * key)));
        }
        assert_eq!(index.get(1000), None);
    }

    #[test]
    fn clearing_forgets_the_keys_even_when_the_generations_run_out() {
        let mut index = Index::new();
        index.get_or_insert(7_u32, 'a');
        index.generation = u32::MAX - 1;
        for value in ['b', 'c', 'd'] {
            index.clear();
            assert_eq!(index.get(7), None);
            assert_eq!(index.get_or_insert(7, value), value);
        }
    }
}
