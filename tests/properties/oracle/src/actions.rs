//! The values that a typed parse builds, and the order in which its actions run.

use std::ops::Range;

use crate::derivation::{Derivation, Tree};
use crate::grammar::{Action, Grammar, Item, RuleId, Type};
use crate::plain::Plain;
use crate::text::Text;

/// One run of an action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ActionRun {
    /// The rule that it belongs to.
    pub rule: RuleId,
    /// The number of its alternative.
    pub alternative: usize,
    /// What `@` gave it.
    pub span: Range<usize>,
}

pub struct Actions<'a> {
    pub grammar: &'a Grammar,
    pub plain: &'a Plain,
    pub text: &'a Text,
}

impl Actions<'_> {
    /// The value as `{:?}` prints it. An action's is `(R0.1 first_binding second_binding)`.
    pub fn value(&self, node: &Derivation) -> String {
        let Some((rule, number)) = node.label else { return self.matched_text(node) };
        match self.plain.helper_item(rule) {
            None => self.rule_value(rule, number, node),
            Some(Item::Group(alternatives)) => self.default_value(&alternatives[number], node),
            Some(Item::Optional(_)) => {
                node.children.first().map_or("None".into(), |child| format!("Some({})", self.value(child)))
            }
            Some(Item::Repeated { may_be_empty: true, .. }) => {
                node.children.first().map_or("[]".into(), |child| self.value(child))
            }
            Some(_) => format!("[{}]", self.elements(node).join(", ")),
        }
    }

    fn rule_value(&self, id: RuleId, number: usize, node: &Derivation) -> String {
        let rule = &self.grammar.rules[id.0];
        match (&rule.declared_type, &rule.alternatives[number].action) {
            (None, _) => self.matched_text(node),
            (Some(Type::Unit), _) => "()".into(),
            (Some(_), None) => self.default_value(&rule.alternatives[number].items, node),
            (Some(_), Some(Action { bound, .. })) => {
                let values = bound.iter().map(|&index| format!(" {}", self.value(&node.children[index])));
                format!("({id}.{number}{})", values.collect::<String>())
            }
        }
    }

    fn default_value(&self, items: &[Item], node: &Derivation) -> String {
        let kept = items.iter().zip(&node.children).filter(|(item, _)| !self.grammar.is_bare_string(item));
        match &kept.map(|(_, child)| self.value(child)).collect::<Vec<_>>()[..] {
            [] => self.matched_text(node),
            [only] => only.clone(),
            several => format!("({})", several.join(", ")),
        }
    }

    fn elements(&self, repetition: &Derivation) -> Vec<String> {
        match &repetition.children[..] {
            [earlier, .., last] => [self.elements(earlier), vec![self.value(last)]].concat(),
            only => only.iter().map(|child| self.value(child)).collect(),
        }
    }

    fn matched_text(&self, node: &Derivation) -> String {
        format!("{:?}", self.text.slice(&node.tokens))
    }

    /// Whether the log has exactly the tree's actions, children first and from left to right.
    pub fn are_in_order(&self, tree: &Tree, log: &[ActionRun]) -> bool {
        let Some((rule, alternative)) = tree.label else { return log.is_empty() };
        if log.len() != self.count(tree) {
            return false;
        }
        let (below, own) = log.split_at(log.len() - usize::from(self.has_action(tree)));
        let is_own = |run: &ActionRun| {
            (run.rule, run.alternative) == (rule, alternative) && self.text.is_span_of(&run.span, &tree.tokens)
        };
        own.iter().all(is_own)
            && self.child_orders(rule, alternative, &tree.children).iter().any(|order| self.are_in_turn(order, below))
    }

    fn are_in_turn(&self, trees: &[&Tree], mut log: &[ActionRun]) -> bool {
        trees.iter().all(|tree| log.split_off(..self.count(tree)).is_some_and(|runs| self.are_in_order(tree, runs)))
    }

    /// The one exception: empty items in front of hidden left recursion come last. If the recursive item is empty as
    /// well, or an empty item is itself recursive, it is open which item is the recursion, so each is permitted.
    fn child_orders<'t>(&self, parent: RuleId, alternative: usize, children: &'t [Tree]) -> Vec<Vec<&'t Tree>> {
        let is_recursive = |child: &Tree| child.label.is_some_and(|(rule, _)| self.plain.has_left_corner(rule, parent));
        let empty_count = children.iter().take_while(|child| child.tokens.is_empty()).count();
        if self.plain.recurses_through_helper(parent, alternative) {
            return late_orders(children);
        }
        let mut recursions: Vec<_> =
            (0..children.len().min(empty_count + 1)).filter(|&index| is_recursive(&children[index])).collect();
        if recursions.last() != Some(&empty_count) {
            recursions.push(0);
        }
        recursions.into_iter().map(|index| children[index..].iter().chain(&children[..index]).collect()).collect()
    }

    fn count(&self, tree: &Tree) -> usize {
        usize::from(self.has_action(tree)) + tree.children.iter().map(|child| self.count(child)).sum::<usize>()
    }

    fn has_action(&self, tree: &Tree) -> bool {
        tree.label.is_some_and(|(rule, number)| self.grammar.has_action(rule, number))
    }
}

/// Where the recursion is inside a group, option or repetition, the tree does not show where that starts and ends, and
/// it is open whether it counts as the parent. So any run of empty children may come after any later child.
fn late_orders(children: &[Tree]) -> Vec<Vec<&Tree>> {
    let mut orders = vec![Vec::from_iter(children)];
    for start in 0..children.len() {
        for count in 1..=children[start..].iter().take_while(|child| child.tokens.is_empty()).count() {
            for end in start + count + 1..=children.len() {
                let mut order = Vec::from_iter(children);
                order[start..end].rotate_left(count);
                orders.push(order);
            }
        }
    }
    orders
}
