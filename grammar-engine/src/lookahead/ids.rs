//! Indices into the chart's vectors, each of a type of its own.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::num::NonZeroU32;
use core::ops::{Deref, DerefMut, Index, IndexMut};

/// The index of a `T`. An optional one takes no more room.
pub(crate) struct Id<T>(NonZeroU32, PhantomData<fn() -> T>);

impl<T> Id<T> {
    pub const FIRST: Self = Self::new(0);

    #[inline(always)]
    pub const fn new(index: usize) -> Self {
        let number = NonZeroU32::new(index as u32 + 1).expect("the budget keeps the chart small");
        Self(number, PhantomData)
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> PartialEq for Id<T> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.0.get() == other.0.get()
    }
}

/// A vector that is indexed by ids.
pub(crate) struct Arena<T>(Vec<T>);

impl<T> Arena<T> {
    /// The id that the next element will get.
    #[inline(always)]
    pub fn next_id(&self) -> Id<T> {
        Id::new(self.0.len())
    }

    #[inline(always)]
    pub fn add(&mut self, element: T) -> Id<T> {
        let id = self.next_id();
        self.0.push(element);
        id
    }

    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for Arena<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        self.0.as_slice()
    }
}

impl<T> DerefMut for Arena<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        self.0.as_mut_slice()
    }
}

impl<T> Index<Id<T>> for Arena<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: Id<T>) -> &T {
        &self.0.as_slice()[id.index()]
    }
}

impl<T> IndexMut<Id<T>> for Arena<T> {
    #[inline(always)]
    fn index_mut(&mut self, id: Id<T>) -> &mut T {
        &mut self.0.as_mut_slice()[id.index()]
    }
}
