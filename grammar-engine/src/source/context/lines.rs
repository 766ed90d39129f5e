//! Follows the lines and their indentation, for `layout`.

use alloc::vec::Vec;
use core::ops::Range;

use super::tables::LayoutRole;

/// An open level of indentation.
#[derive(Clone)]
pub(super) struct Level {
    text: Range<usize>,
    /// A wrong indentation that was taken for this one, so that a block with it is one error. At first it is `text`.
    alias: Range<usize>,
    outer: Option<LevelId>,
}

type LevelId = usize;

/// All the levels that have been opened. None ever changes, so an old [`Lines`] stays valid.
pub(super) type Levels = Vec<Level>;

/// Where a lexer stands among the lines.
#[derive(Clone)]
pub(super) struct Lines {
    /// That of the line at hand.
    pub indentation: Range<usize>,
    /// Whether that line has had a token, and with it its `INDENT` or `DEDENT`s.
    pub has_token: bool,
    pub open_brackets: usize,
    /// How many `DEDENT`s come before the next token.
    pub owed_dedents: usize,
    /// `None` where nothing is indented.
    innermost: Option<LevelId>,
    /// How many of the [`Levels`] lie before this place.
    level_count: usize,
}

/// How the indentation of a line differs from that of the line before.
#[derive(Clone, Copy)]
pub(super) enum Change {
    Deeper,
    /// It leaves this many levels, which may be none.
    Leaves(usize),
    /// It matches no open level, and the nearest one lies this many levels out.
    Unmatched(usize),
}

impl Lines {
    /// At the first line, which starts at `at`.
    pub fn new(input: &str, at: usize) -> Self {
        let indentation = indentation_at(input, at);
        Self { indentation, has_token: false, open_brackets: 0, owed_dedents: 0, innermost: None, level_count: 0 }
    }

    #[inline]
    pub fn start_line(&mut self, input: &str, at: usize) {
        self.indentation = indentation_at(input, at);
        self.has_token = false;
    }

    /// Keeps count of the brackets.
    #[inline(always)]
    pub fn pass(&mut self, role: LayoutRole) {
        self.open_brackets += usize::from(role == LayoutRole::Opening);
        self.open_brackets = self.open_brackets.saturating_sub(usize::from(role == LayoutRole::Closing));
    }

    /// What a token on the line at hand would do to the levels.
    pub fn change(&self, input: &str, levels: &Levels) -> Change {
        let text = |range: &Range<usize>| &input.as_bytes()[range.clone()];
        let own = text(&self.indentation);
        let mut left = 0;
        for level in self.open_levels(levels) {
            if own == text(&level.text) || own == text(&level.alias) {
                return Change::Leaves(left);
            }
            if own.starts_with(text(&level.text)) {
                break;
            }
            left += 1;
        }
        match left {
            _ if own.is_empty() => Change::Leaves(left),
            0 => Change::Deeper,
            _ => Change::Unmatched(left - 1),
        }
    }

    /// Takes note that the line at hand has a token.
    pub fn apply(&mut self, change: Change, levels: &mut Levels) {
        self.has_token = true;
        let own = self.indentation.clone();
        match change {
            Change::Deeper => self.open(Level { text: own.clone(), alias: own, outer: self.innermost }, levels),
            Change::Leaves(count) => self.leave(count, levels),
            Change::Unmatched(count) => {
                self.leave(count, levels);
                if let Some(nearest) = self.innermost {
                    self.open(Level { alias: own, ..levels[nearest].clone() }, levels);
                }
            }
        }
    }

    /// At the end of the input.
    pub fn leave_all(&mut self, levels: &Levels) {
        self.leave(self.open_levels(levels).count(), levels);
    }

    /// From here on the text is read in a way of its own, whose levels must not overwrite those of any other.
    pub fn branch_off(&mut self, levels: &Levels) {
        self.level_count = levels.len();
    }

    /// Makes a level of its own of the wrong indentation that was taken for the innermost level, if there is one.
    ///
    /// It replaces that level, unless the line at hand lies deeper. Returns whether it does, so that a level was added.
    pub fn accept_alias(&mut self, levels: &mut Levels) -> Option<bool> {
        let level = levels[self.innermost?].clone();
        if level.alias.len() >= level.text.len() {
            return None;
        }
        self.open(Level { text: level.alias.clone(), ..level.clone() }, levels);
        let is_deeper = self.indentation.len() > level.alias.len();
        if is_deeper {
            self.open(Level { alias: level.text.clone(), text: level.text, outer: self.innermost }, levels);
        }
        Some(is_deeper)
    }

    fn open(&mut self, level: Level, levels: &mut Levels) {
        // Text that is read again opens the same levels again.
        match levels.get_mut(self.level_count) {
            Some(known) => *known = level,
            None => levels.push(level),
        }
        self.innermost = Some(self.level_count);
        self.level_count += 1;
    }

    fn leave(&mut self, count: usize, levels: &Levels) {
        for _ in 0..count {
            self.innermost = self.innermost.and_then(|level| levels[level].outer);
        }
        self.owed_dedents += count;
    }

    /// From the innermost.
    fn open_levels<'a>(&self, levels: &'a Levels) -> impl Iterator<Item = &'a Level> + use<'a> {
        let level = |id: Option<LevelId>| id.map(|id| &levels[id]);
        core::iter::successors(level(self.innermost), move |inner| level(inner.outer))
    }
}

/// The spaces and tabs that a line starts with. As in Python, a form feed among them starts the count anew.
fn indentation_at(input: &str, line_start: usize) -> Range<usize> {
    let mut indentation = line_start..line_start;
    loop {
        indentation.end = crate::lexer::pass_spaces(input.as_bytes(), indentation.end);
        match input.as_bytes().get(indentation.end) {
            Some(b'\t') => {}
            Some(b'\x0C') => indentation.start = indentation.end + 1,
            _ => return indentation,
        }
        indentation.end += 1;
    }
}
