//! Rule 1 on whole trees: where one parse finishes an alternative and another goes on, the tighter way wins.
//!
//! A derivation is spelt out as what happens in each gap between two tokens. Two derivations *part* at the first gap in
//! which they finish different alternatives. Those of `a + b * c` part before the `*`:
//!
//! ```text
//! (a + b) * c     finishes `b`, finishes `e "+" e`, goes on with `e "*" e`
//! a + (b * c)     finishes `b`,                     goes on with `e "*" e`
//! ```
//!
//! Nothing here knows which rules belong together. A level counts only where the notation plainly gives one; signs of
//! several tokens, groups and juxtaposition are the business of `operators`.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::derivation::Derivation;
use crate::grammar::{Associativity, Grammar, RuleId, TokenId};
use crate::plain::{Plain, Symbol};

/// A rule, and the number of one of its alternatives.
type Label = (RuleId, usize);

/// What a derivation does between a token and the next.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Gap {
    /// Innermost first.
    finished: Vec<Label>,
    /// The alternative that reads the next token, and the token's index in it.
    reader: Option<(Label, usize)>,
}

pub struct Levels<'a> {
    pub grammar: &'a Grammar,
    pub plain: &'a Plain,
}

impl Levels<'_> {
    /// The index of the first token at which the levels prefer one of `all` to `chosen`.
    pub fn first_defeat(&self, chosen: &Derivation, all: &[Rc<Derivation>]) -> Option<usize> {
        let mut rivals = Vec::from_iter(all.iter().map(|derivation| gaps(derivation)));
        for (index, own) in gaps(chosen).iter().enumerate() {
            // Derivations that finish the same alternatives here are one option, since they have not parted yet.
            let mut options: BTreeMap<&[Label], BTreeSet<&Gap>> = BTreeMap::new();
            for rival in &rivals {
                options.entry(&rival[index].finished).or_default().insert(&rival[index]);
            }
            let beats = |one: &BTreeSet<&Gap>, other: &BTreeSet<&Gap>| {
                one.iter().all(|ours| other.iter().all(|theirs| self.prefer(ours, theirs)))
            };
            // Three options can beat each other in a circle, and then the rule says nothing.
            let mut unbeaten = options.values().filter(|option| !options.values().any(|rival| beats(rival, option)));
            if unbeaten.any(|option| beats(option, &options[&own.finished[..]])) {
                return Some(index);
            }
            // Whether a token starts an operand or is an operator is settled on the spot, and not by levels.
            let has_same_use = |gap: &Gap| self.starts_something(gap) == self.starts_something(own);
            rivals.retain(|rival| rival[index].finished == own.finished && has_same_use(&rival[index]));
        }
        None
    }

    /// Whether two operators of a `nonassoc` level might meet in the derivation.
    pub fn may_chain(&self, input: &[TokenId], derivation: &Derivation) -> bool {
        let finished = gaps(derivation).into_iter().flat_map(|gap| gap.finished);
        let mut used = Vec::from_iter(finished.filter_map(|label| self.prec(label)));
        used.extend(input.iter().filter_map(|&token| self.grammar.level_of(token)));
        used.retain(|&level| self.grammar.levels[level].associativity == Associativity::None);
        BTreeSet::from_iter(&used).len() < used.len()
    }

    fn prefer(&self, one: &Gap, other: &Gap) -> bool {
        self.weigh(one, other) == Some(Ordering::Greater) || self.weigh(other, one) == Some(Ordering::Less)
    }

    /// `Greater` if finishing wins. `None` unless the two do what their names say, and both have a level.
    fn weigh(&self, finishing: &Gap, going_on: &Gap) -> Option<Ordering> {
        let shared = finishing.finished.iter().zip(&going_on.finished).take_while(|(one, other)| one == other).count();
        let first_finished = |gap: &Gap| gap.finished[shared..].iter().copied().find(|&it| !self.only_renames(it));
        if first_finished(going_on).is_some() {
            return None;
        }
        let level = self.right_level(first_finished(finishing)?)?;
        let (reader, index) = going_on.reader?;
        let symbols = self.written(reader)?;
        let Symbol::Token(token) = symbols[index] else { return None };
        // A token that starts an operand yields to an operator, whatever the levels.
        if self.starts_something(going_on) || self.starts_something(finishing) {
            return None;
        }
        if index == 1 && self.has_left_operand(reader) {
            let by_associativity = match self.grammar.levels[level].associativity {
                Associativity::Left => Ordering::Greater,
                Associativity::Right => Ordering::Less,
                Associativity::None => Ordering::Equal,
            };
            return Some(level.cmp(&self.left_level(reader)?).then(by_associativity));
        }
        if index > 1 && self.plain.can_vanish(&symbols[..index - 1]) {
            return None;
        }
        let is_looser = self.grammar.level_of(token).is_some_and(|own| own < level);
        Some(if is_looser { Ordering::Greater } else { Ordering::Less })
    }

    /// Whether the token after the gap can be the first of its alternative.
    fn starts_something(&self, gap: &Gap) -> bool {
        gap.reader.is_none_or(|(label, index)| self.plain.can_vanish(&self.symbols(label)[..index]))
    }

    /// Whether the alternative is empty or a single rule, and so has no weight of its own.
    fn only_renames(&self, label: Label) -> bool {
        matches!(self.symbols(label), [] | [Symbol::Rule(_)]) && self.prec(label).is_none()
    }

    fn left_level(&self, label: Label) -> Option<usize> {
        self.prec(label).or_else(|| self.level_of_sign(label))
    }

    fn right_level(&self, label: Label) -> Option<usize> {
        let [front @ .., Symbol::Rule(last)] = self.written(label)? else { return None };
        if self.plain.can_vanish(&[Symbol::Rule(*last)]) && front.is_empty() {
            return None;
        }
        let mut tokens = front.iter().filter(|symbol| matches!(symbol, Symbol::Token(_)));
        let first = tokens.next();
        let may_be_borrowed = tokens.next().is_some() && first.is_some_and(|&it| self.may_be_postfix(it, label));
        // A rule that is only `#[prec(…)] ()` gives its level to the alternative that ends with it.
        let may_be_overruled = self.plain.rules[last.0] == [Vec::new()];
        self.prec(label).or_else(|| self.level_of_sign(label).filter(|_| !may_be_borrowed && !may_be_overruled))
    }

    /// The level of the token that starts the alternative or follows its left operand, if that is all of its sign.
    fn level_of_sign(&self, label @ (rule, _): Label) -> Option<usize> {
        let sign = usize::from(self.has_left_operand(label));
        let [Symbol::Token(token), rest @ ..] = &self.symbols(label)[sign..] else { return None };
        let is_whole = sign == 0 || rest.first().is_none_or(|&next| self.can_start_with(next, rule));
        self.grammar.level_of(*token).filter(|_| is_whole)
    }

    /// Whether the token follows a rule in some other alternative.
    fn may_be_postfix(&self, token: Symbol, except: Label) -> bool {
        let starts_rule = self.plain.rules.iter().flatten().any(|symbols| symbols[..] == [token]);
        let mut uses = self.plain.uses();
        starts_rule
            || uses.any(|(_, before, used, after)| {
                let whole = [before, &[Symbol::Rule(used)], after].concat();
                after.contains(&token) && whole != self.symbols(except)
            })
    }

    fn has_left_operand(&self, label @ (rule, _): Label) -> bool {
        self.symbols(label).first().is_some_and(|&first| self.can_start_with(first, rule))
    }

    fn can_start_with(&self, symbol: Symbol, rule: RuleId) -> bool {
        matches!(symbol, Symbol::Rule(first) if first == rule || self.plain.has_left_corner(first, rule))
    }

    fn prec(&self, (rule, number): Label) -> Option<usize> {
        self.grammar.rules.get(rule.0)?.alternatives[number].prec
    }

    /// `None` for an alternative of a group, an option or a repetition.
    fn written(&self, label: Label) -> Option<&[Symbol]> {
        self.plain.helper_item(label.0).is_none().then(|| self.symbols(label))
    }

    fn symbols(&self, (rule, number): Label) -> &[Symbol] {
        &self.plain.rules[rule.0][number]
    }
}

/// One before each token, and one at the end.
fn gaps(derivation: &Derivation) -> Vec<Gap> {
    fn spell(node: &Derivation, gaps: &mut [Gap]) {
        let Some(label) = node.label else { return };
        for (index, child) in node.children.iter().enumerate() {
            if child.label.is_none() {
                gaps[child.tokens.start].reader = Some((label, index));
            }
            spell(child, gaps);
        }
        gaps[node.tokens.end].finished.push(label);
    }
    let mut gaps = Vec::from_iter((0..=derivation.tokens.end).map(|_| Gap::default()));
    spell(derivation, &mut gaps);
    gaps
}
