//! A family's levels as heights, and its operators as guarded options.

use super::Family;
use super::lists::List;
use super::middle::{self, Preference};
use super::operator::{Operator, Side};
use crate::form::{Floor, Form, Rank, Symbol};
use crate::model::{Associativity, Level, RuleId};
use crate::sorted::{SortedMap, SortedSet};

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
        let mut ranks = SortedSet::new();
        let shared =
            operators.iter().filter_map(|it| Some(it.left_level()?.rank)).filter(|&it| !ranks.insert(it)).collect();
        let mut ladder = Self { family: form[*id].rule, ranks: ranks.into_vec(), shared, infixes: SortedMap::new() };
        for (operator, level) in
            operators.iter().filter(|it| it.is_infix()).filter_map(|it| Some((it, it.left_level()?)))
        {
            for sign in middle::spellings(form, operator) {
                ladder.infixes.insert(sign, ladder.height(level, true));
            }
        }
        ladder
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
        let (mut options, mut last_resorts, mut preferences) = (Vec::new(), Vec::new(), Vec::new());
        for operator in operators {
            let option = self.climb(operator, self.restrict_right(operator));
            if let Some(List { index, copy: Some(copy), .. }) = &operator.list {
                let (written, end) =
                    (self.climb(operator, operator.symbols.clone()), index + usize::from(operator.left.is_some()));
                preferences.push(Preference::new(&written[..=end], &option[..=end]));
                last_resorts.extend(copy.last_resort.clone().map(|symbols| self.climb(operator, symbols)));
            }
            options.push(option);
        }
        let height_of = |sign: &[Symbol]| self.infixes.get(&sign.to_vec()).copied();
        preferences.extend(options.iter().filter_map(|option| Preference::for_twin(option)));
        preferences.extend(options.iter().filter_map(|option| Preference::before_separator(option, height_of)));
        let more = middle::prefer(&mut options, &preferences);
        [options, last_resorts, more].concat()
    }

    /// Adds the operator's guard and bar to its `symbols`.
    fn climb(&self, operator: &Operator, mut symbols: Vec<Symbol>) -> Vec<Symbol> {
        let bar = operator.right_level().and_then(|level| match (operator.right, &operator.list) {
            (Some(right), _) => {
                let barred = self.height(level, level.associativity != Associativity::Left);
                Some((right, barred, barred < self.floor(operator).height()))
            }
            // A chain has had its own turn too: what a second one would read, the first can.
            (_, &Some(List { index, is_chain: true, .. })) => {
                let is_alone = !self.shared.contains(&level.rank);
                Some((index, self.height(level, is_alone || level.associativity == Associativity::Right), false))
            }
            _ => None,
        });
        if let Some((end, height, is_nonassoc)) = bar.filter(|bar| usize::from(bar.1) < self.ranks.len()) {
            symbols.insert(end + 1, Symbol::Bar { rank: self.rank(height), is_nonassoc });
        }
        if let Some((left, level)) = operator.operand(Side::Left) {
            symbols.insert(left + 1, Symbol::Guard { rank: self.rank(self.height(level, true)), heeds_floor: true });
        }
        symbols
    }

    /// The floor of the operator's right operands.
    pub fn floor(&self, operator: &Operator) -> Floor {
        match operator.right_level().map(|level| self.height(level, level.associativity == Associativity::Right)) {
            None | Some(0) => Floor::Open,
            Some(height) => Floor::At(height),
        }
    }

    pub fn restrict_right(&self, operator: &Operator) -> Vec<Symbol> {
        let copy = operator.list.as_ref().and_then(|list| list.copy.as_ref());
        let mut symbols = copy.map_or(&operator.symbols, |copy| &copy.symbols).clone();
        if let (Some(right), height @ Floor::At(_)) = (operator.right, self.floor(operator))
            && let Symbol::Call(_, floor) = &mut symbols[right]
        {
            *floor = height;
        }
        symbols
    }
}
