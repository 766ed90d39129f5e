//! The grammar as it is written, with the spans of the user's tokens.

use proc_macro2::{Ident, Span, TokenStream};

use super::{Code, Lints};
use crate::model::{Associativity, Elimination};

/// All that one invocation holds.
pub struct Module {
    pub attributes: ModuleAttributes,
    pub visibility: TokenStream,
    pub name: Name,
    /// Each `use` item with its attributes, without its `;`.
    pub imports: Vec<Code>,
    /// From `tokens Type;`.
    pub token_type: Option<Code>,
    /// Tokens and skips, in the order of the source.
    pub terminals: Vec<Terminal>,
    pub layout: Option<Layout>,
    pub states: Vec<State>,
    /// Loosest first.
    pub levels: Vec<Level>,
    pub rules: Vec<Rule>,
}

impl Module {
    pub(super) fn new(attributes: ModuleAttributes, visibility: TokenStream, name: Name) -> Self {
        let (imports, terminals, states, levels, rules) = Default::default();
        Self { attributes, visibility, name, imports, token_type: None, terminals, layout: None, states, levels, rules }
    }
}

/// The attributes of the module.
#[derive(Default)]
pub struct ModuleAttributes {
    pub rust: RustAttributes,
    pub is_greedy: bool,
    pub is_deterministic: bool,
    pub collapses: bool,
    pub ignore_case: Option<Span>,
    pub max_depth: Option<u32>,
    pub max_stack: Option<u64>,
    pub lookahead_budget: Option<u64>,
    pub elimination: Option<Elimination>,
}

/// Attributes that are passed on to rustc.
#[derive(Clone, Default)]
pub struct RustAttributes {
    pub docs: TokenStream,
    pub lints: TokenStream,
    /// Those that concern only the public item, such as `cfg` and `deprecated`.
    pub others: TokenStream,
    pub allows_dead_code: bool,
    pub own_lints: Lints,
}

/// An identifier.
#[derive(Clone)]
pub struct Name {
    /// Without `r#`.
    pub text: String,
    pub span: Span,
}

impl Name {
    /// The name in Rust: raw if it is a keyword.
    pub fn ident(&self) -> Ident {
        self.ident_at(self.span)
    }

    /// [`Self::ident`], for another place.
    pub fn ident_at(&self, span: Span) -> Ident {
        const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern \
            false final fn for gen if impl in let loop macro match mod move override priv ref return static struct \
            trait true try type typeof unsafe unsized virtual where while yield";
        if self.is_reserved() {
            Ident::new(&format!("_{}_", self.text.trim_start_matches('$')), span)
        } else if KEYWORDS.split(' ').any(|keyword| keyword == self.text) {
            Ident::new_raw(&self.text, span)
        } else {
            Ident::new(&self.text, span)
        }
    }

    /// Whether `word` is this name, raw or not.
    pub fn is(&self, word: &Ident) -> bool {
        word.to_string().trim_start_matches("r#") == self.text
    }

    pub(super) fn is_reserved(&self) -> bool {
        matches!(&*self.text, "_" | "mut" | "pub" | "use" | "self" | "Self" | "super" | "crate" | "$crate")
    }
}

/// A string.
#[derive(Clone)]
pub struct Text {
    pub value: String,
    /// A raw string is a pattern, and a plain one a literal.
    pub is_raw: bool,
    pub span: Span,
}

/// How a token or a level of precedence is called.
pub enum Label {
    Name(Name),
    Literal(Text),
}

impl Label {
    pub fn name(&self) -> Option<&Name> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Name(Name { span, .. }) | Self::Literal(Text { span, .. }) => *span,
        }
    }
}

/// A `token` or a `skip`.
pub struct Terminal {
    pub attributes: RustAttributes,
    /// `None` for a skip.
    pub label: Option<Label>,
    /// `Some` for a skip with a name.
    pub skip_name: Option<Name>,
    pub is_contextual: bool,
    pub definition: Definition,
    /// From `#[label]`.
    pub description: Option<String>,
}

impl Terminal {
    pub(super) fn new(attributes: RustAttributes, label: Option<Label>, definition: Definition) -> Self {
        Self { attributes, label, skip_name: None, is_contextual: false, definition, description: None }
    }
}

/// `layout NEWLINE INDENT DEDENT outside "(" ")";` Its three tokens are among the terminals too.
pub struct Layout {
    pub names: [Name; 3],
    /// An opening bracket, its closing one, and so on.
    pub brackets: Vec<Label>,
}

