//! An alternative, seen as an operator on a family.

use super::lists::List;
use crate::form::{Symbol, without_marks};
use crate::model::{Associativity, Grammar, Level, ProductionId};

/// The level of an undeclared infix operator.
const LOOSEST: Level = Level { rank: 0, associativity: Associativity::Left };
/// The level of an undeclared postfix operator.
const TIGHTEST: Level = Level { rank: u16::MAX, associativity: Associativity::Left };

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
    /// In `place "=" e` with `place = e "." NAME`, the left operand belongs to the dot, and this is the dot's level.
    pub inner_level: Option<Level>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Left,
    Right,
}

impl Operator {
    pub fn is_operator(&self) -> bool {
        self.left.is_some() || self.is_open_ended()
    }

    pub fn is_open_ended(&self) -> bool {
        self.right.is_some() || self.list.is_some()
    }

    /// The level with which it competes for its left operand, if it has one.
    pub fn left_level(&self) -> Option<Level> {
        let default = if self.is_open_ended() { LOOSEST } else { TIGHTEST };
        self.left.map(|_| self.inner_level.or(self.level).unwrap_or(default))
    }

    /// The level with which it competes for its right operands, if it has any.
    pub fn right_level(&self) -> Option<Level> {
        let is_prefix = self.left.is_none() || self.inner_level.is_some();
        let default = if is_prefix { Level { associativity: Associativity::Right, ..LOOSEST } } else { LOOSEST };
        self.is_open_ended().then(|| self.level.unwrap_or(default))
    }

    /// The operand on `side` with the level that competes for it. One in a list does not count.
    pub fn operand(&self, side: Side) -> Option<(usize, Level)> {
        match side {
            Side::Left => self.left.zip(self.left_level()),
            Side::Right => self.right.zip(self.right_level()),
        }
    }

    /// Whether it may be the operand on `side` of a `nonassoc` operator of this level.
    pub fn may_stand(&self, side: Side, level: Level) -> bool {
        let facing = if side == Side::Left { Side::Right } else { Side::Left };
        self.operand(facing).is_none_or(|(_, own)| own != level)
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
