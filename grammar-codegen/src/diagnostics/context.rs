//! Mistakes in tests, contextual tokens and `layout`.

use std::fmt::{self, Display, Formatter};

/// A misuse of the notation for tokens in context.
#[derive(Debug)]
pub enum ContextMistake {
    ContextualSkip,
    ContextualWithSuppliedTokens,
    TestAfterSkip,
    OtherTestAfterToken,

    BoundTest,
    /// With the test as it is written.
    RepeatedTest(String),
    /// With the part of the test's operand that is at fault.
    CannotTest(String, Untestable),
    SkipAsItem(String),
    NoTokens,
    TooManySkipTests(usize),

    SecondLayout,
    LayoutWithSuppliedTokens,
    UnpairedBracket(String),
    RepeatedBracket(String),
    NoBracket(String),
}

/// What stands after `&` or `!`, and is neither a token nor a skip.
#[derive(Clone, Copy, Debug)]
pub enum Untestable {
    Rule,
    Other,
}

impl Display for ContextMistake {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut say = |text: &str| f.write_str(text);
        match self {
            Self::ContextualSkip => say("a skip cannot be `#[contextual]`\n\
                 help: to keep its text in some places, declare a `#[contextual]` token for that text before it"),
            Self::ContextualWithSuppliedTokens => {
                say("`#[contextual]` cannot be used with `tokens`; your own lexer decides what matches")
            }
            Self::TestAfterSkip => say("only a token can test the text after it; a skip cannot\n\
                 help: a token that matches more text than the skip wins over it"),
            Self::OtherTestAfterToken => say("a token takes one test of the text after it, and that starts with `!`\n\
                 help: list all that must not follow in one pattern, as in `!r\"[.a-z]\"`"),

            Self::BoundTest => say("a test reads nothing, so it has no value to bind"),
            Self::RepeatedTest(test) => write!(
                f,
                "the test `{test}` reads nothing, so it cannot be repeated or optional\n\
                 help: repeat it together with what it guards, as in `({test} item)*`"
            ),
            Self::CannotTest(name, Untestable::Rule) => write!(
                f,
                "`{name}` is a rule, but `&` and `!` test only the next token, or a named skip\n\
                 help: list the tokens, as in `!(\"a\" | \"b\")`; to choose among rules, the parser needs no test"
            ),
            Self::CannotTest(text, Untestable::Other) => write!(
                f,
                "`{text}` is not one token, but `&` and `!` test only the next token, or a named skip\n\
                 help: a group may list single tokens, as in `!(\"a\" | \"b\")`"
            ),
            Self::SkipAsItem(name) => write!(
                f,
                "`{name}` is a skip, so a rule cannot read it\n\
                 help: `&{name}` holds where it was skipped before the next token, and `!{name}` where it was not"
            ),
            Self::TooManySkipTests(limit) => write!(
                f,
                "the grammar passes the limit of {limit} different skips, or groups of skips, that tests name\n\
                 help: join skips that are always tested together into one"
            ),
            Self::NoTokens => say("`_` matches any token, but the grammar has none"),

            Self::SecondLayout => say("`layout` is declared twice"),
            Self::LayoutWithSuppliedTokens => {
                say("`layout` cannot be used with `tokens`; give these three tokens from your own lexer")
            }
            Self::UnpairedBracket(bracket) => write!(
                f,
                "`{bracket}` has no closing bracket\nhelp: `outside` takes pairs, as in `outside \"(\" \")\" \"[\" \"]\"`"
            ),
            Self::RepeatedBracket(bracket) => {
                write!(f, "`{bracket}` cannot both open and close a bracket, since the lexer counts them to tell")
            }
            Self::NoBracket(name) => write!(f, "`{name}` cannot be a bracket; write a literal or a `token`'s name"),
        }
    }
}
