//! Standard output, standard error and the exit status.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Stderr, StdoutLock, Write};
use std::process::ExitCode;

use anstream::stream::RawStream;
use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use grammar_codegen::__private::{Inspection, Severity};

use crate::failure::Failure;

const HEADING: Style = Style::new().bold();
const ERROR: Style = AnsiColor::BrightRed.on_default().bold();
const NOTE: Style = AnsiColor::BrightCyan.on_default().bold();

const BAD_GRAMMAR_OR_INPUT: u8 = 1;
const BAD_USAGE: u8 = 2;

pub struct Console {
    /// For results. Everything else goes to standard error, through the methods.
    pub out: BufWriter<AutoStream<StdoutLock<'static>>>,
    errors: AutoStream<Stderr>,
    out_has_colour: bool,
    errors_have_colour: bool,
    has_paragraph: bool,
    status: u8,
}

impl Console {
    pub fn new() -> Self {
        let ((out, out_has_colour), (errors, errors_have_colour)) = (open(io::stdout().lock()), open(io::stderr()));
        Self { out: BufWriter::new(out), errors, out_has_colour, errors_have_colour, has_paragraph: false, status: 0 }
    }

    /// Leaves a blank line after the paragraph before, if there is one.
    pub fn paragraph(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.has_paragraph, true) { writeln!(self.out) } else { Ok(()) }
    }

    /// Starts a paragraph with a title.
    pub fn heading(&mut self, title: impl Display) -> io::Result<()> {
        let style = if self.out_has_colour { HEADING } else { Style::new() };
        self.paragraph()?;
        writeln!(self.out, "{style}{title}{style:#}")
    }

    /// Reports what has been found in `grammar`, from the severity `least` up.
    pub fn diagnostics(&mut self, grammar: &Inspection, least: Severity) {
        for message in grammar.messages(least, self.errors_have_colour) {
            self.say(format_args!("{message}\n"));
        }
        if !grammar.is_sound() {
            self.status = BAD_GRAMMAR_OR_INPUT;
        }
    }

    /// Reports an error after which the command may go on.
    pub fn error(&mut self, message: impl Display) {
        self.labelled("error", ERROR, message);
        self.status = BAD_GRAMMAR_OR_INPUT;
    }

    pub fn note(&mut self, message: impl Display) {
        self.labelled("note", NOTE, message);
    }

    pub fn finish(mut self, outcome: Result<(), Failure>) -> ExitCode {
        match outcome.and_then(|()| Ok(self.out.flush()?)) {
            Ok(()) => {}
            // A reader such as `head` has seen all that it wants.
            Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {}
            Err(Failure::Output(error)) => self.error(format_args!("cannot write the output: {error}")),
            Err(Failure::Unusable(message)) => self.error(message),
            Err(Failure::Usage(message)) => {
                self.error(message);
                self.status = BAD_USAGE;
            }
        }
        ExitCode::from(self.status)
    }

    fn labelled(&mut self, label: &str, style: Style, message: impl Display) {
        let style = if self.errors_have_colour { style } else { Style::new() };
        self.say(format_args!("{style}{label}{style:#}: {message}"));
    }

    fn say(&mut self, message: impl Display) {
        // This keeps the two streams in order. If it fails, so will the last flush.
        let _ = self.out.flush();
        // There is nowhere left to report a failure of standard error.
        let _ = self.errors.write_all(format!("{message}\n").as_bytes());
    }
}

/// The stream, and whether to style what goes there. Without colour the text passes as it is, unfiltered.
fn open<S: RawStream>(stream: S) -> (AutoStream<S>, bool) {
    match AutoStream::choice(&stream) {
        ColorChoice::Never => (AutoStream::always_ansi(stream), false),
        choice => (AutoStream::new(stream, choice), true),
    }
}
