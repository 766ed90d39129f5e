//! Rule 1 of docs/ambiguity.md, for one token that an alternative could go on with or leave to what is around it.

use std::cmp::Ordering;

use crate::form::{Ending, Form, NonterminalId, Operator};
use crate::model::{Associativity, Grammar, Level, RuleKind, TokenId};

/// The level with which the surroundings of an operand ask for the token after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    None,
    /// The token belongs to an alternative of this level, as the `AND` of `BETWEEN` does.
    Middle(Level),
    /// An alternative of this level ends before the token.
    Finish(Level),
}

impl Claim {
    pub fn of(ending: Ending) -> Self {
        if let Ending::Ranked(level) = ending { Self::Finish(level) } else { Self::None }
    }

    /// Of two callers, the tighter one speaks.
    pub fn or_tighter(self, other: Self) -> Self {
        let weight = |claim| match claim {
            Self::None => None,
            Self::Middle(level) => Some((level.rank, false)),
            Self::Finish(level) => Some((level.rank, true)),
        };
        if weight(other) > weight(self) { other } else { self }
    }

    /// The looser of those that are claims.
    pub fn or_looser(self, other: Self) -> Self {
        if self == Self::None || other != Self::None && self.or_tighter(other) == self { other } else { self }
    }
}

/// What the levels say of two ways.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Duel {
    Undecided,
    Finish,
    GoOn,
    /// Two `nonassoc` operators of this level meet, and neither may have the operand.
    Forbidden(Level),
}

/// Weighs a claim on the next token against going on with `operator`, or else inside an alternative.
pub fn weigh(claim: Claim, operator: Option<Operator>, token_level: Option<Level>) -> Duel {
    match (claim, operator) {
        (Claim::None, _) | (Claim::Middle(_), None) => Duel::Undecided,
        (Claim::Finish(level), None) if token_level.is_some_and(|it| it.rank < level.rank) => Duel::Finish,
        (Claim::Finish(_), None) => Duel::GoOn,
        (Claim::Finish(level) | Claim::Middle(level), Some(operator)) => {
            match operator.level.map_or(Ordering::Greater, |it| it.rank.cmp(&level.rank)) {
                Ordering::Greater => Duel::GoOn,
                Ordering::Less => Duel::Finish,
                Ordering::Equal => match (level.associativity, claim) {
                    (Associativity::Right, Claim::Finish(_)) => Duel::GoOn,
                    (Associativity::None, Claim::Finish(_)) => Duel::Forbidden(level),
                    _ => Duel::Finish,
                },
            }
        }
    }
}

/// The level with which `look` goes on inside an alternative of `owner`.
///
/// That of a prefix operator is about its right side, so it has no say on whether a list takes another item.
pub fn level_of_going_on(grammar: &Grammar, form: &Form, owner: NonterminalId, look: TokenId) -> Option<Level> {
    let is_list = matches!(grammar.rules[form[owner].rule].kind, RuleKind::Repetition { .. });
    let token = form.looks.token(look);
    grammar.tokens[token].level.filter(|_| !(is_list && form.only_prefix.contains(token)))
}
