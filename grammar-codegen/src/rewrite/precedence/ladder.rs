//! A family's levels as heights, and its operators as guarded options.

use super::operators::Operator;
use crate::form::{Floor, Rank, Symbol};
use crate::model::{Associativity, Level, RuleId};
use crate::sorted::SortedSet;

/// The level of an undeclared infix operator.
const LOOSEST: Level = Level { rank: 0, associativity: Associativity::Left };
/// The level of an undeclared postfix operator.
const TIGHTEST: Level = Level { rank: u16::MAX, associativity: Associativity::Left };

/// The levels at which a family has operators that follow a left operand.
pub struct Ladder {
    family: RuleId,
    ranks: Vec<u16>,
}

impl Ladder {
    pub fn new(family: RuleId, operators: &[Operator]) -> Self {
        let guarded = operators.iter().filter(|operator| operator.left.is_some());
        let ranks: SortedSet<_> = guarded.map(|operator| Self::level(operator).rank).collect();
        Self { family, ranks: ranks.into_vec() }
    }

    pub fn level(operator: &Operator) -> Level {
        operator.level.unwrap_or(match (operator.left, operator.right) {
            (Some(_), Some(_)) => LOOSEST,
            (Some(_), None) => TIGHTEST,
            (None, _) => Level { associativity: Associativity::Right, ..LOOSEST },
        })
    }

    /// The height of the loosest operator that is tighter than `level`, or as tight if `includes_level`.
    fn height(&self, level: Level, includes_level: bool) -> u16 {
        self.ranks.partition_point(|&rank| rank < level.rank || rank == level.rank && !includes_level) as u16
    }

    fn rank(&self, height: u16) -> Rank {
        Rank { family: self.family, height }
    }

    /// The operators as options.
    pub fn options<'a>(&self, operators: impl IntoIterator<Item = &'a Operator>) -> Vec<Vec<Symbol>> {
        share_operands(operators.into_iter().map(|operator| self.climb(operator)).collect())
    }

    fn climb(&self, operator: &Operator) -> Vec<Symbol> {
        let (mut symbols, level) = (self.restrict_right(operator), Self::level(operator));
        if let Some(right) = operator.right {
            let floor = self.height(level, level.associativity == Associativity::Right);
            let barred = self.height(level, level.associativity != Associativity::Left);
            if usize::from(barred) < self.ranks.len() {
                symbols.insert(right + 1, Symbol::Bar { rank: self.rank(barred), is_nonassoc: barred < floor });
            }
        }
        if let Some(left) = operator.left {
            symbols.insert(left + 1, Symbol::Guard { rank: self.rank(self.height(level, true)), heeds_floor: true });
        }
        symbols
    }

    pub fn restrict_right(&self, operator: &Operator) -> Vec<Symbol> {
        let (mut symbols, level) = (operator.symbols.clone(), Self::level(operator));
        if let Some(right) = operator.right {
            set_floor(&mut symbols[right], self.height(level, level.associativity == Associativity::Right));
        }
        symbols
    }
}

fn set_floor(operand: &mut Symbol, height: u16) {
    if let (Symbol::Call(_, floor), 1..) = (operand, height) {
        *floor = Floor::At(height);
    }
}

/// In `e LIKE e | e LIKE e ESCAPE e` one operand has a floor and its twin has none, so they could not be factored.
/// The longer option gets the floor too, and stays as it was, last of all, for an operand that needs to be looser.
fn share_operands(mut options: Vec<Vec<Symbol>>) -> Vec<Vec<Symbol>> {
    let up_to_operand = |option: &Vec<Symbol>| {
        let operand = option.iter().position(|symbol| matches!(symbol, Symbol::Call(_, Floor::At(_))))?;
        let twin = Symbol::call(option[operand].callee()?);
        Some(([&option[..operand], &[twin]].concat(), option[operand]))
    };
    let operands: Vec<_> = options.iter().filter_map(up_to_operand).collect();
    let mut last_resorts = Vec::new();
    for option in &mut options {
        let goes_on =
            |start: &[Symbol]| option.strip_prefix(start).is_some_and(|rest| rest.iter().any(|it| !it.is_mark()));
        if let Some((start, operand)) = operands.iter().find(|(start, _)| goes_on(start)) {
            last_resorts.push(option.clone());
            option[start.len() - 1] = *operand;
        }
    }
    options.extend(last_resorts);
    options
}
