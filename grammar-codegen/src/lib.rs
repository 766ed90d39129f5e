//! The compiler behind `grammar!`.

mod bit_set;
mod diagnostics;
mod graph;
mod ids;
mod model;
