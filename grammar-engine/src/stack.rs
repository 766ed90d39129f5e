//! What keeps a parse within the native stack: boxes for large values, and the measure for `#[max_stack]`.

use alloc::boxed::Box;

/// How the parser's functions hold a value between two actions.
pub trait Hold {
    /// What they hold in place of a `T`.
    type Held<T>;

    /// Takes the result of an action.
    fn hold<T>(value: T) -> Self::Held<T>;

    /// Gives the value back, for the next action.
    fn release<T>(held: Self::Held<T>) -> T;
}

/// Holds values in a box if `IS_LARGE`, and otherwise as they are.
pub struct BoxedIf<const IS_LARGE: bool>;

impl Hold for BoxedIf<true> {
    type Held<T> = Box<T>;

    #[inline]
    fn hold<T>(value: T) -> Box<T> {
        Box::new(value)
    }

    #[inline]
    fn release<T>(held: Box<T>) -> T {
        *held
    }
}

impl Hold for BoxedIf<false> {
    type Held<T> = T;

    #[inline]
    fn hold<T>(value: T) -> T {
        value
    }

    #[inline]
    fn release<T>(held: T) -> T {
        held
    }
}

/// The largest of `sizes`, or 0.
#[must_use]
pub const fn largest(mut sizes: &[usize]) -> usize {
    let mut largest = 0;
    while let [size, rest @ ..] = sizes {
        if *size > largest {
            largest = *size;
        }
        sizes = rest;
    }
    largest
}

/// The bytes of stack between `local`, a variable of some caller, and the frame that is running.
#[inline]
pub(crate) fn used_since<T>(local: &T) -> usize {
    let here = 0_u8;
    core::ptr::from_ref(local).addr().abs_diff((&raw const here).addr())
}
