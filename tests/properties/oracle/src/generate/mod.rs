//! Draws random grammars. Each generator proposes rules freely, and proposals that do not suit are thrown away.

mod dense;
mod grown;
mod operators;
mod sparse;
mod spread;
mod types;

use fastrand::Rng;

use crate::derivation::Derivations;
use crate::family::Family;
use crate::grammar::{Associativity, Grammar, RuleId};
use crate::inputs::sentences;
use crate::lookahead::{lookahead_needed, two_tokens_suffice};
use crate::operators::OperatorTable;
use crate::plain::{Plain, Symbol};

/// Helpers included. Paull's rewrite grows exponentially with them, and may refuse more.
const MOST_LEFT_RECURSIVE_RULES: usize = 8;

pub fn grammar(family: Family, rng: &mut Rng) -> (Grammar, Option<OperatorTable>) {
    // Drawn once, or the smallest grammars, which are the likeliest to be well formed, would crowd out the others.
    let size = rng.usize(1..=4);
    loop {
        let (mut grammar, table) = propose(family, size, rng);
        let plain = Plain::new(&grammar);
        if plain.is_well_formed(&Vec::from_iter(grammar.entries())) && suits(family, &grammar, &plain, rng) {
            spell_tokens(&mut grammar, rng);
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
        Family::Spread => with_any_levels(spread::propose(size, rng), rng),
        Family::Hollow if rng.bool() => spread::propose_hollow(size, rng),
        Family::Hollow => dense::with_levels(spread::propose_hollow(size, rng), rng),
        Family::AnyLevels => with_any_levels(any_kind(size, rng), rng),
        Family::GreedyStarts => any_kind(size.max(2), rng),
        Family::Lr1 => return (grown::propose(size, rng), None),
    };
    for rule in &mut grammar.rules {
        rule.is_entry |= chance(15, rng);
        rule.is_greedy = match family {
            Family::Greedy => chance(70, rng),
            Family::GreedyStarts => chance(40, rng),
            _ => false,
        };
    }
    (grammar, None)
}

fn any_kind(size: usize, rng: &mut Rng) -> Grammar {
    match rng.u8(..3) {
        0 => dense::propose(size, 0, rng),
        1 => dense::propose(size.min(3), 25, rng),
        _ => sparse::propose(size + 2, rng),
    }
}

fn with_any_levels(grammar: Grammar, rng: &mut Rng) -> Grammar {
    let mut grammar = dense::with_levels(grammar, rng);
    if chance(20, rng) {
        let level = rng.usize(..grammar.levels.len());
        grammar.levels[level].associativity = Associativity::None;
    }
    grammar
}

fn suits(family: Family, grammar: &Grammar, plain: &Plain, rng: &mut Rng) -> bool {
    if plain.left_recursive_count() > MOST_LEFT_RECURSIVE_RULES {
        return false;
    }
    match family {
        Family::Dense | Family::Sparse => plain.left_recursive_count() > 0,
        Family::Extended | Family::Operators | Family::Spread | Family::AnyLevels => true,
        Family::Hollow => plain.has_operators() && plain.ids().any(|rule| plain.can_vanish(&[Symbol::Rule(rule)])),
        Family::GreedyStarts => {
            let greedy_count = grammar.rules.iter().filter(|rule| rule.is_greedy).count();
            (1..grammar.rules.len()).contains(&greedy_count)
        }
        Family::Lr1 => !two_tokens_suffice(grammar, plain),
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
fn spell_tokens(grammar: &mut Grammar, rng: &mut Rng) {
    let prefix = if rng.bool() { "'" } else { "" };
    for token in &mut grammar.tokens {
        token.text.insert_str(0, prefix);
        token.is_named = chance(20, rng);
    }
}

fn chance(percent: u8, rng: &mut Rng) -> bool {
    rng.u8(..100) < percent
}
