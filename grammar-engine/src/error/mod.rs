//! Why a parse failed, and where.
//!
//! An error is made on the cold path. It works out its place and its words at once, so that it borrows nothing.

mod advice;
mod expectation;
mod message;
mod position;
mod render;
#[cfg(test)]
mod tests;
mod text;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt;
use core::ops::Range;

use crate::token::Flaw;
pub(crate) use advice::Advice;
use expectation::Expectation;
pub(crate) use expectation::{Expected, Mismatch};
pub use expectation::{Label, Wording};
pub(crate) use message::{MAX_LISTED, TERMINATORS};
use position::Position;

/// Why a parse failed, and where.
///
/// `{}` prints one line, such as `1:6: expected NUM or "(", found "*"`, and [`render`](Self::render) adds the source
/// line. If an action failed, [`Error::source`] gives the action's own error, and it can give that of
/// [your own lexer](crate::SpannedToken) too.
///
/// It is one pointer wide and cheap to clone. Two errors are equal if they have the same kind, place, expected tokens
/// and message.
#[derive(Clone)]
pub struct ParseError(Arc<Details>);

/// The sorts of [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No sentence continues with this token.
    UnexpectedToken,
    /// The input ended inside a sentence.
    UnexpectedEnd,
    /// The text is no token, or is a token that is not terminated.
    InvalidToken,
    /// An action returned an error.
    Action,
    /// The input is nested more deeply than `#[max_depth]` or `#[max_stack]` admits.
    TooDeep,
    /// Run-time lookahead used up its `#[lookahead_budget]`.
    TooAmbiguous,
    /// The input is too large for a tree.
    TooLong,
}

/// What stands where no sentence can continue.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Found {
    End,
    /// A token with this name.
    Token(&'static str),
    /// No token. The name is that of the token which the flaw concerns.
    Invalid(Flaw, Option<&'static str>),
}

struct Details {
    report: Report,
    /// The repair that recovery made, where that helps.
    help: Option<String>,
    source: Option<Arc<dyn Error + Send + Sync>>,
}

/// The part of an error that can be compared.
#[derive(PartialEq, Eq)]
struct Report {
    kind: ErrorKind,
    span: Range<usize>,
    position: Position,
    expected: Vec<&'static str>,
    message: String,
}

impl ParseError {
    /// The sort of error.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.report.kind
    }

    /// The bytes of the first token at which no sentence can continue, or of the alternative whose action failed.
    ///
    /// It is empty at the end of the input, and can always be used to slice the input.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.0.report.span.clone()
    }

    /// The line on which the span starts, from 1. `\n`, `\r\n` and a lone `\r` each end a line.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.report.position.line
    }

    /// The column at which the span starts, from 1. It counts characters, but not a leading byte-order mark.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.report.position.column
    }

    /// Exactly the tokens that could have come here, as `"+"` (with the quotes), `NUM` or `end of input`.
    ///
    /// There are none if an action failed or a limit was reached.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &'static str> + DoubleEndedIterator + Clone {
        self.0.report.expected.iter().copied()
    }

    /// The message, the source line and a caret under the span, with no final newline.
    ///
    /// `name` says where `input`, the text that was parsed, came from. Control characters are escaped, and only a
    /// window of a long line is shown. An error from a `#[recover]` entry may end with a line such as
    /// ``= help: insert `)` to close the `(` at 1:3``.
    ///
    /// ```text
    /// sum.txt:1:6: expected NUM or "(", found "*"
    ///   |
    /// 1 | 10 - * 2
    ///   |      ^
    /// ```
    #[must_use]
    pub fn render(&self, name: impl fmt::Display, input: &str) -> String {
        render::render(self, &name, input)
    }
}

impl ParseError {
    #[cold]
    fn unexpected(input: &str, span: Range<usize>, found: Found, expectation: Expectation, has_skip: bool) -> Self {
        let kind = match found {
            Found::End => ErrorKind::UnexpectedEnd,
            Found::Token(_) => ErrorKind::UnexpectedToken,
            Found::Invalid(..) => ErrorKind::InvalidToken,
        };
        let message = message::unexpected(&input[within(input, span.clone())], &found, &expectation, has_skip);
        let source = match found {
            Found::Invalid(Flaw::Failed(error), _) => Some(error.0),
            _ => None,
        };
        Self::new(Report { expected: expectation.names, ..Report::new(kind, input, span, message) }, source)
    }

    #[cold]
    pub(crate) fn action(input: &str, span: Range<usize>, source: Box<dyn Error + Send + Sync>) -> Self {
        Self::new(Report::new(ErrorKind::Action, input, span, message::action(&source)), Some(source.into()))
    }

    #[cold]
    pub(crate) fn too_deep(input: &str, span: Range<usize>, max_depth: u32, max_stack: Option<u64>) -> Self {
        Self::new(Report::new(ErrorKind::TooDeep, input, span, message::too_deep(max_depth, max_stack)), None)
    }

    #[cold]
    pub(crate) fn too_ambiguous(input: &str, span: Range<usize>, budget: u64, opened: Option<(&str, usize)>) -> Self {
        let opened = opened.map(|(rule, offset)| (rule, Position::of(input, within(input, offset..offset).start)));
        Self::new(Report::new(ErrorKind::TooAmbiguous, input, span, message::too_ambiguous(budget, opened)), None)
    }

    #[cold]
    pub(crate) fn too_long(input: &str) -> Self {
        Self::new(Report::new(ErrorKind::TooLong, input, 0..0, message::too_long(input.len())), None)
    }

    /// For an error that has not been cloned yet.
    pub(crate) fn with_advice(mut self, input: &str, advice: &Advice) -> Self {
        if let Some(details) = Arc::get_mut(&mut self.0) {
            details.help = Some(advice.words(input));
        }
        self
    }

    fn new(report: Report, source: Option<Arc<dyn Error + Send + Sync>>) -> Self {
        Self(Arc::new(Details { report, help: None, source }))
    }
}

impl Report {
    fn new(kind: ErrorKind, input: &str, span: Range<usize>, message: String) -> Self {
        let span = within(input, span);
        Self { kind, position: Position::of(input, span.start), span, expected: Vec::new(), message }
    }
}

/// The nearest range that slices `input`. A user's lexer can give any span, and `render` can be given any text.
fn within(input: &str, span: Range<usize>) -> Range<usize> {
    let start = input.floor_char_boundary(span.start);
    start..input.ceil_char_boundary(span.end.clamp(start, input.len()))
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line(), self.column(), self.0.report.message)
    }
}

impl fmt::Debug for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParseError")
            .field("kind", &self.kind())
            .field("span", &self.span())
            .field("message", &format_args!("{self}"))
            .finish_non_exhaustive()
    }
}

impl PartialEq for ParseError {
    fn eq(&self, other: &Self) -> bool {
        self.0.report == other.0.report
    }
}

impl Eq for ParseError {}

impl Error for ParseError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(self.0.source.as_deref()?)
    }
}
