//! Gives each operator its level, and splits one whose sign is a choice among several levels.

use super::finder::{Finder, MAX_HELPER_DEPTH, Search};
use super::operator::Operator;
use crate::form::{NonterminalId, Symbol, first_callee};
use crate::model::{Level, RuleKind};
use crate::sorted::{SortedMap, SortedSet};

/// The level that an alternative has, or that a rule gives an alternative in which it is the sign.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Levels {
    Same(Option<Level>),
    /// It depends on the choice that the rule at this index makes.
    Mixed(usize),
    /// That of a rule which has met itself on the way, so that its other choices decide.
    Recursive,
}

#[derive(Default)]
pub(super) struct Known {
    /// By rule, and by whether it stands between two operands.
    levels: SortedMap<(NonterminalId, bool), Levels>,
    recursive: SortedSet<NonterminalId>,
}

/// Where a level is looked for.
#[derive(Clone, Copy)]
struct Sign<'a> {
    family: NonterminalId,
    /// Between two operands all is sign. Elsewhere a rule is only the sign if no token comes before it.
    is_infix: bool,
    /// The recursive rules that have been written out once. Another round would never be the last.
    spent: &'a [NonterminalId],
    depth: usize,
}

impl Finder<'_> {
    /// Adds `operator` to `found`: once for each choice of its sign, if their levels differ.
    pub(super) fn find_level(&mut self, operator: Operator, search: &mut Search, found: &mut Vec<Operator>) {
        let (family, mut work) = (search.family, vec![(operator, Vec::new())]);
        while let Some((mut operator, mut spent)) = work.pop() {
            let list = self.trailing_list(&operator, family);
            match (operator.is_operator() || list.is_some()).then(|| self.outer_level(&mut operator, family, &spent)) {
                Some(Levels::Same(level)) => {
                    (operator.level, operator.list) = (level, list.filter(|list| level.is_some() || list.is_chain));
                }
                Some(Levels::Mixed(index))
                    if operator.is_operator()
                        && let Some(options) = self.write_out(&operator.symbols, index, search) =>
                {
                    spent.extend(operator.symbols[index].callee().filter(|rule| self.known.recursive.contains(rule)));
                    work.extend(options.into_iter().rev().map(|it| (self.operator(it, family), spent.clone())));
                    continue;
                }
                _ => {}
            }
            found.push(operator);
        }
    }

    /// The level of the alternative itself. That of a helper which ends inside it becomes its `inner_level`.
    fn outer_level(&mut self, operator: &mut Operator, family: NonterminalId, spent: &[NonterminalId]) -> Levels {
        let Some((end, helper)) = self.inner_end(operator) else { return self.level_of(operator, family, spent) };
        let mut inner = self.operator(operator.symbols[..=end].to_vec(), family);
        let stands_alone = self.stands_alone(helper, family);
        inner.level = match self.level_of(&inner, family, spent) {
            // A helper that is only a part of the sign shares its level with the other part.
            Levels::Same(None) if !stands_alone => return self.level_of(operator, family, spent),
            Levels::Same(level) => level,
            other => return other,
        };
        operator.inner_level = inner.left_level();
        let sign = Sign { family, is_infix: operator.is_infix(), spent, depth: 0 };
        match self.level_from(&operator.symbols[end + 1..], 0, sign) {
            Levels::Same(None) if !stands_alone => Levels::Same(inner.level),
            Levels::Mixed(index) => Levels::Mixed(end + 1 + index),
            levels => levels,
        }
    }

    /// The mark and the rule of the written alternative that takes the left operand, if more items follow that.
    pub(super) fn inner_end(&self, operator: &Operator) -> Option<(usize, NonterminalId)> {
        let (symbols, start) = (&operator.symbols, operator.left? + 1);
        let mut above_operand = 0;
        for (index, &symbol) in symbols.iter().enumerate().skip(start) {
            let Symbol::Reduce(reduce) = symbol else {
                above_operand += 1;
                continue;
            };
            if reduce.arity <= above_operand {
                above_operand = above_operand + 1 - reduce.arity;
                continue;
            }
            let rule = NonterminalId::of_rule(self.grammar.productions[reduce.production].rule);
            if above_operand > 0 && matches!(self.kind(rule), RuleKind::Written(_)) {
                return symbols[index..].iter().any(|symbol| !symbol.is_mark()).then_some((index, rule));
            }
            above_operand = 0;
        }
        None
    }

    pub(super) fn level_of(&mut self, operator: &Operator, family: NonterminalId, spent: &[NonterminalId]) -> Levels {
        let sign = Sign { family, is_infix: operator.is_infix(), spent, depth: 0 };
        self.level_from(&operator.symbols, operator.left.map_or(0, |left| left + 1), sign)
    }

    /// The outermost `#[prec]`, else the first token or group with a level, else a rule that stands as the sign.
    fn level_from(&mut self, symbols: &[Symbol], start: usize, sign: Sign) -> Levels {
        let declared = symbols.iter().rev().find_map(|symbol| match symbol {
            Symbol::Reduce(reduce) => self.grammar.productions[reduce.production].level,
            _ => None,
        });
        if declared.is_some() {
            return Levels::Same(declared);
        }
        let (mut from_rule, mut is_sign) = (Levels::Same(None), true);
        for (index, &symbol) in symbols.iter().enumerate().skip(start) {
            match symbol {
                Symbol::Token(token) => match self.grammar.tokens[token].level {
                    Some(level) => return Levels::Same(Some(level)),
                    None => is_sign &= sign.is_infix,
                },
                Symbol::Call(callee, _) if callee == sign.family => is_sign = false,
                Symbol::Call(callee, _) if is_sign && !sign.spent.contains(&callee) => {
                    let levels = match self.levels_of_rule(callee, Sign { spent: &[], ..sign }) {
                        Levels::Same(None) => continue,
                        Levels::Mixed(_) => Levels::Mixed(index),
                        levels => levels,
                    };
                    if !matches!(self.kind(callee), RuleKind::Written(_)) {
                        return levels;
                    }
                    (from_rule, is_sign) = (levels, false);
                }
                _ => {}
            }
        }
        from_rule
    }

    fn levels_of_rule(&mut self, id: NonterminalId, sign: Sign) -> Levels {
        if let Some(&known) = self.known.levels.get(&(id, sign.is_infix)) {
            self.known.recursive.extend((known == Levels::Recursive).then_some(id));
            return known;
        }
        self.known.levels.insert((id, sign.is_infix), Levels::Recursive);
        let is_operand = self.left_loops.of[id] == self.left_loops.of[sign.family];
        let levels = if is_operand || sign.depth > MAX_HELPER_DEPTH {
            Levels::Same(None)
        } else {
            self.levels_of_choices(id, Sign { depth: sign.depth + 1, ..sign })
        };
        self.known
            .levels
            .insert((id, sign.is_infix), if levels == Levels::Recursive { Levels::Same(None) } else { levels });
        levels
    }

    fn levels_of_choices(&mut self, id: NonterminalId, sign: Sign) -> Levels {
        let (mut each, is_list) = (Vec::new(), self.has_own_left_loop(id, sign.family));
        for option in &self.form[id].options {
            if first_callee(option) == Some(id) {
                self.known.recursive.insert(id);
            } else {
                each.push(self.level_from(option, 0, sign));
            }
        }
        each.retain(|&levels| levels != Levels::Recursive);
        match each[..] {
            // A list has the level of its first item. If it can start without one, it is a phrase and no sign.
            _ if is_list && each.contains(&Levels::Same(None)) => Levels::Same(None),
            [] => Levels::Recursive,
            [first, ..] if each.iter().all(|&levels| levels == first) => first,
            _ => Levels::Mixed(0),
        }
    }
}
