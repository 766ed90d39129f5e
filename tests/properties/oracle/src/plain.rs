//! A grammar as plain productions, and the facts about it that the notation speaks of.

use crate::grammar::{Grammar, Item, RuleId, TokenId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Token(TokenId),
    Rule(RuleId),
}

/// The written rules keep their ids. After them comes a helper for each distinct group, option and repetition.
pub struct Plain {
    /// The alternatives of each rule.
    pub rules: Vec<Vec<Vec<Symbol>>>,
    helpers: Vec<Item>,
    written_count: usize,
    nullable: Vec<bool>,
    left_corners: Relation,
}

/// A transitive relation between rules.
struct Relation(Vec<Vec<bool>>);

impl Plain {
    pub fn new(grammar: &Grammar) -> Self {
        let written_count = grammar.rules.len();
        let mut plain = Self {
            rules: vec![Vec::new(); written_count],
            helpers: Vec::new(),
            written_count,
            nullable: Vec::new(),
            left_corners: Relation(Vec::new()),
        };
        for (index, rule) in grammar.rules.iter().enumerate() {
            plain.rules[index] = rule.alternatives.iter().map(|each| plain.symbols(&each.items)).collect();
        }
        plain.nullable = plain.rules_that_finish(false);
        plain.left_corners = plain.relation(|before, _| plain.can_vanish(before));
        plain
    }

    fn symbols(&mut self, items: &[Item]) -> Vec<Symbol> {
        items.iter().map(|item| self.symbol(item)).collect()
    }

    fn symbol(&mut self, item: &Item) -> Symbol {
        match item {
            Item::Token(token) => Symbol::Token(*token),
            Item::Rule(rule) => Symbol::Rule(*rule),
            Item::Group(alternatives) => {
                self.helper(item, |plain, _| alternatives.iter().map(|items| plain.symbols(items)).collect())
            }
            Item::Optional(inner) => self.helper(item, |plain, _| vec![vec![plain.symbol(inner)], vec![]]),
            Item::Repeated { item: inner, separator, may_be_empty: true } => self.helper(item, |plain, _| {
                let some = Item::Repeated { item: inner.clone(), separator: separator.clone(), may_be_empty: false };
                vec![vec![plain.symbol(&some)], vec![]]
            }),
            Item::Repeated { item: inner, separator, may_be_empty: false } => self.helper(item, |plain, itself| {
                let inner = plain.symbol(inner);
                let separator = separator.as_ref().map(|separator| plain.symbol(separator));
                vec![[Some(itself), separator, Some(inner)].into_iter().flatten().collect(), vec![inner]]
            }),
        }
    }

    fn helper(&mut self, item: &Item, define: impl FnOnce(&mut Self, Symbol) -> Vec<Vec<Symbol>>) -> Symbol {
        if let Some(index) = self.helpers.iter().position(|helper| helper == item) {
            return Symbol::Rule(RuleId(self.written_count + index));
        }
        let rule = RuleId(self.rules.len());
        self.helpers.push(item.clone());
        self.rules.push(Vec::new());
        self.rules[rule.0] = define(self, Symbol::Rule(rule));
        Symbol::Rule(rule)
    }

    /// The item that a helper stands for; `None` for a written rule.
    pub fn helper_item(&self, rule: RuleId) -> Option<&Item> {
        rule.0.checked_sub(self.written_count).map(|index| &self.helpers[index])
    }

    /// Every rule has a base case and is used, and none is in a cycle.
    pub fn is_well_formed(&self, entries: &[RuleId]) -> bool {
        let derives_alone = self.relation(|before, after| self.can_vanish(before) && self.can_vanish(after));
        let uses = self.relation(|_, _| true);
        let is_used = |rule| entries.iter().any(|&entry| entry == rule || uses.holds(entry, rule));
        !self.rules_that_finish(true).contains(&false)
            && self.ids().all(|rule| is_used(rule) && !derives_alone.holds(rule, rule))
    }

    /// Whether `corner` can stand at the left edge of `rule`, perhaps behind empty items.
    pub fn has_left_corner(&self, rule: RuleId, corner: RuleId) -> bool {
        self.left_corners.holds(rule, corner)
    }

    /// Whether the alternative is left-recursive through a group, option or repetition of its own.
    pub fn recurses_through_helper(&self, rule: RuleId, alternative: usize) -> bool {
        let symbols = &self.rules[rule.0][alternative];
        let leads_back = |helper| self.helper_item(helper).is_some() && self.has_left_corner(helper, rule);
        (0..symbols.len()).any(|index| {
            self.can_vanish(&symbols[..index]) && matches!(symbols[index], Symbol::Rule(used) if leads_back(used))
        })
    }

