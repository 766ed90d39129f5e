//! The compiler behind `grammar!`.
//!
//! To use the macro, depend on `grammar-runtime`. This crate is for build scripts: with the feature `build`, its
//! `Builder` turns a `.grammar` file into Rust.

mod ambiguity;
mod bit_set;
#[cfg(feature = "build")]
mod build;
mod check;
mod compilation;
mod conflict;
mod decide;
mod diagnostics;
mod emit;
mod form;
#[cfg(test)]
mod fuzz;
mod graph;
mod ids;
#[cfg(feature = "inspect")]
mod inspect;
mod labels;
mod lexer;
mod lint_levels;
mod looks;
mod lower;
#[allow(missing_docs, reason = "a few of its types are in `__private`")]
mod model;
mod pipeline;
mod precedence;
#[allow(missing_docs, reason = "a few of its types are in `__private`")]
mod program;
mod rewrite;
mod schema;
mod share;
mod sorted;
mod syntax;
#[cfg(test)]
mod testing;
mod textbook;

#[cfg(feature = "build")]
pub use build::{BuildError, Builder};

/// What the macro and the command need. It changes without notice, which is why the crates pin each other exactly.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "inspect")]
    pub use crate::inspect::*;
    pub use crate::pipeline::{default_runtime, expand};
}
