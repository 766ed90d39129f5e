//! Reads source files as people save them.
//!
//! A UTF-8 byte-order mark and every kind of line end are left in the text, since the parsers take them as they are.

use std::fs;
use std::path::Path;
use std::string::FromUtf8Error;

/// The text of a file, or a message that says why there is none.
///
/// `if_not_utf8` may make text of bytes that are not UTF-8. UTF-16 and UTF-32 are refused by name before that.
pub fn read(path: &Path, if_not_utf8: fn(&[u8]) -> Option<String>) -> Result<String, String> {
    String::from_utf8(read_bytes(path)?).or_else(|error| {
        if_not_utf8(error.as_bytes()).ok_or_else(|| format!("{}: {}", path.display(), not_utf8(&error)))
    })
}

/// The bytes of a file, unless it cannot be read or is UTF-16 or UTF-32.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    let name = path.display();
    let bytes = fs::read(path).map_err(|error| format!("{name}: {error}"))?;
    if let Some(encoding) = wide_encoding(&bytes) {
        return Err(format!("{name}: the file is {encoding}; save it as UTF-8"));
    }
    Ok(bytes)
}

/// Goes by the byte-order mark, or else by the zeros that pad ASCII.
fn wide_encoding(bytes: &[u8]) -> Option<&'static str> {
    let is_zero: Vec<bool> = bytes.iter().take(4).map(|&byte| byte == 0).collect();
    match (bytes, &is_zero[..]) {
        ([0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..], _) => Some("UTF-32"),
        ([0xff, 0xfe, ..] | [0xfe, 0xff, ..], _) => Some("UTF-16"),
        (_, [false, true, true, true] | [true, true, true, false]) => Some("UTF-32"),
        (_, [false, true] | [true, false] | [false, true, false, true] | [true, false, true, false]) => Some("UTF-16"),
        _ => None,
    }
}

/// Says where the first bad byte is.
pub fn not_utf8(error: &FromUtf8Error) -> String {
    let (bytes, at) = (error.as_bytes(), error.utf8_error().valid_up_to());
    let line = 1 + String::from_utf8_lossy(&bytes[..at]).replace("\r\n", "\n").matches(['\n', '\r']).count();
    format!("the file is not UTF-8 (byte {:#04X} on line {line}); save it as UTF-8", bytes[at])
}
