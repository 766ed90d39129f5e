//! Write a left-recursive grammar as it is printed, and get a fast recursive-descent parser.

#![no_std]

extern crate alloc;

mod error;
mod lexer;
mod token;
mod tree;

pub use error::{ErrorKind, ParseError};
pub use tree::{Children, Node, Tree};

/// What generated code needs. It changes without notice, which is why the crates pin each other exactly.
#[doc(hidden)]
pub mod __private {
    pub use crate::error::ParseError;
    pub use crate::lexer::*;
    pub use crate::token::{Flaw, Token};
    pub use crate::tree::{Schema, Tree, TreeBuilder};
}
