//! The text between a tree's leaves.
//!
//! A parse keeps nothing of it. The gaps are read again, by a lexer that has only the skips, when someone asks.

use core::fmt;
use core::ops::Range;

use super::Tree;
use super::layout::Kind;
use crate::actions::Finisher;
use crate::lexer::{ScanState, TableLexer};

/// A grammar's skips.
#[derive(Debug)]
pub struct Skips {
    /// Its kinds are indices into `kinds`.
    pub lexer: TableLexer<'static>,
    /// The name of each skip, and the function that finishes it.
    pub kinds: &'static [(Option<&'static str>, Option<Finisher>)],
}

/// A piece of the input that lies in no leaf of a [`Tree`], such as a comment or a run of spaces.
#[derive(Clone, PartialEq, Eq)]
pub struct Skipped<'input> {
    start: usize,
    text: &'input str,
    name: Option<&'static str>,
}

impl<'input> Skipped<'input> {
    /// Its bytes in the input. There is at least one.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// The text of the [span](Self::span).
    #[must_use]
    pub fn text(&self) -> &'input str {
        self.text
    }

    /// The name of the `skip` that matched, if it has one.
    #[must_use]
    pub fn name(&self) -> Option<&'static str> {
        self.name
    }
}

impl fmt::Debug for Skipped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {} {:?}", self.span(), self.name.unwrap_or("skip"), self.text)
    }
}

impl<'input, R> Tree<'input, R> {
    /// The pieces that lie between and around the leaves, in the order of the text. With the leaves, they hold every
    /// byte of the input.
    ///
    /// A piece is one match of a `skip`. Text that was passed over for another reason is a piece without a name: a
    /// byte-order mark, a line end that `layout` ignores, or all that your own lexer left between two tokens.
    pub fn skipped(&self) -> impl Iterator<Item = Skipped<'input>> {
        let leaves = self.records.iter().filter(|it| matches!(it.tag.kind(), Kind::Token(_)) && it.start < it.end);
        let input_end = self.input.len()..self.input.len();
        let mut spans = leaves.map(|leaf| leaf.start as usize..leaf.end as usize).chain([input_end]);
        let (mut at, mut next_leaf, mut state) = (0, 0..0, ScanState::default());
        core::iter::from_fn(move || {
            while at >= next_leaf.start {
                at = at.max(next_leaf.end);
                next_leaf = spans.next()?;
            }
            let (name, end) = match self.schema.skips {
                Some(skips) => skips.piece(self.input, at..next_leaf.start, &mut state),
                None => (None, next_leaf.start),
            };
            let start = core::mem::replace(&mut at, end);
            Some(Skipped { start, text: &self.input[start..end], name })
        })
    }
}

impl Skips {
    /// The name and the end of the first piece in `gap`.
    fn piece(&self, input: &str, gap: Range<usize>, state: &mut ScanState) -> (Option<&'static str>, usize) {
        if let Some((name, end)) = self.skip_at(input, gap.start, state) {
            return (name, end.min(gap.end));
        }
        let mut later = input[gap.clone()].char_indices().skip(1).map(|(offset, _)| gap.start + offset);
        (None, later.find(|&at| self.skip_at(input, at, state).is_some()).unwrap_or(gap.end))
    }

    fn skip_at(&self, input: &str, start: usize, state: &mut ScanState) -> Option<(Option<&'static str>, usize)> {
        let (kind, end) = self.lexer.longest_match(input, start, state);
        let &(name, finisher) = self.kinds.get(usize::from(kind))?;
        let Some(finish) = finisher else { return Some((name, end)) };
        let rest = &input[end..];
        let length = finish(&input[start..end], rest).filter(|&length| rest.is_char_boundary(length))?;
        Some((name, end + length))
    }
}
