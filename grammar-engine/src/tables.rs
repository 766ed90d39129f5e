//! A rewritten grammar as constant data. Lookahead, the search for an error and forests all run on it.

use crate::error::Wording;

/// A grammar without left recursion, with a plan for each choice.
#[derive(Debug)]
pub struct Tables {
    /// A *state* is an index in here. Unless a step says otherwise, the next one follows it.
    pub steps: &'static [Step],
    /// For each choice, its outcomes by token.
    pub rows: &'static [Row],
    /// Two bytes a cell, the low one first. Bytes compile much faster than an array of numbers.
    pub cells: &'static [u8],
    /// What the cells stand for.
    pub outcomes: &'static [Outcome],
    /// For each fork, the options in order of preference: their numbers in the choice, and their first states.
    pub forks: &'static [&'static [(u32, u32)]],
    /// For each fork, the name of the rule in which it lies.
    pub fork_rules: &'static [&'static str],
    /// What [`Step::MappedCall`] looks up.
    pub context_maps: &'static [u16],
    /// By kind.
    pub token_names: &'static [&'static str],
    /// The bits that [`Token::skipped`](crate::token::Token::skipped) can have. Rows are indexed by looks.
    pub skip_flags: u16,
    /// What messages say besides those names.
    pub wording: Wording,
    /// Whether anything is passed over between tokens.
    pub has_skip: bool,
    /// The levels of nesting that the grammar promises.
    pub max_depth: u32,
    /// The bytes of native stack that the generated functions may use, if there is a limit. The tables need none.
    pub max_stack: Option<u64>,
    /// How many nesting calls may be open at once. A level may take several.
    pub nesting_limit: u32,
    /// The limit on lookahead's work, unless it is the default.
    pub budget: Option<u64>,
}

/// One symbol of an option.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// Reads a token of this kind.
    Shift(u16),
    /// Runs a nonterminal, and comes back.
    Call {
        /// Its first state.
        entry: u32,
        /// The number of its context, which says what it leaves to its callers, or [`Step::SAME_CONTEXT`].
        context: u16,
        /// Whether the call counts as nesting.
        nests: bool,
    },
    /// The same, in a context that depends on the caller's.
    MappedCall {
        /// Its first state.
        entry: u32,
        /// The index in `context_maps` from which there is a context for each of the caller's.
        map: u32,
        /// Whether the call counts as nesting.
        nests: bool,
    },
    /// A call that is the last step of its option, and so needs no frame.
    Enter(u32),
    /// Goes on at this state.
    Jump(u32),
    /// Goes on as this row says for the next token.
    Choose(u32),
    /// The same, with a row for each context from this one on.
    ChooseByContext(u32),
    /// Builds an alternative. Only tables that make trees have these.
    Reduce {
        /// The node to make. Groups and repetitions make none.
        alternative: Option<u32>,
        /// The number of its items.
        arity: u16,
        /// How many of the last are empty, and belong in front.
        skipped: u16,
    },
    /// Ends a nonterminal. The caller passes over this many steps, which is how a shared start tells how it ended.
    Return(u32),
}

impl Step {
    /// Stands for the caller's own context.
    pub const SAME_CONTEXT: u16 = u16::MAX;
}

/// The outcomes of one choice.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    /// The kind of the first cell's token.
    pub first_token: u16,
    /// The number of cells. Any other token has the first outcome.
    pub length: u16,
    /// The offset of the first cell.
    pub cells: u32,
    /// The index from which the cells count their outcomes.
    pub outcomes: u32,
}

/// What a choice does for one token.
#[derive(Clone, Copy, Debug)]
pub enum Outcome {
    /// No option fits.
    Fail,
    /// Goes on at this state.
    Go(u32),
    /// Keeps the operators of a `nonassoc` level from reading the next token.
    Bar {
        /// That level.
        level: u16,
        /// The index of the outcome to go on with.
        then: u32,
    },
    /// Asks whether a level has been barred.
    IfBarred {
        /// That level.
        level: u16,
        /// The index of the outcome if it has.
        then: u32,
        /// The index of the outcome if not.
        otherwise: u32,
    },
    /// Asks about the token after the next.
    Peek {
        /// The outcomes by that token.
        row: u32,
        /// The options to follow where that token must not be looked at.
        fork: u32,
    },
    /// Only lookahead can tell.
    Fork(u32),
}

impl Tables {
    /// The kind of the token that has this look.
    #[inline(always)]
    pub(crate) fn kind_of(&self, look: u16) -> u16 {
        look & !self.skip_flags
    }

    /// A number above every look.
    pub(crate) fn look_limit(&self) -> usize {
        usize::from(self.skip_flags) + self.token_names.len()
    }

    #[inline]
    pub(crate) fn outcome(&self, row: u32, kind: u16) -> Outcome {
        let row = &self.rows[row as usize];
        let (column, mut outcome) = (kind.wrapping_sub(row.first_token), row.outcomes as usize);
        if column < row.length {
            let cell = row.cells as usize + 2 * column as usize;
            outcome += self.cells[cell] as usize | (self.cells[cell + 1] as usize) << 8;
        }
        self.outcomes[outcome]
    }
}

/// The context that `map` gives a callee, where the caller has `own`.
#[inline(always)]
#[must_use]
pub fn context_for(map: &[u16], own: u16) -> u16 {
    map.get(usize::from(own)).copied().unwrap_or(0)
}

/// Whether the bit for this kind of token is set.
#[inline(always)]
#[must_use]
pub fn is_in(set: &[u8], kind: u16) -> bool {
    set.get(usize::from(kind / 8)).is_some_and(|byte| byte >> (kind % 8) & 1 == 1)
}
