//! Identifiers for tokens and functions, made from the user's names so that an expansion can be read.

use proc_macro2::Ident;
use quote::format_ident;

use crate::decide::ways::holders;
use crate::form::{Form, NonterminalId, Role, Site};
use crate::ids::IdVec;
use crate::model::{Entry, Grammar, ProductionId, RuleId, RuleKind, TokenId};
use crate::program::Machine;
use crate::sorted::{SortedMap, SortedSet};

const PUNCTUATION: &str = "!BANG \"QUOTE #HASH $DOLLAR %PERCENT &AND 'TICK (OPEN )CLOSE *STAR +PLUS ,COMMA -MINUS .DOT /SLASH \
    :COLON ;SEMI <LESS =EQUAL >GREATER ?QUESTION @AT [LBRACKET \\BACKSLASH ]RBRACKET ^CARET `GRAVE {LBRACE |BAR }RBRACE ~TILDE";

/// Hands out each name once.
#[derive(Default)]
pub struct Names {
    taken: SortedSet<String>,
    /// The last number that each name has been given.
    numbers: SortedMap<String, usize>,
}

impl Names {
    /// `wanted` itself if it is free, and else with a number.
    pub fn distinct(&mut self, wanted: &str) -> Ident {
        if self.taken.insert(wanted.to_owned()) { format_ident!("{wanted}") } else { self.numbered(wanted) }
    }

    /// `wanted` with a number, which makes sure that it is no keyword.
    pub fn numbered(&mut self, wanted: &str) -> Ident {
        let number = self.numbers.get_or_insert_with(wanted.to_owned(), || 0);
        loop {
            *number += 1;
            if self.taken.insert(format!("{wanted}_{number}")) {
                return format_ident!("{wanted}_{number}");
            }
        }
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
            Role::Rule | Role::Rest | Role::Shared | Role::Dispatch => "",
            Role::Kernel => "_shared",
            Role::Start => "_to_end",
            Role::NonEmpty => "_non_empty",
            Role::Empty => "_empty",
            Role::Layer(context) => &format!("_level{context}"),
            Role::Copy => "_copy",
            Role::Bases => "_base",
            Role::After { .. } | Role::Tail { .. } => "_tail",
        };
        (id, names.distinct(&(rule_name(grammar, machine.form[id].rule) + suffix)).to_string())
    };
    let members = SortedSet::from_iter(machine.layout.functions.values().flat_map(|it| it.members.iter().copied()));
    members.iter().map(name).collect()
}

/// The aliases for the types of the rules' values, and then those for the tokens'.
pub fn value_types(grammar: &Grammar, tokens: &IdVec<TokenId, Ident>) -> (IdVec<RuleId, Ident>, IdVec<TokenId, Ident>) {
    let mut names = Names::default();
    let mut alias = |name: &str| names.distinct(&(camel_case(name) + "Value"));
    let of_rules = grammar.rules.ids().map(|rule| alias(&rule_name(grammar, rule))).collect();
    (of_rules, tokens.iter().map(|token| alias(&token.to_string().to_ascii_lowercase())).collect())
}

/// For the function in the parser's module that the entry at `index` calls.
pub fn entry(grammar: &Grammar, index: usize) -> Ident {
    let mut names = Names::default();
    let mut name = |entry: &Entry| names.distinct(&format!("entry_{}", rule_name(grammar, entry.rule)));
    for earlier in &grammar.entries[..index] {
        name(earlier);
    }
    name(&grammar.entries[index])
}

/// For a variable that holds the value of `rule`. It is to be numbered, and must not hide a function or a state.
pub fn variable(grammar: &Grammar, rule: RuleId) -> String {
    let name = match grammar.rules[rule].kind {
        RuleKind::Written(_) => rule_name(grammar, rule).to_ascii_lowercase(),
        RuleKind::Group { .. } => "group".to_owned(),
        RuleKind::Repetition { .. } => "items".to_owned(),
    };
    let is_taken = ["parse", "tree", "state", "entry"].iter().any(|ours| name.split('_').next() == Some(ours));
    if is_taken { "value".to_owned() } else { name }
}

/// For the state of a function's loop that stands for `id`.
pub fn state(grammar: &Grammar, form: &Form, id: NonterminalId) -> String {
    match form[id].role {
        Role::Tail { corner, .. } => format!("After{}", camel_case(&rule_name(grammar, form[corner].rule))),
        _ => format!("In{}", camel_case(&rule_name(grammar, form[id].rule))),
    }
}

/// For the alternative that waits for the call at `site`.
pub fn resumption(grammar: &Grammar, form: &Form, site: Site) -> String {
    let production = holders(form, site, 0).first().map(|holder| holder.reduce.production);
    production.map_or_else(|| state(grammar, form, site.owner), |production| variant(grammar, production))
}

/// For a variant of an enum that stands for `production`.
pub fn variant(grammar: &Grammar, production: ProductionId) -> String {
    camel_case(&alternative(grammar, production))
}

/// The name of the rule, and the number of the alternative in it.
pub fn alternative(grammar: &Grammar, production: ProductionId) -> String {
    let rule = grammar.productions[production].rule;
    let number = grammar.rules[rule].productions.iter().position(|&it| it == production).unwrap_or(0);
    format!("{}_{number}", rule_name(grammar, rule))
}

fn camel_case(name: &str) -> String {
    let words = name.split('_').filter(|word| !word.is_empty());
    words.map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect()
}

pub fn rule_name(grammar: &Grammar, rule: RuleId) -> String {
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
