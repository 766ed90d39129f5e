//! Finds the token that comes after a cursor.

use alloc::vec::Vec;

use super::lines::{Change, Levels, Lines};
use super::prefix::{Prefix, TooAmbiguous};
use super::tables::{Automaton, LayoutKinds, LayoutRole};
use crate::lexer::{ScanState, finish, no_match};
use crate::token::{Flaw, Token};

/// A place between two tokens, with all that decides what comes next.
#[derive(Clone)]
pub(super) struct Cursor {
    /// How many tokens lie before it.
    pub place: usize,
    /// Its byte in the input.
    pub at: usize,
    /// The kind of the token before it, which at the start is [`Token::END`].
    pub previous: u16,
    /// The flags of the skips that lie between that token and `at`.
    pub flags: u16,
    pub lines: Lines,
}

/// A match, whose start is known.
#[derive(Clone, Copy)]
pub(super) struct Match {
    /// An index into the meanings, or [`Token::INVALID`] if nothing matches.
    pub kind: u16,
    pub end: usize,
}

/// What all the cursors of one input share.
pub(super) struct Scanner<A> {
    pub automaton: A,
    pub state: ScanState,
    pub rival_state: ScanState,
    pub follower_state: ScanState,
    pub levels: Levels,
    /// How many tokens have been lexed. `prefix` holds just these.
    pub frontier: usize,
    pub prefix: Prefix,
    /// The contextual tokens among them, by their starts. Text that is read again cannot ask `prefix`.
    pub winners: Vec<(usize, Match)>,
    /// The end of the last long match of a contextual token that did not fit.
    pub turned_down_until: usize,
    /// The byte at which `prefix` passed its budget.
    gave_up_at: Option<usize>,
}

impl Cursor {
    pub fn new(input: &str, at: usize) -> Self {
        Self { place: 0, at, previous: Token::END, flags: 0, lines: Lines::new(input, at) }
    }
}

impl<A: Automaton> Scanner<A> {
    pub fn new(automaton: A, prefix: Prefix) -> Self {
        Self {
            automaton,
            state: ScanState::default(),
            rival_state: ScanState::default(),
            follower_state: ScanState::default(),
            levels: Levels::new(),
            frontier: 0,
            prefix,
            winners: Vec::new(),
            turned_down_until: 0,
            gave_up_at: None,
        }
    }

    /// Moves `cursor` past the next token.
    #[inline(always)]
    pub fn next(&mut self, input: &str, cursor: &mut Cursor) -> Token {
        let mut token = self.find(input, cursor);
        if self.automaton.tables().has_skip_flags {
            token.skipped = core::mem::take(&mut cursor.flags);
        }
        if self.automaton.tables().rivals.is_some() {
            if cursor.place == self.frontier {
                self.prefix.push(token.look());
                self.frontier += 1;
            }
            cursor.previous = token.kind;
        }
        cursor.place += 1;
        token
    }

    #[inline(always)]
    fn find(&mut self, input: &str, cursor: &mut Cursor) -> Token {
        let tables = self.automaton.tables();
        if let Some(layout) = tables.layout
            && let Some(dedent) = owed_dedent(cursor, layout)
        {
            return dedent;
        }
        loop {
            let start = self.automaton.pass_blanks(input, cursor.at);
            cursor.at = start;
            let Ok(Match { kind, end }) = self.best_match(input, cursor) else { return self.give_up(input, cursor) };
            let meaning = tables.meanings.get(usize::from(kind));
            let role = meaning.map_or(LayoutRole::Token, |meaning| meaning.role);

            if let Some(layout) = tables.layout {
                if role == LayoutRole::LineEnd {
                    match end_line(input, cursor, end, layout) {
                        Some(newline) => return newline,
                        None => continue,
                    }
                }
                if role != LayoutRole::Skip && !cursor.lines.has_token && start < input.len() {
                    // Indentation needs no skip, and starts no token.
                    if start < cursor.lines.indentation.end {
                        cursor.at = cursor.lines.indentation.end;
                        continue;
                    }
                    if let Some(token) = self.open_line(input, cursor, layout) {
                        return token;
                    }
                }
                cursor.lines.pass(role);
            }

            let Some(meaning) = meaning else { return self.unmatched(input, cursor) };
            let mut token = Token::new(meaning.kind, start, end);
            if let Some(finisher) = meaning.finisher {
                token = finish(input, token, finisher, &mut self.state);
            }
            cursor.at = token.end;
            if role != LayoutRole::Skip || token.kind == Token::INVALID {
                return token;
            }
            cursor.flags |= meaning.flags;
        }
    }

