//! The order of the options at a choice, as far as no level has a say.

use super::ways::{Way, Ways, holders};
use crate::form::{Ending, Form, NonterminalId, Role, Site, Symbol};
use crate::model::{Level, TokenId};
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

    pub fn goes_on(&self) -> bool {
        self.ways.iter().any(Way::goes_on)
    }

    pub fn finishes_ranked(&self) -> bool {
        self.ways.iter().any(|way| way.ending.is_ranked())
    }

    pub fn returns(&self) -> bool {
        self.ways.iter().any(|way| way.reader.is_none())
    }

    /// Whether it only finishes an alternative such as `"if" s`, as an option of `choice`, and returns.
    pub fn ends_prefix(&self, form: &Form, choice: NonterminalId) -> bool {
        let mut finished = form[choice].options[self.option].iter().take_while(|it| it.is_silent());
        !self.reads() && finished.any(|it| matches!(it, Symbol::Reduce(reduce) if reduce.has_right_operand))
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
        // What returns after a finished alternative competes by its level, as it would if a caller had the operand.
        let Some(reader) = way.reader else { return !way.ending.is_ranked() };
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
