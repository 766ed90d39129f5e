//! Turns the results of the other passes into Rust.

pub mod lexer;