/// What a terminal matches.
pub enum Definition {
    /// Text, for the built-in lexer.
    Text { text: Text, not_before: Option<Text>, finisher: Option<Code> },
    /// One of the three tokens of `layout`.
    Layout,
    /// One of the caller's tokens.
    Supplied { pattern: Code, guard: Option<Code>, payload: Option<Payload> },
    /// A mistake, which has been reported.
    Broken,
}

/// The value of a supplied token.
pub struct Payload {
    pub ty: Code,
    pub block: Code,
}

/// `state name: Type;`
pub struct State {
    pub name: Name,
    /// Never [`Type::Absent`].
    pub ty: Type,
}

/// `left "+" "-";`
pub struct Level {
    pub associativity: Associativity,
    pub labels: Vec<Label>,
}

/// A rule or a template.
pub struct Rule {
    pub attributes: RustAttributes,
    pub is_greedy: bool,
    pub all_parses: Option<Span>,
    pub tooling: Tooling,
    /// `Some` for an entry.
    pub visibility: Option<TokenStream>,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub ty: Type,
    pub alternatives: Vec<Alternative>,
    /// Whether a mistake, which has been reported, leaves its parameters in doubt.
    pub has_broken_head: bool,
}

impl Rule {
    /// The position of the parameter that is called `name`.
    pub fn parameter(&self, name: &Name) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.text == name.text)
    }
}

/// The attributes of a rule that shape its nodes and its errors.
#[derive(Default)]
pub struct Tooling {
    pub is_inline: bool,
    pub collapses: bool,
    /// From `#[label]`.
    pub description: Option<String>,
    pub recover: Option<Span>,
}

/// A type that the user gives.
pub enum Type {
    Absent,
    Written(Code),
    /// A mistake, which has been reported.
    Broken,
}

/// An alternative of a rule or of a group.
pub struct Alternative {
    /// From `#[prec]`.
    pub precedence: Option<Label>,
    /// The span of `#[error]`.
    pub error: Option<Span>,
    pub items: Vec<Item>,
    /// The block, with its braces.
    pub action: Option<Code>,
    /// The span of its first token.
    pub span: Span,
    /// Whether a mistake, which has been reported, leaves in doubt what it matches.
    pub is_broken: bool,
}

/// An expression, and the name that its value is bound to.
pub struct Item {
    pub binding: Option<Binding>,
    pub expression: Expression,
}

/// `name:` or `mut name:`.
#[derive(Clone)]
pub struct Binding {
    /// The span of `mut`.
    pub mutability: Option<Span>,
    pub name: Name,
}

/// Something to match.
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

/// The forms of an [`Expression`].
pub enum ExpressionKind {
    Literal(Text),
    /// A token, a rule, a parameter, or with arguments an instance of a template.
    Name(Name, Vec<Expression>),
    /// `()`
    Empty,
    /// `@`
    Span,
    /// `_`
    AnyToken,
    /// `&x` or `!x`
    Test {
        is_negated: bool,
        operand: Box<Expression>,
    },
    Group(Vec<Alternative>),
    Optional(Box<Expression>),
    Repetition {
        item: Box<Expression>,
        separator: Option<Box<Expression>>,
        may_be_empty: bool,
    },
    /// A mistake, which has been reported.
    Broken,
}

impl Expression {
    /// Calls `visit` on this expression and then on all inside it, left to right.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.kind {
            ExpressionKind::Name(_, arguments) => arguments.iter().for_each(|argument| argument.walk(visit)),
            ExpressionKind::Group(alternatives) => walk(alternatives, visit),
            ExpressionKind::Optional(item) | ExpressionKind::Test { operand: item, .. } => item.walk(visit),
            ExpressionKind::Repetition { item, separator, .. } => {
                item.walk(visit);
                separator.iter().for_each(|separator| separator.walk(visit));
            }
            ExpressionKind::Literal(_)
            | ExpressionKind::Empty
            | ExpressionKind::Span
            | ExpressionKind::AnyToken
            | ExpressionKind::Broken => {}
        }
    }
}

/// Calls `visit` on every expression in `alternatives`, outer ones first.
pub fn walk<'a>(alternatives: &'a [Alternative], visit: &mut impl FnMut(&'a Expression)) {
    for item in alternatives.iter().flat_map(|alternative| &alternative.items) {
        item.expression.walk(visit);
    }
}
