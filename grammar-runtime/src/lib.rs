//! Write a left-recursive grammar as it is printed, and get a fast recursive-descent parser.

#![no_std]

extern crate alloc;

mod lexer;
mod token;

/// What generated code needs. It changes without notice, which is why the crates pin each other exactly.
#[doc(hidden)]
pub mod __private {
    pub use crate::lexer::{Lexer, ScanState};
    pub use crate::token::{Flaw, Token};
}
