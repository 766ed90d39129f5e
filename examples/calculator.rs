//! Evaluates integer arithmetic.

fn main() {}
