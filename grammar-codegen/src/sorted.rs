//! A map and a set on sorted vectors, and a sort.
//!
//! Every user compiles this crate, and rustc makes thousands of lines of code for each type that a `BTreeMap`, a
//! `HashMap` or `sort` is used with. These make a few dozen. An insertion moves the later entries, which is fine for
//! the tens of thousands that a grammar can have, most of which come in ascending order.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::ops::Index;

use crate::ids::{Id, IdVec};

/// A map whose entries are in the order of their keys.
#[derive(Clone, Debug)]
pub struct SortedMap<K, V> {
    keys: Vec<K>,
    values: Vec<V>,
}

/// A set in ascending order. It reads as a slice.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SortedSet<K>(Vec<K>);

/// Gives equal values one id.
#[derive(Clone, Debug)]
pub struct Interner<I, T> {
    values: IdVec<I, T>,
    /// In the order of their values.
    ids: Vec<I>,
}

impl<I: Id, T: Ord> Interner<I, T> {
    fn find(&self, value: &T) -> Result<usize, usize> {
        search(self.ids.len(), &|index| self.values[self.ids[index]].cmp(value))
    }

    pub fn get(&self, value: &T) -> Option<I> {
        Some(self.ids[self.find(value).ok()?])
    }

    pub fn intern(&mut self, value: T) -> I {
        match self.find(&value) {
            Ok(index) => self.ids[index],
            Err(index) => {
                self.ids.insert(index, self.values.push(value));
                self.ids[index]
            }
        }
    }

    pub fn values(&self) -> &IdVec<I, T> {
        &self.values
    }
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { values: IdVec::default(), ids: Vec::new() }
    }
}

impl<I: Id, T> Index<I> for Interner<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.values[id]
    }
}

/// Sorts stably.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let places = sorted_places(items.len(), &|left, right| key(&items[left]).cmp(&key(&items[right])));
    move_to_places(items, places);
}

fn move_to_places<T>(items: &mut [T], mut places: Vec<usize>) {
    for index in 0..items.len() {
        while places[index] != index {
            let place = places[index];
            items.swap(index, place);
            places.swap(index, place);
        }
    }
}

/// For each of `length` items, its place in the order that `compare` gives to their indices.
fn sorted_places(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<_> = (0..length).collect();
    order.sort_by(|&left, &right| compare(left, right));
    let mut places = vec![0; length];
    for (place, index) in order.into_iter().enumerate() {
        places[index] = place;
    }
    places
}

/// As `binary_search`, but the greatest key is tried first.
fn search(length: usize, compare: &dyn Fn(usize) -> Ordering) -> Result<usize, usize> {
    let (mut low, mut high, mut middle) = (0, length, length.saturating_sub(1));
    while low < high {
        match compare(middle) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return Ok(middle),
            Ordering::Greater => high = middle,
        }
        middle = low.midpoint(high);
    }
    Err(low)
}

fn find<K: Borrow<Q>, Q: Ord + ?Sized>(keys: &[K], key: &Q) -> Result<usize, usize> {
    search(keys.len(), &|index| keys[index].borrow().cmp(key))
}

impl<K: Ord, V> SortedMap<K, V> {
    pub fn new() -> Self {
        Self { keys: Vec::new(), values: Vec::new() }
    }

    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values[find(&self.keys, key).ok()?])
    }

    pub fn contains_key(&self, key: &K) -> bool {
        find(&self.keys, key).is_ok()
    }

    /// The value of `key`, which `make` gives if the key is new.
    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        let index = match find(&self.keys, &key) {
            Ok(index) => index,
            Err(index) => {
                self.keys.insert(index, key);
                self.values.insert(index, make());
                index
            }
        };
        &mut self.values[index]
    }

    /// Returns the value that it replaces.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match find(&self.keys, &key) {
            Ok(index) => Some(std::mem::replace(&mut self.values[index], value)),
            Err(index) => {
                self.keys.insert(index, key);
                self.values.insert(index, value);
                None
            }
        }
    }

    pub fn retain(&mut self, keeps: impl Fn(&K, &V) -> bool) {
        let entries = std::mem::take(&mut self.keys).into_iter().zip(std::mem::take(&mut self.values));
        (self.keys, self.values) = entries.filter(|(key, value)| keeps(key, value)).unzip();
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub fn keys(&self) -> std::slice::Iter<'_, K> {
        self.keys.iter()
    }

    pub fn values(&self) -> std::slice::Iter<'_, V> {
        self.values.iter()
    }

    pub fn into_values(self) -> std::vec::IntoIter<V> {
        self.values.into_iter()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> + Clone {
        (0..self.keys.len()).map(|index| (&self.keys[index], &self.values[index]))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&K, &mut V)> {
        self.keys.iter().zip(&mut self.values)
    }
}

impl<K: Ord, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Ord, V> Index<&K> for SortedMap<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K: Ord, V> Extend<(K, V)> for SortedMap<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K: Ord, V> FromIterator<(K, V)> for SortedMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        map.extend(entries);
        map
    }
}

impl<K, V> IntoIterator for SortedMap<K, V> {
    type Item = (K, V);
    type IntoIter = std::iter::Zip<std::vec::IntoIter<K>, std::vec::IntoIter<V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.keys.into_iter().zip(self.values)
    }
}

impl<K: Ord> SortedSet<K> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// Returns whether `key` is new.
    pub fn insert(&mut self, key: K) -> bool {
        let Err(index) = find(&self.0, &key) else { return false };
        self.0.insert(index, key);
        true
    }

    pub fn contains(&self, key: &K) -> bool {
        find(&self.0, key).is_ok()
    }

    pub fn into_vec(self) -> Vec<K> {
        self.0
    }
}

impl<K: Ord> Default for SortedSet<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K> std::ops::Deref for SortedSet<K> {
    type Target = [K];

    fn deref(&self) -> &[K] {
        &self.0
    }
}

impl<K> IntoIterator for SortedSet<K> {
    type Item = K;
    type IntoIter = std::vec::IntoIter<K>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<K: Ord> Extend<K> for SortedSet<K> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        for key in keys {
            self.insert(key);
        }
    }
}

impl<K: Ord> FromIterator<K> for SortedSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = Self::new();
        set.extend(keys);
        set
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use super::*;

    #[test]
    fn they_agree_with_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..60 {
            let entries: Vec<_> = (0..length).map(|value| (random.u8(..20), value)).collect();
            let (mut ours, mut theirs) = (SortedMap::new(), BTreeMap::new());
            for &(key, value) in &entries {
                assert_eq!(ours.insert(key, value), theirs.insert(key, value));
            }
            assert!(ours.iter().eq(&theirs) && (0..21).all(|key| ours.get(&key) == theirs.get(&key)));

            let keys = || entries.iter().map(|entry| entry.0);
            assert!(SortedSet::from_iter(keys()).iter().eq(&BTreeSet::from_iter(keys())));

            let (mut ours, mut theirs) = (entries.clone(), entries);
            sort_by_key(&mut ours, |entry| entry.0);
            theirs.sort_by_key(|entry| entry.0);
            assert_eq!(ours, theirs);
        }
    }
}
