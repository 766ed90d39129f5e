//! Draws an error's source line with a caret under its span.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::position::line_up_to;
use super::text::{ELLIPSIS, escape, first_chars, last_chars};
use super::{ParseError, within};

/// The most characters in a line that is shown whole.
const MAX_LINE: usize = 160;
/// How many characters of a longer line are shown before the span, of the span, and after it.
const WINDOW: usize = 40;
/// Terminals differ in their tab stops, so a tab is drawn as spaces.
const TAB: &str = "    ";

pub(super) fn render(error: &ParseError, name: &dyn Display, input: &str) -> String {
    let Excerpt { before, marked, after } = Excerpt::new(input, within(input, error.span()));
    let name = escape(&name.to_string());
    let number = error.line().to_string();
    let margin = " ".repeat(number.len());
    let indent = " ".repeat(before.width());
    let carets = "^".repeat(marked.width().max(1));
    let help = error.0.help.as_ref().map(|help| format!("\n{margin} = help: {help}")).unwrap_or_default();
    format!("{name}:{error}\n{margin} |\n{number} | {before}{marked}{after}\n{margin} | {indent}{carets}{help}")
}

/// The line on which a span starts, ready to print.
struct Excerpt {
    before: String,
    marked: String,
    after: String,
}

impl Excerpt {
    fn new(input: &str, span: Range<usize>) -> Self {
        let (_, before) = line_up_to(input, span.start);
        let before = before.strip_suffix('\r').unwrap_or(before);
        let rest = first_chars(&input[span.start..], MAX_LINE + 1);
        let rest = rest.find(['\n', '\r']).map_or(rest, |end| &rest[..end]);
        let is_long = before.chars().chain(rest.chars()).nth(MAX_LINE).is_some();
        let limit = if is_long { WINDOW } else { MAX_LINE };

        let shown_before = last_chars(before, limit);
        let marked = first_chars(&rest[..span.len().min(rest.len())], limit);
        let after = &rest[marked.len()..];
        let shown_after = if marked.len() < span.len() { "" } else { first_chars(after, limit) };
        let ellipsis = |shown: &str, whole: &str| if shown.len() < whole.len() { ELLIPSIS } else { "" };
        Self {
            before: format!("{}{}", ellipsis(shown_before, before), printable(shown_before)),
            marked: printable(marked),
            after: format!("{}{}", printable(shown_after), ellipsis(shown_after, after)),
        }
    }
}

fn printable(text: &str) -> String {
    escape(&text.replace('\t', TAB))
}
