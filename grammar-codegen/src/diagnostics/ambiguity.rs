//! Sentences with two trees, between which the grammar does not decide.

use std::fmt;

/// A warning that a default, a guess or the written order chooses a tree.
#[derive(Debug)]
pub struct Ambiguity {
    pub reason: Reason,
    /// Only an alternative that is never chosen can be without one.
    pub example: Option<Example>,
}

/// A sentence, the tree that the parser takes, and another. The trees come with their backticks.
#[derive(Debug)]
pub struct Example {
    pub sentence: String,
    pub taken: String,
    pub other: String,
}

#[derive(Debug)]
pub enum Reason {
    /// The operators are named by their first item. Juxtaposition has none.
    Undeclared {
        operator: Option<String>,
        is_prefix: bool,
        rival: Option<String>,
    },
    Guess {
        alternative: String,
        token: String,
    },
    /// `alternative`, of `rule`, could go on with `token` or leave it to what is around it.
    Extent {
        alternative: String,
        rule: String,
        token: String,
        goes_on: bool,
    },
    Order {
        taken: String,
        other: String,
    },
    /// The items of `alternative` can share out its text in two ways.
    Split {
        alternative: String,
    },
    NeverChosen {
        alternative: String,
    },
}

impl fmt::Display for Ambiguity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.reason.fmt(f)?;
        match &self.example {
            Some(Example { sentence, taken, other }) if sentence.is_empty() => {
                write!(
                    f,
                    "\nnote: the empty input has two trees\nnote: the parser takes {taken}\nnote: the other is {other}"
                )?;
            }
            Some(Example { sentence, taken, other }) => {
                write!(
                    f,
                    "\nnote: `{sentence}` has two trees\nnote: the parser takes {taken}\nnote: the other is {other}"
                )?;
            }
            None => f.write_str(
                "\nnote: wherever it could match, an earlier alternative, a level, a test or `#[greedy]` rules it out",
            )?,
        }
        match &self.reason {
            Reason::Undeclared { .. } => f.write_str(
                "\nhelp: declare a level with `left`, `right` or `nonassoc`, or name one with `#[prec(..)]`",
            ),
            Reason::Guess { .. } => f.write_str(
                "\nhelp: name its level with `#[prec(..)]`; one that is declared first lets it reach as far as it can",
            ),
            Reason::Extent { rule, goes_on: false, .. } => write!(
                f,
                "\nhelp: if going on is meant, mark `{rule}` `#[greedy]` or put it first; if not, mark it `#[allow(ambiguous)]`"
            ),
            Reason::Extent { rule, .. } => write!(
                f,
                "\nhelp: if going on is meant, mark `{rule}` `#[greedy]` or `#[allow(ambiguous)]`; \
                 if not, declare levels for both ways, or let a token end it"
            ),
            Reason::Order { .. } | Reason::Split { .. } => f.write_str(
                "\nhelp: if that tree is meant, mark the rule `#[allow(ambiguous)]`; \
                 if not, change the rules so that only one way matches",
            ),
            Reason::NeverChosen { .. } => f.write_str("\nhelp: remove it, or put it before the one that hides it"),
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undeclared { operator, is_prefix, rival } => {
                let name = |sign: &Option<String>| {
                    sign.as_ref().map_or("juxtaposition".to_owned(), |sign| format!("`{sign}`"))
                };
                let (ours, theirs) = (name(operator), name(rival));
                if *is_prefix {
                    write!(f, "prefix {ours} has no declared precedence, so it reaches to the right over {theirs}")
                } else if ours == theirs {
                    write!(f, "{ours} has no declared precedence, so it has the loosest level and groups to the left")
                } else {
                    write!(f, "{ours} has no declared precedence, so it binds no tighter than {theirs}")
                }
            }
            Self::Guess { alternative, token } => {
                write!(f, "`{alternative}` borrows its level from `{token}`, which is an operator elsewhere")
            }
            Self::Extent { alternative, token, goes_on: false, .. } => {
                write!(f, "`{alternative}` could go on with a `{token}` that the parser leaves to what is around it")
            }
            Self::Extent { alternative, token, .. } => {
                write!(f, "`{alternative}` goes on with a `{token}` that could also belong to what is around it")
            }
            Self::Order { taken, other } => write!(f, "`{other}` matches text that the parser gives to `{taken}`"),
            Self::Split { alternative } => write!(f, "`{alternative}` matches the same text in two ways"),
            Self::NeverChosen { alternative } => write!(f, "`{alternative}` can never be chosen"),
        }
    }
}
