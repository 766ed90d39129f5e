//! Rule 1 on whole trees: where one parse finishes an alternative and another goes on, the tighter way wins.
//!
//! A derivation is spelt out as what happens in each gap between two tokens. Two derivations *part* at the first gap in
//! which they finish different alternatives, or in which only one makes a left operand of what it has finished. Those
//! of `a + b * c` part before the `*`:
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
use crate::grammar::{Associativity, Grammar, Item, RuleId, TokenId};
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
    /// Where the last thing before that token stands, be it a token or an alternative.
    last: Option<Place>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    holder: Label,
    index: usize,
    /// Whether the items before it are empty.
    is_first: bool,
    /// The index of the holder's first token.
    start: usize,
}

/// What derivations that have not parted in a gap agree on: what they finish, and whether that is a left operand.
type Move<'a> = (&'a [Label], bool);

pub struct Levels<'a> {
    pub grammar: &'a Grammar,
    pub plain: &'a Plain,
}

impl Levels<'_> {
    /// The index of the first token at which the levels prefer one of `all` to `chosen`.
    pub fn first_defeat(&self, chosen: &Derivation, all: &[Rc<Derivation>]) -> Option<usize> {
        let mut rivals = Vec::from_iter(all.iter().map(|derivation| self.gaps(derivation)));
        for (index, own) in self.gaps(chosen).iter().enumerate() {
            let mut options: BTreeMap<Move, BTreeSet<&Gap>> = BTreeMap::new();
            for rival in &rivals {
                options.entry(self.move_of(&rival[index])).or_default().insert(&rival[index]);
            }
            let beats = |one: &BTreeSet<&Gap>, other: &BTreeSet<&Gap>| {
                one.iter().all(|ours| other.iter().all(|theirs| self.prefer(ours, theirs)))
            };
            // Three options can beat each other in a circle, and then the rule says nothing.
            let mut unbeaten = options.values().filter(|option| !options.values().any(|rival| beats(rival, option)));
            if unbeaten.any(|option| beats(option, &options[&self.move_of(own)])) {
                return Some(index);
            }
            let is_nested = rivals.iter().any(|rival| rival[index].last.is_some_and(|place| place.start > 0));
            rivals.retain(|rival| self.stay_together(own, &rival[index], is_nested));
        }
        None
    }

    fn move_of<'g>(&self, gap: &'g Gap) -> Move<'g> {
        (&gap.finished, self.operator(gap).is_some())
    }

    /// The alternative that takes the last thing before the gap as its left operand.
    fn operator(&self, gap: &Gap) -> Option<Label> {
        let Place { holder, index, is_first, .. } = gap.last?;
        (is_first && self.can_start_with(self.symbols(holder)[index], holder.0)).then_some(holder)
    }

    fn stay_together(&self, one: &Gap, other: &Gap, is_nested: bool) -> bool {
        // Whether a token starts an operand or is an operator is settled on the spot, and not by levels.
        let has_same_use = self.starts_something(one) == self.starts_something(other);
        // Inside another alternative, one of two operators may be tighter than that and the other looser.
        let may_be_sorted = match (self.operator(one), self.operator(other)) {
            (Some(ours), Some(theirs)) if is_nested && ours != theirs => {
                self.left_level(ours).is_none() || self.left_level(ours) != self.left_level(theirs)
            }
            _ => false,
        };
        self.move_of(one) == self.move_of(other) && has_same_use && !may_be_sorted
    }

    /// Whether two operators of a `nonassoc` level might meet in the derivation.
    pub fn may_chain(&self, input: &[TokenId], derivation: &Derivation) -> bool {
        let labels = self.plain.ids().flat_map(|rule| (0..self.plain.rules[rule.0].len()).map(move |it| (rule, it)));
        // Where one alternative is finished, so could be any that has the same items.
        let finished = self.gaps(derivation).into_iter().flat_map(|gap| gap.finished);
        let twins = finished.flat_map(|own| labels.clone().filter(move |&it| self.symbols(it) == self.symbols(own)));
        let mut used = Vec::from_iter(twins.filter_map(|label| self.prec(label)));
        // An alternative without a token can be finished anywhere, and so meets an operator without being used.
        let has_no_token = |&label: &Label| self.symbols(label).iter().all(|symbol| matches!(symbol, Symbol::Rule(_)));
        used.extend(labels.filter(has_no_token).filter_map(|label| self.prec(label)));
        used.extend(input.iter().filter_map(|&token| self.grammar.level_of(token)));
        used.retain(|&level| self.grammar.levels[level].associativity == Associativity::None);
        // Where a sign is spread over two rules, its first half has the level before that token has come.
        BTreeSet::from_iter(&used).len() < used.len()
            || !used.is_empty() && !self.plain.has_only_direct_left_recursion()
    }

    fn prefer(&self, one: &Gap, other: &Gap) -> bool {
        self.weigh(one, other) == Some(Ordering::Greater) || self.weigh(other, one) == Some(Ordering::Less)
    }

    /// `Greater` if finishing wins. `None` unless the two do what their names say, and both have a level.
    fn weigh(&self, finishing: &Gap, going_on: &Gap) -> Option<Ordering> {
        let shared = finishing.finished.iter().zip(&going_on.finished).take_while(|(one, other)| one == other).count();
        let first_finished = |gap: &Gap| gap.finished[shared..].iter().copied().find(|&it| !self.only_renames(it));
        // Two ways to the same place only differ in which alternative matched.
        if first_finished(going_on).is_some() || finishing.last == going_on.last {
            return None;
        }
        let Some(finished) = first_finished(finishing) else { return self.weigh_middle(finishing, going_on) };
        let level = self.right_level(finished)?;
        let (reader, index) = going_on.reader?;
        let symbols = self.written(reader)?;
        let Symbol::Token(token) = symbols[index] else { return None };
        // A token that starts an operand yields to an operator, whatever the levels.
        if self.starts_something(going_on) || self.starts_something(finishing) {
            return None;
        }
        if index == 1 && self.has_left_operand(reader) {
            if self.may_be_list_of(reader, finished.0) {
                return None;
            }
            let by_associativity = match self.grammar.levels[level].associativity {
                Associativity::Left => Ordering::Greater,
                Associativity::Right => Ordering::Less,
                Associativity::None => Ordering::Equal,
            };
            return Some(level.cmp(&self.left_level(reader)?).then(by_associativity));
        }
        // With empty items around its left operand, the token may be an operator all the same.
        let is_left_operand = |at: usize| {
            self.can_start_with(symbols[at], reader.0)
                && self.plain.can_vanish(&[&symbols[..at], &symbols[at + 1..index]].concat())
        };
        if index > 1 && (self.plain.can_vanish(&symbols[..index - 1]) || (0..index).any(is_left_operand)) {
            return None;
        }
        let is_looser = self.grammar.level_of(token).is_some_and(|own| own < level);
        Some(if is_looser { Ordering::Greater } else { Ordering::Less })
    }

    /// `Greater` if the token after a middle operand belongs to the alternative around it, and is no operator inside
    /// it.
    fn weigh_middle(&self, around: &Gap, inside: &Gap) -> Option<Ordering> {
        let (Place { holder, index, is_first, .. }, operator) = (around.last?, self.operator(inside)?);
        let is_middle = !is_first && around.reader == Some((holder, index + 1));
        if !is_middle || inside.reader != Some((operator, 1)) || self.starts_something(inside) {
            return None;
        }
        self.written(operator).filter(|_| !self.may_be_list_of(operator, holder.0))?;
        Some(self.right_level(holder)?.cmp(&self.left_level(operator)?).then(Ordering::Greater))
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
        let holds_in_group = |rule: RuleId| {
            self.plain.helper_item(rule).is_some() && self.plain.rules[rule.0].iter().any(|it| it.contains(&token))
        };
        let mut uses = self.plain.uses();
        starts_rule
            || self.plain.ids().any(holds_in_group)
            || uses.any(|(_, before, used, after)| {
                let whole = [before, &[Symbol::Rule(used)], after].concat();
                after.contains(&token) && whole != self.symbols(except)
            })
    }

    /// Whether the alternative adds an item to a list that ends an operator, as in
    /// `e = e "*" rest; rest = rest "," e | e`.
    fn may_be_list_of(&self, label @ (list, _): Label, item: RuleId) -> bool {
        let adds_item = matches!(self.symbols(label), [.., Symbol::Rule(last)] if *last != list);
        adds_item && self.prec(label).is_none() && !self.can_start_with(Symbol::Rule(item), list)
    }

    fn has_left_operand(&self, label @ (rule, _): Label) -> bool {
        self.symbols(label).first().is_some_and(|&first| self.can_start_with(first, rule))
    }

    fn can_start_with(&self, symbol: Symbol, rule: RuleId) -> bool {
        matches!(symbol, Symbol::Rule(first) if self.plain.starts_with(first, rule))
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

    /// One before each token, and one at the end.
    fn gaps(&self, derivation: &Derivation) -> Vec<Gap> {
        let mut gaps = Vec::from_iter((0..=derivation.tokens.end).map(|_| Gap::default()));
        self.spell(derivation, &mut gaps);
        gaps
    }

    fn spell(&self, node: &Derivation, gaps: &mut [Gap]) {
        let Some(holder @ (rule, number)) = node.label else { return };
        // `x*` is the list `R = R x | ()`, which finishes its empty alternative before its first item.
        if let (Some(Item::Repeated { separator: None, may_be_empty: true, .. }), 0) =
            (self.plain.helper_item(rule), number)
        {
            gaps[node.tokens.start].finished.push((rule, 1));
        }
        for (index, child) in node.children.iter().enumerate() {
            if child.label.is_none() {
                gaps[child.tokens.start].reader = Some((holder, index));
            }
            self.spell(child, gaps);
            let (is_first, start) = (child.tokens.start == node.tokens.start, node.tokens.start);
            gaps[child.tokens.end].last = Some(Place { holder, index, is_first, start });
        }
        gaps[node.tokens.end].finished.push(holder);
    }
}
