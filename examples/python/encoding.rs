//! The encoding that a file declares in a comment on one of its first two lines.

const UTF_8: [&str; 3] = ["utf-8", "utf8", "u8"];
const LATIN_1: [&str; 7] = ["latin-1", "latin1", "latin", "l1", "iso-8859-1", "iso8859-1", "iso-latin-1"];
/// How the names of some encodings start that leave ASCII as it is.
const ASCII_AND_MORE: [&str; 8] = ["ascii", "us-ascii", "iso-8859", "iso8859", "latin", "cp125", "windows-125", "koi8"];

/// The text of a file that declares another encoding than UTF-8, or the reason why it cannot be read.
pub fn decode(bytes: &[u8]) -> Option<Result<String, String>> {
    let without_mark = bytes.strip_prefix("\u{feff}".as_bytes());
    let declared = declaration(without_mark.unwrap_or(bytes))?;
    let name = declared.to_ascii_lowercase().replace('_', "-");
    // Editors add suffixes, as in `latin-1-unix`.
    let is = |known: &&str| name.strip_prefix(known).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'));
    if UTF_8.iter().any(is) {
        return None;
    }
    let is_plain_ascii = bytes.is_ascii() && ASCII_AND_MORE.iter().any(|start| name.starts_with(start));
    Some(if without_mark.is_some() {
        Err(format!("the file declares the encoding {declared}, but starts with the byte-order mark of UTF-8"))
    } else if LATIN_1.iter().any(is) || is_plain_ascii {
        Ok(bytes.iter().copied().map(char::from).collect())
    } else {
        Err(format!("the file declares the encoding {declared}, which cannot be read; save it as UTF-8"))
    })
}

/// The name in a comment such as `# -*- coding: latin-1 -*-`, before which there is no code.
fn declaration(bytes: &[u8]) -> Option<String> {
    let start = bytes.split(|&byte| byte == b'\n').take(2).flat_map(|line| {
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        line.split(|&byte| byte == b'\r')
    });
    let lines = start.take(2).map(<[u8]>::trim_ascii_start);
    let mut comments = lines.take_while(|line| line.is_empty() || line.starts_with(b"#"));
    comments.find_map(|comment| String::from_utf8_lossy(comment).split("coding").skip(1).find_map(name_after_coding))
}

fn name_after_coding(text: &str) -> Option<String> {
    let value = text.strip_prefix([':', '='])?.trim_start_matches([' ', '\t']);
    let name = String::from_iter(value.chars().take_while(|&c| c.is_ascii_alphanumeric() || "-_.".contains(c)));
    (!name.is_empty()).then_some(name)
}
