//! Write a left-recursive grammar as it is printed, and get a fast recursive-descent parser.

#![no_std]

#[doc(inline)]
pub use grammar_engine::{Children, ErrorKind, Forest, Node, ParseError, Skipped, SpannedToken, Tree};

#[doc = include_str!("../notation.md")]
#[cfg(feature = "macro")]
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar_with_runtime! { $crate $($grammar)* }
    };
}

/// What generated code needs. It changes without notice, which is why the crates pin each other exactly.
#[doc(hidden)]
pub mod __private {
    pub use grammar_engine::__private::*;
    #[cfg(feature = "macro")]
    pub use grammar_macro::grammar_with_runtime;
}
