//! Sets of ids, one bit each.
//!
//! The loops index plain slices, since a macro runs unoptimised and iterator adapters are then many times slower.

use std::marker::PhantomData;

use crate::ids::Id;

/// A set of ids that grows as needed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BitSet<I> {
    /// The last word is never 0, so equal sets have equal words.
    words: Vec<u64>,
    id: PhantomData<I>,
}

impl<I: Id> BitSet<I> {
    /// The set of the first `count` ids.
    pub fn all(count: usize) -> Self {
        let mut words = vec![u64::MAX; count / 64];
        words.push((1 << (count % 64)) - 1);
        Self::from_words(words)
    }

    /// The set of just `id`.
    pub fn of(id: I) -> Self {
        let mut set = Self::default();
        set.insert(id);
        set
    }

    fn from_words(mut words: Vec<u64>) -> Self {
        while let [.., 0] = words[..] {
            words.pop();
        }
        Self { words, id: PhantomData }
    }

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
        let (words, index) = (self.words.as_slice(), id.index());
        index / 64 < words.len() && words[index / 64] >> (index % 64) & 1 == 1
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Returns whether the set grew.
    pub fn insert_all(&mut self, other: &Self) -> bool {
        if other.words.len() > self.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        let (ours, theirs) = (self.words.as_mut_slice(), other.words.as_slice());
        let (mut added, mut index) = (0, 0);
        while index < theirs.len() {
            added |= theirs[index] & !ours[index];
            ours[index] |= theirs[index];
            index += 1;
        }
        added != 0
    }

    /// The members that `other` has too.
    pub fn and(&self, other: &Self) -> Self {
        let mut words = self.words[..self.words.len().min(other.words.len())].to_vec();
        let (ours, theirs, mut index) = (words.as_mut_slice(), other.words.as_slice(), 0);
        while index < ours.len() {
            ours[index] &= theirs[index];
            index += 1;
        }
        Self::from_words(words)
    }

    /// The members that `other` lacks.
    pub fn without(&self, other: &Self) -> Self {
        let mut words = self.words.clone();
        let (ours, theirs, mut index) = (words.as_mut_slice(), other.words.as_slice(), 0);
        while index < ours.len() && index < theirs.len() {
            ours[index] &= !theirs[index];
            index += 1;
        }
        Self::from_words(words)
    }

    pub fn intersects(&self, other: &Self) -> bool {
        let (ours, theirs, mut index) = (self.words.as_slice(), other.words.as_slice(), 0);
        while index < ours.len() && index < theirs.len() {
            if ours[index] & theirs[index] != 0 {
                return true;
            }
            index += 1;
        }
        false
    }

    pub fn is_subset_of(&self, other: &Self) -> bool {
        self.without(other).is_empty()
    }

    /// The members, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = I> + '_ {
        let (mut next_word, mut rest) = (0, 0_u64);
        std::iter::from_fn(move || {
            while rest == 0 {
                rest = *self.words.get(next_word)?;
                next_word += 1;
            }
            let index = (next_word - 1) * 64 + rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(I::new(index))
        })
    }

    /// Cuts this set into classes, such that each of `sets` holds either all of a class or none of it.
    pub fn classes<'a>(&self, sets: impl IntoIterator<Item = &'a Self>) -> Vec<Self>
    where
        I: 'a,
    {
        let mut classes = Vec::from_iter((!self.is_empty()).then(|| self.clone()));
        for set in sets.into_iter().filter(|set| set.intersects(self)) {
            for index in 0..classes.len() {
                if classes[index].intersects(set) && !classes[index].is_subset_of(set) {
                    classes.push(classes[index].without(set));
                    classes[index] = classes[index].and(set);
                }
            }
        }
        classes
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
