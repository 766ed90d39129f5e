//! Lexers as recovery needs them: they go on after an invalid token, and from any earlier place.

use crate::lexer::Lexer;
use crate::source::{ByFirstByte, FirstByteLexer, Scanned, Source};
use crate::token::Token;
use crate::walker::{Readings, Recogniser};

/// A source whose input can be lexed again along any number of trial repairs. If it is a reader too, its `begin` starts
/// it afresh.
pub trait Rescan: Source {
    /// A place between two tokens, with all that decides which token comes next.
    type Cursor: Clone + PartialEq;

    /// Whether a repair can change the tokens after it.
    const IS_IN_CONTEXT: bool = false;

    /// The place before the first token.
    fn first_cursor(&self, input: &str) -> Self::Cursor;
    /// Moves `cursor` past the next token. If that is invalid, `flaw` says why.
    fn scan(&mut self, input: &str, cursor: &mut Self::Cursor, prospects: Prospects<'_>) -> Token;
    /// A number that grows as a cursor moves on.
    fn progress(cursor: &Self::Cursor) -> usize;
    /// Moves `cursor` on to a byte of the input, unless the lexer cannot start from there.
    fn jump(&self, cursor: &mut Self::Cursor, byte: usize) -> Option<()>;
    /// Takes note that the token between `before` and `cursor` does not count.
    fn note_deletion(&self, _before: &Self::Cursor, _cursor: &mut Self::Cursor, _kind: u16) {}
    /// Whether a token of this kind makes line ends count for nothing.
    fn changes_lines(&self, _kind: u16) -> bool {
        false
    }
    /// Takes note of a token that the text lacks at `cursor`.
    fn note_insertion(&self, _cursor: &mut Self::Cursor, _kind: u16) {}
}

/// Tells a lexer what the tokens so far, as they have been mended, can go on with.
pub struct Prospects<'a> {
    pub(crate) recogniser: &'a mut Recogniser,
    pub(crate) readings: Readings,
}

impl Prospects<'_> {
    /// Whether tokens of these kinds can come next, one after the other.
    pub(crate) fn allow(&mut self, kinds: impl IntoIterator<Item = u16>) -> bool {
        kinds.into_iter().try_fold(self.readings, |readings, kind| self.recogniser.after(readings, kind)).is_some()
    }
}

impl<L: Lexer> Rescan for Scanned<L> {
    type Cursor = usize;

    fn first_cursor(&self, _: &str) -> usize {
        self.first_place()
    }

    #[inline(always)]
    fn scan(&mut self, input: &str, cursor: &mut usize, _: Prospects<'_>) -> Token {
        scan_by_place(self, input, cursor)
    }

    fn progress(cursor: &usize) -> usize {
        *cursor
    }

    fn jump(&self, cursor: &mut usize, byte: usize) -> Option<()> {
        *cursor = byte;
        Some(())
    }
}

impl<L: FirstByteLexer> Rescan for ByFirstByte<L> {
    type Cursor = usize;

    fn first_cursor(&self, _: &str) -> usize {
        self.first_place()
    }

    #[inline(always)]
    fn scan(&mut self, input: &str, cursor: &mut usize, _: Prospects<'_>) -> Token {
        scan_by_place(self, input, cursor)
    }

    fn progress(cursor: &usize) -> usize {
        *cursor
    }

    fn jump(&self, cursor: &mut usize, byte: usize) -> Option<()> {
        *cursor = byte;
        Some(())
    }
}

/// For a source whose places are all the state that it has.
#[inline(always)]
pub(crate) fn scan_by_place(source: &mut impl Source, input: &str, place: &mut usize) -> Token {
    let placed = source.read(input, *place);
    *place = placed.after;
    placed.token
}
