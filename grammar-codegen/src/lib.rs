//! The compiler behind `grammar!`.

mod bit_set;
mod check;
mod decide;
mod diagnostics;
mod emit;
mod form;
mod graph;
mod ids;
mod lexer;
mod lower;
mod model;
mod pipeline;
mod program;
mod rewrite;
mod syntax;
#[cfg(test)]
mod testing;
mod textbook;

/// What the macro and the command need. It changes without notice, which is why the crates pin each other exactly.
#[doc(hidden)]
pub mod __private {
    pub use crate::pipeline::{default_runtime, expand};
}
