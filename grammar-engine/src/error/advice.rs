//! The wording of a repair.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::position::Position;
use super::text::{ELLIPSIS, escape, first_chars};
use super::within;

/// The most characters shown of the text to remove.
const MAX_SHOWN: usize = 40;

/// A repair that is worth telling.
pub(crate) struct Advice {
    pub removed: Option<Range<usize>>,
    pub inserted: Vec<&'static str>,
    /// The byte at which to make it, unless that is the error's.
    pub place: Option<usize>,
    /// The bracket that the first inserted token closes.
    pub opening: Option<Range<usize>>,
}

impl Advice {
    pub(super) fn words(&self, input: &str) -> String {
        let code = |text: &str| {
            let shown = first_chars(text, MAX_SHOWN);
            format!("`{}{}`", escape(shown), if shown.len() < text.len() { ELLIPSIS } else { "" })
        };
        let code_at = |span: &Range<usize>| code(&input[within(input, span.clone())]);
        let at = |offset: usize| {
            let Position { line, column } = Position::of(input, within(input, offset..offset).start);
            format!(" at {line}:{column}")
        };
        let place = self.place.map(at).unwrap_or_default();
        let inserted = code(&self.inserted.join(" "));
        let edit = match &self.removed {
            None => format!("insert {inserted}{place}"),
            Some(span) if self.inserted.is_empty() => format!("remove {}{place}", code_at(span)),
            Some(span) => format!("replace {}{place} with {inserted}", code_at(span)),
        };
        match &self.opening {
            Some(span) => format!("{edit} to close the {}{}", code_at(span), at(span.start)),
            None => edit,
        }
    }
}
