//! Sorts the threads of a point by what they do next. Each group becomes one option.

use super::expand::Thread;
use super::point::{Scope, Sharer};
use crate::form::{Symbol, Tokens};

impl Sharer<'_> {
    /// Puts together the `open` threads that do the same. With each group, whether it has all that do.
    ///
    /// Where only the order decides between two actions, a thread may not overtake an earlier one of the other action.
    /// So `shift, reduce, shift` stays three groups, and the preferred tree is that of the plain grammar.
    pub fn group_by_action<'t>(
        &self,
        scope: &Scope,
        open: &[&'t Thread],
        class: &Tokens,
    ) -> Vec<(Vec<&'t Thread>, bool)> {
        let can_be_ranked = open.iter().any(|thread| thread.may_finish());
        let is_settled_by_author = self.is_settled_by_author(open, class);
        let mut groups: Vec<(Vec<&Thread>, bool)> = Vec::new();
        for &thread in open {
            let is_alike = |other: &Thread| {
                other.action() == thread.action() && (other.operator == thread.operator || !can_be_ranked)
            };
            let is_alone = self.caution.is_careful(scope.rule) && self.calls_loose_rule(scope, thread, open);
            let alike = groups.iter().rposition(|(group, _)| is_alike(group[0]));
            match alike {
                Some(index) if !is_alone && (is_settled_by_author || index + 1 == groups.len()) => {
                    groups[index].0.push(thread)
                }
                Some(index) => {
                    groups[index].1 = false;
                    groups.push((vec![thread], false));
                }
                None => groups.push((vec![thread], true)),
            }
        }
        groups
    }

    /// Whether a level may have a say among the threads that are `open` for `class`.
    pub fn is_settled_by_author(&self, open: &[&Thread], class: &Tokens) -> bool {
        let has_level = open.iter().any(|thread| thread.has_level())
            || class.iter().any(|token| self.grammar.tokens[self.plain.looks.token(token)].level.is_some());
        has_level && open.iter().any(|thread| thread.may_finish())
    }

    /// Whether `thread` calls a rule whose extent could decide among those of `open` that call it too.
    fn calls_loose_rule(&self, scope: &Scope, thread: &Thread, open: &[&Thread]) -> bool {
        let Some(Symbol::Call(callee, _)) = thread.action() else { return false };
        let mut callers = open.iter().filter(|other| other.action() == thread.action());
        callers.any(|caller| self.caution.is_loose(self.plain[callee].rule, &self.viable(scope, &caller.symbols[1..])))
    }
}
