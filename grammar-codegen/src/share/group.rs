//! Sorts the threads of a point by what they do next. Each group becomes one option.

use super::expand::Thread;
use super::extent::Liberty;
use super::point::{Scope, Sharer};
use crate::bit_set::BitSet;
use crate::form::sets::Sets;
use crate::form::{Form, NonterminalId, Operator, Role, Symbol, Tokens, right_edge};
use crate::graph;
use crate::model::RuleId;

pub struct Group<'t> {
    pub threads: Vec<&'t Thread>,
    pub kind: GroupKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GroupKind {
    /// It has all the open threads that do the same.
    Whole,
    Part,
    /// It has the threads that go on with this operator or a tighter one, and so overlaps with others.
    AtLeast(Option<Operator>),
}

/// Where the alternatives that have a level lie.
pub struct Ranked {
    /// The nonterminals that can lead to one.
    users: BitSet<NonterminalId>,
    /// The rules that one can end with.
    ends: BitSet<RuleId>,
}

impl Ranked {
    pub fn new(plain: &Form, sets: &Sets) -> Self {
        let (mut owners, mut last_items) = (Vec::new(), Vec::new());
        for (id, nonterminal) in plain.live() {
            for option in nonterminal.options.iter().filter(|option| builds_ranked(plain, plain, option)) {
                owners.push(id);
                last_items.extend(right_edge(option, &sets.nullable).iter().filter_map(|symbol| symbol.callee()));
            }
        }
        let ends = graph::reachable(&plain.graph(|option| right_edge(option, &sets.nullable)), last_items);
        let users = graph::reachable(&graph::reversed(&plain.graph(|option| option)), owners);
        Self { users, ends: ends.iter().map(|id| plain[id].rule).collect() }
    }
}

/// Whether `symbols` finish an alternative that has a level, and not only in a call. Their exits are those of `form`.
fn builds_ranked(plain: &Form, form: &Form, symbols: &[Symbol]) -> bool {
    symbols.iter().any(|&symbol| match symbol {
        Symbol::Goto(rest) if plain[rest].role == Role::Rest => {
            plain[rest].options.iter().any(|option| builds_ranked(plain, form, option))
        }
        _ => form.ending(symbol).is_ranked(),
    })
}

impl Sharer<'_> {
    /// Puts together the `open` threads that do the same.
    ///
    /// Where only the order decides between two actions, a thread may not overtake an earlier one of the other action.
    /// So `shift, reduce, shift` stays three groups, and the preferred tree is that of the plain grammar. But levels
    /// come first, so threads stay together if one could still speak.
    pub fn group_by_action<'t>(&mut self, scope: &Scope, open: &[&'t Thread], class: &Tokens) -> Vec<Group<'t>> {
        if class.intersects(&self.unclear.in_function(scope.rule))
            && let Some(groups) = self.group_by_weight(open, class)
        {
            return groups;
        }
        let can_be_ranked = open.iter().any(|thread| self.may_finish(thread));
        let may_overtake = matches!(self.caution.liberty, Liberty::IgnoresOrder | Liberty::OpensAll)
            || self.is_settled_by_author(open, class)
            || open.iter().any(|it| self.meets_level(&it.symbols));
        let mut groups: Vec<Group> = Vec::new();
        for &thread in open {
            let is_alike = |other: &Thread| {
                other.action() == thread.action() && (other.operator == thread.operator || !can_be_ranked)
            };
            let is_alone = self.caution.is_careful(scope.rule) && self.calls_loose_rule(scope, thread, open);
            let alike = groups.iter().rposition(|group| is_alike(group.threads[0]));
            match alike {
                Some(index) if !is_alone && (may_overtake || index + 1 == groups.len()) => {
                    groups[index].threads.push(thread)
                }
                _ => {
                    alike.into_iter().for_each(|index| groups[index].kind = GroupKind::Part);
                    let kind = if alike.is_none() { GroupKind::Whole } else { GroupKind::Part };
                    groups.push(Group { threads: vec![thread], kind });
                }
            }
        }
        if groups.iter().any(|group| self.hides_choice(&group.threads)) {
            self.hidden_choices.add(scope.rule, class);
        }
        groups
    }

    /// Whether a level may have a say among the threads that are `open` for `class`.
    pub fn is_settled_by_author(&self, open: &[&Thread], class: &Tokens) -> bool {
        let has_level =
            |it: &&Thread| it.operator.is_some_and(|it| it.level.is_some()) || self.finishes_ranked(&it.symbols);
        (open.iter().any(has_level) || self.has_level(class)) && open.iter().any(|thread| self.may_finish(thread))
    }

    pub fn has_level(&self, class: &Tokens) -> bool {
        class.iter().any(|token| self.grammar.tokens[self.plain.looks.token(token)].level.is_some())
    }

    /// Whether `thread` returns before the next token, or finishes an alternative that has a level.
    fn may_finish(&self, thread: &Thread) -> bool {
        thread.symbols.iter().all(|symbol| symbol.is_silent()) || self.finishes_ranked(&thread.symbols)
    }

    fn finishes_ranked(&self, symbols: &[Symbol]) -> bool {
        let edge = symbols.iter().position(|symbol| !symbol.is_silent()).map_or(symbols, |index| &symbols[..=index]);
        edge.iter().any(|&symbol| self.form.ending(symbol).is_ranked())
    }

    /// Whether `symbols` finish an alternative that has a level, or can be its end. That comes before the order of
    /// threads.
    pub fn is_ranked(&self, scope: &Scope, symbols: &[Symbol]) -> bool {
        self.ranked.ends.contains(scope.rule) || builds_ranked(self.plain, &self.form, symbols)
    }

    /// Whether `symbols` can finish an alternative that has a level, however far on.
    pub fn meets_level(&self, symbols: &[Symbol]) -> bool {
        let meets = |&it: &Symbol| {
            self.form.ending(it).is_ranked() || it.target().is_some_and(|id| self.ranked.users.contains(id))
        };
        symbols.iter().any(meets)
    }

    /// Whether `thread` calls a rule whose extent could decide among those of `open` that call it too.
    fn calls_loose_rule(&self, scope: &Scope, thread: &Thread, open: &[&Thread]) -> bool {
        let Some(Symbol::Call(callee, _)) = thread.action() else { return false };
        let mut callers = open.iter().filter(|other| other.action() == thread.action());
        !callers.clone().any(|caller| self.is_ranked(scope, &caller.symbols))
            && callers
                .any(|caller| self.caution.is_loose(self.plain[callee].rule, &self.viable(scope, &caller.symbols[1..])))
    }
}
