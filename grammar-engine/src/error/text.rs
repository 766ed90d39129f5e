//! Shows text from the input so that it is short, legible and harmless to a terminal.

use alloc::format;
use alloc::string::String;

/// Stands for text that is left out.
pub(super) const ELLIPSIS: &str = "...";

/// The most characters of a token that a message quotes.
const MAX_QUOTED: usize = 40;

/// A token's text in quotes, with the code point of a character that a reader might miss or mistake.
pub(super) fn quote(text: &str) -> String {
    let shown = first_chars(text, MAX_QUOTED);
    let ellipsis = if shown.len() < text.len() { ELLIPSIS } else { "" };
    let quoted = format!("{shown:?}{ellipsis}");
    let mut chars = shown.chars();
    match (chars.next(), chars.next()) {
        (Some(only), None) if !is_plain(only) => format!("{quoted} ({})", code_point(only)),
        _ => match shown.chars().find(|&c| is_misleading(c)) {
            Some(misleading) => format!("{quoted} (with {})", code_point(misleading)),
            None => quoted,
        },
    }
}

/// `text` on one line, with escapes for the characters that would steer a terminal or not show at all.
pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '\0' => escaped.push_str("\\0"),
            _ if is_hidden(c) => escaped.extend(c.escape_default()),
            _ => escaped.push(c),
        }
    }
    escaped
}

pub(super) fn first_chars(text: &str, count: usize) -> &str {
    text.char_indices().nth(count).map_or(text, |(end, _)| &text[..end])
}

pub(super) fn last_chars(text: &str, count: usize) -> &str {
    text.char_indices().nth_back(count).map_or(text, |(start, c)| &text[start + c.len_utf8()..])
}

fn code_point(c: char) -> String {
    let number = u32::from(c);
    match common_name(c) {
        Some(name) => format!("U+{number:04X}, {name}"),
        None => format!("U+{number:04X}"),
    }
}

fn is_plain(c: char) -> bool {
    c.is_ascii_graphic() || matches!(c, ' ' | '\t' | '\n' | '\r')
}

fn is_misleading(c: char) -> bool {
    !is_plain(c) && (is_hidden(c) || common_name(c).is_some())
}

/// Joiners and combining marks are not counted, since they are a part of the character before them.
fn is_hidden(c: char) -> bool {
    c.is_control()
        || is_direction_control(c)
        || matches!(c, '\u{ad}' | '\u{180e}' | '\u{200b}' | '\u{2028}' | '\u{2029}' | '\u{2060}'..='\u{206f}')
        || matches!(c, '\u{feff}' | '\u{fff9}'..='\u{fffb}' | '\u{e0000}'..='\u{e007f}')
}

fn is_direction_control(c: char) -> bool {
    matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Names the characters that word processors, web pages and wrong encodings tend to leave in source text.
fn common_name(c: char) -> Option<&'static str> {
    Some(match c {
        '\0' => "NUL",
        '\u{a0}' | '\u{2007}' | '\u{202f}' => "a no-break space",
        '\u{ad}' => "a soft hyphen",
        '\u{37e}' => "a Greek question mark",
        '\u{200b}' => "a zero-width space",
        '\u{200c}' => "a zero-width non-joiner",
        '\u{200d}' => "a zero-width joiner",
        '\u{2010}'..='\u{2015}' => "a typographic dash",
        '\u{2018}'..='\u{201f}' => "a curly quote",
        '\u{2028}' => "a line separator",
        '\u{2029}' => "a paragraph separator",
        '\u{2212}' => "a typographic minus sign",
        '\u{115f}' | '\u{1160}' | '\u{2060}'..='\u{2064}' | '\u{2800}' | '\u{3164}' => "an invisible character",
        '\u{feff}' => "a byte-order mark",
        '\u{ff01}'..='\u{ff5e}' => "a full-width character",
        '\u{fffd}' => "the replacement character",
        _ if is_direction_control(c) => "a text direction control",
        _ if c.is_control() => "a control character",
        _ if c.is_whitespace() => "a typographic space",
        _ => return None,
    })
}
