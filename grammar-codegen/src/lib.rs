//! The compiler behind `grammar!`.

mod bit_set;
mod diagnostics;
mod emit;
mod graph;
mod ids;
mod lexer;
mod model;
