//! The same grammars from a build script and from the macro, among shadowed names and under strict lints.

#![no_std]
#![forbid(unsafe_code, dead_code, unused_imports)]
#![deny(warnings, missing_docs, clippy::pedantic)]
#![deny(rust_2018_idioms, unreachable_pub, unused_qualifications, unused_lifetimes, unused_results, trivial_casts)]

extern crate alloc;

/// A token that borrows from the input, and can be neither copied nor cloned.
pub enum Token<'input> {
    /// `+`
    Plus,
    /// Letters.
    Word(&'input str),
    /// Digits.
    Number(alloc::boxed::Box<u32>),
}

macro_rules! host {
    ($name:ident, $extension:literal) => {
        /// Grammars, and the names that they find around them.
        pub mod $name {
            use alloc::vec::Vec;

            /// Not the prelude's.
            #[derive(Debug, PartialEq)]
            pub struct Result(pub i64);
            /// Not the prelude's.
            pub struct Option;
            /// Not the prelude's.
            pub struct Ok;
            /// Not the prelude's.
            pub struct Err;
            /// Not the prelude's.
            pub struct Some;
            /// Not the prelude's.
            pub struct None;
            /// Not the prelude's.
            pub struct Box;
            /// Not the generated one.
            pub struct Rule;

            fn close_comment(_: &str, rest: &str) -> core::option::Option<usize> {
                rest.find("*/").map(|at| at + 2)
            }

            include!(concat!(env!("OUT_DIR"), "/text", $extension));
            include!(concat!(env!("OUT_DIR"), "/supplied", $extension));
            include!(concat!(env!("OUT_DIR"), "/lookahead", $extension));
            include!(concat!(env!("OUT_DIR"), "/idle", $extension));
        }
    };
}

host!(built, ".rs");
host!(expanded, ".macro.rs");
