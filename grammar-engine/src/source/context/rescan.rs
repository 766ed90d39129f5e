//! Lexes tokens in context for recovery, whose repairs change that context.
//!
//! A supplied `)` makes line ends count again. A dropped `INDENT` takes its `DEDENT` with it, and a supplied one gets
//! its own, so that one wrong indentation is one error.

use super::InContext;
use super::scanner::Cursor;
use super::tables::{Automaton, LayoutKinds, LayoutRole};
use crate::recovery::{Prospects, Rescan};
use crate::source::Placed;
use crate::token::{Flaw, Token};

/// A place that no token of the input has, so that the scanner neither recalls nor records what it finds there.
const OFF_THE_STREAM: usize = usize::MAX / 2;

/// A cursor, and how the parser's levels of indentation differ from the text's.
#[derive(Clone)]
pub struct MendedCursor {
    text: Cursor,
    /// A bit for each open level of the text, the innermost lowest, that the parser does not have.
    unseen_levels: u64,
    /// How many levels the parser has that the text does not.
    extra_levels: usize,
    /// Whether the last token was a supplied `NEWLINE`, or a `DEDENT` after one.
    has_ended_line: bool,
    /// Whether an `INDENT` that the text does not have was just dropped. Offering it again would never end.
    has_refused_indent: bool,
}

impl PartialEq for MendedCursor {
    fn eq(&self, other: &Self) -> bool {
        let facts = |it: &Self| {
            let Cursor { at, previous, lines, .. } = &it.text;
            (
                *at,
                *previous,
                lines.has_token,
                lines.open_brackets,
                lines.owed_dedents,
                it.unseen_levels,
                it.extra_levels,
            )
        };
        facts(self) == facts(other)
    }
}

impl<A: Automaton> InContext<A> {
    fn scan_text(&mut self, input: &str, cursor: &mut Cursor, prospects: &mut Prospects<'_>) -> Token {
        let scanner = &mut self.scanner;
        cursor.place = OFF_THE_STREAM;
        cursor.lines.branch_off(&scanner.levels);
        if scanner.automaton.tables().rivals.is_none() {
            return scanner.next(input, cursor);
        }
        let winner_count = scanner.winners.len();
        scanner.prefix.exchange(prospects);
        let token = scanner.next(input, cursor);
        scanner.prefix.exchange(prospects);
        scanner.winners.truncate(winner_count);
        token
    }

    fn scan_lines(
        &mut self,
        input: &str,
        cursor: &mut MendedCursor,
        prospects: &mut Prospects<'_>,
        layout: LayoutKinds,
    ) -> Token {
        loop {
            let is_at_line_start = !cursor.text.lines.has_token;
            let before = (is_at_line_start || cursor.extra_levels > 0).then(|| cursor.clone());
            let token = self.scan_text(input, &mut cursor.text, prospects);
            let mut is_unseen = cursor.has_ended_line && token.kind == layout.newline;
            if token.kind == layout.indent {
                cursor.unseen_levels <<= 1;
            } else if token.kind == layout.dedent {
                is_unseen = cursor.unseen_levels & 1 == 1;
                cursor.unseen_levels >>= 1;
            }
            if is_unseen {
                continue;
            }
            (cursor.has_ended_line, cursor.has_refused_indent) = (false, false);
            let Some(before) = before.filter(|_| !prospects.allow([token.look()])) else { return token };
            if cursor.extra_levels > 0 && token.kind == layout.indent {
                cursor.extra_levels -= 1;
                continue;
            }
            return self.in_place_of(token, before, cursor, prospects, layout).unwrap_or(token);
        }
    }

