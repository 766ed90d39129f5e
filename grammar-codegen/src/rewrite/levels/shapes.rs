//! How the rules of a grammar stand to each other: which can start with which, end with which, or be which.

use crate::bit_set::BitSet;
use crate::form::{Form, NonterminalId, Symbol, first_callee, items, left_edge, right_edge};
use crate::graph::{self, Reach};
use crate::model::{Grammar, RuleKind};

pub struct Shapes<'a> {
    pub grammar: &'a Grammar,
    pub form: &'a Form,
    pub nullable: BitSet<NonterminalId>,
    pub starts_with: Reach<NonterminalId>,
    pub ends_with: Reach<NonterminalId>,
    /// Whether the second rule can be all that the first matches, as `sum` can in `e = sum | "n"`.
    pub can_be: Reach<NonterminalId>,
    /// The written rules that hold the items of an operator, as `rest` does in `e = e "*" rest; rest = rest "*" e | e`.
    lists: BitSet<NonterminalId>,
    /// The rules whose operators can compete with anything: they, or their left operand, can end a longer alternative.
    pub contested: BitSet<NonterminalId>,
    /// The rules that can start with an infix operation, as a statement can. They are too much to be a sign.
    pub phrases: BitSet<NonterminalId>,
    /// The rules that can start with an infix or a postfix operation.
    pub with_operators: BitSet<NonterminalId>,
    /// The rules that have an infix or a postfix alternative of their own.
    operations: BitSet<NonterminalId>,
    /// The helpers that come after a left operand, as `tail` and `sign` do in `e = e tail; tail = sign e`.
    after_operands: BitSet<NonterminalId>,
}

impl<'a> Shapes<'a> {
    pub fn new(grammar: &'a Grammar, form: &'a Form) -> Self {
        let nullable = form.nullable();
        let first_callees = form.graph(|option| left_edge(option, &nullable));
        let last_callees = form.graph(|option| right_edge(option, &nullable));
        let mut shapes = Self {
            grammar,
            form,
            starts_with: Reach::new(&first_callees),
            ends_with: Reach::new(&last_callees),
            can_be: Reach::new(&form.graph(|option| if items(option).len() == 1 { option } else { &[] })),
            nullable,
            lists: BitSet::default(),
            contested: BitSet::default(),
            phrases: BitSet::default(),
            with_operators: BitSet::default(),
            operations: BitSet::default(),
            after_operands: BitSet::default(),
        };
        shapes.lists = shapes.find_lists();
        let (mut last_items, mut with_infix, mut left_operands, mut after_operands) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (rule, nonterminal) in form.live() {
            for option in &nonterminal.options {
                let first = option.iter().position(|symbol| !symbol.is_silent()).unwrap_or(0);
                last_items.extend(shapes.last_rules(&option[first + 1..]));
                let Some(left) = shapes.left_operand(rule, option) else { continue };
                shapes.operations.insert(rule);
                left_operands.extend(option[left].callee().map(|operand| (rule, operand)));
                after_operands.extend(option[left + 1..].iter().filter_map(|symbol| symbol.callee()));
                with_infix.extend(shapes.can_end_with_itself(rule, &option[left + 1..]).then_some(rule));
            }
        }
        let ends = graph::reachable(&last_callees, last_items);
        let on_ends = left_operands.into_iter().filter(|&(_, operand)| ends.contains(operand)).map(|(rule, _)| rule);
        shapes.contested = ends.iter().chain(on_ends).collect();
        let started_by = graph::reversed(&first_callees);
        shapes.phrases = graph::reachable(&started_by, with_infix);
        shapes.with_operators = graph::reachable(&started_by, shapes.operations.iter());
        let mut callees = form.graph(|option| option);
        shapes.with_operators.iter().for_each(|rule| callees[rule].clear());
        shapes.after_operands = graph::reachable(&callees, after_operands).without(&shapes.with_operators);
        shapes
    }

    fn find_lists(&self) -> BitSet<NonterminalId> {
        let mut lists = BitSet::default();
        for (rule, nonterminal) in self.form.live().filter(|&(rule, _)| self.is_written(rule)) {
            for option in nonterminal.options.iter().filter(|option| self.left_operand(rule, option).is_some()) {
                if let Some(last) = last_callee(option)
                    && self.is_list_of(last, rule)
                {
                    lists.insert(last);
                }
            }
        }
        lists
    }

    /// Whether `list` is an `item`, and grows only by further ones.
    fn is_list_of(&self, list: NonterminalId, item: NonterminalId) -> bool {
        let adds_item = |option: &Vec<Symbol>| {
            let lists = option.iter().filter_map(|it| it.callee()).filter(|&it| self.can_be.holds(it, list));
            last_callee(option).is_some_and(|last| self.can_be.holds(last, item))
                && lists.count() <= 1
                && super::declared_level(self.grammar, option).is_none()
        };
        let mut growths = self.form[list].options.iter().filter(|option| self.left_operand(list, option).is_some());
        self.can_be.holds(list, item) && !self.starts_with.holds(item, list) && growths.all(adds_item)
    }

