//! The stack on which right recursion keeps what it has read.

use alloc::vec::Vec;

/// A stack whose first element needs no allocation, since most right operands are not themselves operators.
pub struct Pending<T> {
    top: Option<T>,
    below: Vec<T>,
}

impl<T> Default for Pending<T> {
    #[inline]
    fn default() -> Self {
        Self { top: None, below: Vec::new() }
    }
}

impl<T> Pending<T> {
    /// Puts `value` on top.
    #[inline]
    pub fn push(&mut self, value: T) {
        if let Some(covered) = self.top.replace(value) {
            self.below.push(covered);
        }
    }

    /// Takes the top.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.top.take().or_else(|| self.below.pop())
    }
}
