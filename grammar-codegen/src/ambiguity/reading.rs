//! Two trees of a sentence, seen from where they first part.
//!
//! That is where a parser that decides at the last moment would have to choose, and where the levels speak.

use super::tree::Node;
use crate::form::{Ending, Operator, Reduce};
use crate::model::Grammar;
use crate::precedence::Claim;

/// One of the two trees.
pub struct Reading {
    pub tree: Node,
    /// The place of the token before which the trees part.
    pub place: usize,
    /// The alternatives that it ends before that token, and that the other tree does not end first.
    ended: Vec<Reduce>,
}

impl Reading {
    /// `None` if the trees are the same.
    pub fn pair(trees: [Node; 2]) -> Option<[Self; 2]> {
        let [ours, theirs] = [trees[0].in_order_of_completion(), trees[1].in_order_of_completion()];
        let common = ours.iter().zip(&theirs).take_while(|(one, other)| one.is_like(other)).count();
        if common == ours.len() && common == theirs.len() {
            return None;
        }
        let place = ours[..common].iter().filter(|node| node.reduce.is_none()).count();
        let ended = |nodes: &[&Node]| Vec::from_iter(nodes[common..].iter().map_while(|node| node.reduce));
        let (our_ends, their_ends) = (ended(&ours), ended(&theirs));
        let [one, other] = trees;
        Some([Self { tree: one, place, ended: our_ends }, Self { tree: other, place, ended: their_ends }])
    }

    /// The first alternative with a weight that it ends before the token.
    pub fn finished(&self) -> Option<Reduce> {
        self.ended.iter().copied().find(|reduce| reduce.ending != Ending::Inherited)
    }

    pub fn ends_rule(&self, grammar: &Grammar) -> bool {
        self.ended.iter().any(|reduce| reduce.arity > 0 && grammar.is_written(reduce.production))
    }

    /// Whether it ends more than alternatives such as `e = call`, which only hand a value on.
    pub fn ends_phrase(&self, grammar: &Grammar) -> bool {
        self.ended.iter().any(|reduce| reduce.arity > 1 && grammar.is_written(reduce.production))
    }

    /// The alternatives that have begun before the token and hold it, innermost first, each with the item that does.
    fn continued(&self) -> impl Iterator<Item = (&Node, usize)> {
        self.tree.path_to(self.place).into_iter().rev().filter(|(node, _)| node.start < self.place)
    }

    pub fn continued_written(&self, grammar: &Grammar) -> Option<(&Node, usize)> {
        self.continued().find(|(node, _)| node.is_written(grammar))
    }

    /// How far in the token is read. Of two alternatives that start together, the inner one has ended nothing.
    pub fn depth(&self, grammar: &Grammar) -> impl Ord {
        let start = self.continued_written(grammar).map(|(node, _)| node.start);
        (start, !self.ends_rule(grammar), self.continued().filter(|(node, _)| node.is_written(grammar)).count())
    }

    /// The operator that the token starts.
    pub fn operator(&self) -> Option<Operator> {
        let (node, item) = self.continued().next()?;
        node.children[..item].iter().filter(|child| child.end == self.place).find_map(|child| child.operator)
    }

    /// If the token at `place` starts the right operand of an operator, the place where that operator's sign starts.
    pub fn sign_before_operand(&self, place: usize) -> Option<usize> {
        let (node, item) = self.tree.path_to(place).into_iter().rfind(|(node, _)| node.start < place)?;
        let left_operands = node.children[..item].iter().filter(|child| child.end == place);
        if left_operands.filter_map(|child| child.operator).any(|operator| operator.is_juxtaposed) {
            return Some(place);
        }
        let is_last = item + 1 == node.children.len() && node.children[item].reduce.is_some();
        (node.reduce?.has_right_operand && is_last).then(|| sign_start(node))
    }

    /// Whether the token at `place` is part of an operator's sign that begins at `start`.
    pub fn has_in_sign(&self, grammar: &Grammar, start: usize, place: usize) -> bool {
        let is_operation = |node: &Node| {
            let has_right_operand = node.reduce.is_some_and(|reduce| reduce.has_right_operand);
            has_right_operand || sign_start(node) > node.start
        };
        let path = self.tree.path_to(place);
        let is_wanted =
            |&(node, _): &(&Node, usize)| node.start < place && sign_start(node) == start && is_operation(node);
        let Some(index) = path.iter().rposition(is_wanted) else { return false };
        // A token inside an operand in the middle is no part of the sign.
        let rule = |node: &Node| Some(grammar.productions[node.production()?].rule);
        let is_in_operand = path[index + 1..].iter().any(|(inner, _)| rule(inner) == rule(path[index].0));
        !is_in_operand && self.sign_before_operand(place).is_none()
    }

    /// The innermost written alternative that ends before the token, and has begun before `start`.
    pub fn ended_around(&self, grammar: &Grammar, start: usize) -> Option<&Node> {
        let path = self.tree.path_to(self.place.checked_sub(1)?);
        let mut nodes = path.into_iter().rev().map(|(node, _)| node);
        nodes.find(|node| node.end == self.place && node.start < start && node.is_written(grammar))
    }

    /// The level with which it asks for the token, against a reading that goes on further in.
    pub fn claim(&self) -> Claim {
        match self.finished().map(|reduce| reduce.ending) {
            Some(Ending::Ranked(level)) => Claim::Finish(level),
            None if self.operator().is_none() => {
                let holder = self.continued().next().filter(|&(_, item)| item >= 2);
                holder.and_then(|(node, _)| node.reduce?.middle).map_or(Claim::None, Claim::Middle)
            }
            _ => Claim::None,
        }
    }
}

/// The place after the left operand of `node`, or its start if it has none.
fn sign_start(node: &Node) -> usize {
    let has_prefix = node.reduce.is_some_and(|reduce| reduce.has_right_operand) && !node.has_left_operand();
    match node.children.first() {
        Some(first) if first.reduce.is_some() && !has_prefix => first.end,
        _ => node.start,
    }
}
