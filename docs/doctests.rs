//! Makes the Rust in the README and in these pages a part of the tests. The notation's page is the macro's own.
#![cfg(doctest)]

#[doc = include_str!("../README.md")]
mod readme {}

#[doc = include_str!("tutorial.md")]
mod tutorial {}

#[doc = include_str!("recipes.md")]
mod recipes {}

#[doc = include_str!("coming-from.md")]
mod coming_from {}

#[doc = include_str!("errors-and-limits.md")]
mod errors_and_limits {}

#[doc = include_str!("recovery.md")]
mod recovery {}
