//! Sets of ids, one bit each.

use std::marker::PhantomData;

use crate::ids::Id;

/// A set of ids that grows as needed.
#[derive(Clone, Debug)]
pub struct BitSet<I> {
    words: Vec<u64>,
    id: PhantomData<I>,
}

impl<I: Id> BitSet<I> {
    /// Returns whether `id` is new.
    pub fn insert(&mut self, id: I) -> bool {
        let (word, bit) = (id.index() / 64, 1 << (id.index() % 64));
        if word >= self.words.len() {
            self.words.resize(word + 1, 0);
        }
        let is_new = self.words[word] & bit == 0;
        self.words[word] |= bit;
        is_new
    }

    pub fn contains(&self, id: I) -> bool {
        self.words.get(id.index() / 64).is_some_and(|word| word >> (id.index() % 64) & 1 == 1)
    }

    /// Returns whether the set grew.
    pub fn insert_all(&mut self, other: &Self) -> bool {
        if other.words.len() > self.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        let mut added = 0;
        for (ours, theirs) in self.words.iter_mut().zip(&other.words) {
            added |= theirs & !*ours;
            *ours |= theirs;
        }
        added != 0
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).any(|(ours, theirs)| ours & theirs != 0)
    }

    /// The members, in ascending order.
    pub fn iter(&self) -> Members<'_, I> {
        Members { words: &self.words, words_read: 0, rest: 0, id: PhantomData }
    }
}

/// The members of a [`BitSet`]. Nested adapters would be shorter, but much slower to compile and to run unoptimised.
pub struct Members<'a, I> {
    words: &'a [u64],
    words_read: usize,
    /// The bits that are left of the last word read.
    rest: u64,
    id: PhantomData<I>,
}

impl<I: Id> Iterator for Members<'_, I> {
    type Item = I;

    fn next(&mut self) -> Option<I> {
        while self.rest == 0 {
            self.rest = *self.words.get(self.words_read)?;
            self.words_read += 1;
        }
        let bit = self.rest.trailing_zeros() as usize;
        self.rest &= self.rest - 1;
        Some(I::new((self.words_read - 1) * 64 + bit))
    }
}

impl<I> Default for BitSet<I> {
    fn default() -> Self {
        Self { words: Vec::new(), id: PhantomData }
    }
}

impl<I: Id> FromIterator<I> for BitSet<I> {
    fn from_iter<It: IntoIterator<Item = I>>(ids: It) -> Self {
        let mut set = Self::default();
        for id in ids {
            set.insert(id);
        }
        set
    }
}
