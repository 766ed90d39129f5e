//! LR(1) grammars. Few random grammars are LR(1), so one is grown by small changes, of which those are kept that leave
//! it so.

use fastrand::Rng;

use super::chance;
use crate::grammar::{Grammar, Item, RuleId, TokenId};
use crate::lr1::is_lr1;
use crate::plain::Plain;

const LONGEST_ALTERNATIVE: usize = 5;

pub fn propose(size: usize, rng: &mut Rng) -> Grammar {
    let mut grammar = Grammar::with_letters(rng.usize(3..=size + 4));
    grammar.add_rule(vec![vec![Item::Token(TokenId(0))].into()]);
    let mut changes_left = 3 + size * 3;
    for _ in 0..400 {
        let mut grower = Grower { grammar: grammar.clone(), rng };
        grower.change();
        let plain = Plain::new(&grower.grammar);
        let is_short = plain.rules.iter().flatten().all(|symbols| symbols.len() <= LONGEST_ALTERNATIVE);
        if is_short && plain.is_well_formed(&[RuleId(0)]) && is_lr1(&plain, RuleId(0)) {
            grammar = grower.grammar;
            changes_left -= 1;
        }
        if changes_left == 0 {
            break;
        }
    }
    grammar
}

struct Grower<'a> {
    grammar: Grammar,
    rng: &'a mut Rng,
}

impl Grower<'_> {
    fn change(&mut self) {
        let rule = RuleId(self.rng.usize(..self.grammar.rules.len()));
        let number = self.rng.usize(..self.grammar.rules[rule.0].alternatives.len());
        let mut items = self.grammar.rules[rule.0].alternatives[number].items.clone();
        let added = match self.rng.u8(..16) {
            0 => Vec::new(),
            1 => vec![self.token(), self.rule(), self.token()],
            2 => vec![self.rule(), self.token()],
            3 | 4 => (0..self.rng.usize(1..=3)).map(|_| self.symbol()).collect(),
            5 => {
                items.truncate(self.rng.usize(..=items.len()));
                items.push(self.symbol());
                items
            }
            6..13 => self.look_alike(items),
            _ => {
                self.rework(&mut items);
                self.grammar.rules[rule.0].alternatives[number].items = items;
                return;
            }
        };
        let alternatives = &mut self.grammar.rules[rule.0].alternatives;
        alternatives.insert(self.rng.usize(..=alternatives.len()), added.into());
    }

    /// Moves some of the items, or none, into a rule of their own; or adds an item.
    fn rework(&mut self, items: &mut Vec<Item>) {
        let start = self.rng.usize(..=items.len());
        let item = if chance(70, self.rng) {
            let moved = Vec::from_iter(items.drain(start..self.rng.usize(start..=items.len())));
            Item::Rule(self.grammar.add_rule(vec![moved.into()]))
        } else {
            self.symbol()
        };
        items.insert(start, item);
    }

    /// The items, with a twin in place of one rule and perhaps another token after it. No fixed lookahead tells the
    /// two alternatives apart, if that rule is recursive.
    fn look_alike(&mut self, mut items: Vec<Item>) -> Vec<Item> {
        let rules = Vec::from_iter((0..items.len()).filter(|&index| matches!(items[index], Item::Rule(_))));
        if let Some(index) = self.rng.choice(rules) {
            items[index] = self.twin(&items[index], 2);
            if self.rng.bool() {
                items.truncate(index + 1);
                items.push(self.token());
            }
        }
        items
    }

    /// A copy of a rule that differs in a few tokens, and that may use twins itself, down to `depth` rules.
    fn twin(&mut self, item: &Item, depth: usize) -> Item {
        let &Item::Rule(original) = item else {
            return if chance(25, self.rng) { self.token() } else { item.clone() };
        };
        if depth == 0 {
            return item.clone();
        }
        let mut alternatives = self.grammar.rules[original.0].alternatives.clone();
        let twin = self.grammar.add_rule(Vec::new());
        let recurs_into_itself = chance(70, self.rng);
        for inner in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
            if inner == item && recurs_into_itself {
                *inner = Item::Rule(twin);
            } else if inner != item {
                let depth = self.rng.usize(..depth);
                *inner = self.twin(inner, depth);
            }
        }
        self.grammar.rules[twin.0].alternatives = alternatives;
        Item::Rule(twin)
    }

    fn symbol(&mut self) -> Item {
        if self.rng.bool() { self.rule() } else { self.token() }
    }

    fn rule(&mut self) -> Item {
        Item::Rule(RuleId(self.rng.usize(..self.grammar.rules.len())))
    }

    fn token(&mut self) -> Item {
        Item::Token(TokenId(self.rng.usize(..self.grammar.tokens.len())))
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use crate::family::Family;
    use crate::generate;
    use crate::grammar::RuleId;
    use crate::lookahead::two_tokens_suffice;
    use crate::lr1::is_lr1;
    use crate::plain::{Plain, Symbol};

    /// Left recursion behind an empty item is not among them: no grammar that has it is LR(k).
    #[test]
    fn the_family_has_many_grammars_of_each_hard_kind() {
        let (mut indirect, mut beyond_ll2, mut nesting, mut empty) = (0, 0, 0, 0);
        for seed in 0..100 {
            let (grammar, _) = generate::grammar(Family::Lr1, &mut Rng::with_seed(seed));
            let plain = Plain::new(&grammar);
            assert!(is_lr1(&plain, RuleId(0)) && !two_tokens_suffice(&grammar, &plain));
            let mut uses = plain.uses();
            let nests = uses.any(|(rule, before, used, after)| rule == used && !before.is_empty() && !after.is_empty());
            indirect += usize::from(!plain.has_only_direct_left_recursion());
            beyond_ll2 += usize::from(plain.has_only_direct_left_recursion());
            nesting += usize::from(nests);
            empty += usize::from(plain.ids().any(|rule| plain.can_vanish(&[Symbol::Rule(rule)])));
        }
        let counts = [indirect, beyond_ll2, nesting, empty];
        println!("{counts:?}");
        assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
    }
}
