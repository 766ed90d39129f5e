//! `grammar parse`.

use std::io::{self, Write};
use std::path::Path;

use grammar_codegen::__private::{Inspection, NeedsRust, Parses, RuleHandle, Severity};
use grammar_runtime::{ErrorKind, Forest, ParseError, Tree};

use crate::arguments::Parse;
use crate::console::Console;
use crate::failure::Failure;
use crate::files::{self, STANDARD_INPUT, Text};
use crate::parser::Parser;
use crate::profile::Costs;

/// Keeps the counts of `--lines` in step with the lines where a limit leaves one unknown.
const UNKNOWN_COUNT: &str = "?";

pub fn run(options: &Parse, console: &mut Console) -> Result<(), Failure> {
    let input = options.input.as_deref().unwrap_or(Path::new(STANDARD_INPUT));
    if input == STANDARD_INPUT && options.grammar.file == input {
        return Err(Failure::Usage("the grammar and the input cannot both be standard input".into()));
    }
    let Some((parser, costs)) = parser(options, console)? else { return Ok(()) };
    let Text { name, content } = files::read(input)?;
    let mut session = Session { options, parser, costs, name, console };
    if options.lines {
        lines(&content).zip(1..).try_for_each(|(line, number)| session.print_line(line, number))?;
    } else {
        session.print_whole(&content)?;
    }
    if options.profile {
        session.costs.print(session.console)?;
    }
    Ok(())
}

/// `None` if the grammar has errors, which have then been reported.
fn parser(options: &Parse, console: &mut Console) -> Result<Option<(Parser, Costs)>, Failure> {
    let mut grammar = choose(files::grammars(&options.grammar, console)?, options.rule.as_deref(), console);
    let mut tables = None;
    if grammar.is_sound() {
        let rule = start(&grammar, options.rule.as_deref())?;
        tables = grammar.parser(rule, parses(options)).map_err(needs_rust)?;
    }
    console.diagnostics(&grammar, Severity::Error);
    Ok(tables.map(|tables| {
        let forks = tables.fork_rules.iter().map(|rule| (grammar.line_of(rule), rule.clone())).collect();
        (Parser::new(tables), Costs::new(forks))
    }))
}

fn parses(options: &Parse) -> Parses {
    if options.all || options.count { Parses::All } else { Parses::Preferred }
}

/// The first grammar that has the rule. Failing that, one whose errors may hide it, and else the first.
fn choose(mut grammars: Vec<Inspection>, rule: Option<&str>, console: &mut Console) -> Inspection {
    let fits = |&index: &usize| rule.is_none_or(|name| grammars[index].rule(name).is_ok());
    let fitting = Vec::from_iter((0..grammars.len()).filter(fits));
    let broken = grammars.iter().position(|grammar| !grammar.is_sound());
    let chosen = grammars.swap_remove(fitting.first().copied().or(broken).unwrap_or(0));
    if let Some(name) = chosen.name().filter(|_| fitting.len() > 1) {
        console.note(format_args!("using `{name}`, the first of {} grammars; --module picks another", fitting.len()));
    }
    chosen
}

fn start(grammar: &Inspection, rule: Option<&str>) -> Result<RuleHandle, Failure> {
    match rule {
        Some(name) => grammar.rule(name).map_err(Failure::Usage),
        None => grammar.first_entry().ok_or_else(|| Failure::Unusable("the grammar has no rule to start from".into())),
    }
}

fn needs_rust(cause: NeedsRust) -> Failure {
    let cause = match cause {
        NeedsRust::SuppliedTokens => "it takes them from your own lexer, with `tokens`".to_owned(),
        NeedsRust::Finisher(Some(token)) => format!("a function finishes the token `{token}`"),
        NeedsRust::Finisher(None) => "a function finishes a `skip`".to_owned(),
    };
    Failure::Unusable(format!(
        "this grammar needs your Rust code to find its tokens: {cause}\n\
         `grammar parse` compiles no Rust; `explain`, `check` and `expand` work all the same"
    ))
}

/// As for a [`ParseError`], `\n`, `\r\n` and a lone `\r` each end a line, and a byte-order mark is not a part of one.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    let text = if text == "\u{feff}" { "" } else { text };
    text.split_inclusive('\n').flat_map(|line| without_line_end(line).split('\r'))
}

fn without_line_end(text: &str) -> &str {
    let text = text.strip_suffix('\n').unwrap_or(text);
    text.strip_suffix('\r').unwrap_or(text)
}

struct Session<'a> {
    options: &'a Parse,
    parser: Parser,
    costs: Costs,
    /// The input's.
    name: String,
    console: &'a mut Console,
}

enum Parsed<'input> {
    Preferred(Tree<'input, ()>),
    All(Box<Forest<'input, ()>>),
    Mended(Option<Tree<'input, ()>>, Vec<ParseError>),
}

fn errors<'a>(outcome: &'a Result<Parsed, ParseError>) -> &'a [ParseError] {
    match outcome {
        Err(error) => std::slice::from_ref(error),
        Ok(Parsed::Mended(_, errors)) => errors,
        Ok(_) => &[],
    }
}

