//! `#[recover]`: every error of an input, and a result in spite of them.
//!
//! `entries` first parses as usual. If that fails, `mender` turns the tokens into a
//! sentence by repairs that `search` and `resync` find on the grammar's tables. The generated functions then parse that
//! sentence as they would any, so they know nothing of recovery.

mod advice;
mod cover;
mod distance;
mod entries;
mod mended;
mod mender;
mod recorded;
mod rescan;
mod resync;
mod search;
mod walk;

pub use entries::{recover_tree, recover_tree_from_tables, recover_value};
pub use mended::{Checking, Mended, Values};
pub(crate) use mender::{Fate, Piece};
pub use recorded::Recorded;
pub use rescan::{Prospects, Rescan};

use crate::tables::Tables;

/// What recovery needs to know of one entry.
#[derive(Debug)]
pub struct Recovery {
    /// The grammar.
    pub tables: &'static Tables,
    /// The state at which the parse begins.
    pub start: u32,
    /// An alternative of the entry's rule, for the root of a tree in which nothing fits.
    pub root: u32,
    /// What each of the parser's counters admits.
    pub room: u32,
    /// By kind, the text of each token that can be supplied without making anything up, and else nothing.
    pub literals: &'static [&'static str],
    /// By kind, a byte that the token can start with. It is empty unless the parser goes by first bytes.
    pub first_bytes: &'static [u8],
    /// In ascending order, each alternative whose rule has an `#[error]` alternative, with the token that this matches.
    pub broken: &'static [(u32, u16)],
}

impl Recovery {
    fn literal(&self, kind: u16) -> Option<&'static str> {
        self.literals.get(usize::from(kind)).copied().filter(|text| !text.is_empty())
    }
}
