//! Attributes: the grammar's own, and those that are passed on to rustc.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::quote_spanned;

use super::ast::{Label, ModuleAttributes, Name, RustAttributes, Tooling};
use super::cursor::Cursor;
use super::lints;
use super::literal::Value;
use super::{Parsed, Parser};
use crate::diagnostics::{Diagnostic, Expected, Place, SyntaxMistake, nearest};
use crate::model::Elimination;

/// The attributes that mean something to a grammar, each with its form and its places.
const KNOWN: &[(&str, &str, &[Place])] = &[
    ("all_parses", "#[all_parses]", &[Place::Rule]),
    ("collapse", "#[collapse]", &[Place::Rule, Place::Module]),
    ("contextual", "#[contextual]", &[Place::Token]),
    ("deterministic", "#[deterministic]", &[Place::Module]),
    ("elimination", "#[elimination(left_corner)]` or `#[elimination(paull)]", &[Place::Module]),
    ("error", "#[error]", &[Place::Alternative]),
    ("greedy", "#[greedy]", &[Place::Rule, Place::Module]),
    ("ignore_case", "#[ignore_case]", &[Place::Module]),
    ("inline", "#[inline]", &[Place::Rule]),
    ("label", "#[label = \"an expression\"]", &[Place::Rule, Place::Token]),
    ("lookahead_budget", "#[lookahead_budget(1_000_000)]", &[Place::Module]),
    ("max_depth", "#[max_depth(1000)]", &[Place::Module]),
    ("max_stack", "#[max_stack(1_000_000)]", &[Place::Module]),
    ("prec", "#[prec(NAME)]` or `#[prec(\"+\")]", &[Place::Alternative]),
    ("recover", "#[recover]", &[Place::Rule]),
];
const LINT_LEVELS: [&str; 5] = ["allow", "expect", "warn", "deny", "forbid"];

/// `#[name …]`
pub struct Attribute {
    name: Name,
    /// What follows the name.
    rest: Cursor,
    pound: Span,
    brackets: Group,
}

/// The attributes of a rule.
#[derive(Default)]
pub struct RuleAttributes {
    pub rust: RustAttributes,
    pub is_greedy: bool,
    pub all_parses: Option<Span>,
    pub tooling: Tooling,
}

/// The attributes of an alternative.
#[derive(Default)]
pub struct AlternativeAttributes {
    pub precedence: Option<Label>,
    pub error: Option<Span>,
}

/// The attributes of a token or a skip.
#[derive(Default)]
pub struct TokenAttributes {
    pub rust: RustAttributes,
    pub contextual: Option<Span>,
    pub description: Option<String>,
}

impl Parser<'_> {
    pub(super) fn attributes(&mut self) -> Vec<Attribute> {
        self.attributes_after("#")
    }

    pub(super) fn inner_attributes(&mut self) -> Vec<Attribute> {
        self.attributes_after("#!")
    }

    fn attributes_after(&mut self, signs: &str) -> Vec<Attribute> {
        let mut attributes = Vec::new();
        while self.cursor.is(0, "#") && (signs == "#" || self.cursor.is(1, "!")) {
            if !self.cursor.is_group(signs.len(), Delimiter::Bracket) {
                break;
            }
            let pound = self.cursor.span();
            self.cursor.advance(signs.len());
            let Some(brackets) = self.cursor.group(Delimiter::Bracket) else { break };
            let mut rest = Cursor::inside(&brackets);
            match rest.name() {
                Some(name) => attributes.push(Attribute { name, rest, pound, brackets }),
                None => self.diagnostics.push(rest.expected(Expected::Name)),
            }
        }
        attributes
    }

    pub(super) fn module_attributes(&mut self, attributes: Vec<Attribute>) -> ModuleAttributes {
        let mut found = ModuleAttributes::default();
        found.rust = self.sort(attributes, Place::Module, |attribute| {
            match &*attribute.name.text {
                "greedy" => found.is_greedy = true,
                "collapse" => found.collapses = true,
                "deterministic" => found.is_deterministic = true,
                "ignore_case" => found.ignore_case = Some(attribute.name.span),
                "max_depth" => found.max_depth = Some(attribute.argument(number)?),
                "max_stack" => found.max_stack = Some(attribute.argument(number)?),
                "lookahead_budget" => found.lookahead_budget = Some(attribute.argument(number)?),
                _ => found.elimination = Some(attribute.argument(elimination)?),
            }
            Some(())
        });
        found
    }

    pub(super) fn rule_attributes(&mut self, attributes: Vec<Attribute>) -> RuleAttributes {
        let mut found = RuleAttributes::default();
        found.rust = self.sort(attributes, Place::Rule, |attribute| {
            match &*attribute.name.text {
                "greedy" => found.is_greedy = true,
                "inline" => found.tooling.is_inline = true,
                "collapse" => found.tooling.collapses = true,
                "label" => found.tooling.description = Some(attribute.words()?),
                "recover" => found.tooling.recover = Some(attribute.name.span),
                _ => found.all_parses = Some(attribute.name.span),
            }
            Some(())
        });
        found
    }

    pub(super) fn alternative_attributes(&mut self, attributes: Vec<Attribute>) -> AlternativeAttributes {
        let mut found = AlternativeAttributes::default();
        self.sort(attributes, Place::Alternative, |attribute| {
            match &*attribute.name.text {
                "error" => found.error = Some(attribute.name.span),
                _ => found.precedence = Some(attribute.argument(|cursor| cursor.label().ok())?),
            }
            Some(())
        });
        found
    }

    pub(super) fn token_attributes(&mut self, attributes: Vec<Attribute>) -> TokenAttributes {
        let mut found = TokenAttributes::default();
        found.rust = self.sort(attributes, Place::Token, |attribute| {
            match &*attribute.name.text {
                "label" => found.description = Some(attribute.words()?),
                _ => found.contextual = Some(attribute.name.span),
            }
            Some(())
        });
        found
    }

    /// The attributes of an item for which the grammar has none of its own.
    pub(super) fn rust_attributes(&mut self, attributes: Vec<Attribute>, place: Place) -> RustAttributes {
        self.sort(attributes, place, |_| None)
    }

    /// Hands the grammar's attributes to `read`, which gives `None` for a bad argument, and returns rustc's.
    fn sort(
        &mut self,
        attributes: Vec<Attribute>,
        place: Place,
        mut read: impl FnMut(&mut Attribute) -> Option<()>,
    ) -> RustAttributes {
        let (mut rust, mut seen) = (RustAttributes::default(), Vec::new());
        for mut attribute in attributes {
            let span = attribute.name.span;
            match KNOWN.iter().find(|(name, ..)| *name == attribute.name.text) {
                None => self.diagnostics.extend(attribute.pass_on(place, &mut rust).err()),
                Some(&(name, _, places)) if !places.contains(&place) => {
                    self.report(span, SyntaxMistake::MisplacedAttribute(name.to_owned(), places));
                }
                Some(&(name, ..)) if seen.contains(&name) => self.report(span, SyntaxMistake::RepeatedAttribute(name)),
                Some(&(name, form, _)) => {
                    seen.push(name);
                    if read(&mut attribute).is_none() || !attribute.rest.is_at_end() {
                        self.report(span, SyntaxMistake::MalformedAttribute(form));
                    }
                }
            }
        }
        rust
    }
}

