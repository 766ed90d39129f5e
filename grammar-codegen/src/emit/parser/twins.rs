//! Options that differ only in their first token and their marks, as `"+" T ⟨add⟩ E'` and `"-" T ⟨sub⟩ E'` do.
//!
//! They are written once, and the token is remembered to pick the action. That makes less code, and it lets the
//! optimiser compute both of two cheap actions and select one, in place of a branch that is often mispredicted.

use super::Context;
use crate::form::{NonterminalId, Reduce, Symbol};
use crate::model::TokenId;
use crate::sorted::SortedMap;

/// Groups `options` of `id`. Most groups have one option.
pub(super) fn group(context: &Context, id: NonterminalId, options: Vec<usize>) -> Vec<Vec<usize>> {
    let (mut groups, mut group_of) = (Vec::<Vec<usize>>::new(), SortedMap::new());
    for option in options {
        let shape = shape(context, &context.machine.form[id].options[option]);
        match shape.map(|shape| *group_of.get_or_insert_with(shape, || groups.len())) {
            Some(group) if group < groups.len() => groups[group].push(option),
            _ => groups.push(vec![option]),
        }
    }
    groups
}

/// The index and the kind of the token that `option` starts with, behind its guard.
pub(super) fn first_token(option: &[Symbol]) -> Option<(usize, TokenId)> {
    match *option {
        [Symbol::Token(token), ..] => Some((0, token)),
        [Symbol::Guard { .. }, Symbol::Token(token), ..] => Some((1, token)),
        _ => None,
    }
}

/// What twins have in common: the option without its first token, and with each mark's rule for its alternative.
fn shape(context: &Context, option: &[Symbol]) -> Option<Vec<Symbol>> {
    let (index, token) = first_token(option)?;
    let token = &context.grammar.tokens[token];
    // The parser must be able to pass over the token without knowing which it is.
    if token.has_payload || context.first_bytes.is_some() && token.literal.as_ref().is_none_or(|text| text.len() != 1) {
        return None;
    }
    let blank = |(at, &symbol): (usize, &Symbol)| match symbol {
        _ if at == index => Symbol::Token(TokenId::end()),
        Symbol::Reduce(reduce) => {
            let rule = &context.grammar.rules[context.grammar.productions[reduce.production].rule];
            Symbol::Reduce(Reduce { production: rule.productions[0], ..reduce })
        }
        _ => symbol,
    };
    Some(option.iter().enumerate().map(blank).collect())
}
