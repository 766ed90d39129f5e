//! Mistakes in tokens and skips.

use std::fmt;

/// More names than this are only counted.
const MAX_NAMES: usize = 4;

/// Which limit a lexer passed, and the most that it admits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    PatternSize(usize),
    States(usize),
    Steps(usize),
}

/// What the lexer's construction finds. A name is a token's, or for a skip its declaration.
#[derive(Debug)]
pub enum LexerMistake {
    Pattern {
        name: String,
        fault: PatternFault,
    },
    /// The fault is in the string after the token's `!`.
    Follower {
        name: String,
        fault: Box<PatternFault>,
    },
    MatchesNothing {
        name: String,
    },
    SameLiteral {
        name: String,
        other: String,
        differs_in_case: bool,
    },
    Hidden {
        name: String,
        by: Vec<String>,
        is_by_literals: bool,
    },
    TooLarge {
        name: String,
        limit: Limit,
    },
}

/// What is wrong with one literal or pattern by itself.
#[derive(Debug)]
pub enum PatternFault {
    /// `piece` is the part of the pattern at fault, and `character` its place, from 1.
    Syntax {
        reason: String,
        piece: String,
        character: usize,
    },
    EmptyLiteral,
    MatchesEmpty,
    InvalidUtf8,
    StartAnchor,
    EndAnchor,
    WordBoundary,
    LookAround,
    LazyRepetition,
    BackReference,
    OctalEscape,
}

impl fmt::Display for LexerMistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (problem, help) = match self {
            Self::Pattern { name, fault } => fault.problem_and_help(name),
            Self::Follower { name, fault }
                if matches!(**fault, PatternFault::EmptyLiteral | PatternFault::MatchesEmpty) =>
            {
                (
                    format!("`{name}` can never match: what must not follow it matches the empty string"),
                    "make the string after `!` take at least one character",
                )
            }
            Self::Follower { name, fault } => fault.problem_and_help(&format!("{name} … !")),
            Self::MatchesNothing { name } => (
                format!("the pattern of `{name}` matches nothing"),
                "it needs a character from an empty class; check the classes that are negated or intersected",
            ),
            Self::SameLiteral { name, other, differs_in_case: true } => (
                format!("`{name}` can never match: under `#[ignore_case]` it is the same text as `{other}`"),
                "use one spelling throughout",
            ),
            Self::SameLiteral { name, other, differs_in_case: false } => {
                (format!("`{name}` can never match: it is the same text as `{other}`"), "keep only one of them")
            }
            Self::Hidden { name, by, is_by_literals } => (
                format!("`{name}` can never match: it is hidden by {}", list(by)),
                if *is_by_literals {
                    "a literal beats a pattern on the same text; make this a rule that lists those literals"
                } else {
                    "of two patterns that match the same text the earlier wins; declare this one first, \
                     or make the other match less"
                },
            ),
            Self::TooLarge { name, limit } => too_large(name, *limit),
        };
        write!(f, "{problem}\nhelp: {help}")
    }
}

impl PatternFault {
    fn problem_and_help(&self, name: &str) -> (String, &'static str) {
        let unsupported = |feature| format!("the pattern of `{name}` has {feature}, which a lexer cannot match");
        match self {
            Self::Syntax { reason, piece, character } => (
                match piece.as_str() {
                    "" => format!("invalid pattern for `{name}`: {reason} (at character {character})"),
                    _ => format!("invalid pattern for `{name}`: {reason} (`{piece}` at character {character})"),
                },
                "a raw string is a pattern in the syntax of the `regex` crate; for literal text write a plain string",
            ),
            Self::EmptyLiteral => (
                format!("`{name}` matches the empty string"),
                "a token or skip needs at least one character; in a rule, `()` matches nothing",
            ),
            Self::MatchesEmpty => (
                format!("the pattern of `{name}` matches the empty string"),
                "make it take at least one character, as with `+` for `*`; a rule can make a token optional with `?`",
            ),
            Self::InvalidUtf8 => (
                format!("the pattern of `{name}` can match invalid UTF-8"),
                "the input is a `&str`, so match characters and not bytes: remove `(?-u)`",
            ),
            Self::StartAnchor => (
                unsupported("an anchor"),
                r"a token always starts where the last one ended, so remove the anchor; for the character write `\^`",
            ),
            Self::EndAnchor => {
                (unsupported("an anchor"), r"to reach the end of the line write `[^\n]*`; for the character write `\$`")
            }
            Self::WordBoundary => (
                unsupported("a word boundary"),
                "remove it: the longest match wins, so a keyword never matches the start of a longer name",
            ),
            Self::LookAround => (
                unsupported("look-around"),
                "say what must not follow a token after its pattern, as in `r\"[0-9]+\" !r\"[a-z]\"`, \
                 or finish the token with a function: `=> function`",
            ),
            Self::LazyRepetition => (
                unsupported("lazy repetition"),
                "the longest match always wins, so exclude the closing text instead: `\"[^\"]*\"` for `\".*?\"`, \
                 and `/\\*([^*]|\\*+[^*/])*\\*+/` for `/\\*.*?\\*/`",
            ),
            Self::BackReference => (
                unsupported("a back-reference"),
                "write out each case, or match only the opening and finish the token with a function: `=> function`",
            ),
            Self::OctalEscape => {
                (format!("the pattern of `{name}` has an octal escape"), r"write it in hexadecimal, such as `\x00`")
            }
        }
    }
}

fn too_large(name: &str, limit: Limit) -> (String, &'static str) {
    let excess = match limit {
        Limit::PatternSize(most) => format!("its patterns, with repetitions written out, pass a size of {most}"),
        Limit::States(most) => format!("it needs more than {most} states"),
        Limit::Steps(most) => format!("building it takes more than {most} steps"),
    };
    (
        format!("the lexer is too large: {excess}, and `{name}` adds the most"),
        "a counted repetition multiplies the states, above all after a repetition that overlaps it; \
         match more loosely, as with `+`, and check the length in an action",
    )
}

pub(super) fn list(names: &[String]) -> String {
    let mut parts: Vec<String> = names.iter().take(MAX_NAMES).map(|name| format!("`{name}`")).collect();
    parts.extend((names.len() > MAX_NAMES).then(|| format!("{} more", names.len() - MAX_NAMES)));
    match parts.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => parts.concat(),
    }
}
