//! What the functions around the user's actions are made of.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::error::Error;

/// What `?` in an action converts an error into.
pub type ActionError = Box<dyn Error + Send + Sync>;

/// A function that finishes a token: from its opening and the rest of the input, to how much of that it takes.
pub type Finisher = fn(opening: &str, rest: &str) -> Option<usize>;

/// The start of a repetition.
#[inline]
#[must_use]
pub fn empty<T>() -> Vec<T> {
    Vec::new()
}

/// One step of a repetition.
#[inline]
#[must_use]
pub fn append<T>(mut items: Vec<T>, item: T) -> Vec<T> {
    items.push(item);
    items
}

/// Runs a block, so that a `return` in it leaves nothing but the block.
#[inline]
pub fn run<T>(block: impl FnOnce() -> T) -> T {
    block()
}

/// The value of a branch that is never taken. Beside it, rustc does not take the other branch for one that diverges.
#[must_use]
pub fn never<T>() -> T {
    unreachable!()
}
