//! The grammar as written, in plain productions over integer ids: what `lower` gives and all later passes read.

use proc_macro2::{Ident, Span, TokenStream};

use crate::bit_set::BitSet;
use crate::ids::{Id, IdVec, define_id};

define_id! {
    /// A terminal. Its index is the token's kind at run time.
    TokenId
}
define_id! {
    /// A written rule, an instance of a template, or the helper that stands for a group, option or repetition.
    RuleId
}
define_id! {
    /// An alternative of a rule.
    ProductionId
}
define_id! {
    /// A variant of the generated enum `Rule`. The instances of a template share one.
    RuleNameId
}

define_id! {
    /// A skip that has a name.
    SkipId
}

impl TokenId {
    /// The end of the input, which is the first token of every grammar.
    pub fn end() -> Self {
        Self::new(0)
    }
}

/// A grammar with every name resolved.
pub struct Grammar {
    pub tokens: IdVec<TokenId, Token>,
    pub token_source: TokenSource,
    /// Written rules are in the order of the source.
    pub rules: IdVec<RuleId, Rule>,
    pub productions: IdVec<ProductionId, Production>,
    /// Without `r#`.
    pub rule_names: IdVec<RuleNameId, String>,
    pub entries: Vec<Entry>,
    pub settings: Settings,
}

impl Grammar {
    pub fn gives_trees(&self) -> bool {
        self.entries.iter().any(|entry| entry.kind != EntryKind::Value)
    }

    /// How many tokens an input can hold. Those of the `#[error]` alternatives come after them.
    pub fn input_token_count(&self) -> usize {
        self.tokens.len() - self.productions.iter().filter(|production| production.is_error).count()
    }

    /// By token, the text that recovery can supply for it, which is empty unless it is a literal with no other value.
    pub fn suppliable_literals(&self) -> Vec<String> {
        let text = |token: &Token| token.literal.clone().filter(|_| !token.has_payload).unwrap_or_default();
        self.tokens.iter().map(text).collect()
    }

    /// The names of the tokens that an input can hold.
    pub fn token_names(&self) -> Vec<String> {
        self.tokens.iter().take(self.input_token_count()).map(|token| token.name.clone()).collect()
    }

    /// `rule` itself, or the rule that it is a group or a repetition in.
    pub fn written_rule(&self, mut rule: RuleId) -> RuleId {
        while let RuleKind::Group { owner } | RuleKind::Repetition { owner } = self.rules[rule].kind {
            rule = owner;
        }
        rule
    }

    /// Whether this is an alternative of a written rule, and not of a group or a repetition.
    pub fn is_written(&self, production: ProductionId) -> bool {
        self.rules[self.productions[production].rule].is_written()
    }

    pub fn item_name(&self, item: Item) -> &str {
        match item {
            Item::Token(token) => &self.tokens[token].name,
            Item::Rule(rule) => &self.rules[rule].name,
        }
    }

    /// The items of an alternative, as the user would write them.
    pub fn items_text(&self, production: ProductionId) -> String {
        let names = Vec::from_iter(self.productions[production].items.iter().map(|&item| self.item_name(item)));
        if names.is_empty() { "()".to_owned() } else { names.join(" ") }
    }

    /// The levels that tokens and alternatives have.
    pub fn levels(&self) -> impl Iterator<Item = Level> {
        let of_tokens = self.tokens.iter().filter_map(|token| token.level);
        of_tokens.chain(self.productions.iter().filter_map(|production| production.level))
    }

    pub fn has_nonassoc(&self) -> bool {
        self.levels().any(|level| level.associativity == Associativity::None)
    }
}

/// A terminal.
pub struct Token {
    /// As messages call it: `"+"` with its quotes, `NUM` or `end of input`.
    pub name: String,
    /// The text, if the token is a literal.
    pub literal: Option<String>,
    pub level: Option<Level>,
    /// Whether its value comes out of the user's token, and is not its text.
    pub has_payload: bool,
    /// From `#[label]`.
    pub label: Option<String>,
}

/// Where tokens come from.
pub enum TokenSource {
    /// The built-in lexer.
    Text(Lexicon),
    /// The caller, after `tokens Type;`.
    Supplied,
}

/// All that the built-in lexer matches.
#[derive(Default)]
pub struct Lexicon {
    /// Declarations in the order of the source, then the literals that only rules mention.
    pub lexemes: Vec<Lexeme>,
    pub ignore_case: bool,
    pub skip_names: IdVec<SkipId, String>,
    /// The distinct sets of skips that tests name. A token has a flag for each: whether one of them lies before it.
    pub skip_tests: Vec<BitSet<SkipId>>,
    pub layout: Option<Layout>,
}

/// The tokens that follow the lines. Of the three, only `newline` has a lexeme.
#[derive(Clone)]
pub struct Layout {
    pub newline: TokenId,
    pub indent: TokenId,
    pub dedent: TokenId,
    /// Line ends count for nothing between one of these and one of `closing`.
    pub opening: BitSet<TokenId>,
    pub closing: BitSet<TokenId>,
}

/// A token or a skip.
pub struct Lexeme {
    /// `None` for a skip.
    pub token: Option<TokenId>,
    pub matcher: Matcher,
    /// The span of the string.
    pub span: Span,
    /// The name, among the actions, of the `fn(&str, &str) -> Option<usize>` that finishes it.
    pub finisher: Option<Ident>,
    /// `Some` for a skip with a name.
    pub skip: Option<SkipId>,
    /// Whether it competes only where the input so far can go on with its token.
    pub is_contextual: bool,
    /// What the text after a match must not start with, and the span of that string.
    pub not_before: Option<(Matcher, Span)>,
}