    #[inline(always)]
    fn best_match(&mut self, input: &str, cursor: &Cursor) -> Result<Match, TooAmbiguous> {
        let (kind, end) = self.automaton.longest_match(input, cursor.at, &mut self.state);
        let plain = Match { kind, end };
        let Some(rivals) = &self.automaton.tables().rivals else { return Ok(plain) };
        match input.as_bytes().get(cursor.at).map_or(0, |&byte| rivals.group_of_byte[usize::from(byte)]) {
            0 => Ok(plain),
            _ if self.gave_up_at == Some(cursor.at) => Err(TooAmbiguous),
            group => self.compete(input, cursor, rivals, rivals.groups[usize::from(group)], plain),
        }
    }

    /// The token, if any, that comes before the first one of a line. That one is then matched again.
    #[inline(never)]
    fn open_line(&mut self, input: &str, cursor: &mut Cursor, layout: LayoutKinds) -> Option<Token> {
        let change = cursor.lines.change(input, &self.levels);
        cursor.lines.apply(change, &mut self.levels);
        match change {
            Change::Deeper => Some(empty(layout.indent, cursor.at)),
            Change::Leaves(_) => owed_dedent(cursor, layout),
            Change::Unmatched(_) => {
                self.state.flaw = Flaw::Indentation;
                let indentation = &cursor.lines.indentation;
                Some(Token::new(Token::INVALID, indentation.start, indentation.end))
            }
        }
    }

    /// The token where nothing matches.
    #[cold]
    fn unmatched(&mut self, input: &str, cursor: &mut Cursor) -> Token {
        let token = no_match(input, cursor.at, &mut self.state);
        cursor.at = token.end;
        let Some(layout) = self.automaton.tables().layout else { return token };
        // Inside brackets no line ends, so the error is that the input does.
        if token.kind != Token::END || cursor.lines.open_brackets > 0 {
            return token;
        }
        if core::mem::take(&mut cursor.lines.has_token) {
            return empty(layout.newline, cursor.at);
        }
        cursor.lines.leave_all(&self.levels);
        owed_dedent(cursor, layout).unwrap_or(token)
    }

    #[cold]
    fn give_up(&mut self, input: &str, cursor: &mut Cursor) -> Token {
        let token = no_match(input, cursor.at, &mut self.state);
        self.state.flaw = Flaw::TooAmbiguous;
        self.gave_up_at = Some(cursor.at);
        cursor.at = input.len();
        token
    }
}

/// Passes the line end that lies before `end`. It is a token if it ends a line that has one.
#[inline]
fn end_line(input: &str, cursor: &mut Cursor, end: usize, layout: LayoutKinds) -> Option<Token> {
    let start = core::mem::replace(&mut cursor.at, end);
    if cursor.lines.open_brackets > 0 {
        return None;
    }
    let had_token = cursor.lines.has_token;
    cursor.lines.start_line(input, end);
    had_token.then_some(Token::new(layout.newline, start, end))
}

#[inline(always)]
fn owed_dedent(cursor: &mut Cursor, layout: LayoutKinds) -> Option<Token> {
    cursor.lines.owed_dedents = cursor.lines.owed_dedents.checked_sub(1)?;
    Some(empty(layout.dedent, cursor.at))
}

fn empty(kind: u16, at: usize) -> Token {
    Token::new(kind, at, at)
}
