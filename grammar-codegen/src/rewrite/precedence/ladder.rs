//! A family's levels as heights, and its operators as guarded options.

use super::Family;
use super::middle::{self, Preference};
use super::operators::Operator;
use crate::form::{Floor, Form, Rank, Symbol};
use crate::model::{Associativity, Level, RuleId};
use crate::sorted::{SortedMap, SortedSet};

/// The level of an undeclared infix operator.
const LOOSEST: Level = Level { rank: 0, associativity: Associativity::Left };
/// The level of an undeclared postfix operator.
const TIGHTEST: Level = Level { rank: u16::MAX, associativity: Associativity::Left };

/// The levels at which a family has operators that follow a left operand.
pub struct Ladder {
    family: RuleId,
    ranks: Vec<u16>,
    /// The height of each infix operator, by its sign.
    infixes: SortedMap<Vec<Symbol>, u16>,
}

impl Ladder {
    pub fn new(form: &Form, Family { id, operators, .. }: &Family) -> Self {
        let guarded = operators.iter().filter(|operator| operator.left.is_some());
        let ranks: SortedSet<_> = guarded.map(|operator| Self::level(operator).rank).collect();
        let mut ladder = Self { family: form[*id].rule, ranks: ranks.into_vec(), infixes: SortedMap::new() };
        for operator in operators.iter().filter(|operator| operator.is_infix()) {
            for sign in middle::spellings(form, operator) {
                ladder.infixes.insert(sign, ladder.height(Self::level(operator), true));
            }
        }
        ladder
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
        let mut options: Vec<_> = operators.into_iter().map(|operator| self.climb(operator)).collect();
        let height_of = |sign: &[Symbol]| self.infixes.get(&sign.to_vec()).copied();
        let mut preferences: Vec<_> = options.iter().filter_map(|option| Preference::for_twin(option)).collect();
        preferences.extend(options.iter().filter_map(|option| Preference::before_separator(option, height_of)));
        middle::prefer(&mut options, &preferences);
        options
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
