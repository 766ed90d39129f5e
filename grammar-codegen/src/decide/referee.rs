//! Rule 1 at one choice, for one token, in one context.

use std::cmp::Ordering;

use super::order::{Candidate, Tier};
use super::outside::Outside;
use super::ways::Way;
use crate::form::{Ending, Form};
use crate::model::{Grammar, Level};
use crate::precedence::{Claim, Duel, weigh};

#[derive(Clone, Copy)]
pub struct Referee<'a> {
    pub grammar: &'a Grammar,
    pub form: &'a Form,
    /// The level of the token itself.
    pub token_level: Option<Level>,
    /// What happens to the token after a return.
    pub outside: Option<&'a Outside>,
}

impl Referee<'_> {
    /// Weighs the way that may finish an alternative against the one that may go on.
    pub fn duel(&self, finishing: &Way, going_on: &Way) -> Duel {
        if !going_on.goes_on() {
            return Duel::Undecided;
        }
        let outside = self.outside.filter(|_| finishing.reader.is_none());
        let is_juxtaposed = going_on.operator.is_some_and(|operator| operator.is_juxtaposed);
        if is_juxtaposed && outside.is_some_and(|outside| outside.is_operator) {
            return Duel::Finish;
        }
        let claim = match outside {
            Some(outside) if finishing.ending == Ending::Inherited => outside.claim,
            _ if going_on.operator.is_some() => finishing.claim(self.grammar, self.form),
            _ => Claim::of(finishing.ending),
        };
        weigh(claim, going_on.operator, self.token_level)
    }

    /// `Greater` if the levels prefer `one`, and `Equal` if they do not decide.
    pub fn compare(&self, one: &Candidate, other: &Candidate) -> Ordering {
        self.beats(one, other).cmp(&self.beats(other, one))
    }

    /// Whether some way of `winner` beats some way of `loser`.
    fn beats(&self, winner: &Candidate, loser: &Candidate) -> bool {
        // An operand's start is no rival of anything, whatever its level: `a * b - c` is not `a * b (-c)`.
        let starts_operand = winner.tier == Tier::StartsOperand;
        if loser.tier == Tier::StartsOperand && !starts_operand && winner.goes_on() {
            return true;
        }
        let mut ways = winner.ways.iter().filter(|way| !starts_operand || way.reader.is_none());
        ways.any(|ours| {
            let beats = |theirs| self.duel(ours, theirs) == Duel::Finish || self.duel(theirs, ours) == Duel::GoOn;
            loser.ways.iter().any(beats)
        })
    }

    /// Whether the levels would rather have another of the `candidates` return than `reader` read the token.
    pub fn prefers_a_return_to(&self, reader: &Candidate, candidates: &[Candidate]) -> bool {
        let others = candidates.iter().filter(|other| other.option != reader.option);
        let mut returns = others.flat_map(|other| &other.ways).filter(|way| way.reader.is_none());
        reader.tier != Tier::StartsOperand
            && returns.any(|ours| reader.ways.iter().any(|theirs| self.duel(ours, theirs) == Duel::Finish))
    }

    /// Puts each candidate behind those that the levels prefer to it, and otherwise keeps their order.
    ///
    /// Three can beat each other in a circle: an operator, the alternative around it, and finishing. What the levels
    /// say of finishing then stands.
    pub fn rank(&self, mut candidates: Vec<Candidate>) -> Vec<Candidate> {
        let mut ranked = Vec::new();
        while !candidates.is_empty() {
            let unbeaten = |counts: &dyn Fn(&Candidate, &Candidate) -> bool| {
                let is_beaten =
                    |it| candidates.iter().any(|rival| self.compare(rival, it).is_gt() && counts(rival, it));
                candidates.iter().position(|it| !is_beaten(it))
            };
            let best = unbeaten(&|_, _| true).or_else(|| unbeaten(&|one, other| !one.goes_on() || !other.goes_on()));
            ranked.push(candidates.remove(best.unwrap_or(0)));
        }
        ranked
    }

    /// Whether no order of two candidates is right for all their ways.
    pub fn are_options_unclear(&self, candidates: &[Candidate]) -> bool {
        any_pair(candidates, |one, other| self.beats(one, other) && self.beats(other, one))
    }

    /// Whether the order depends on which way the callers take after a return.
    pub fn are_callers_unclear(&self, candidates: &[Candidate]) -> bool {
        let Some(outside) = self.outside else { return false };
        let loosest = Outside { claim: outside.loosest_claim, ..outside.clone() };
        let lenient = Referee { outside: Some(&loosest), ..*self };
        let leaves_it =
            |it: &Candidate| it.ways.iter().any(|way| way.reader.is_none() && way.ending == Ending::Inherited);
        any_pair(candidates, |one, other| {
            let is_split = || self.compare(one, other).is_gt() != lenient.compare(one, other).is_gt();
            leaves_it(one)
                && (outside.goes_on && other.finishes_ranked() || outside.claim != loosest.claim && is_split())
        })
    }
}

/// Whether `holds` for two different candidates, in either order.
fn any_pair(candidates: &[Candidate], holds: impl Fn(&Candidate, &Candidate) -> bool) -> bool {
    candidates.iter().any(|one| candidates.iter().any(|other| one.option != other.option && holds(one, other)))
}
