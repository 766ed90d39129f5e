//! What generated parsers run on. Use it through `grammar-runtime`.
//!
//! It is a crate of its own so that cargo can build it beside the compiler, and not after the macro.

#![no_std]

extern crate alloc;

mod actions;
mod error;
mod forest;
mod lexer;
mod lookahead;
mod parser;
mod pending;
mod recovery;
mod source;
mod stack;
mod tables;
mod token;
mod tree;
mod walker;

pub use error::{ErrorKind, ParseError};
pub use forest::Forest;
pub use source::SpannedToken;
pub use tree::{Children, Node, Skipped, Tree};

/// What generated code needs. It changes without notice, which is why the crates pin each other exactly.
#[doc(hidden)]
pub mod __private {
    pub use alloc::vec::Vec;

    pub use crate::actions::{ActionError, Finisher, append, empty, never, run};
    pub use crate::error::{Label, ParseError, Wording};
    pub use crate::forest::{Forest, parse_forest};
    pub use crate::lexer::*;
    pub use crate::parser::Parser;
    pub use crate::pending::Pending;
    pub use crate::recovery::{
        Checking, Mended, Prospects, Recorded, Recovery, Rescan, Values, recover_tree, recover_tree_from_tables,
        recover_value,
    };
    pub use crate::source::context::*;
    pub use crate::source::{
        ByFirstByte, FirstByteLexer, Placed, Reader, Scanned, Source, SpannedToken, Supplied, Supply,
    };
    pub use crate::stack::{BoxedIf, Hold, largest};
    pub use crate::tables::{Outcome, Row, Step, Tables, context_for, is_in};
    pub use crate::token::{Flaw, Token};
    pub use crate::tree::{Fields, Schema, Skips, Tree, TreeBuilder};
    pub use crate::walker::{Profile, Searches, parse_tree, profile};
}
