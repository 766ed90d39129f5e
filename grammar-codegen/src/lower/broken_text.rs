//! `#[error]` alternatives.
//!
//! Each matches one token of its own, which no lexer gives. Only recovery does, in place of the text that the
//! alternative is to cover. So a plain parse never takes such an alternative, and no two of them compete.

use super::Lowered;
use super::types::TypeId;
use crate::bit_set::BitSet;
use crate::model::{Item, Test, Token, TokenId};

/// Comes after all else that makes tokens, so that these are the last, and `_` does not match them.
pub fn add_tokens(lowered: &mut Lowered) {
    let grammar = &mut lowered.grammar;
    for production in grammar.productions.iter_mut().filter(|production| production.is_error) {
        let name = format!("broken {}", grammar.rules[production.rule].name);
        let token = grammar.tokens.push(Token { name, literal: None, level: None, has_payload: false, label: None });
        production.items = vec![Item::Token(token)];
        production.bindings.clear();
        lowered.token_types.push(TypeId::text());
        lowered.declarations.push(None);
    }
    let broken = BitSet::from_iter(grammar.tokens.ids().skip(grammar.input_token_count()));
    for placed in grammar.productions.iter_mut().flat_map(|production| &mut production.tests) {
        match &mut placed.test {
            Test::Next(tokens) => admit(tokens, &broken),
            Test::Skip { if_skipped, otherwise, .. } => {
                admit(if_skipped, &broken);
                admit(otherwise, &broken);
            }
        }
    }
}

/// Broken text passes `!x`, whose set has the end of the input among other tokens, but neither `&x` nor `!_`.
fn admit(tokens: &mut BitSet<TokenId>, broken: &BitSet<TokenId>) {
    if tokens.contains(TokenId::end()) && tokens.iter().nth(1).is_some() {
        tokens.insert_all(broken);
    }
}
