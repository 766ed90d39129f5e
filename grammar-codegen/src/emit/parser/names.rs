//! Identifiers for tokens and functions, made from the user's names so that an expansion can be read.

use proc_macro2::Ident;
use quote::format_ident;

use crate::form::{NonterminalId, Role};
use crate::ids::IdVec;
use crate::model::{Grammar, RuleId, RuleKind, TokenId};
use crate::program::Machine;
use crate::sorted::{SortedMap, SortedSet};

const PUNCTUATION: &str = "!BANG \"QUOTE #HASH $DOLLAR %PERCENT &AND 'TICK (OPEN )CLOSE *STAR +PLUS ,COMMA -MINUS .DOT /SLASH \
    :COLON ;SEMI <LESS =EQUAL >GREATER ?QUESTION @AT [LBRACKET \\BACKSLASH ]RBRACKET ^CARET `GRAVE {LBRACE |BAR }RBRACE ~TILDE";

/// Hands out each name once.
#[derive(Default)]
struct Names(SortedSet<String>);

impl Names {
    fn distinct(&mut self, wanted: &str) -> Ident {
        let mut name = wanted.to_owned();
        while !self.0.insert(name.clone()) {
            name = format!("{name}_{}", self.0.len());
        }
        format_ident!("{name}")
    }
}

/// In upper case, which no keyword is.
pub fn tokens(grammar: &Grammar) -> IdVec<TokenId, Ident> {
    let spell = |letter: char| match PUNCTUATION.split(' ').find_map(|entry| entry.strip_prefix(letter)) {
        Some(word) => format!("_{word}_"),
        None => letter.to_string(),
    };
    let mut names = Names::default();
    let name = |token: &crate::model::Token| {
        let text = token.literal.as_ref().filter(|_| token.name.starts_with('"')).unwrap_or(&token.name);
        names.distinct(&identifier(&text.chars().map(spell).collect::<String>(), "TOKEN").to_ascii_uppercase())
    };
    grammar.tokens.iter().map(name).collect()
}

/// To be prefixed, so they may be keywords.
pub fn functions(grammar: &Grammar, machine: &Machine) -> SortedMap<NonterminalId, String> {
    let mut names = Names::default();
    let name = |&id: &NonterminalId| {
        let suffix = match machine.form[id].role {
            Role::Rule | Role::Rest => "",
            Role::Start => "_to_end",
            Role::NonEmpty => "_non_empty",
            Role::Empty => "_empty",
            Role::Layer(height) => &format!("_level{height}"),
            Role::Copy => "_copy",
            Role::Bases => "_base",
            Role::After { .. } | Role::Tail { .. } => "_tail",
        };
        (id, names.distinct(&(rule_name(grammar, machine.form[id].rule) + suffix)).to_string())
    };
    machine.layout.functions.keys().map(name).collect()
}

fn rule_name(grammar: &Grammar, rule: RuleId) -> String {
    let (named, suffix) = match grammar.rules[rule].kind {
        RuleKind::Written(_) => (rule, ""),
        RuleKind::Group { owner } => (owner, "_group"),
        RuleKind::Repetition { owner } => (owner, "_repetition"),
    };
    identifier(&grammar.rules[named].name, "rule") + suffix
}

/// The first ASCII words of `text`, joined by `_`, after `fallback` if they would not start an identifier.
fn identifier(text: &str, fallback: &str) -> String {
    let words = text.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut words: Vec<_> = words.take(8).collect();
    if words.first().is_none_or(|word| word.starts_with(|letter: char| letter.is_ascii_digit())) {
        words.insert(0, fallback);
    }
    words.join("_")
}
