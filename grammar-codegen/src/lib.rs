//! The compiler behind `grammar!`.

mod bit_set;
mod graph;
mod ids;
mod model;