impl Session<'_> {
    /// Editors and shells choose line ends unasked, so one that the grammar stumbles over is forgiven.
    fn print_whole(&mut self, text: &str) -> io::Result<()> {
        let outcome = self.parse(text);
        let is_at_crlf = |error: &ParseError| {
            error.kind() == ErrorKind::InvalidToken && text[error.span().start..].starts_with("\r\n")
        };
        if errors(&outcome).iter().any(is_at_crlf) {
            if without_line_end(text).contains("\r\n") {
                self.console.note("no token or skip matches the input's CRLF line ends, so they are read as LF");
            }
            let text = text.replace("\r\n", "\n");
            return self.print_up_to_last_line_end(self.parse(&text), &text);
        }
        self.print_up_to_last_line_end(outcome, text)
    }

    fn print_up_to_last_line_end(&mut self, outcome: Result<Parsed, ParseError>, text: &str) -> io::Result<()> {
        let trimmed = without_line_end(text);
        let last_span = errors(&outcome).last().map(ParseError::span).unwrap_or_default();
        let drops_line_end = match &outcome {
            Ok(Parsed::Mended(Some(tree), _)) => tree.leaf_at(trimmed.len()).and_then(|it| it.parent()),
            _ => None,
        };
        if !last_span.is_empty() && last_span.end > trimmed.len() || drops_line_end.is_some_and(|it| it.is_error()) {
            return self.print_line(trimmed, 1);
        }
        self.print(outcome, text, 1)
    }

    fn print_line(&mut self, line: &str, number: usize) -> io::Result<()> {
        self.print(self.parse(line), line, number)
    }

    fn parse<'input>(&self, input: &'input str) -> Result<Parsed<'input>, ParseError> {
        match parses(self.options) {
            Parses::Preferred if self.options.recover => {
                let (tree, errors) = self.parser.recover(input);
                Ok(Parsed::Mended(tree, errors))
            }
            Parses::Preferred => self.parser.tree(input).map(Parsed::Preferred),
            Parses::All => self.parser.forest(input).map(|forest| Parsed::All(Box::new(forest))),
        }
    }

    /// Prints what the options ask for of `input`, which starts on the line `first_line` of its file.
    fn print(&mut self, outcome: Result<Parsed, ParseError>, input: &str, first_line: usize) -> io::Result<()> {
        let Parse { count, lines, profile, .. } = *self.options;
        if profile {
            self.costs.add(&self.parser.profile(input), input, first_line);
        }
        match outcome {
            Ok(Parsed::Preferred(_)) if profile => Ok(()),
            Ok(Parsed::Preferred(tree)) => self.print_tree(&tree),
            Ok(Parsed::Mended(tree, errors)) => {
                errors.iter().for_each(|error| self.console.error(render(error, &self.name, input, first_line)));
                tree.map_or(Ok(()), |tree| self.print_tree(&tree))
            }
            Ok(Parsed::All(forest)) if count => self.print_count(forest.count()),
            Ok(Parsed::All(forest)) => self.print_forest(&forest),
            Err(error) if count && is_no_sentence(&error) => self.print_count(0),
            Err(error) => {
                self.console.error(render(&error, &self.name, input, first_line));
                if count && lines { writeln!(self.console.out, "{UNKNOWN_COUNT}") } else { Ok(()) }
            }
        }
    }

    fn print_count(&mut self, count: u128) -> io::Result<()> {
        writeln!(self.console.out, "{count}")?;
        if count == u128::MAX {
            self.console.note("counting stops at that number; there may be more trees");
        }
        Ok(())
    }

    fn print_forest(&mut self, forest: &Forest<'_, ()>) -> io::Result<()> {
        let (limit, count) = (self.options.limit.get(), forest.count());
        forest.trees().take(limit).try_for_each(|tree| self.print_tree(&tree))?;
        if count > limit as u128 {
            let at_least = if count == u128::MAX { "at least " } else { "" };
            self.console.note(format_args!("drew {limit} of {at_least}{count} trees; --limit draws more"));
        }
        Ok(())
    }

    fn print_tree(&mut self, tree: &Tree<'_, ()>) -> io::Result<()> {
        self.console.paragraph()?;
        writeln!(self.console.out, "{tree:#}")
    }
}

/// An error from a limit leaves that open.
fn is_no_sentence(error: &ParseError) -> bool {
    matches!(error.kind(), ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd | ErrorKind::InvalidToken)
}

/// The runtime's rendering, with the lines numbered as in the file.
fn render(error: &ParseError, name: &str, input: &str, first_line: usize) -> String {
    let rendered = error.render("", input);
    let (own, line) = (error.line().to_string(), (error.line() + first_line - 1).to_string());
    let margin = " ".repeat(line.len());
    let renumber = |row: &str| match row.strip_prefix(':') {
        Some(message) => format!("{name}:{line}{}", &message[own.len()..]),
        // Only an input of one line is renumbered, so each place in a help is on that line.
        None if row[own.len()..].starts_with(" = help") => {
            format!("{margin}{}", row[own.len()..].replace(" at 1:", &format!(" at {first_line}:")))
        }
        None => format!("{}{}", if row.starts_with(&own) { &line } else { &margin }, &row[own.len()..]),
    };
    Vec::from_iter(rendered.lines().map(renumber)).join("\n")
}
