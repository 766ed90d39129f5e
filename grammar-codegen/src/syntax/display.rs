//! The grammar in its own notation, without the Rust in it.

use std::fmt::{self, Display, Formatter};

use super::ast::{Alternative, Definition, Expression, ExpressionKind, Label, Layout, Module, Rule, Terminal, Text};
use crate::model::Associativity;

impl Display for Module {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for terminal in &self.terminals {
            write!(f, "{terminal}")?;
        }
        if let Some(Layout { names: [newline, indent, dedent], brackets }) = &self.layout {
            let outside = if brackets.is_empty() { "" } else { " outside " };
            writeln!(f, "layout {} {} {}{outside}{};", newline.text, indent.text, dedent.text, Joined(brackets, " "))?;
        }
        for level in &self.levels {
            let keyword = match level.associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::None => "nonassoc",
            };
            writeln!(f, "{keyword} {};", Joined(&level.labels, " "))?;
        }
        self.rules.iter().try_for_each(|rule| writeln!(f, "{rule}"))
    }
}

/// A whole line, or nothing where the definition is all Rust.
impl Display for Terminal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Definition::Text { text, not_before, finisher } = &self.definition else { return Ok(()) };
        let finisher = if finisher.is_some() { " => …" } else { "" };
        let contextual = if self.is_contextual { "#[contextual] " } else { "" };
        let test = not_before.as_ref().map(|text| format!(" !{text}")).unwrap_or_default();
        match (&self.label, &self.skip_name) {
            (Some(label), _) => writeln!(f, "{contextual}token {label} = {text}{test}{finisher};"),
            (None, Some(name)) => writeln!(f, "skip {} = {text}{finisher};", name.text),
            (None, None) => writeln!(f, "skip {text}{finisher};"),
        }
    }
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        const WIDTH: usize = 80;
        let greedy = if self.is_greedy { "#[greedy] " } else { "" };
        let visibility = if self.visibility.is_some() { "pub " } else { "" };
        write!(f, "{greedy}{visibility}{}", self.name.text)?;
        if !self.parameters.is_empty() {
            let parameters = Vec::from_iter(self.parameters.iter().map(|parameter| &parameter.text));
            write!(f, "<{}>", Joined(&parameters, ", "))?;
        }
        match Joined(&self.alternatives, " | ").to_string() {
            line if line.len() + self.name.text.len() <= WIDTH => write!(f, " = {line};"),
            _ => write!(f, "\n    = {};", Joined(&self.alternatives, "\n    | ")),
        }
    }
}

impl Display for Alternative {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(label) = &self.precedence {
            write!(f, "#[prec({label})] ")?;
        }
        if self.error.is_some() {
            return f.write_str("#[error]");
        }
        let expressions = self.items.iter().map(|item| &item.expression);
        let expressions = Vec::from_iter(expressions.filter(|it| !matches!(it.kind, ExpressionKind::Span)));
        if expressions.is_empty() { f.write_str("()") } else { Joined(&expressions, " ").fmt(f) }
    }
}

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            ExpressionKind::Literal(text) => text.fmt(f),
            ExpressionKind::Name(name, arguments) if arguments.is_empty() => f.write_str(&name.text),
            ExpressionKind::Name(name, arguments) => write!(f, "{}<{}>", name.text, Joined(arguments, ", ")),
            ExpressionKind::Empty => f.write_str("()"),
            ExpressionKind::Span => f.write_str("@"),
            ExpressionKind::AnyToken => f.write_str("_"),
            ExpressionKind::Test { is_negated, operand } => {
                write!(f, "{}{operand}", if *is_negated { '!' } else { '&' })
            }
            ExpressionKind::Group(alternatives) => write!(f, "({})", Joined(alternatives, " | ")),
            ExpressionKind::Optional(item) => write!(f, "{item}?"),
            ExpressionKind::Repetition { item, separator, may_be_empty } => {
                let sign = if *may_be_empty { '*' } else { '+' };
                match separator {
                    Some(separator) => write!(f, "{item} {sign}{sign} {separator}"),
                    None => write!(f, "{item}{sign}"),
                }
            }
            ExpressionKind::Broken => f.write_str("…"),
        }
    }
}

impl Display for Label {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => f.write_str(&name.text),
            Self::Literal(text) => text.fmt(f),
        }
    }
}

impl Display for Text {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if !self.is_raw {
            return write!(f, "{:?}", self.value);
        }
        let hashes_after_quote = |rest: &str| rest.len() - rest.trim_start_matches('#').len() + 1;
        let hashes = "#".repeat(self.value.split('"').skip(1).map(hashes_after_quote).max().unwrap_or(0));
        write!(f, "r{hashes}\"{}\"{hashes}", self.value)
    }
}

struct Joined<'a, T>(&'a [T], &'a str);

impl<T: Display> Display for Joined<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(index, it)| write!(f, "{}{it}", if index == 0 { "" } else { self.1 }))
    }
}
