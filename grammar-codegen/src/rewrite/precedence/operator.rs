//! An alternative, seen as an operator on a family.

use super::lists::List;
use crate::form::{Symbol, without_marks};
use crate::model::{Associativity, Grammar, Level, ProductionId};

/// An alternative of a family. One with neither operand is no operator.
pub struct Operator {
    pub symbols: Vec<Symbol>,
    /// The index of the left operand.
    pub left: Option<usize>,
    /// The index of the right operand.
    pub right: Option<usize>,
    /// What holds its right operands instead, if its level applies to them.
    pub list: Option<List>,
    pub level: Option<Level>,
}

impl Operator {
    pub fn is_operator(&self) -> bool {
        self.left.is_some() || self.is_open_ended()
    }

    pub fn is_open_ended(&self) -> bool {
        self.right.is_some() || self.list.is_some()
    }

    pub fn nonassoc_level(&self) -> Option<Level> {
        self.level.filter(|level| level.associativity == Associativity::None)
    }

    pub fn is_infix(&self) -> bool {
        self.left.is_some() && self.right.is_some()
    }

    /// What stands between, before or after the operands.
    pub fn sign(&self) -> Vec<Symbol> {
        without_marks(&self.symbols[self.left.map_or(0, |left| left + 1)..self.right.unwrap_or(self.symbols.len())])
    }

    /// The outermost written alternative that is more than a name for another.
    pub fn production(&self, grammar: &Grammar) -> ProductionId {
        let productions = self.symbols.iter().filter_map(|symbol| match symbol {
            Symbol::Reduce(reduce) => Some(reduce.production),
            _ => None,
        });
        let longest = productions.max_by_key(|&production| grammar.productions[production].items.len().min(2));
        longest.expect("an option ends with its mark")
    }
}
