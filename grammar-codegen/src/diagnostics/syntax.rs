//! Mistakes in the notation.

use std::fmt::{self, Display, Formatter};

use proc_macro2::Literal;

use super::Suggestion;

/// What reading the notation finds.
#[derive(Debug)]
pub enum SyntaxMistake {
    /// With the token that is there instead, if any.
    Expected(Expected, Option<String>),
    /// In a file, where rustc has not had its say first.
    #[cfg(feature = "build")]
    NotTokens,
    /// What syn says of the user's Rust, which must be parsed to be formatted.
    #[cfg(feature = "build")]
    Rust(String),
    AfterModule,
    MissingSemicolon,
    NestedTooDeeply(usize),
    ReservedName(String),
    UnknownKeyword(String, Suggestion),
    UnclosedType,
    ImplTrait,
    StringSuffix(String),
    /// One that rustc has reported already, such as a string with an unknown escape.
    MalformedLiteral(Literal),

    UnknownAttribute(String, Suggestion),
    MisplacedAttribute(String, &'static [Place]),
    MalformedAttribute(&'static str),
    RepeatedAttribute(&'static str),
    AttributeAfterItem,
    LabelOnSkip,
    MisplacedRecover,
    ErrorInGroup,
    ItemInErrorAlternative,
    SecondErrorAlternative,

    RustItem(&'static str),
    PublicDeclaration,
    RepeatedState(String),
    SecondTokenType,
    TypedToken,
    NeedsSuppliedTokens,
    SkipWithSuppliedTokens,
    RegexWithSuppliedTokens,
    IgnoreCaseWithSuppliedTokens,

    PublicTemplate(String),
    AllParsesWithoutTrees,
    ActionWithoutType(String),
    ActionBeforeEnd,
    ActionInGroup,
    BindingInGroup(String),
    BlankAlternative,
    EmptyLiteral,
    SecondSuffix,
    SuffixOnSeparator,

    OtherEqualsSign(&'static str),
    SlashForBar,
    SequenceSign(&'static str),
    CharacterLiteral(char),
    ArrowAction,
    PatternInRule,
    Brackets,
    ColonForArrow,
    BracedAlternatives,
    PercentPrec,
    CountedRepetition,
}

/// What should have come.
#[derive(Clone, Copy, Debug)]
pub enum Expected {
    Module,
    ModuleBody,
    Item,
    Name,
    Label,
    String,
    EqualsSign,
    Semicolon,
    CommaOrAngle,
    Operand,
    Type,
    StateType,
    Path,
    Function,
    Pattern,
    Guard,
    Payload,
    LayoutNames,
    Outside,
}

/// What an attribute can stand on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Module,
    Rule,
    Alternative,
    Token,
    Layout,
    Use,
    OtherDeclaration,
}

impl Display for SyntaxMistake {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut say = |text: &str| f.write_str(text);
        match self {
            Self::Expected(expected, Some(found)) => write!(f, "expected {expected}, found `{found}`"),
            Self::Expected(expected, None) => write!(f, "expected {expected}"),
            #[cfg(feature = "build")]
            Self::NotTokens => say("this cannot be read as Rust tokens\n\
                 help: brackets and comments must be closed, and a literal needs double quotes and valid escapes"),
            #[cfg(feature = "build")]
            Self::Rust(message) => write!(f, "this is not valid Rust: {message}"),
            Self::AfterModule => say("a grammar is one module; use another `grammar!` for a second one"),
            Self::MissingSemicolon => say("missing `;` after this"),
            Self::NestedTooDeeply(limit) => write!(f, "this is nested more than {limit} deep; move a part of it out"),
            Self::ReservedName(name) => write!(f, "`{name}` is reserved, and cannot be a name"),
            Self::UnknownKeyword(word, near) => write!(f, "unexpected `{word}` before the name of a rule{near}"),
            Self::UnclosedType => say("a `<` in this type is never closed"),
            Self::ImplTrait => say("`impl Trait` cannot be used here; name the type, or use `dyn Trait`"),
            Self::MalformedLiteral(literal) => write!(f, "`{literal}` is not a valid literal"),
            Self::StringSuffix(suffix) => write!(f, "put a space between the string and `{suffix}`"),

            Self::UnknownAttribute(name, near) => write!(f, "unknown attribute `{name}`{near}"),
            Self::MisplacedAttribute(name, places) => {
                let places = Vec::from_iter(places.iter().map(Place::to_string)).join(" or ");
                write!(f, "the attribute `{name}` does not belong here; it goes on {places}")
            }
            Self::MalformedAttribute(form) => write!(f, "malformed attribute; write it as `{form}`"),
            Self::RepeatedAttribute(name) => write!(f, "the attribute `{name}` is given twice"),
            Self::AttributeAfterItem => say("an attribute such as `#[prec]` goes at the start of its alternative"),
            Self::LabelOnSkip => say("a `skip` is never expected, so it takes no `#[label]`"),
            Self::MisplacedRecover => say(
                "`#[recover]` goes on a `pub` rule that gives a value or one tree, and covers all the rules below it",
            ),
            Self::ErrorInGroup => {
                say("a group cannot hold an `#[error]` alternative\nhelp: move the group into a rule of its own")
            }
            Self::ItemInErrorAlternative => say("an `#[error]` alternative holds at most an `@`\n\
                 help: recovery finds where the broken text ends, so write only `#[error] at:@ { … }`"),
            Self::SecondErrorAlternative => say("a rule has at most one `#[error]` alternative"),

            Self::RustItem(word) => {
                write!(f, "`{word}` items go outside the grammar; its actions see the names of the enclosing module")
            }
            Self::PublicDeclaration => say("only a rule can be `pub`"),
            Self::RepeatedState(name) => write!(f, "the state `{name}` is defined twice"),
            Self::SecondTokenType => say("`tokens` is declared twice; a grammar has one type of token"),
            Self::TypedToken => say("the value of a token is its text, unless the grammar declares `tokens Type;`\n\
                 help: convert it in a rule, as in `number -> i64 = n:NUM { n.parse()? };`"),
            Self::NeedsSuppliedTokens => say("a literal is only declared after `tokens Type;`\n\
                 help: use it in a rule as it is, or name it, as in `token PLUS = \"+\";`"),
            Self::SkipWithSuppliedTokens => {
                say("`skip` cannot be used with `tokens`; skip that text in your own lexer")
            }
            Self::RegexWithSuppliedTokens => {
                say("with `tokens`, a token is tied to a Rust pattern such as `Token::Name(_)`, not to a regex")
            }
            Self::IgnoreCaseWithSuppliedTokens => {
                say("`#[ignore_case]` cannot be used with `tokens`; your own lexer decides what matches")
            }

            Self::PublicTemplate(name) => write!(
                f,
                "the template `{name}` cannot be `pub`\nhelp: add a rule for an instance, as in `pub all = {name}<…>;`"
            ),
            Self::AllParsesWithoutTrees => say("`#[all_parses]` gives trees, so it goes on a `pub` rule with no type"),
            Self::ActionWithoutType(name) => {
                write!(f, "`{name}` has an action but no type\nhelp: declare the action's type: `{name} -> Type = …`")
            }
            Self::ActionBeforeEnd => say("an action must end its alternative; is a `|` or a `;` missing after it?"),
            Self::ActionInGroup => say("a group cannot hold an action\nhelp: move the group into a rule of its own"),
            Self::BindingInGroup(name) => write!(
                f,
                "a group cannot hold a binding\n\
                 help: bind the whole group, as in `{name}:(…)`, or move it into a rule of its own"
            ),
            Self::BlankAlternative => say("the alternative after this is blank; write `()` to match nothing"),
            Self::EmptyLiteral => say("a literal cannot be empty; write `()` to match nothing"),
            Self::SecondSuffix => say("an item takes at most one suffix; use parentheses, as in `(x+)?`"),
            Self::SuffixOnSeparator => say("a separator takes no suffix; use parentheses, as in `x ** (\",\"?)`"),

            Self::OtherEqualsSign(signs) => write!(f, "write `=` instead of `{signs}`"),
            Self::SlashForBar => say("alternatives are separated by `|`, not `/`"),
            Self::SequenceSign(sign) => write!(f, "items follow each other with nothing between; remove the `{sign}`"),
            Self::CharacterLiteral(sign) => write!(f, "a literal takes double quotes: write `{:?}`", sign.to_string()),
            Self::ArrowAction => say("an action is a block with no `=>` before it: write `{ … }`"),
            Self::PatternInRule => say("a raw string is a pattern, which cannot stand here\n\
                 help: declare it as `token NAME = r\"…\";` and use the name, or write a plain string for literal text"),
            Self::Brackets => say("`[…]` is not a part of the notation\n\
                 help: write `(…)?` for an optional part, or declare a pattern as `token NAME = r\"[…]\";`"),
            Self::ColonForArrow => say("a rule's type comes after `->`, not `:`"),
            Self::BracedAlternatives => say("braces are for actions\n\
                 help: write `name = a b | c;`, with no braces, no `~` between the items, and a `;` at the end"),
            Self::PercentPrec => say("write `#[prec(LEVEL)]` at the start of the alternative instead of `%prec`"),
            Self::CountedRepetition => say("there is no counted repetition in a rule\n\
                 help: write the items out, as in `x x x?`, or use `x+` and check the length in an action"),
        }
    }
}

impl Display for Expected {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Module => "`mod name { … }` around the grammar",
            Self::ModuleBody => "the grammar in `{ … }`",
            Self::Item => "a rule or a declaration",
            Self::Name => "a name",
            Self::Label => "a name or a literal",
            Self::String => "a string (`\"text\"` or `r\"pattern\"`)",
            Self::EqualsSign => "`=`",
            Self::Semicolon => "`;`",
            Self::CommaOrAngle => "`,` or `>`",
            Self::Operand => "a literal, a name or a group",
            Self::Type => "a type",
            Self::StateType => "`:` and the type of the state",
            Self::Path => "a path",
            Self::Function => "the function that finishes the token",
            Self::Pattern => "a Rust pattern",
            Self::Guard => "a condition",
            Self::Payload => "a block that gives the token's value",
            Self::LayoutNames => "three names, as in `layout NEWLINE INDENT DEDENT;`",
            Self::Outside => "`outside` or `;`",
        })
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Module => "the module",
            Self::Rule => "a rule",
            Self::Alternative => "an alternative",
            Self::Token => "a token",
            Self::Layout => "`layout`",
            Self::Use => "a `use`",
            Self::OtherDeclaration => "a declaration",
        })
    }
}
