//! The tree of a parse, over the alternatives as they are written.

use super::run::Event;
use crate::form::{Operator, Reduce, Symbol};
use crate::model::{Grammar, ProductionId, RuleKind};

/// An alternative, or a token.
pub struct Node {
    /// `None` for a token.
    pub reduce: Option<Reduce>,
    pub children: Vec<Node>,
    /// The places of its first token, and of the one after its last.
    pub start: usize,
    pub end: usize,
    /// The operator whose left operand it is, if that has a level or is a juxtaposition.
    pub operator: Option<Operator>,
}

impl Node {
    /// The tree of the entry's rule. `events` are those of a whole parse.
    pub fn of_parse(events: &[Event]) -> Option<Self> {
        let node = |reduce, children| Self { reduce, children, start: 0, end: 0, operator: None };
        let mut values: Vec<Self> = Vec::new();
        for event in events {
            match *event {
                Event::Pass(Symbol::Token(_)) => values.push(node(None, Vec::new())),
                Event::Pass(Symbol::Operator(operator)) => values.last_mut()?.operator = Some(operator),
                Event::Pass(Symbol::Reduce(reduce)) => {
                    let mut children = values.split_off(values.len().checked_sub(reduce.arity as usize)?);
                    children.rotate_right(reduce.skipped as usize);
                    values.push(node(Some(reduce), children));
                }
                _ => {}
            }
        }
        let mut root = values.into_iter().next()?;
        root.place(0);
        Some(root)
    }

    fn place(&mut self, start: usize) {
        self.start = start;
        self.end = start + usize::from(self.reduce.is_none());
        for child in &mut self.children {
            child.place(self.end);
            self.end = child.end;
        }
    }

    pub fn production(&self) -> Option<ProductionId> {
        self.reduce.map(|reduce| reduce.production)
    }

    pub fn is_written(&self, grammar: &Grammar) -> bool {
        self.production().is_some_and(|production| grammar.is_written(production))
    }

    pub fn is_repetition(&self, grammar: &Grammar) -> bool {
        let kind = |production: ProductionId| grammar.rules[grammar.productions[production].rule].kind;
        self.production().is_some_and(|production| matches!(kind(production), RuleKind::Repetition { .. }))
    }

    /// Whether both are the same alternative over the same tokens, whatever is inside.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.production(), self.start, self.end) == (other.production(), other.start, other.end)
    }

    pub fn has_left_operand(&self) -> bool {
        self.children.iter().any(|child| child.operator.is_some())
    }

    /// The nodes that hold the token at `place`, from this one down, each with the index of the child that does.
    pub fn path_to(&self, place: usize) -> Vec<(&Self, usize)> {
        let (mut path, mut node) = (Vec::new(), self);
        while let Some(index) = node.children.iter().position(|child| (child.start..child.end).contains(&place)) {
            path.push((node, index));
            node = &node.children[index];
        }
        path
    }

    /// The alternatives of this tree, each before those inside it.
    pub fn alternatives(&self) -> Vec<&Self> {
        let (mut all, mut work) = (Vec::new(), vec![self]);
        while let Some(node) = work.pop() {
            all.extend(node.reduce.map(|_| node));
            work.extend(node.children.iter().rev());
        }
        all
    }

    /// The tokens and alternatives of this tree, each after those inside it.
    pub fn in_order_of_completion(&self) -> Vec<&Self> {
        let (mut all, mut work) = (Vec::new(), vec![self]);
        while let Some(node) = work.pop() {
            all.push(node);
            work.extend(&node.children);
        }
        all.reverse();
        all
    }

    /// The outermost nodes at which two trees of the same tokens differ.
    pub fn parting<'a>(&'a self, other: &'a Self) -> Option<[&'a Self; 2]> {
        let mut pairs = self.children.iter().zip(&other.children);
        if !self.is_like(other) || pairs.clone().any(|(ours, theirs)| ours.end != theirs.end) {
            return Some([self, other]);
        }
        pairs.find_map(|(ours, theirs)| ours.parting(theirs))
    }
}
