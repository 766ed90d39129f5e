//! Draws random grammars. Each generator proposes rules freely, and proposals that do not suit are thrown away.

mod dense;
mod operators;
mod sparse;
mod types;

use fastrand::Rng;

use crate::case::Family;
use crate::derivation::Derivations;
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::inputs::sentences;
use crate::lookahead::lookahead_needed;
use crate::operators::OperatorTable;
use crate::plain::Plain;

/// Helpers included. Paull's rewrite grows exponentially with them, and may refuse more.
const MOST_LEFT_RECURSIVE_RULES: usize = 8;

pub fn grammar(family: Family, rng: &mut Rng) -> (Grammar, Option<OperatorTable>) {
    // Drawn once, or the smallest grammars, which are the likeliest to be well formed, would crowd out the others.
    let size = rng.usize(1..=4);
    loop {
        let (mut grammar, table) = propose(family, size, rng);
        let plain = Plain::new(&grammar);
        if plain.is_well_formed(&Vec::from_iter(grammar.entries())) && suits(family, &grammar, &plain, rng) {
            grammar.is_deterministic = lookahead_needed(&grammar, &plain).is_some();
            spell_tokens(&mut grammar, &plain, rng);
            types::add_types_and_actions(&mut grammar, rng);
            return (grammar, table);
        }
    }
}

fn propose(family: Family, size: usize, rng: &mut Rng) -> (Grammar, Option<OperatorTable>) {
    let mut grammar = match family {
        Family::Operators => {
            let (grammar, table) = operators::propose(size, rng);
            return (grammar, Some(table));
        }
        Family::Dense => dense::propose(size, 0, rng),
        Family::Sparse => sparse::propose(size * 2 + 2, rng),
        Family::Extended => dense::propose(size.min(3), 35, rng),
        Family::Choices | Family::Greedy | Family::Deterministic => dense::propose(size, rng.u8(..2) * 20, rng),
        Family::Levels => dense::with_levels(dense::propose(size, rng.u8(..2) * 15, rng), rng),
    };
    for rule in &mut grammar.rules {
        rule.is_entry |= chance(15, rng);
        rule.is_greedy = family == Family::Greedy && chance(70, rng);
    }
    (grammar, None)
}

fn suits(family: Family, grammar: &Grammar, plain: &Plain, rng: &mut Rng) -> bool {
    if plain.left_recursive_count() > MOST_LEFT_RECURSIVE_RULES {
        return false;
    }
    match family {
        Family::Dense | Family::Sparse => plain.left_recursive_count() > 0,
        Family::Extended | Family::Operators => true,
        Family::Choices => plain.has_only_direct_left_recursion() && !plain.has_operators() && is_ambiguous(plain, rng),
        Family::Deterministic => lookahead_needed(grammar, plain).is_some_and(|count| count > 1 || chance(30, rng)),
        Family::Levels => plain.has_operators(),
        Family::Greedy => (plain.has_only_direct_left_recursion() && !plain.has_operators()) || chance(15, rng),
    }
}

fn is_ambiguous(plain: &Plain, rng: &mut Rng) -> bool {
    let entry = RuleId(0);
    let sentences = sentences(plain, entry, rng);
    let short = sentences.iter().filter(|sentence| sentence.len() < 8);
    short.filter(|sentence| Derivations::new(plain, entry, sentence, None).count() > 1).nth(1).is_some()
}

/// Some grammars' tokens all start alike, so that the first byte does not tell them apart.
fn spell_tokens(grammar: &mut Grammar, plain: &Plain, rng: &mut Rng) {
    let prefix = if rng.bool() { "'" } else { "" };
    for (index, token) in grammar.tokens.iter_mut().enumerate() {
        token.text.insert_str(0, prefix);
        token.is_named = chance(20, rng) || !plain.uses_token(TokenId(index));
    }
}

fn chance(percent: u8, rng: &mut Rng) -> bool {
    rng.u8(..100) < percent
}
