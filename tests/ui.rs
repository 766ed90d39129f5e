//! Each mistake in a grammar, and all that rustc says about it.
//!
//! `TRYBUILD=overwrite cargo test --test ui` rewrites the expected messages.

#[test]
fn mistakes() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
