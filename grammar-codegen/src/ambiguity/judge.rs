//! Says what decides between two trees of a sentence, and whether that is worth a warning.

use super::reading::Reading;
use super::tree::Node;
use crate::form::{Ending, Form};
use crate::model::{Grammar, Item, Level, ProductionId, TokenId};
use crate::precedence::{self, Claim, Duel};

/// Why the parser takes one tree, where the author has not said so.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// `operator` has no level, and competes with `rival` for an operand.
    Undeclared { operator: ProductionId, is_prefix: bool, rival: ProductionId },
    /// The right side of `alternative` has the level of `token`, which is an operator elsewhere.
    Guess { alternative: ProductionId, token: TokenId },
    /// The next token can go on with `inner`, or be left to `outer`. The parser does the first if it `goes_on`.
    Extent { inner: ProductionId, outer: ProductionId, goes_on: bool },
    /// Two alternatives match the same tokens, or one does in two ways.
    Order { taken: ProductionId, other: ProductionId },
}

/// Two trees of a sentence.
pub struct Case<'a> {
    pub grammar: &'a Grammar,
    pub form: &'a Form,
    pub taken: &'a Reading,
    pub other: &'a Reading,
    /// The token before which they part.
    pub token: TokenId,
}

impl Case<'_> {
    /// `None` if the author has decided, or if it is one of the cases that need no word.
    pub fn judge(&self) -> Option<Cause> {
        let Self { grammar, taken, other, .. } = *self;
        if self.prefers_operator_to_operand() {
            return None;
        }
        if let Some(guess) = self.guess() {
            return Some(guess);
        }
        if self.is_settled(taken, other, Duel::Finish) || self.is_settled(other, taken, Duel::GoOn) {
            return None;
        }
        let parting = taken.tree.parting(&other.tree)?;
        let by_order = Cause::Order { taken: parting[0].production()?, other: parting[1].production()? };
        let (Some(ours), Some(theirs)) = (taken.continued_written(grammar), other.continued_written(grammar)) else {
            return Some(by_order);
        };

        let goes_on = taken.depth(grammar) > other.depth(grammar);
        let [(going_on, inner), (finishing, outer)] =
            if goes_on { [(taken, ours.0), (other, theirs.0)] } else { [(other, theirs.0), (taken, ours.0)] };
        if goes_on && inner.reduce?.is_greedy(grammar) && other.ends_rule(grammar) && !taken.ends_rule(grammar) {
            return None;
        }

        let competes_with_itself = inner.production() == outer.production() && ours.1 == theirs.1;
        if competes_with_itself && inner.start != outer.start {
            match (going_on.operator().and_then(|it| it.level), finishing.ended_around(grammar, inner.start)) {
                // A dangling `else`, the next item of a list, or a postfix operator.
                (None, _) if goes_on => return None,
                (Some(level), Some(ended)) if is_default(level, ended, goes_on) => {
                    return between_operators(grammar, level, inner, ended);
                }
                _ => {}
            }
        }

        let is_choice = parting[0].production() != parting[1].production() && !parting[0].is_repetition(grammar);
        let is_about_extent = going_on.depth(grammar) != finishing.depth(grammar)
            && !going_on.ends_phrase(grammar)
            && (inner.start != outer.start || !is_choice);
        let (inner, outer) = (inner.production()?, outer.production()?);
        Some(if is_about_extent { Cause::Extent { inner, outer, goes_on } } else { by_order })
    }

    /// Whether the parser takes a token for part of an operator, as in `a - b`, where it could start an operand.
    fn prefers_operator_to_operand(&self) -> bool {
        let is_sign = |place| {
            self.other
                .sign_before_operand(place)
                .is_some_and(|start| self.taken.has_in_sign(self.grammar, start, place))
        };
        (1..=self.taken.place).any(is_sign)
    }

    /// Whether the parser ends an alternative before an operator only because of a level that is a guess.
    fn guess(&self) -> Option<Cause> {
        let finished = self.taken.finished()?;
        let guess = self.form.guesses.iter().find(|guess| guess.production == finished.production)?;
        let could_go_on = self.other.finished().is_none() && self.other.operator().is_some();
        could_go_on.then_some(Cause::Guess { alternative: guess.production, token: guess.token })
    }

    /// Whether the parser's choice, `taken`, is that of declared levels.
    fn is_settled(&self, finishing: &Reading, going_on: &Reading, taken: Duel) -> bool {
        if going_on.finished().is_some() {
            return false;
        }
        let operator = going_on.operator();
        let claim = finishing.claim();
        let (Claim::Finish(level) | Claim::Middle(level)) = claim else { return false };
        let duel = precedence::weigh(claim, operator, self.grammar.tokens[self.token].level);
        let is_declared = level.is_declared() && operator.and_then(|it| it.level).is_none_or(Level::is_declared);
        // The level of a prefix operator has no say on whether a list takes another item.
        let is_next_item = taken == Duel::GoOn && operator.is_none() && self.form.only_prefix.contains(self.token);
        is_declared && (duel == taken || is_next_item && duel == Duel::Finish || matches!(duel, Duel::Forbidden(_)))
    }
}

/// Whether the defaults give what the parser does between `ended` and an operator of this `level`.
fn is_default(level: Level, ended: &Node, goes_on: bool) -> bool {
    match ended.reduce.map(|reduce| reduce.ending) {
        Some(Ending::Ranked(own)) if own.is_declared() => !level.is_declared() && !goes_on,
        Some(Ending::Ranked(_)) => level.is_declared() == goes_on,
        _ => goes_on && !ended.has_left_operand(),
    }
}

/// The operator `inner`, whose left side has `level`, competes with `ended` for an operand.
fn between_operators(grammar: &Grammar, level: Level, inner: &Node, ended: &Node) -> Option<Cause> {
    let (going_on, finishing) = (inner.production()?, ended.production()?);
    let ended_is_declared = matches!(ended.reduce?.ending, Ending::Ranked(level) if level.is_declared());
    if !ended.has_left_operand() && !ended_is_declared {
        // `chain = "if" s | chain "elif" s` is a repetition that competes with itself, and `s` is no operand of it.
        let [inner, ended] = [going_on, finishing].map(|production| &grammar.productions[production]);
        let is_chain = inner.rule == ended.rule && inner.items.first() != inner.items.last() && !level.is_declared();
        return (!is_chain).then_some(Cause::Undeclared { operator: finishing, is_prefix: true, rival: going_on });
    }
    if level.is_declared() {
        return Some(Cause::Undeclared { operator: finishing, is_prefix: false, rival: going_on });
    }
    let sign = binary_sign(grammar, going_on);
    let is_single = sign.is_some() && (!ended.has_left_operand() || sign == binary_sign(grammar, finishing));
    (!is_single).then_some(Cause::Undeclared { operator: going_on, is_prefix: false, rival: finishing })
}

/// What stands between the operands, if the alternative is one binary operator and no choice of several.
fn binary_sign(grammar: &Grammar, production: ProductionId) -> Option<&[Item]> {
    let [_, sign @ .., _] = &grammar.productions[production].items[..] else { return None };
    let is_fixed = |item: &Item| match *item {
        Item::Token(_) => true,
        Item::Rule(rule) => match grammar.rules[rule].productions[..] {
            [only] => grammar.productions[only].items.iter().all(|item| matches!(item, Item::Token(_))),
            _ => false,
        },
    };
    sign.iter().all(is_fixed).then_some(sign)
}
