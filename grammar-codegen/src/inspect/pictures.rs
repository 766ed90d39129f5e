//! A grammar as the tracks of railroad diagrams, which the command draws.

use std::collections::HashSet;

use super::{Inspection, Stage};
use crate::model::{Associativity, Grammar};
use crate::syntax::ast::{Alternative, Expression, ExpressionKind, Module, Rule};

/// All that is shown of one grammar.
pub struct Pictures {
    /// In the order of the source.
    pub rules: Vec<Picture>,
    /// Its tokens, skips and levels.
    pub declarations: Vec<Declaration>,
}

/// One rule.
pub struct Picture {
    /// What [`Track::Name`] refers to it by.
    pub name: String,
    /// The name, with any visibility and parameters.
    pub title: String,
    /// Its alternatives.
    pub track: Track,
}

/// An item that has no picture.
pub struct Declaration {
    /// The name of a token or a skip, if it has one.
    pub name: Option<String>,
    /// The item in the notation.
    pub text: String,
}

/// A part of a diagram.
#[derive(Debug, PartialEq)]
pub enum Track {
    /// A token that has no declaration to refer to, such as a literal with its quotes.
    Token(String),
    /// A template's parameter.
    Parameter(String),
    /// A rule or a declared token. The `label` may add arguments or a level to its `name`.
    Name {
        /// What the box says.
        label: String,
        /// The rule or the token.
        name: String,
        /// The names among the arguments.
        arguments: Vec<String>,
    },
    /// Something that reads no token, such as a level or a test.
    Note(String),
    /// These in turn. With none, it matches nothing.
    Sequence(Vec<Track>),
    /// One of these.
    Choice(Vec<Track>),
    /// This or nothing.
    Optional(Box<Track>),
    /// The first at least once, with the second between.
    Repeat(Box<Track>, Box<Track>),
}

impl Inspection {
    /// The rules as they are written. `None` after an error.
    pub fn written_pictures(&self) -> Option<Pictures> {
        let module = &self.compilation.as_ref().filter(|_| self.is_sound())?.module;
        Some(Pictures { rules: module.rules.iter().map(written).collect(), declarations: declarations(module) })
    }

    /// The rules that `grammar explain` shows as rewritten. `None` after an error.
    pub fn rewritten_pictures(&mut self) -> Option<Pictures> {
        let text = self.rewritten_text()?;
        let compilation = self.compilation.as_ref().filter(|_| self.is_sound())?;
        Some(Pictures {
            rules: from_textbook(&text, &compilation.lowered.grammar),
            declarations: declarations(&compilation.module),
        })
    }

    /// The pictures are made from this text, so that they and `explain` cannot disagree.
    fn rewritten_text(&mut self) -> Option<String> {
        let (_, text) = self.explain(self.elimination()?, &[], &[Stage::Factored])?.stages.pop()?;
        Some(text)
    }
}

fn declarations(module: &Module) -> Vec<Declaration> {
    let mut declarations = Vec::new();
    for terminal in &module.terminals {
        let name = terminal.label.as_ref().and_then(|label| label.name()).or(terminal.skip_name.as_ref());
        let name = name.map(|name| name.text.clone());
        // A token that is defined in Rust, or by `layout`, prints as nothing.
        let text = match (terminal.to_string().trim_end(), &name) {
            ("", None) => continue,
            ("", Some(name)) => format!("token {name}"),
            (text, _) => text.to_owned(),
        };
        declarations.push(Declaration { name, text });
    }
    for level in &module.levels {
        let keyword = match level.associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::None => "nonassoc",
        };
        let labels = Vec::from_iter(level.labels.iter().map(ToString::to_string));
        declarations.push(Declaration { name: None, text: format!("{keyword} {};", labels.join(" ")) });
    }
    declarations
}

fn written(rule: &Rule) -> Picture {
    let name = rule.name.text.clone();
    let mut title = if rule.visibility.is_some() { format!("pub {name}") } else { name.clone() };
    if !rule.parameters.is_empty() {
        let parameters = Vec::from_iter(rule.parameters.iter().map(|parameter| parameter.text.as_str()));
        title += &format!("<{}>", parameters.join(", "));
    }
    Picture { name, title, track: choice(&rule.alternatives, rule) }
}

fn choice(alternatives: &[Alternative], rule: &Rule) -> Track {
    let sequence = |alternative: &Alternative| {
        let mut parts = Vec::from_iter(alternative.precedence.iter().map(|level| Track::Note(format!("prec {level}"))));
        parts.extend(alternative.items.iter().map(|item| track(&item.expression, rule)));
        Track::Sequence(parts)
    };
    Track::Choice(alternatives.iter().map(sequence).collect())
}

