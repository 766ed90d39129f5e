//! The stack on which right recursion keeps what it has read.

use alloc::vec::Vec;

/// A stack whose first `NEAR` elements need no allocation, since few operators are pending at once.
pub struct Pending<T, const NEAR: usize> {
    length: usize,
    near: [Option<T>; NEAR],
    far: Vec<T>,
}

impl<T, const NEAR: usize> Pending<T, NEAR> {
    /// An empty stack.
    #[inline]
    #[must_use]
    #[expect(clippy::new_without_default, reason = "only generated code makes one")]
    pub fn new() -> Self {
        Self { length: 0, near: [const { None }; NEAR], far: Vec::new() }
    }

    /// Puts `value` on top.
    #[inline]
    pub fn push(&mut self, value: T) {
        match self.near.get_mut(self.length) {
            Some(slot) => *slot = Some(value),
            None => self.far = pushed(core::mem::take(&mut self.far), value),
        }
        self.length += 1;
    }

    /// Takes the top.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.length = self.length.checked_sub(1)?;
        match self.near.get_mut(self.length) {
            Some(slot) => slot.take(),
            None => self.far.pop(),
        }
    }
}

/// Takes the vector by value, so that nothing points into the stack, and an unused one costs nothing.
#[inline(never)]
fn pushed<T>(mut far: Vec<T>, value: T) -> Vec<T> {
    far.push(value);
    far
}
