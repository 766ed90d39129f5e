//! The rule "left to right", and `#[greedy]`, for grammars with no operators and at most direct left recursion.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::chart::Chart;
use crate::choices::{Choice, Step, choices};
use crate::derivation::Derivation;
use crate::grammar::{Grammar, TokenId};
use crate::plain::Plain;

/// What `nonassoc` and `#[greedy]` make of a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It is a parse.
    Allowed,
    /// The notation does not say.
    Open,
    /// It is no parse.
    Forbidden,
}

/// Ranks an option: whether it stops, and its place among the alternatives.
type Reading = fn(&Choice) -> (bool, usize);

/// The notation leaves two points open. Is it going on to read items that turn out empty? And do alternatives that
/// start alike stand where the first of them does, or the first that leads to a parse? These are the four readings;
/// the lowest rank wins.
const READINGS: [Reading; 4] = [
    |choice| (!matches!(choice.step, Step::Read(_)), choice.first_sharer),
    |choice| (!matches!(choice.step, Step::Read(_)), choice.alternative),
    |choice| (choice.rest.is_empty(), choice.first_sharer),
    |choice| (choice.rest.is_empty(), choice.alternative),
];

/// The derivations that some reading prefers, which is nearly always just one.
///
/// All derivations agree up to some choice. Those with the best option there are kept, and so on to the end.
pub fn preferred(plain: &Plain, derivations: &[Rc<Derivation>]) -> Vec<Rc<Derivation>> {
    let spelt: Vec<_> = derivations.iter().map(|derivation| choices(plain, derivation)).collect();
    let mut winners = Vec::new();
    let mut contests = vec![(0, (0..derivations.len()).collect::<Vec<_>>())];
    while let Some((depth, rivals)) = contests.pop() {
        if let [winner] = rivals[..] {
            winners.push(derivations[winner].clone());
            continue;
        }
        let options = rivals.iter().map(|&rival| &spelt[rival][depth]);
        let best = READINGS.iter().filter_map(|rank| options.clone().min_by_key(|choice| rank(choice)));
        for step in best.map(|choice| choice.step).collect::<BTreeSet<_>>() {
            contests
                .push((depth + 1, rivals.iter().copied().filter(|&each| spelt[each][depth].step == step).collect()));
        }
    }
    winners
}

/// Forbidden if a greedy rule that has read something ends where the next token could continue it. Allowed if, once
/// another way to take a token has been passed over, nothing ends before the input does: that way may still be open.
pub fn greedy_standing(grammar: &Grammar, plain: &Plain, input: &[TokenId], derivation: &Derivation) -> Standing {
    let choices = choices(plain, derivation);
    let is_greedy = |node: &Derivation| node.label.is_some_and(|(rule, _)| grammar.rules[rule.0].is_greedy);
    let mut standing = Standing::Allowed;
    for (index, Choice { step, rest, passed_over, owner, .. }) in choices.iter().enumerate() {
        let Some(next) = input.get(rest.start..=rest.start) else { break };
        if !passed_over.iter().any(|symbols| Chart::new(plain, next).can_start(symbols)) {
            continue;
        }
        let is_ended = owner.tokens.start < rest.start && owner.tokens.end == rest.start;
        // A finished operand may go to another greedy alternative just as well: no rule ends for that.
        let is_handed_on = *step == Step::EndRecursion
            && choices.get(index + 1).is_some_and(|next| is_greedy(next.owner) && !next.rest.is_empty());
        if is_greedy(owner) && is_ended && !is_handed_on {
            return Standing::Forbidden;
        }
        if choices[index..].iter().any(|later| !matches!(later.step, Step::Read(_)) && later.rest.start < input.len()) {
            standing = Standing::Open;
        }
    }
    standing
}
