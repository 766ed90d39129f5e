//! What a lexer with tokens in context knows, as constant data.

use crate::actions::Finisher;
use crate::lexer::{ScanState, TableLexer};

/// The automaton of the tokens and skips that have no condition.
pub trait Automaton {
    /// The rest of the lexer.
    fn tables(&self) -> &'static ContextTables;
    /// The place after the plain skips at `at` that can be passed over on sight.
    fn pass_blanks(&self, input: &str, at: usize) -> usize;
    /// As [`TableLexer::longest_match`]. The kind is an index into [`ContextTables::meanings`].
    fn longest_match(&self, input: &str, at: usize, state: &mut ScanState) -> (u16, usize);
}

/// All that goes beyond the longest match.
#[derive(Debug)]
pub struct ContextTables {
    /// By the kind of a match.
    pub meanings: &'static [Meaning],
    /// `None` if no token has a condition.
    pub rivals: Option<Rivals>,
    /// `None` without `layout`.
    pub layout: Option<LayoutKinds>,
    /// Whether any meaning has flags.
    pub has_skip_flags: bool,
    /// Whether a byte-order mark at the start of the input is read, and not passed over.
    pub keeps_byte_order_mark: bool,
}

/// What a match stands for.
#[derive(Clone, Copy, Debug)]
pub struct Meaning {
    /// The token's kind, or `SKIP`.
    pub kind: u16,
    /// What it does to the lines.
    pub role: LayoutRole,
    /// Of two matches of one length, the lower rank wins.
    pub rank: u16,
    /// For a skip, the flag of each test that names it.
    pub flags: u16,
    /// `Some` if the match is only an opening.
    pub finisher: Option<Finisher>,
}

/// What a match is to `layout`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutRole {
    /// Any other token.
    Token,
    /// An opening bracket.
    Opening,
    /// A closing bracket.
    Closing,
    /// The end of a line.
    LineEnd,
    /// A skip.
    Skip,
}

/// The kinds of the three tokens of `layout`.
#[derive(Clone, Copy, Debug)]
pub struct LayoutKinds {
    /// It ends a line.
    pub newline: u16,
    /// It opens a level.
    pub indent: u16,
    /// It closes one.
    pub dedent: u16,
}

/// The tokens that have a condition. Each is matched by itself, and then competes with the automaton's match.
#[derive(Debug)]
pub struct Rivals {
    /// An automaton for each rival and for each text that must not follow one, side by side.
    pub automata: TableLexer<'static>,
    /// For each byte, an index into `groups`.
    pub group_of_byte: &'static [u8; 256],
    /// The rivals that can start with a byte. The first group is empty.
    pub groups: &'static [&'static [u16]],
    /// All the rivals.
    pub list: &'static [Rival],
}

/// A token that has a condition.
#[derive(Debug)]
pub struct Rival {
    /// The kind of its match.
    pub kind: u16,
    /// The first state of its automaton.
    pub start: u16,
    /// The first state of the automaton for what must not follow it.
    pub not_before: Option<u16>,
    /// `Some` if it is contextual: a bit for each kind of token that some rule has before it. The end of the input
    /// stands for its start.
    pub predecessors: Option<&'static [u8]>,
}
