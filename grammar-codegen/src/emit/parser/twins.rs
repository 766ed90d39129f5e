//! Options that differ only in their first token and their reductions, as `"+" T ⟨add⟩ E'` and `"-" T ⟨sub⟩ E'` do.
//!
//! They are written once, and the token is remembered to pick the action. That makes less code, and it lets the
//! optimiser compute both of two cheap actions and select one, in place of a branch that is often mispredicted.

use super::Emitter;
use crate::form::{NonterminalId, Reduce, Role, Symbol};
use crate::model::TokenId;
use crate::schema::node_code;
use crate::sorted::SortedMap;

/// Groups `options` of `id`. Most groups have one option.
pub(super) fn group(emitter: &Emitter, id: NonterminalId, options: Vec<usize>) -> Vec<Vec<usize>> {
    let (mut groups, mut group_of) = (Vec::<Vec<usize>>::new(), SortedMap::new());
    let (form, mut first_tokens) = (&emitter.machine.form, SortedMap::new());
    for option in options.iter().filter_map(|&option| first_token(&form[id].options[option])) {
        *first_tokens.get_or_insert_with(option, || 0) += 1;
    }
    for option in options {
        // The token must tell which of the twins is meant.
        let is_told = first_token(&form[id].options[option]).is_some_and(|token| first_tokens[&token] == 1);
        let shape = shape(emitter, &form[id].options[option]).filter(|_| is_told && form[id].role != Role::Dispatch);
        match shape.map(|shape| *group_of.get_or_insert_with(shape, || groups.len())) {
            Some(group) if group < groups.len() => groups[group].push(option),
            _ => groups.push(vec![option]),
        }
    }
    groups
}

pub(super) fn first_token(option: &[Symbol]) -> Option<TokenId> {
    if let [Symbol::Token(token), ..] = *option { Some(token) } else { None }
}

/// What twins have in common: the option without its first token, and with each reduction's rule for its alternative.
fn shape(emitter: &Emitter, option: &[Symbol]) -> Option<Vec<Symbol>> {
    let token = &emitter.grammar.tokens[first_token(option)?];
    // The parser must be able to pass over the token without knowing which it is.
    if token.has_payload || emitter.first_bytes.is_some() && token.literal.as_ref().is_none_or(|text| text.len() != 1) {
        return None;
    }
    let blank = |(at, &symbol): (usize, &Symbol)| match symbol {
        _ if at == 0 => Symbol::Token(TokenId::end()),
        Symbol::Reduce(reduce) => {
            let rule = &emitter.grammar.rules[emitter.grammar.productions[reduce.production].rule];
            let makes_node = |production| node_code(emitter.grammar, production).is_some();
            let first_alike = rule.productions.iter().find(|&&it| makes_node(it) == makes_node(reduce.production));
            Symbol::Reduce(Reduce { production: *first_alike.unwrap_or(&reduce.production), ..reduce })
        }
        _ => symbol,
    };
    Some(option.iter().enumerate().map(blank).collect())
}
