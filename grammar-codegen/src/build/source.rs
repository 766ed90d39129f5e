//! The text of a grammar, and diagnostics that quote it.

use std::fs;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use proc_macro2::{LexError, TokenStream};

use super::BuildError;
use crate::diagnostics::{Diagnostic, SyntaxMistake};
use crate::syntax::LintLevel;

/// A file that holds a grammar.
pub struct Source {
    name: String,
    text: String,
}

impl Source {
    /// Takes the text as rustc does: without a byte-order mark, and with `\n` for each `\r\n`.
    pub fn new(name: String, text: &str) -> Self {
        Self { name, text: text.trim_start_matches('\u{feff}').replace("\r\n", "\n") }
    }

    /// Reads a file of UTF-8.
    pub fn read(path: &Path) -> Result<Self, BuildError> {
        let name = path.display().to_string();
        match fs::read(path).map_err(|error| error.to_string()).and_then(decode) {
            Ok(text) => Ok(Self::new(name, &text)),
            Err(cause) => Err(BuildError(format!("cannot read {name}: {cause}"))),
        }
    }

    /// The name of the file, as messages give it.
    #[cfg(feature = "inspect")]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The tokens, whose spans [`Self::render`] understands on this thread.
    pub fn tokens(&self, diagnostics: &mut Vec<Diagnostic>) -> Option<TokenStream> {
        let report = |error: LexError| diagnostics.push(Diagnostic::new(error.span(), SyntaxMistake::NotTokens));
        self.text.parse().map_err(report).ok()
    }

    /// The diagnostic in rustc's style. It is an error if its `level` is to deny it.
    pub fn render(&self, diagnostic: &Diagnostic, level: LintLevel, has_colour: bool) -> String {
        let message = diagnostic.mistake.to_string();
        let mut lines = message.lines();
        let level = if level == LintLevel::Deny { Level::ERROR } else { Level::WARNING };
        let annotation = AnnotationKind::Primary.span(diagnostic.span.byte_range());
        let snippet = Snippet::source(&self.text).path(&self.name).annotation(annotation);
        let report = level.primary_title(lines.next().unwrap_or_default()).element(snippet);
        let report = report.elements(lines.map(|line| match line.strip_prefix("help: ") {
            Some(help) => Level::HELP.message(help),
            None => Level::NOTE.message(line.trim_start_matches("note: ")),
        }));
        if has_colour { Renderer::styled() } else { Renderer::plain() }.render(&[report])
    }
}

/// The text as it is, or why it is not UTF-8.
pub fn decode(bytes: Vec<u8>) -> Result<String, String> {
    if let Some(encoding) = wide_encoding(&bytes) {
        return Err(format!("it is {encoding}; save it as UTF-8"));
    }
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let (line, byte) = (valid.split(|&byte| byte == b'\n').count(), rest[0]);
        format!("line {line} is not UTF-8 (byte {byte:#04X}, perhaps Latin-1 or Windows-1252); save it as UTF-8")
    })
}

/// Goes by the byte-order mark, or else by the zeros around first characters that are ASCII.
fn wide_encoding(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] | [1..=0x7f, 0, 0, 0, ..] | [0, 0, 0, 1..=0x7f, ..] => {
            Some("UTF-32")
        }
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => {
            Some("UTF-16")
        }
        _ => None,
    }
}