fn track(expression: &Expression, rule: &Rule) -> Track {
    let boxed = |inner: &Expression| Box::new(track(inner, rule));
    match &expression.kind {
        ExpressionKind::Literal(_) => Track::Token(expression.to_string()),
        ExpressionKind::AnyToken => Track::Token("any token".to_owned()),
        ExpressionKind::Name(name, _) if rule.parameter(name).is_some() => Track::Parameter(name.text.clone()),
        ExpressionKind::Name(name, written_arguments) => {
            let mut arguments = Vec::new();
            for argument in written_arguments {
                argument.walk(&mut |inner| {
                    if let ExpressionKind::Name(name, _) = &inner.kind
                        && rule.parameter(name).is_none()
                    {
                        arguments.push(name.text.clone());
                    }
                });
            }
            Track::Name { label: expression.to_string(), name: name.text.clone(), arguments }
        }
        ExpressionKind::Test { .. } => Track::Note(expression.to_string()),
        ExpressionKind::Empty | ExpressionKind::Span | ExpressionKind::Broken => Track::Sequence(Vec::new()),
        ExpressionKind::Group(alternatives) => choice(alternatives, rule),
        ExpressionKind::Optional(item) => Track::Optional(boxed(item)),
        ExpressionKind::Repetition { item, separator, may_be_empty } => {
            let between = separator.as_deref().map_or_else(|| Box::new(Track::Sequence(Vec::new())), boxed);
            let repeat = Track::Repeat(boxed(item), between);
            if *may_be_empty { Track::Optional(Box::new(repeat)) } else { repeat }
        }
    }
}

/// Reads lines such as `E' → "+" T[2] E' | ε`.
fn from_textbook(text: &str, grammar: &Grammar) -> Vec<Picture> {
    let spaced = SpacedNames::of(grammar);
    let lines = Vec::from_iter(text.lines().map(|line| spaced.words(line)));
    let tokens = HashSet::<&str>::from_iter(grammar.tokens.iter().map(|token| token.name.as_str()));
    let rules = HashSet::<&str>::from_iter(lines.iter().map(|words| words[0]));
    let symbol = |&word: &&str| {
        // A level in brackets may follow a name.
        let name = if rules.contains(word) { word } else { word.rsplit_once('[').map_or(word, |(name, _)| name) };
        if word.starts_with('"') {
            Track::Token(word.to_owned())
        } else if rules.contains(name) || tokens.contains(name) {
            Track::Name { label: word.to_owned(), name: name.to_owned(), arguments: Vec::new() }
        } else {
            Track::Note(word.to_owned())
        }
    };
    let option = |words: &[&str]| Track::Sequence(words.iter().filter(|&&word| word != "ε").map(symbol).collect());
    let picture = |words: &Vec<&str>| {
        let options = words.get(2..).unwrap_or_default().split(|&word| word == "|");
        Picture {
            name: words[0].to_owned(),
            title: words[0].to_owned(),
            track: Track::Choice(options.map(option).collect()),
        }
    };
    lines.iter().map(picture).collect()
}

/// The names of the rules and tokens that have a space in them, as `list<x, y>` and `" | "` do.
struct SpacedNames<'a> {
    names: HashSet<&'a str>,
    longest: usize,
}

impl<'a> SpacedNames<'a> {
    fn of(grammar: &'a Grammar) -> Self {
        let mut names = HashSet::from_iter(grammar.tokens.iter().map(|token| token.name.as_str()));
        names.extend(grammar.rules.iter().map(|rule| rule.name.as_str()));
        names.retain(|name| name.contains(' '));
        Self { longest: names.iter().map(|name| name.len()).max().unwrap_or(0), names }
    }

    /// Splits at the spaces that are in no name.
    fn words<'l>(&self, line: &'l str) -> Vec<&'l str> {
        let mut words = Vec::new();
        let mut start = 0;
        let mut name_end = 0;
        for (at, character) in line.char_indices() {
            if at < name_end {
                continue;
            }
            if character == ' ' {
                words.push(&line[start..at]);
                start = at + 1;
            } else if at == start || line[..at].ends_with(['⟨', '/']) {
                name_end = at + self.leading_name(&line[at..]);
            }
        }
        words.push(&line[start..]);
        words
    }

    /// The length of the longest name that `text` starts with, or 0.
    fn leading_name(&self, text: &str) -> usize {
        let is_name = |&length: &usize| text.get(..length).is_some_and(|name| self.names.contains(name));
        (1..=self.longest.min(text.len())).rev().find(is_name).unwrap_or(0)
    }
}