    pub fn is_written(&self, rule: NonterminalId) -> bool {
        self.grammar.rules[self.form[rule].rule].is_written()
    }

    /// The rules that `symbols` can end with, not looking inside them.
    pub fn last_rules(&self, symbols: &[Symbol]) -> impl Iterator<Item = NonterminalId> + Clone {
        right_edge(symbols, &self.nullable).iter().filter_map(|symbol| symbol.callee())
    }

    /// The index of the item through which `option` of `rule` is left-recursive, if the option is an operator.
    pub fn left_operand(&self, rule: NonterminalId, option: &[Symbol]) -> Option<usize> {
        let kind = self.grammar.rules[self.form[rule].rule].kind;
        if matches!(kind, RuleKind::Repetition { .. }) || self.lists.contains(rule) {
            return None;
        }
        let recurs = |symbol: &Symbol| symbol.callee().is_some_and(|it| self.starts_with.holds_both_ways(it, rule));
        let index = left_edge(option, &self.nullable).iter().position(recurs)?;
        option[index + 1..].iter().any(|symbol| !symbol.is_silent()).then_some(index)
    }

    /// Whether `callee`, as an item of `rule`, is an operand and no part of an operator's sign.
    pub fn is_operand(&self, rule: NonterminalId, callee: NonterminalId) -> bool {
        if self.starts_with.holds(callee, rule) {
            return true;
        }
        if self.is_written(callee) {
            return self.can_be.holds(rule, callee);
        }
        // A helper such as `atom+` is what the items are that it can start with.
        let options = self.form[callee].options.iter().filter(|option| first_callee(option) != Some(callee));
        let firsts = options.flat_map(|option| left_edge(option, &self.nullable));
        let mut firsts = firsts.filter(|first| !first.is_silent()).peekable();
        firsts.peek().is_some() && firsts.all(|first| first.callee().is_some_and(|it| self.is_operand(rule, it)))
    }

    /// A `part` that starts a list, as `item` does in `list = item list`, is only a sign of `rule` by its looks.
    pub fn can_be_sign(&self, rule: NonterminalId, part: NonterminalId) -> bool {
        !self.ends_with.holds(part, rule)
    }

    /// Whether `last` can end with a rule of operators that can start with `operand`.
    ///
    /// In `e = e "+" e | "match" e arm+; arm = "|" N "=>" e` that holds for `arm+` and `e`, which makes the `match` a
    /// prefix operator.
    pub fn ends_with_user(&self, last: NonterminalId, operand: NonterminalId) -> bool {
        let is_user = |rule| self.starts_with.holds(rule, operand) && self.ends_with.holds(last, rule);
        self.ends_with.holds(last, operand) && self.operations.iter().any(is_user)
    }

    /// Whether `option` of `rule` is the end of a prefix operator, as in `e = target rest; rest = sign e`.
    pub fn is_tail_of_prefix(&self, rule: NonterminalId, option: &[Symbol]) -> bool {
        let ends_expression = |last| self.with_operators.contains(last) && self.ends_with.holds(last, rule);
        self.is_written(rule) && !self.after_operands.contains(rule) && self.last_rules(option).any(ends_expression)
    }

    /// Whether `option` of `rule` can end with an operand that is itself a `rule`, as `e "+" e` and `e ("," e)+` can.
    pub fn can_end_with_itself(&self, rule: NonterminalId, option: &[Symbol]) -> bool {
        self.ends_with_operand(rule, option, &mut Vec::new())
    }

    /// `entered` are the rules on the way from `rule` to `option`.
    fn ends_with_operand(&self, rule: NonterminalId, option: &[Symbol], entered: &mut Vec<NonterminalId>) -> bool {
        /// No operator spreads over more rules than this.
        const MAX_ENTERED: usize = 32;

        for last in self.last_rules(option) {
            if self.can_be.holds(last, rule) || self.is_instance_of_same_template(last, rule) {
                return true;
            }
            // In `e = e "+" atom | atom` the atom has operators of its own, and makes no operator of `+`.
            let is_part = self.ends_with.holds(last, rule) && !self.can_be.holds(rule, last);
            if !is_part || entered.contains(&last) || entered.len() == MAX_ENTERED {
                continue;
            }
            entered.push(last);
            let mut ends = self.form[last].options.iter().map(|inner| self.ends_with_operand(rule, inner, entered));
            let does_end = if self.is_written(last) { ends.all(|does| does) } else { ends.any(|does| does) };
            if does_end {
                return true;
            }
        }
        false
    }

    fn is_instance_of_same_template(&self, one: NonterminalId, other: NonterminalId) -> bool {
        let kind = |id: NonterminalId| self.grammar.rules[self.form[id].rule].kind;
        self.is_written(one) && kind(one) == kind(other)
    }
}

fn last_callee(option: &[Symbol]) -> Option<NonterminalId> {
    items(option).last()?.callee()
}
