//! Lines and columns.

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Few enough bytes for their line ends to be counted in a `u8`, which lets the count use vector instructions.
const CHUNK: usize = 128;

/// A line and a column, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub fn of(input: &str, offset: usize) -> Self {
        let (line, before) = line_up_to(input, offset);
        Self { line, column: before.chars().count() + 1 }
    }
}

/// The number of the line that holds `offset`, and that line's text before `offset`.
pub(super) fn line_up_to(input: &str, offset: usize) -> (usize, &str) {
    let bytes = input.as_bytes();
    let mut line = 1;
    let mut last_with_line_end = 0..0;
    for start in (0..offset).step_by(CHUNK) {
        let chunk = start..offset.min(start + CHUNK);
        let count = count_line_ends(&bytes[chunk.clone()], bytes.get(chunk.end).copied());
        if count > 0 {
            line += usize::from(count);
            last_with_line_end = chunk;
        }
    }
    let before = match last_with_line_end.rfind(|&at| ends_line(bytes[at], bytes.get(at + 1) == Some(&b'\n'))) {
        Some(line_end) => &input[line_end + 1..offset],
        None => without_byte_order_mark(&input[..offset]),
    };
    (line, before)
}

fn without_byte_order_mark(text: &str) -> &str {
    text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text)
}

fn count_line_ends(chunk: &[u8], following: Option<u8>) -> u8 {
    let Some(&last) = chunk.last() else { return 0 };
    let inside: u8 = chunk.iter().zip(&chunk[1..]).map(|(&byte, &next)| u8::from(ends_line(byte, next == b'\n'))).sum();
    inside + u8::from(ends_line(last, following == Some(b'\n')))
}

/// Has no branches, for the sake of the vector instructions.
fn ends_line(byte: u8, is_before_newline: bool) -> bool {
    (byte == b'\n') | ((byte == b'\r') & !is_before_newline)
}
