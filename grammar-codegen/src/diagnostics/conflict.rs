//! How a choice that needs lookahead at run time is put to the user.

use std::fmt;

use crate::model::{ProductionId, RuleId};

/// A choice that two tokens do not settle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The written rule in which the choice is made.
    pub rule: RuleId,
    /// The tokens of the example before the choice, and the two after it.
    pub before: String,
    pub after: String,
    /// What the parser could do there, no two alike.
    pub options: Vec<Phrase>,
    pub cause: Cause,
}

/// Something that the parser can do, such as "end `list`".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrase {
    pub text: String,
    /// The alternative that it names.
    pub production: Option<ProductionId>,
}

/// Why the choice is open, which says what would settle it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// One of the options is to stop.
    OpenEnd,
    /// The levels prefer one option, but some sentences only parse by another.
    Ranked,
    SharedStart,
}

impl Conflict {
    /// What would settle the choice at compile time.
    pub fn remedy(&self) -> &'static str {
        match self.cause {
            Cause::OpenEnd => {
                "declare levels if these are operators, mark the rule that should go on `#[greedy]`, or end it with a token"
            }
            Cause::Ranked => {
                "the levels prefer the first, but some input needs the other; give the operand a rule that only takes what is meant"
            }
            Cause::SharedStart => {
                "write the start that the alternatives share as the same items, or tell them apart by a token"
            }
        }
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let options = Vec::from_iter(self.options.iter().map(|phrase| phrase.text.as_str()));
        let gap = if self.before.is_empty() { "" } else { " " };
        write!(f, "at the dot in `{}{gap}• {}` the parser can {}", self.before, self.after, options.join(", or "))
    }
}
