//! What rewriting and deciding have to say about a grammar.

use std::fmt;

/// What the rewrite and the decisions find.
#[derive(Debug)]
pub enum RewriteMistake {}

impl RewriteMistake {
    pub fn is_warning(&self) -> bool {
        match *self {}
    }
}

impl fmt::Display for RewriteMistake {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {}
    }
}
