//! Reads literals and patterns into plain regular expressions, and refuses what a lexer cannot do.

use regex_syntax::hir::{Class, Hir, HirKind, Look};
use regex_syntax::{Error, ast, hir};

use crate::diagnostics::PatternFault;
use crate::ids::{IdVec, define_id};
use crate::model::Matcher;
use crate::sorted::SortedMap;

define_id! {
    /// A set of characters that some regex reads in one step.
    SetId
}

/// A regular expression. The pattern parser limits its depth, so it is safe to recurse on.
pub enum Regex {
    Set(SetId),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat { body: Box<Regex>, min: u32, max: Option<u32> },
}

/// The distinct sets of characters in a lexicon, each as ascending inclusive ranges.
#[derive(Default)]
pub struct CharSets {
    pub ranges: IdVec<SetId, Vec<(char, char)>>,
    ids: SortedMap<Vec<(char, char)>, SetId>,
}

/// The regex of a lexeme, which does not match the empty string.
pub fn read(matcher: &Matcher, ignore_case: bool, sets: &mut CharSets) -> Result<Regex, PatternFault> {
    match matcher {
        Matcher::Literal(text) if text.is_empty() => Err(PatternFault::EmptyLiteral),
        Matcher::Literal(text) => Ok(sets.literal(text, ignore_case)),
        Matcher::Pattern(pattern) => {
            let regex = convert(&regex_syntax::parse(pattern).map_err(|error| fault_of(&error, pattern))?, sets)?;
            if regex.matches_empty() { Err(PatternFault::MatchesEmpty) } else { Ok(regex) }
        }
    }
}

fn convert(hir: &Hir, sets: &mut CharSets) -> Result<Regex, PatternFault> {
    let mut convert_all = |parts: &[Hir]| parts.iter().map(|part| convert(part, sets)).collect::<Result<_, _>>();
    Ok(match hir.kind() {
        HirKind::Empty => Regex::Sequence(Vec::new()),
        HirKind::Concat(parts) => Regex::Sequence(convert_all(parts)?),
        HirKind::Alternation(parts) => Regex::Choice(convert_all(parts)?),
        HirKind::Capture(capture) => convert(&capture.sub, sets)?,
        HirKind::Literal(bytes) => sets.literal(str::from_utf8(&bytes.0).or(Err(PatternFault::InvalidUtf8))?, false),
        HirKind::Class(Class::Unicode(class)) => sets.set(class.iter().map(|it| (it.start(), it.end())).collect()),
        // The parser has refused classes of bytes that reach outside ASCII.
        HirKind::Class(Class::Bytes(class)) => {
            sets.set(class.iter().map(|range| (range.start().into(), range.end().into())).collect())
        }
        HirKind::Repetition(repeat) if !repeat.greedy && repeat.max != Some(repeat.min) => {
            return Err(PatternFault::LazyRepetition);
        }
        HirKind::Repetition(repeat) => {
            Regex::Repeat { body: Box::new(convert(&repeat.sub, sets)?), min: repeat.min, max: repeat.max }
        }
        HirKind::Look(Look::Start | Look::StartLF | Look::StartCRLF) => return Err(PatternFault::StartAnchor),
        HirKind::Look(Look::End | Look::EndLF | Look::EndCRLF) => return Err(PatternFault::EndAnchor),
        HirKind::Look(_) => return Err(PatternFault::WordBoundary),
    })
}

fn fault_of(error: &Error, pattern: &str) -> PatternFault {
    let syntax = |reason: String, span: &ast::Span| PatternFault::Syntax {
        reason,
        piece: pattern.get(span.start.offset..span.end.offset).unwrap_or_default().to_owned(),
        character: pattern.char_indices().take_while(|&(at, _)| at < span.start.offset).count() + 1,
    };
    match error {
        Error::Parse(error) => match error.kind() {
            ast::ErrorKind::UnsupportedLookAround => PatternFault::LookAround,
            ast::ErrorKind::UnsupportedBackreference if pattern[error.span().start.offset..].starts_with(r"\0") => {
                PatternFault::OctalEscape
            }
            ast::ErrorKind::UnsupportedBackreference => PatternFault::BackReference,
            kind => syntax(kind.to_string(), error.span()),
        },
        Error::Translate(error) => match error.kind() {
            hir::ErrorKind::InvalidUtf8 => PatternFault::InvalidUtf8,
            kind => syntax(kind.to_string(), error.span()),
        },
        _ => PatternFault::Syntax { reason: error.to_string(), piece: String::new(), character: 1 },
    }
}

impl Regex {
    fn matches_empty(&self) -> bool {
        match self {
            Self::Set(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::matches_empty),
            Self::Choice(parts) => parts.iter().any(Self::matches_empty),
            Self::Repeat { body, min, .. } => *min == 0 || body.matches_empty(),
        }
    }

    /// The sets that the first character of a match can come from.
    pub fn first_sets(&self) -> Vec<SetId> {
        match self {
            Self::Set(set) => vec![*set],
            Self::Sequence(parts) => {
                let solid = parts.iter().position(|part| !part.matches_empty()).unwrap_or(parts.len());
                parts.iter().take(solid + 1).flat_map(Self::first_sets).collect()
            }
            Self::Choice(parts) => parts.iter().flat_map(Self::first_sets).collect(),
            Self::Repeat { body, .. } => body.first_sets(),
        }
    }

    /// The number of sets and operators, with counted repetitions written out. It saturates.
    pub fn size(&self) -> usize {
        match self {
            Self::Set(_) => 1,
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().map(Self::size).fold(1, usize::saturating_add),
            Self::Repeat { body, min, max } => {
                body.size().saturating_mul(max.unwrap_or(*min).max(1) as usize).saturating_add(1)
            }
        }
    }
}

impl CharSets {
    fn literal(&mut self, text: &str, ignore_case: bool) -> Regex {
        let ranges = |character: char| match (character.to_ascii_uppercase(), character.to_ascii_lowercase()) {
            (upper, lower) if ignore_case && upper != lower => vec![(upper, upper), (lower, lower)],
            _ => vec![(character, character)],
        };
        Regex::Sequence(text.chars().map(|character| self.set(ranges(character))).collect())
    }

    fn set(&mut self, ranges: Vec<(char, char)>) -> Regex {
        Regex::Set(*self.ids.get_or_insert_with(ranges.clone(), || self.ranges.push(ranges)))
    }
}
