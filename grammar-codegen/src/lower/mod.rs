//! Turns the notation into plain productions.
//!
//! In: an [`ast::Module`]. Out: a [`Grammar`] over integer ids, in which templates, groups, options and repetitions
//! have become rules, and beside it the types and the actions that its productions name. Guarantee: every name is
//! resolved and every value has a type. After a mistake, which is reported, the token `end of input` stands for what
//! is unknown, so that the other rules can still be checked.

mod actions;
mod broken_text;
mod expand;
mod helpers;
mod layout;
mod lookahead;
mod names;
mod resolve;
mod states;
mod templates;
mod terms;
#[cfg(test)]
mod tests;
mod types;
mod usage;

pub use self::actions::{Action, Body, Input};
use self::expand::Expander;
use self::names::Names;
pub use self::names::{Symbol, finisher_name};
pub use self::resolve::Mention;
pub use self::states::State;
pub use self::types::{TypeId, Types};
use crate::bit_set::BitSet;
use crate::diagnostics::Diagnostic;
use crate::ids::IdVec;
use crate::model::{Elimination, Grammar, RuleId, RuleNameId, Settings, TokenId, TokenSource};
use crate::syntax::ast;

const DEFAULT_MAX_DEPTH: u32 = 256;

/// A grammar, and the Rust that goes with it.
pub struct Lowered {
    pub grammar: Grammar,
    pub types: Types,
    pub rule_types: IdVec<RuleId, TypeId>,
    pub token_types: IdVec<TokenId, TypeId>,
    pub actions: Vec<Action>,
    pub states: Vec<State>,
    /// For each token that has one, the index of its declaration among the module's terminals.
    pub declarations: IdVec<TokenId, Option<usize>>,
    /// The rules and tokens that each written rule names. A [`RuleNameId`] is an index into the module's rules.
    pub mentions: IdVec<RuleNameId, Vec<Mention>>,
    /// The rules whose names were taken already.
    pub duplicates: BitSet<RuleNameId>,
}

/// Always gives a grammar, which means what the user wrote only if no error is reported.
pub fn lower(module: &ast::Module, diagnostics: &mut Vec<Diagnostic>) -> Lowered {
    let mut names = Names::declare(module, diagnostics);
    let mentions = resolve::resolve(module, &mut names, diagnostics);
    if let Some(written) = &module.layout {
        layout::declare(written, &mut names, diagnostics);
    }
    names.assign_levels(module, diagnostics);
    resolve::check_precedence_labels(module, &names, diagnostics);
    let endless = templates::find_endless(module, &names, diagnostics);
    usage::report_unused(module, &names, &mentions, diagnostics);

    let states = Vec::from_iter(module.states.iter().enumerate().map(State::new));
    let mut expander = Expander::new(module, &names, endless, diagnostics);
    let entries = expander.expand_all();
    let Expander { rules, productions, types, rule_types, token_types, actions, skip_tests, .. } = expander;
    let Names { tokens, source: mut token_source, declarations, duplicates, .. } = names;
    let (skip_tests, test_spans): (Vec<_>, Vec<_>) = skip_tests.into_iter().unzip();
    if let TokenSource::Text(lexicon) = &mut token_source {
        lexicon.skip_tests = skip_tests;
    }
    let rule_names = module.rules.iter().map(|rule| rule.name.text.clone()).collect();
    let settings = settings(module, &states);
    let grammar = Grammar { tokens, token_source, rules, productions, rule_names, entries, settings };
    let mut lowered =
        Lowered { grammar, types, rule_types, token_types, actions, states, declarations, mentions, duplicates };
    broken_text::add_tokens(&mut lowered);
    lookahead::check_flag_count(&lowered.grammar, &test_spans, diagnostics);
    crate::schema::note_item_bounds(&mut lowered.grammar, diagnostics);
    lowered
}

fn settings(module: &ast::Module, states: &[State]) -> Settings {
    let attributes = &module.attributes;
    Settings {
        is_deterministic: attributes.is_deterministic,
        max_depth: attributes.max_depth.unwrap_or(DEFAULT_MAX_DEPTH),
        max_stack: attributes.max_stack,
        lookahead_budget: attributes.lookahead_budget,
        elimination: attributes.elimination.unwrap_or(Elimination::LeftCorner),
        state_types: states.iter().map(State::passed_type).collect(),
    }
}
