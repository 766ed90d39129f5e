//! Notes the places where two trees of one sentence could part, and the author has not said which is meant.
//!
//! They are only suspects: `ambiguity` looks for a sentence at each. But every such place is among them.

use super::order::{Candidate, Tier};
use super::referee::Referee;
use crate::form::sets::Start;
use crate::form::{Ending, Form, Tokens};
use crate::model::Level;
use crate::precedence::Claim;
use crate::sorted::SortedMap;

/// An option is paired with at most this many of those before it. A choice can have thousands.
const MAX_RIVALS: usize = 4;

/// Two options of a choice, the lower index first.
pub type Pair = [usize; 2];

/// For each pair, the tokens before which both might lead to a parse.
pub type Doubts = SortedMap<Pair, Tokens>;

/// The pairs of `candidates` between which no declared level decides.
pub fn unsettled(form: &Form, referee: &Referee, candidates: &[Candidate]) -> Vec<Pair> {
    let (mut pairs, is_unclear) = (Vec::new(), referee.are_callers_unclear(candidates));
    for (index, later) in candidates.iter().enumerate() {
        for earlier in candidates[..index].iter().take(MAX_RIVALS) {
            let is_assumed = has_assumed_level(form, referee, earlier) || has_assumed_level(form, referee, later);
            // Only the trees show whether what comes before an operand's start is really an operator.
            let starts_operand = earlier.tier == Tier::StartsOperand || later.tier == Tier::StartsOperand;
            if is_unclear || is_assumed || starts_operand || referee.compare(earlier, later).is_eq() {
                pairs.push(pair(earlier.option, later.option));
            }
        }
    }
    pairs
}

/// Adds the options that can both be empty. What comes after them is the same, so no token tells them apart.
pub fn add_empty_pairs(starts: &[Start], doubts: &mut Doubts) {
    let mut empty: Vec<usize> = Vec::new();
    for (later, start) in starts.iter().enumerate().filter(|(_, start)| !start.passes.is_empty()) {
        let rivals = empty.iter().filter(|&&earlier| starts[earlier].passes.intersects(&start.passes));
        for &earlier in rivals.take(MAX_RIVALS) {
            let tokens = starts[earlier].passes.and(&start.passes);
            doubts.get_or_insert_with([earlier, later], Tokens::default).insert_all(&tokens);
        }
        empty.push(later);
    }
}

fn pair(one: usize, other: usize) -> Pair {
    [one.min(other), one.max(other)]
}

/// Whether the candidate competes with a level that is a default or a guess.
fn has_assumed_level(form: &Form, referee: &Referee, candidate: &Candidate) -> bool {
    let is_assumed = |level: Level| !level.is_declared() || form.guesses.iter().any(|guess| guess.level == level);
    candidate.ways.iter().any(|way| {
        let claim = match (way.ending, referee.outside) {
            (Ending::Ranked(level), _) => Claim::Finish(level),
            (Ending::Inherited, Some(outside)) if way.reader.is_none() => outside.claim,
            _ => Claim::None,
        };
        let own_level = way.operator.and_then(|operator| operator.level);
        matches!(claim, Claim::Finish(level) | Claim::Middle(level) if is_assumed(level))
            || own_level.is_some_and(|level| !level.is_declared())
    })
}
