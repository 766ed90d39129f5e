//! Typed indices, and the vectors that they index.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut, Range};

/// An index that only fits its own kind of [`IdVec`].
pub trait Id: Copy + Ord {
    /// The id of the element at `index`.
    fn new(index: usize) -> Self;
    /// The position of the element.
    fn index(self) -> usize;
}

macro_rules! define_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $crate::ids::Id for $name {
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use define_id;

/// A vector indexed by one kind of [`Id`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IdVec<I, T> {
    items: Vec<T>,
    id: PhantomData<I>,
}

impl<I: Id, T> IdVec<I, T> {
    /// Appends `item` and returns its id.
    pub fn push(&mut self, item: T) -> I {
        self.items.push(item);
        I::new(self.items.len() - 1)
    }

    /// All ids, in order. The iterator does not borrow the vector.
    pub fn ids(&self) -> Ids<I> {
        Ids { indices: 0..self.items.len(), id: PhantomData }
    }

    /// All elements with their ids.
    pub fn entries(&self) -> Entries<'_, I, T> {
        Entries { ids: self.ids(), items: &self.items }
    }

    /// A vector with the same ids, that holds `value` for each.
    pub fn fill<U: Clone>(&self, value: U) -> IdVec<I, U> {
        IdVec { items: vec![value; self.items.len()], id: PhantomData }
    }

    /// `None` for an id that was given out after this was made.
    pub fn get(&self, id: I) -> Option<&T> {
        self.items.get(id.index())
    }

    /// Keeps the first `length` elements.
    pub fn truncate(&mut self, length: usize) {
        self.items.truncate(length);
    }

    /// The number of elements.
    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// The elements, in order.
    pub fn iter(&self) -> std::slice::Iter<'_, T> {
        self.items.iter()
    }

    /// The elements, in order, to be changed.
    pub fn iter_mut(&mut self) -> std::slice::IterMut<'_, T> {
        self.items.iter_mut()
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Self { items: Vec::new(), id: PhantomData }
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<It: IntoIterator<Item = T>>(items: It) -> Self {
        // For each kind of iterator, rustc makes a fraction of the code for a loop that it makes for `collect`.
        let mut all = Vec::new();
        for item in items {
            all.push(item);
        }
        Self { items: all, id: PhantomData }
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.items[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[id.index()]
    }
}

/// The ids of an [`IdVec`].
///
/// Every user compiles this crate. Were this `map` over a range, rustc would make that adapter's code anew for each use.
pub struct Ids<I> {
    indices: Range<usize>,
    id: PhantomData<I>,
}

impl<I: Id> Iterator for Ids<I> {
    type Item = I;

    fn next(&mut self) -> Option<I> {
        Some(I::new(self.indices.next()?))
    }
}

impl<I: Id> DoubleEndedIterator for Ids<I> {
    fn next_back(&mut self) -> Option<I> {
        Some(I::new(self.indices.next_back()?))
    }
}

/// The elements of an [`IdVec`], with their ids.
pub struct Entries<'a, I, T> {
    ids: Ids<I>,
    items: &'a [T],
}

impl<'a, I: Id, T> Iterator for Entries<'a, I, T> {
    type Item = (I, &'a T);

    fn next(&mut self) -> Option<Self::Item> {
        let id = self.ids.next()?;
        Some((id, &self.items[id.index()]))
    }
}

impl<I: Id, T> DoubleEndedIterator for Entries<'_, I, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let id = self.ids.next_back()?;
        Some((id, &self.items[id.index()]))
    }
}
