//! The order of the options at a choice: the three rules of docs/ambiguity.md.

use std::cmp::Ordering;

use super::outside::Outside;
use super::ways::{Way, Ways, holders};
use crate::form::{Ending, Form, NonterminalId, Role, Site, Symbol};
use crate::model::{Level, TokenId};
use crate::precedence::{Claim, Duel, weigh};
use crate::sorted::sort_by_key;

/// An option that can read the next token, leave it to the caller, or do either.
#[derive(Clone)]
pub struct Candidate {
    pub option: usize,
    pub ways: Vec<Way>,
    pub tier: Tier,
}

/// The order where no level has a say. Within a tier, the earlier option comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    Reads,
    ReducesAndReads,
    /// It starts an operand with a token that can be an operator here, or a part of one: `a (-b)` for `a - b`.
    StartsOperand,
    Returns,
}

impl Candidate {
    pub fn reads(&self) -> bool {
        self.ways.iter().any(|way| way.reader.is_some())
    }

    /// Whether it can read the token without finishing an alternative that has a weight of its own.
    fn goes_on(&self) -> bool {
        self.ways.iter().any(|way| way.reader.is_some() && way.ending == Ending::Inherited)
    }

    pub fn returns(&self) -> bool {
        self.ways.iter().any(|way| way.reader.is_none())
    }

    pub fn drop_reading(&mut self) {
        self.ways.retain(|way| way.reader.is_none());
    }

    pub fn drop_returning(&mut self) {
        self.ways.retain(|way| way.reader.is_some());
    }

    /// The levels of the operators that it goes on with.
    pub fn operator_levels(&self) -> impl Iterator<Item = Level> {
        self.ways.iter().filter_map(|way| way.reader.and(way.operator)?.level)
    }
}

/// The options of `choice` for `token`, in their order as far as that does not depend on levels.
pub fn candidates(
    form: &Form,
    ways: &mut Ways,
    choice: NonterminalId,
    options: &[usize],
    token: TokenId,
) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for &option in options {
        let ways = ways.from(Site { owner: choice, option, index: 0 }, token);
        let reading = || ways.iter().filter(|way| way.reader.is_some());
        let tier = match reading().map(|way| way.reduces).min() {
            Some(false) => Tier::Reads,
            Some(true) => Tier::ReducesAndReads,
            None => Tier::Returns,
        };
        candidates.push(Candidate { option, ways, tier });
    }
    if candidates.iter().filter(|candidate| candidate.reads()).count() > 1 {
        demote_operands(form, &mut candidates);
    }
    // A shared start has taken all this from the choices that it was made of.
    if form[choice].role != Role::Shared {
        sort_by_key(&mut candidates, |candidate| candidate.tier);
    }
    candidates
}

fn demote_operands(form: &Form, candidates: &mut [Candidate]) {
    let starts_operand = |way: &Way| {
        let Some(reader) = way.reader else { return true };
        if way.operator.is_some_and(|operator| operator.is_juxtaposed) {
            return true;
        }
        let is_last_item = |holder: &super::ways::Holder| holder.reduce.has_right_operand && holder.items_on == 1;
        let is_call = matches!(reader.symbol(form), Symbol::Call(..));
        is_call && way.operator.is_none() && !way.reduces && holders(form, reader, 1).iter().any(is_last_item)
    };
    let are_operands = Vec::from_iter(candidates.iter().map(|it| it.ways.iter().all(starts_operand)));
    let mut others = candidates.iter().zip(&are_operands).filter(|(_, is_operand)| !**is_operand);
    let continues_operator = |way: &Way| {
        let Some(reader) = way.reader.filter(|_| way.ending == Ending::Inherited) else { return false };
        let is_operand = reader.symbol(form).callee().is_some_and(|callee| form.operands.contains(form[callee].rule));
        way.operator.is_some() || !is_operand && holders(form, reader, 1).iter().any(|it| it.reduce.is_operator)
    };
    if others.any(|(candidate, _)| candidate.ways.iter().any(continues_operator)) {
        for (candidate, is_operand) in candidates.iter_mut().zip(are_operands) {
            if is_operand && candidate.reads() {
                candidate.tier = Tier::StartsOperand;
            }
        }
    }
}

/// Rule 1 at one choice, for one token.
pub struct Referee<'a> {
    /// The level of the token itself.
    pub token_level: Option<Level>,
    /// What happens to the token after a return.
    pub outside: Option<&'a Outside>,
}

impl Referee<'_> {
    /// Weighs the way that may finish an alternative against the one that may go on.
    pub fn duel(&self, finishing: &Way, going_on: &Way) -> Duel {
        if going_on.reader.is_none() || going_on.ending != Ending::Inherited {
            return Duel::Undecided;
        }
        let outside = self.outside.filter(|_| finishing.reader.is_none());
        let is_juxtaposed = going_on.operator.is_some_and(|operator| operator.is_juxtaposed);
        if is_juxtaposed && outside.is_some_and(|outside| outside.is_operator) {
            return Duel::Finish;
        }
        let claim = match finishing.ending {
            Ending::Ranked(level) => Claim::Finish(level),
            Ending::Unranked => Claim::None,
            Ending::Inherited => outside.map_or(Claim::None, |outside| outside.claim),
        };
        weigh(claim, going_on.operator, self.token_level)
    }

    /// `Greater` if the levels prefer `one`, and `Equal` if they do not decide.
    pub fn compare(&self, one: &Candidate, other: &Candidate) -> Ordering {
        // An operand's start is no rival of anything, whatever its level: `a * b - c` is not `a * b (-c)`.
        match (one.tier == Tier::StartsOperand, other.tier == Tier::StartsOperand) {
            (true, false) if other.goes_on() => return Ordering::Less,
            (false, true) if one.goes_on() => return Ordering::Greater,
            _ => {}
        }
        let (mut one_wins, mut other_wins) = (false, false);
        for ours in &one.ways {
            for theirs in &other.ways {
                let duels = (self.duel(ours, theirs), self.duel(theirs, ours));
                one_wins |= duels.0 == Duel::Finish || duels.1 == Duel::GoOn;
                other_wins |= duels.0 == Duel::GoOn || duels.1 == Duel::Finish;
            }
        }
        one_wins &= one.tier != Tier::StartsOperand;
        other_wins &= other.tier != Tier::StartsOperand;
        one_wins.cmp(&other_wins)
    }

    /// Puts each candidate behind those that the levels prefer to it, and otherwise keeps their order.
    pub fn rank(&self, mut candidates: Vec<Candidate>) -> Vec<Candidate> {
        let mut ranked = Vec::new();
        while !candidates.is_empty() {
            let is_unbeaten = |it: &Candidate| candidates.iter().all(|rival| self.compare(rival, it).is_le());
            let best = candidates.iter().position(is_unbeaten).unwrap_or(0);
            ranked.push(candidates.remove(best));
        }
        ranked
    }
}
