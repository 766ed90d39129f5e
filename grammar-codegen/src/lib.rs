//! The compiler behind `grammar!`.
//!
//! To use the macro, depend on `grammar-runtime`. This crate is for build scripts: with the feature `build`, its
//! `Builder` turns a `.grammar` file into Rust.

mod bit_set;
#[cfg(feature = "build")]
mod build;
mod check;
mod decide;
mod diagnostics;
mod emit;
mod form;
#[cfg(test)]
mod fuzz;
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

#[cfg(feature = "build")]
pub use build::{BuildError, Builder};

/// What the macro and the command need. It changes without notice, which is why the crates pin each other exactly.
#[doc(hidden)]
pub mod __private {
    pub use crate::pipeline::{default_runtime, expand};
}
