//! Random grammars with contextual tokens and tests, and a slow parser that follows the reference word for word.

#![allow(missing_docs)]

pub mod case;
pub mod oracle;
