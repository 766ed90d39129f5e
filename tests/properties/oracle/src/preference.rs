//! The rule "left to right", and `#[greedy]`, for grammars with no operators and at most direct left recursion.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::chart::Chart;
use crate::choices::{Choice, Step, choices};
use crate::derivation::Derivation;
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::plain::{Plain, Symbol};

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

/// The derivations that may be chosen, which is nearly always just one.
pub fn preferred(plain: &Plain, input: &[TokenId], derivations: &[Rc<Derivation>]) -> Vec<Rc<Derivation>> {
    let mut winners = best_by_choices(plain, input, derivations);
    winners.extend(best_by_choices(plain, input, &without_far_ends(plain, derivations)));
    winners
}

/// The ranks of an option, of which the lowest wins: whether it stops, and its place among the alternatives.
///
/// The notation leaves two points open, and there is a rank for each reading. Is it going on to read items that turn
/// out empty: always, never, or if they could have read the next token? And do alternatives that start alike stand
/// where the first of them does, or the first that leads to a parse?
fn ranks(plain: &Plain, input: &[TokenId], choice: &Choice) -> [(bool, usize); READINGS] {
    let next = input.get(choice.rest.start..=choice.rest.start);
    let could_read = next.is_some_and(|next| Chart::new(plain, next).can_start(choice.symbols));
    let stops = [!matches!(choice.step, Step::Read(_)), choice.rest.is_empty(), !could_read];
    std::array::from_fn(|index| (stops[index / 2], [choice.first_sharer, choice.alternative][index % 2]))
}

const READINGS: usize = 6;

/// Leaves out each derivation that finishes an `"if" s` where another, which is the same up to there, reads an `else`.
fn without_far_ends(plain: &Plain, derivations: &[Rc<Derivation>]) -> Vec<Rc<Derivation>> {
    let orders = Vec::from_iter(derivations.iter().map(|derivation| derivation.labels_in_post_order()));
    let is_prefix = |&(rule, alternative): &(RuleId, usize)| match plain.rules[rule.0][alternative][..] {
        [_, .., Symbol::Rule(last)] => plain.starts_with(last, rule),
        _ => false,
    };
    let is_outrun = |own: &[_], other: &[Option<_>]| {
        let same = own.iter().zip(other).take_while(|(ours, theirs)| ours == theirs).count();
        other.get(same) == Some(&None) && own[same..].iter().map_while(Option::as_ref).any(is_prefix)
    };
    let kept = derivations.iter().zip(&orders).filter(|(_, own)| !orders.iter().any(|other| is_outrun(own, other)));
    kept.map(|(derivation, _)| derivation.clone()).collect()
}

/// All derivations agree up to some choice. Those with the best option there are kept, and so on to the end.
fn best_by_choices(plain: &Plain, input: &[TokenId], derivations: &[Rc<Derivation>]) -> Vec<Rc<Derivation>> {
    let spelt: Vec<_> = derivations.iter().map(|derivation| choices(plain, derivation)).collect();
    let mut winners = Vec::new();
    let mut contests = vec![(0, (0..derivations.len()).collect::<Vec<_>>())];
    while let Some((depth, rivals)) = contests.pop() {
        if let [winner] = rivals[..] {
            winners.push(derivations[winner].clone());
            continue;
        }
        let options = rivals.iter().map(|&rival| &spelt[rival][depth]);
        let options = Vec::from_iter(options.map(|choice| (choice.step, ranks(plain, input, choice))));
        let best = (0..READINGS).filter_map(|reading| options.iter().min_by_key(|(_, ranks)| ranks[reading]));
        for step in best.map(|&(step, _)| step).collect::<BTreeSet<_>>() {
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
    let gaps = empty_ends(grammar, plain, derivation, false);
    let mut standing = if gaps.iter().any(|&gap| gap < input.len()) { Standing::Open } else { Standing::Allowed };
    for (index, Choice { step, rest, passed_over, owner, .. }) in choices.iter().enumerate() {
        let Some(next) = input.get(rest.start..=rest.start) else { break };
        if !passed_over.iter().any(|symbols| Chart::new(plain, next).can_start(symbols)) {
            continue;
        }
        let is_ended = owner.tokens.start < rest.start && owner.tokens.end == rest.start;
        // A finished operand may go to another greedy alternative just as well: no rule ends for that.
        let is_handed_on = *step == Step::EndRecursion
            && choices.get(index + 1).is_some_and(|next| is_greedy(next.owner) && !next.rest.is_empty());
        if is_greedy(owner) && is_ended && !is_handed_on && !gaps.contains(&rest.start) {
            return Standing::Forbidden;
        }
        if choices[index..].iter().any(|later| !matches!(later.step, Step::Read(_)) && later.rest.start < input.len()) {
            standing = Standing::Open;
        }
    }
    standing
}

/// Where a rule stays empty inside a greedy one, if it has items or is not greedy itself.
///
/// The notation does not say whether such a rule has begun, and so whether it ends there.
fn empty_ends(grammar: &Grammar, plain: &Plain, node: &Derivation, is_in_greedy: bool) -> Vec<usize> {
    let Some((rule, _)) = node.label else { return Vec::new() };
    let is_greedy = if plain.helper_item(rule).is_some() { is_in_greedy } else { grammar.rules[rule.0].is_greedy };
    let is_open = !is_greedy || plain.helper_item(rule).is_none() && !node.children.is_empty();
    let own = (is_in_greedy && is_open && node.tokens.is_empty()).then_some(node.tokens.start);
    node.children.iter().flat_map(|child| empty_ends(grammar, plain, child, is_greedy)).chain(own).collect()
}
