//! A family's levels as heights, and its operators as guarded options.

use super::Family;
use super::lists::List;
use super::middle::{self, Preference};
use super::operator::Operator;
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
    /// The ranks that several operators have.
    shared: SortedSet<u16>,
    /// The height of each infix operator, by its sign.
    infixes: SortedMap<Vec<Symbol>, u16>,
}

impl Ladder {
    pub fn new(form: &Form, Family { id, operators, .. }: &Family) -> Self {
        let guarded = operators.iter().filter(|operator| operator.left.is_some());
        let mut ranks = SortedSet::new();
        let shared = guarded.map(|operator| Self::level(operator).rank).filter(|&rank| !ranks.insert(rank)).collect();
        let mut ladder = Self { family: form[*id].rule, ranks: ranks.into_vec(), shared, infixes: SortedMap::new() };
        for operator in operators.iter().filter(|operator| operator.is_infix()) {
            for sign in middle::spellings(form, operator) {
                ladder.infixes.insert(sign, ladder.height(Self::level(operator), true));
            }
        }
        ladder
    }

    pub fn level(operator: &Operator) -> Level {
        operator.level.unwrap_or(match (operator.left, operator.is_open_ended()) {
            (Some(_), true) => LOOSEST,
            (Some(_), false) => TIGHTEST,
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
        let is_left = level.associativity == Associativity::Left;
        let bar = match (operator.right, &operator.list) {
            (Some(right), _) => {
                let barred = self.height(level, !is_left);
                Some((right, barred, barred < self.floor(operator).height()))
            }
            // A chain has had its own turn too: what a second one would read, the first can.
            (_, &Some(List { index, is_chain: true, .. })) => {
                let is_alone = !self.shared.contains(&level.rank);
                Some((index, self.height(level, is_alone || level.associativity == Associativity::Right), false))
            }
            _ => None,
        };
        if let Some((end, height, is_nonassoc)) = bar.filter(|bar| usize::from(bar.1) < self.ranks.len()) {
            symbols.insert(end + 1, Symbol::Bar { rank: self.rank(height), is_nonassoc });
        }
        if let Some(left) = operator.left {
            symbols.insert(left + 1, Symbol::Guard { rank: self.rank(self.height(level, true)), heeds_floor: true });
        }
        symbols
    }

    /// The floor of the operator's right operands.
    pub fn floor(&self, operator: &Operator) -> Floor {
        let level = Self::level(operator);
        match self.height(level, level.associativity == Associativity::Right) {
            0 => Floor::Open,
            height => Floor::At(height),
        }
    }

    pub fn restrict_right(&self, operator: &Operator) -> Vec<Symbol> {
        let with_list = operator.list.as_ref().and_then(|list| list.restricted.as_ref());
        let mut symbols = with_list.unwrap_or(&operator.symbols).clone();
        if let Some(Symbol::Call(_, floor)) = operator.right.map(|right| &mut symbols[right])
            && self.floor(operator) != Floor::Open
        {
            *floor = self.floor(operator);
        }
        symbols
    }
}