    pub fn left_recursive_count(&self) -> usize {
        self.ids().filter(|&rule| self.has_left_corner(rule, rule)).count()
    }

    /// Whether all left recursion is that of an alternative whose first item is its own rule.
    pub fn has_only_direct_left_recursion(&self) -> bool {
        self.uses().all(|(rule, before, used, _)| {
            let leads_back = self.can_vanish(before) && self.has_left_corner(used, rule);
            !leads_back || (before.is_empty() && used == rule)
        })
    }

    /// Whether a left-recursive rule can be the operand on the right of something, so that precedence may have a say.
    pub fn has_operators(&self) -> bool {
        let right_corners = self.relation(|_, after| self.can_vanish(after));
        let is_operand_of = |id: RuleId| {
            self.uses().any(|(user, before, used, after)| {
                let is_juxtaposed = before == [Symbol::Rule(id)] && user == id;
                let is_last = !before.is_empty() && self.can_vanish(after) && self.starts_with(used, user);
                let is_argument = is_juxtaposed && self.rules[id.0].contains(&vec![Symbol::Rule(used)]);
                is_argument || self.starts_with(used, id) && (is_juxtaposed || is_last)
            })
        };
        let mut left_recursive = (0..self.written_count).map(RuleId).filter(|&id| self.has_left_corner(id, id));
        left_recursive.any(|id| right_corners.holds(id, id) || is_operand_of(id))
    }

    /// Whether each alternative of `rule` can end with `rule` again.
    pub fn always_recurs_at_end(&self, rule: RuleId) -> bool {
        let right_corners = self.relation(|_, after| self.can_vanish(after));
        let leads_back = |symbol| matches!(symbol, Symbol::Rule(it) if it == rule || right_corners.holds(it, rule));
        let recurs = |symbols: &Vec<Symbol>| {
            (0..symbols.len()).any(|index| leads_back(symbols[index]) && self.can_vanish(&symbols[index + 1..]))
        };
        self.rules[rule.0].iter().all(recurs)
    }

    /// Whether `rule` is `corner`, or can start with it.
    pub fn starts_with(&self, rule: RuleId, corner: RuleId) -> bool {
        rule == corner || self.has_left_corner(rule, corner)
    }

    pub fn uses_token(&self, token: TokenId) -> bool {
        self.rules.iter().flatten().any(|symbols| symbols.contains(&Symbol::Token(token)))
    }

    pub fn ids(&self) -> impl Iterator<Item = RuleId> + Clone {
        (0..self.rules.len()).map(RuleId)
    }

    pub fn can_vanish(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| matches!(symbol, Symbol::Rule(rule) if self.nullable[rule.0]))
    }

    /// The rules that derive some string of tokens, or else those that derive the empty one.
    fn rules_that_finish(&self, with_tokens: bool) -> Vec<bool> {
        let mut finishes = vec![false; self.rules.len()];
        loop {
            let is_finished = |symbol: &Symbol| match symbol {
                Symbol::Token(_) => with_tokens,
                Symbol::Rule(rule) => finishes[rule.0],
            };
            let next: Vec<_> =
                self.rules.iter().map(|rule| rule.iter().any(|symbols| symbols.iter().all(is_finished))).collect();
            if next == finishes {
                return finishes;
            }
            finishes = next;
        }
    }

    /// Each use of a rule: the user, the symbols before, the rule used, and the symbols after.
    pub fn uses(&self) -> impl Iterator<Item = (RuleId, &[Symbol], RuleId, &[Symbol])> {
        let productions = self.ids().flat_map(|rule| self.rules[rule.0].iter().map(move |symbols| (rule, symbols)));
        productions.flat_map(|(rule, symbols)| {
            symbols.iter().enumerate().filter_map(move |(index, symbol)| match symbol {
                Symbol::Rule(used) => Some((rule, &symbols[..index], *used, &symbols[index + 1..])),
                Symbol::Token(_) => None,
            })
        })
    }

    /// The transitive closure of the uses whose neighbours on the left and right pass the test.
    fn relation(&self, counts: impl Fn(&[Symbol], &[Symbol]) -> bool) -> Relation {
        let mut holds = vec![vec![false; self.rules.len()]; self.rules.len()];
        for (rule, before, used, after) in self.uses() {
            holds[rule.0][used.0] |= counts(before, after);
        }
        for middle in 0..holds.len() {
            let onward = holds[middle].clone();
            for row in holds.iter_mut().filter(|row| row[middle]) {
                row.iter_mut().zip(&onward).for_each(|(cell, reached)| *cell |= reached);
            }
        }
        Relation(holds)
    }
}

impl Relation {
    fn holds(&self, from: RuleId, to: RuleId) -> bool {
        self.0[from.0][to.0]
    }
}
