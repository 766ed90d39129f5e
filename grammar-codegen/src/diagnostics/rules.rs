//! Mistakes in what the names and the rules mean.

use std::fmt::{self, Display, Formatter};

use super::Suggestion;

/// What lowering and checking find.
#[derive(Debug)]
pub enum RuleMistake {
    UnknownName(String, Suggestion),
    UndeclaredLiteral(String),
    DefinedTwice(String),
    RuleDefinedTwice(String),
    UnknownLevel(String, Suggestion),
    TwoLevels(String),
    ArgumentCount {
        name: String,
        parameters: usize,
        arguments: usize,
    },
    EndlessTemplate(String),
    TooMany(Counted, usize),
    /// The rules on the way round, the first one once.
    Cycle {
        path: Vec<String>,
        has_empty_neighbours: bool,
    },
    EmptyRepetition(String),
    /// The rule, and the others that it goes round with.
    NoBaseCase(String, Vec<String>),
    UnusedRule(String),
    UnusedToken(String),
}

/// What a grammar can have too many of.
#[derive(Clone, Copy, Debug)]
pub enum Counted {
    Tokens,
    Levels,
    Instances,
    Helpers,
    ArgumentNesting,
    Alternatives,
    Fields,
}

impl Display for RuleMistake {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownName(name, near) => write!(f, "unknown name `{name}`: no rule or token is called that{near}"),
            Self::UndeclaredLiteral(literal) => write!(
                f,
                "`{literal}` is not declared\nhelp: with `tokens`, tie it to a pattern: `token {literal} = …;`"
            ),
            Self::DefinedTwice(name) => write!(f, "`{name}` is defined twice"),
            Self::RuleDefinedTwice(name) => {
                write!(f, "`{name}` is defined twice\nhelp: give all its alternatives in one rule, with `|` between")
            }
            Self::UnknownLevel(label, near) => {
                write!(f, "`{label}` has no level: no `left`, `right` or `nonassoc` names it{near}")
            }
            Self::TwoLevels(label) => write!(f, "`{label}` is given a level of precedence twice"),
            Self::ArgumentCount { name, parameters: 0, .. } => {
                write!(f, "`{name}` is not a template, and takes no arguments")
            }
            Self::ArgumentCount { name, parameters, arguments } => {
                let plural = if *parameters == 1 { "" } else { "s" };
                let verb = if *arguments == 1 { "is" } else { "are" };
                write!(f, "the template `{name}` takes {parameters} argument{plural}, but {arguments} {verb} given")
            }
            Self::EndlessTemplate(name) => write!(
                f,
                "the template `{name}` expands without end: each instance needs one with a larger argument\n\
                 help: where a template leads back to itself, pass its parameters on unchanged"
            ),
            Self::TooMany(counted, limit) => write!(f, "the grammar passes the limit of {limit} {counted}"),
            Self::Cycle { path, has_empty_neighbours } => write_cycle(f, path, *has_empty_neighbours),
            Self::EmptyRepetition(name) => write!(
                f,
                "cycle: `{name}` repeats something that can be empty, so it could go round for ever\n\
                 help: break the cycle by making the repeated item match at least one token"
            ),
            Self::NoBaseCase(name, others) => {
                let cause = match &others[..] {
                    [] => format!("each of its alternatives needs `{name}` again"),
                    [other] => format!("it and `{other}` only ever lead back to each other"),
                    [first, rest @ ..] => {
                        format!("it, `{first}` and {} more only ever lead back to each other", rest.len())
                    }
                };
                write!(
                    f,
                    "`{name}` has no base case, so it matches nothing: {cause}\n\
                     help: add an alternative that ends the recursion"
                )
            }
            Self::UnusedRule(name) => write!(f, "rule `{name}` is never used"),
            Self::UnusedToken(name) => write!(f, "token `{name}` is never used"),
        }
    }
}

fn write_cycle(f: &mut Formatter<'_>, path: &[String], has_empty_neighbours: bool) -> fmt::Result {
    const SHOWN: usize = 30;
    let steps = path.iter().map(String::as_str).take(SHOWN).chain((path.len() > SHOWN).then_some("…"));
    let steps = Vec::from_iter(steps.chain(path.first().map(String::as_str))).join(" -> ");
    writeln!(f, "cycle: {steps}, so a rule derives itself without reading any input")?;
    if has_empty_neighbours {
        writeln!(f, "note: the other items on the way can all be empty")?;
    }
    write!(f, "help: break the cycle: remove one of these steps, or make it match at least one token as well")
}

impl Display for Counted {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Tokens => "tokens",
            Self::Levels => "levels of precedence",
            Self::Instances => "instances of templates",
            Self::Helpers => "groups, options and repetitions, counting those in each instance of a template",
            Self::ArgumentNesting => "levels of nesting in the arguments of templates",
            Self::Alternatives => "alternatives in a grammar that gives trees",
            Self::Fields => "names of bindings in a grammar that gives trees",
        })
    }
}
