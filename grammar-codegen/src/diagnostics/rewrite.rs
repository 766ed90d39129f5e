//! What rewriting and deciding have to say about a grammar.

use std::fmt;

use super::Conflict;
use crate::model::Elimination;

/// What the rewrite and the decisions find.
#[derive(Debug)]
pub enum RewriteMistake {
    TooLarge { rule: String, group: usize, elimination: Elimination, limit: usize },
    TestBeforeRecursion { rule: String },
    TooManyUses { rule: String, limit: usize },
    NotDeterministic { rule: String, conflict: Conflict },
    Overruled(Conflict),
    GivenWay(Conflict),
}

impl fmt::Display for RewriteMistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge { rule, group, elimination, limit } => {
                write!(
                    f,
                    "removing the left recursion of `{rule}`, a loop of {group} rules, would add more than {limit} symbols"
                )?;
                f.write_str(match elimination {
                    Elimination::Paull => {
                        "\nhelp: Paull's substitution can grow exponentially; use the default, `#[elimination(left_corner)]`"
                    }
                    Elimination::LeftCorner => {
                        "\nhelp: the loop is copied for each of its rules that is also used elsewhere; use fewer of them so"
                    }
                })
            }
            Self::TestBeforeRecursion { rule } => write!(
                f,
                "in `{rule}`, a test of the next token and an item that may be empty both stand before left recursion\n\
                 help: write the alternative once with that item and once without"
            ),
            Self::TooManyUses { rule, limit } => write!(
                f,
                "`#[greedy]` would have to tell more than {limit} uses of `{rule}` and other rules apart\n\
                 help: mark only the rules that should go on, or end them with a test such as `!\"(\"`"
            ),
            Self::GivenWay(conflict) => write!(
                f,
                "under `#[deterministic]`, the parser goes on where only a search could tell whether to end an alternative\n\
                 note: {conflict}\n\
                 note: that may group some input otherwise, and a `#[greedy]` rule may reject some\n\
                 help: if that is meant, add `#[allow(ambiguous)]`; if not, remove `#[deterministic]`"
            ),
            Self::Overruled(conflict) => write!(
                f,
                "under `#[deterministic]`, a `nonassoc` level settles a choice for good, which may reject some sentences\n\
                 note: {conflict}\n\
                 note: where two tokens do not tell, it now always does the first\n\
                 help: if that is meant, add `#[allow(ambiguous)]`; if not, remove `#[deterministic]`"
            ),
            Self::NotDeterministic { rule, conflict } => write!(
                f,
                "a choice in `{rule}` needs lookahead at run time, but the grammar is `#[deterministic]`\nnote: {conflict}\nhelp: {}",
                conflict.remedy()
            ),
        }
    }
}