impl Attribute {
    fn pass_on(mut self, place: Place, rust: &mut RustAttributes) -> Parsed<()> {
        let (name, brackets) = (&*self.name.text, &self.brackets);
        let as_written = quote_spanned!(self.pound=> # #brackets);
        let (places, list): (&[Place], _) = match name {
            // A doc comment is a fair comment anywhere, though only some have an item to go to.
            "doc" => {
                rust.docs.extend(as_written);
                return Ok(());
            }
            _ if LINT_LEVELS.contains(&name) => {
                (&[Place::Module, Place::Rule, Place::Token, Place::Layout, Place::Use], &mut rust.lints)
            }
            "cfg" | "cfg_attr" => (&[Place::Module, Place::Use], &mut rust.others),
            "deprecated" => (&[Place::Module, Place::Rule], &mut rust.others),
            "rustfmt" | "clippy" => (&[Place::Module], &mut rust.others),
            _ => {
                let candidates = KNOWN.iter().map(|(name, ..)| *name).chain(LINT_LEVELS);
                let mistake = SyntaxMistake::UnknownAttribute(name.to_owned(), nearest(name, candidates));
                return Err(Diagnostic::new(self.name.span, mistake));
            }
        };
        if !places.contains(&place) {
            return Err(Diagnostic::new(self.name.span, SyntaxMistake::MisplacedAttribute(name.to_owned(), places)));
        }
        let arguments = self.rest.group(Delimiter::Parenthesis);
        // A rule or a token becomes several items, and the lint would not fire on each.
        let is_spread = name == "expect" && matches!(place, Place::Rule | Place::Token | Place::Layout);
        let level = Ident::new(if is_spread { "allow" } else { name }, self.name.span);
        match arguments.as_ref().filter(|_| self.rest.is_at_end()) {
            Some(lints) if LINT_LEVELS.contains(&name) => {
                list.extend(
                    rust.own_lints.read(name, lints).map(|lints| quote_spanned!(self.pound=> #[#level #lints])),
                );
            }
            Some(arguments) if name == "cfg_attr" => {
                let arguments = lints::for_rustc(arguments);
                list.extend(quote_spanned!(self.pound=> #[cfg_attr #arguments]));
            }
            _ => list.extend(as_written),
        }
        rust.allows_dead_code |=
            matches!(name, "allow" | "expect") && arguments.is_some_and(|list| covers_dead_code(list.stream()));
        Ok(())
    }

    /// Reads `= "…"`, whose text must fit in a message of one line.
    fn words(&mut self) -> Option<String> {
        let text = self.rest.eat("=").then(|| self.rest.text().ok())??.value;
        (!text.trim().is_empty() && !text.contains(char::is_control)).then_some(text)
    }

    /// Reads all that is in the parentheses.
    fn argument<T>(&mut self, read: impl FnOnce(&mut Cursor) -> Option<T>) -> Option<T> {
        let mut cursor = Cursor::inside(&self.rest.group(Delimiter::Parenthesis)?);
        read(&mut cursor).filter(|_| cursor.is_at_end())
    }
}

fn covers_dead_code(lints: TokenStream) -> bool {
    lints.into_iter().any(|lint| matches!(&*lint.to_string(), "dead_code" | "unused" | "warnings"))
}

fn number<N: TryFrom<u128>>(cursor: &mut Cursor) -> Option<N> {
    let Value::Integer(number) = cursor.literal(0)? else { return None };
    cursor.advance(1);
    number.try_into().ok()
}

fn elimination(cursor: &mut Cursor) -> Option<Elimination> {
    match &*cursor.name()?.text {
        "left_corner" => Some(Elimination::LeftCorner),
        "paull" => Some(Elimination::Paull),
        _ => None,
    }
}