impl Lexeme {
    /// One with no finisher, no name as a skip, and no condition.
    pub fn plain(token: Option<TokenId>, matcher: Matcher, span: Span) -> Self {
        Self { token, matcher, span, finisher: None, skip: None, is_contextual: false, not_before: None }
    }

    /// Whether its text alone does not make a match count.
    pub fn is_conditional(&self) -> bool {
        self.is_contextual || self.not_before.is_some()
    }
}

/// What a lexeme matches.
pub enum Matcher {
    Literal(String),
    /// A regular expression that has not been parsed yet.
    Pattern(String),
}

/// A declared level of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level {
    /// From 1, loosest first.
    pub rank: u16,
    pub associativity: Associativity,
}

impl Level {
    /// Whether it is the author's, and not the default of an infix operator.
    pub fn is_declared(self) -> bool {
        self.rank > 0
    }
}

/// How operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Associativity {
    Left,
    Right,
    None,
}

/// A nonterminal.
pub struct Rule {
    /// As the user would write it: `expr`, `list<x, ",">`, `("+" | "-")`, `x*`.
    pub name: String,
    pub kind: RuleKind,
    pub span: Span,
    /// In the order of the source.
    pub productions: Vec<ProductionId>,
    /// Set by the rule's attribute or the module's. A helper has its owner's.
    pub is_greedy: bool,
    pub node: NodeStyle,
    /// From `#[label]`.
    pub label: Option<String>,
}

/// What a rule leaves in a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeStyle {
    Kept,
    /// A node, unless that would have exactly one child.
    Collapsible,
    /// Only its children.
    Absent,
    /// Only its children in the end, but a node while the tree is built.
    Hidden,
}

impl Rule {
    /// Whether the author wrote it as a rule, and it is no group or repetition.
    pub fn is_written(&self) -> bool {
        matches!(self.kind, RuleKind::Written(_))
    }
}

impl NodeStyle {
    /// Makes sure that a parser says where the rule starts and ends.
    pub fn show_bounds(&mut self) {
        if *self == Self::Absent {
            *self = Self::Hidden;
        }
    }
}

/// What a rule was made from. Only written rules make nodes in a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    Written(RuleNameId),
    /// `(a | b)`; also `x?` as `x | ε`, and `x ** s` as `x ++ s | ε`.
    Group {
        owner: RuleId,
    },
    /// `x*` as `R x | ε`, `x+` as `R x | x`, and `x ++ s` as `R s x | x`.
    Repetition {
        owner: RuleId,
    },
}

/// An alternative.
pub struct Production {
    pub rule: RuleId,
    /// Without `()`, `@` and the tests.
    pub items: Vec<Item>,
    /// In the order of the source.
    pub tests: Vec<PlacedTest>,
    /// From `#[prec]`.
    pub level: Option<Level>,
    pub span: Span,
    pub build: Build,
    /// The name that each item is bound to. It is empty in a helper, which has no bindings.
    pub bindings: Vec<Option<String>>,
    /// Whether it is an `#[error]` alternative. Its one item is then a token that no input holds.
    pub is_error: bool,
}

/// What an alternative is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Token(TokenId),
    Rule(RuleId),
}

/// An `&x` or `!x` in an alternative.
#[derive(Clone, Debug)]
pub struct PlacedTest {
    /// The index of the item that comes after it, or the number of items if none does.
    pub before: usize,
    pub test: Test,
}

/// A condition on what comes next. Its sets of tokens may hold the end of the input.
#[derive(Clone, Debug)]
pub enum Test {
    /// It holds if the next token is one of these.
    Next(BitSet<TokenId>),
    /// It holds for the tokens of `if_skipped` if one of some skips lies before the next token, and else for those of
    /// `otherwise`. `flag` is the index of those skips among the lexicon's `skip_tests`.
    Skip { flag: usize, if_skipped: BitSet<TokenId>, otherwise: BitSet<TokenId> },
}

/// How a typed parse makes the value of an alternative.
pub enum Build {
    /// The value is `()`, and nothing runs.
    Unit,
    /// The value is this argument, whose type is known to be the rule's.
    Forward(Argument),
    /// A call to a function among the actions.
    Action {
        name: Ident,
        arguments: Vec<Argument>,
        /// Whether it returns `Result<_, Box<dyn Error + Send + Sync>>`.
        is_fallible: bool,
        /// Whether the states follow the arguments.
        takes_state: bool,
    },
}

/// What an alternative's value can be made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    /// The value of the item at this index: a rule's value, or a token's text or payload.
    Item(usize),
    /// The byte range of the alternative.
    Span,
    /// The text of the alternative.
    Text,
}

/// A `pub` rule.
pub struct Entry {
    pub rule: RuleId,
    pub kind: EntryKind,
    /// From `#[recover]`.
    pub recovers: bool,
}

/// What an entry function returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    Value,
    Tree,
    Forest,
}

/// The module's attributes and `state` items.
pub struct Settings {
    pub is_deterministic: bool,
    pub max_depth: u32,
    /// In bytes.
    pub max_stack: Option<u64>,
    /// `None` leaves the runtime's default.
    pub lookahead_budget: Option<u64>,
    pub elimination: Elimination,
    /// The type of each state as parser functions take it, which is always a reference.
    pub state_types: Vec<TokenStream>,
}

/// The rewrite that removes left recursion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elimination {
    LeftCorner,
    Paull,
}
