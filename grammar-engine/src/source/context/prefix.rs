//! Tells whether the input so far can go on with a token.
//!
//! The recogniser only catches up when it is asked, so an input in which no contextual token matches never runs it.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::lookahead::budget;
use crate::recovery::Prospects;
use crate::tables::Tables;
use crate::walker::{Readings, Recogniser};

/// Each token adds this part of the budget to it, so that length alone never exhausts it.
const TOKENS_TO_REFILL: u64 = 25_000;

/// The input has so many readings that the recogniser passed the grammar's budget.
pub(super) struct TooAmbiguous;

/// The tokens that have been lexed so far.
pub(super) struct Prefix {
    tables: &'static Tables,
    start: u32,
    recogniser: Option<Box<Recogniser>>,
    /// The looks that the recogniser has yet to read.
    unread: Vec<u16>,
    work_limit: u64,
    /// Whether a token did not fit, so that nothing can come next.
    is_stuck: bool,
    /// While recovery has lent its recogniser, the readings that count in place of the tokens so far.
    lent: Option<Readings>,
}

impl Prefix {
    /// No tokens yet, of a parse that begins at the state `start`.
    pub fn new(tables: &'static Tables, start: u32) -> Self {
        Self {
            tables,
            start,
            recogniser: None,
            unread: Vec::new(),
            work_limit: budget(tables),
            is_stuck: false,
            lent: None,
        }
    }

    #[inline]
    pub fn push(&mut self, look: u16) {
        self.unread.push(look);
    }

    /// Borrows the recogniser of `prospects`, or gives it back.
    pub fn exchange(&mut self, prospects: &mut Prospects<'_>) {
        let own = self.recogniser.get_or_insert_with(|| Box::new(Recogniser::new(self.tables, self.start)));
        core::mem::swap(&mut **own, prospects.recogniser);
        self.lent = self.lent.is_none().then_some(prospects.readings);
    }

    /// Whether tokens with these looks can come next, one after the other.
    pub fn can_go_on_with(&mut self, looks: impl IntoIterator<Item = u16>) -> Result<bool, TooAmbiguous> {
        let recogniser = self.recogniser.get_or_insert_with(|| Box::new(Recogniser::new(self.tables, self.start)));
        if let Some(readings) = self.lent {
            return Ok(Prospects { recogniser, readings }.allow(looks));
        }
        let refill = budget(self.tables) / TOKENS_TO_REFILL;
        for look in self.unread.drain(..) {
            if self.is_stuck || recogniser.work() > self.work_limit {
                break;
            }
            self.is_stuck = !recogniser.shift(look);
            self.work_limit = self.work_limit.saturating_add(refill);
        }
        if recogniser.work() > self.work_limit {
            return Err(TooAmbiguous);
        }
        if self.is_stuck {
            return Ok(false);
        }
        let now = recogniser.readings();
        let later = looks.into_iter().try_fold(now, |readings, look| recogniser.after(readings, look));
        recogniser.keep_only(now);
        Ok(later.is_some())
    }
}
