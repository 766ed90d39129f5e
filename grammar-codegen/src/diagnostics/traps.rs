//! Tokens and skips that compile, but are unlikely to do what their author thinks.

use std::fmt;

use super::lexer::list;

/// A warning about the lexer. A name is a token's, or for a skip its declaration.
#[derive(Debug)]
pub enum Trap {
    /// The skip takes `taken` from the start of `example`, in which a token was meant.
    Swallows {
        skip: String,
        token: String,
        example: String,
        taken: String,
        is_comment: bool,
        /// Whether the token is a line end that counts everywhere, which is seldom all that its author wants.
        is_plain_line_end: bool,
    },
    /// The first of the literals is spelt `example`, which the pattern matches too.
    TakesCharacter { literals: Vec<String>, pattern: String, example: String },
    /// The skip takes all of `example`, though it could have ended after `first`.
    RunsPastClosing { skip: String, example: String, first: String },
}

impl fmt::Display for Trap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Swallows { skip, token, example, taken, is_comment, is_plain_line_end } => {
                writeln!(f, "`{skip}` can swallow `{token}`, which the rules use")?;
                let part = if taken == example { "all".to_owned() } else { format!("{taken:?}") };
                writeln!(f, "note: the longest match wins, so {part} of {example:?} is skipped")?;
                f.write_str(if *is_comment {
                    r##"help: end the skip before the line end, as `r"#[^\n]*"` does"##
                } else {
                    r#"help: leave the token's text out of the skip, as `r"[ \t]+"` leaves out line ends"#
                })?;
                if *is_plain_line_end {
                    f.write_str(
                        "\nhelp: if only some line ends count, use a `#[contextual]` token, test a named skip with `&` \
                         or `!`, or declare `layout`",
                    )?;
                }
                Ok(())
            }
            Self::TakesCharacter { literals, pattern, example } => {
                let verb = if literals.len() == 1 { "takes its text" } else { "take their text" };
                writeln!(f, "{} {verb} out of `{pattern}`", list(literals))?;
                writeln!(
                    f,
                    "note: a literal beats a pattern, so {example:?} in the input is never read as `{pattern}`"
                )?;
                let rule = pattern.to_lowercase();
                let rule = if rule == *pattern { format!("any_{rule}") } else { rule };
                writeln!(
                    f,
                    "help: where any of them will do, use a rule such as `{rule} = {pattern} | {};`",
                    literals.join(" | ")
                )?;
                write!(
                    f,
                    "help: or let a literal compete only where it can come: `#[contextual] token NAME = {example:?};`"
                )
            }
            Self::RunsPastClosing { skip, example, first } => {
                writeln!(f, "`{skip}` runs past its own closing text")?;
                writeln!(f, "note: the longest match wins, so all of {example:?} is skipped, and not just {first:?}")?;
                f.write_str(
                    "help: keep the closing text out of the middle, as `/\\*([^*]|\\*+[^*/])*\\*+/` does, \
                     or match only the opening and finish the skip with a function: `=> function`",
                )
            }
        }
    }
}