    /// The `INDENT` or `DEDENT` that an earlier wrong indentation has cost, if that is why `token` does not fit.
    fn in_place_of(
        &mut self,
        token: Token,
        mut before: MendedCursor,
        cursor: &mut MendedCursor,
        prospects: &mut Prospects<'_>,
        layout: LayoutKinds,
    ) -> Option<Token> {
        let is_unmatched = token.kind == Token::INVALID && self.scanner.state.flaw == Flaw::Indentation;
        let (levels, at) = (&mut self.scanner.levels, if is_unmatched { token.end } else { token.start });
        if before.extra_levels > 0 && prospects.allow([layout.dedent]) {
            if is_unmatched {
                // This is the indentation that the supplied level should have had.
                cursor.text.lines.accept_alias(levels);
            } else {
                cursor.clone_from(&before);
            }
            cursor.extra_levels -= 1;
            return Some(Token::new(layout.dedent, at, at));
        }
        if before.text.lines.has_token
            || before.has_refused_indent
            || token.kind == layout.dedent
            || is_unmatched
            || !prospects.allow([layout.indent])
        {
            return None;
        }
        // The line before opens a block, but was indented wrongly: as deep as the block, or to no level at all.
        let mut lines = before.text.lines.clone();
        lines.indentation = cursor.text.lines.indentation.clone();
        lines.branch_off(levels);
        if before.unseen_levels & 1 == 1 {
            before.unseen_levels &= !1;
        } else if lines.accept_alias(levels)? {
            before.unseen_levels <<= 1;
            lines.indentation = before.text.lines.indentation;
            before.text.lines = lines;
        } else {
            return None;
        }
        *cursor = before;
        Some(Token::new(layout.indent, at, at))
    }
}

impl<A: Automaton> Rescan for InContext<A> {
    type Cursor = MendedCursor;

    const IS_IN_CONTEXT: bool = true;

    fn first_cursor(&self, input: &str) -> MendedCursor {
        let first_byte = Placed::first_in_text(input, self.scanner.automaton.tables().keeps_byte_order_mark);
        MendedCursor {
            text: Cursor::new(input, first_byte),
            unseen_levels: 0,
            extra_levels: 0,
            has_ended_line: false,
            has_refused_indent: false,
        }
    }

    fn scan(&mut self, input: &str, cursor: &mut MendedCursor, mut prospects: Prospects<'_>) -> Token {
        match self.scanner.automaton.tables().layout {
            Some(layout) => self.scan_lines(input, cursor, &mut prospects, layout),
            None => self.scan_text(input, &mut cursor.text, &mut prospects),
        }
    }

    fn progress(cursor: &MendedCursor) -> usize {
        cursor.text.at
    }

    fn jump(&self, cursor: &mut MendedCursor, byte: usize) -> Option<()> {
        cursor.text.at = byte;
        Some(())
    }

    fn note_deletion(&self, before: &MendedCursor, cursor: &mut MendedCursor, kind: u16) {
        cursor.text.previous = before.text.previous;
        cursor.text.lines.open_brackets = before.text.lines.open_brackets;
        let Some(layout) = self.scanner.automaton.tables().layout else { return };
        if kind == layout.indent {
            cursor.unseen_levels |= 1;
            cursor.has_refused_indent = !cursor.text.lines.has_token;
        } else if kind == layout.dedent && cursor.extra_levels == before.extra_levels {
            cursor.extra_levels += 1;
        }
    }

    fn changes_lines(&self, kind: u16) -> bool {
        let tables = self.scanner.automaton.tables();
        tables.meanings.iter().any(|meaning| meaning.kind == kind && meaning.role == LayoutRole::Opening)
    }

    fn note_insertion(&self, cursor: &mut MendedCursor, kind: u16) {
        let tables = self.scanner.automaton.tables();
        if tables.rivals.is_some() {
            cursor.text.previous = kind;
        }
        let Some(layout) = tables.layout else { return };
        cursor.has_ended_line = kind == layout.newline || kind == layout.dedent && cursor.has_ended_line;
        if kind == layout.indent {
            cursor.extra_levels += 1;
        } else if kind == layout.dedent && cursor.extra_levels > 0 {
            cursor.extra_levels -= 1;
        } else if kind == layout.dedent {
            cursor.unseen_levels |= cursor.unseen_levels.wrapping_add(1);
        } else if let Some(meaning) = tables.meanings.iter().find(|meaning| meaning.kind == kind) {
            cursor.text.lines.pass(meaning.role);
        }
    }
}
