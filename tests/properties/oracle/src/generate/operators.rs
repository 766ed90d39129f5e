//! Expression grammars: a random table of operators, written out in each of the ways that the notation has.

use fastrand::Rng;

use super::chance;
use crate::grammar::{Alternative, Associativity, Grammar, Item, Level, TokenId};
use crate::operators::{EXPRESSION, Form, OperatorTable};

const OPERATOR_TEXTS: [&str; 20] =
    ["+", "-", "*", "/", "^", "<", ">", "=", "!", "~", "&", "|", "%", "?", ":", "[", "]", ",", ".", "$"];

/// A form, and the level that its `#[prec]` names.
type Written = (Form, Option<usize>);

pub fn propose(size: usize, rng: &mut Rng) -> (Grammar, OperatorTable) {
    let mut builder = Builder { grammar: Grammar::default(), rng };
    builder.grammar.add_rule(Vec::new());
    let forms = builder.forms(size + 2);
    let forms = builder.declare_levels(forms);
    builder.write_rules(forms.clone());
    let forms: Vec<_> = forms.into_iter().map(|(form, _)| form).collect();
    let ending = builder.ending(&forms);
    (builder.grammar, OperatorTable { forms, ending })
}

struct Builder<'a> {
    grammar: Grammar,
    rng: &'a mut Rng,
}

impl Builder<'_> {
    fn forms(&mut self, operator_count: usize) -> Vec<Form> {
        let mut forms = vec![form(false, vec![self.grammar.add_token("n")], false)];
        if self.rng.bool() {
            forms.push(form(false, vec![self.grammar.add_token("("), self.grammar.add_token(")")], false));
        }
        for _ in 0..operator_count {
            let (has_left_operand, has_right_operand) =
                [(true, true), (true, true), (false, true), (true, false)][self.rng.usize(..4)];
            let tokens = (0..1 + usize::from(chance(20, self.rng))).map(|_| self.fresh_token()).collect();
            forms.push(form(has_left_operand, tokens, has_right_operand));
        }
        // Together these two would be ambiguous in a way that is no matter of precedence.
        let shared = self.token_after_operand(&forms);
        match self.rng.u8(..4) {
            0 => forms.push(form(true, Vec::new(), true)),
            1 => forms.extend(shared.map(|token| form(false, vec![token], true))),
            _ => {}
        }
        forms
    }

    fn fresh_token(&mut self) -> TokenId {
        self.grammar.add_token(OPERATOR_TEXTS[self.grammar.tokens.len() - 1])
    }

    fn token_after_operand(&mut self, forms: &[Form]) -> Option<TokenId> {
        let tokens = forms.iter().filter(|form| form.has_left_operand).filter_map(|form| form.tokens.first().copied());
        self.rng.choice(tokens.collect::<Vec<_>>())
    }

    fn declare_levels(&mut self, forms: Vec<Form>) -> Vec<Written> {
        let level_count = self.rng.usize(1..=4);
        for _ in 0..level_count {
            let associativity = match self.rng.u8(..7) {
                0 => Associativity::None,
                1..4 => Associativity::Left,
                _ => Associativity::Right,
            };
            self.grammar.levels.push(Level { associativity, tokens: Vec::new() });
        }
        let declared_percent = [30, 80, 100][self.rng.usize(..3)];
        for token in (1..self.grammar.tokens.len()).map(TokenId) {
            if chance(declared_percent, self.rng) {
                self.grammar.levels[self.rng.usize(..level_count)].tokens.push(token);
            }
        }
        forms.into_iter().map(|form| self.with_level(form)).collect()
    }

    fn with_level(&mut self, form: Form) -> Written {
        let levels = &self.grammar.levels;
        let is_operator = form.has_left_operand || form.has_right_operand;
        let prec_percent = if form.tokens.is_empty() { 70 } else { 20 };
        let prec = (is_operator && chance(prec_percent, self.rng)).then(|| self.rng.usize(..levels.len()));
        // A later token can only give a level to a right side, which the left side then borrows.
        let lenders = form.tokens.iter().take(if form.has_right_operand { usize::MAX } else { 1 });
        let rank = prec.or_else(|| lenders.copied().find_map(|token| self.grammar.level_of(token)));
        (Form { level: rank.map(|rank| (rank, levels[rank].associativity)), ..form }, prec)
    }

    fn write_rules(&mut self, mut forms: Vec<Written>) {
        self.rng.shuffle(&mut forms);
        let (merge_percent, helper_percent) = (self.rng.u8(..2) * 60, self.rng.u8(..2) * 40);
        let mut alternatives = Vec::new();
        while let Some(written) = forms.pop() {
            let alternative = if written.0.tokens.len() == 1 && chance(merge_percent, self.rng) {
                let is_alike = |(other, _): &mut Written| shape(other) == shape(&written.0);
                let alike: Vec<_> = forms.extract_if(.., is_alike).collect();
                self.merged(written, alike)
            } else {
                let (form, prec) = written;
                Alternative { prec, ..with_operands(&form, form.tokens.iter().copied().map(Item::Token)).into() }
            };
            alternatives.push(alternative);
            while chance(helper_percent, self.rng) {
                let moved = alternatives.split_off(alternatives.len().saturating_sub(self.rng.usize(1..=2)));
                alternatives.push(vec![Item::Rule(self.grammar.add_rule(moved))].into());
            }
        }
        self.grammar.rules[EXPRESSION.0].alternatives = alternatives;
    }

    /// One alternative for several forms, whose operator is a group or a rule.
    fn merged(&mut self, first: Written, others: Vec<Written>) -> Alternative {
        let choices: Vec<_> = [&first]
            .into_iter()
            .chain(&others)
            .map(|(form, prec)| Alternative { prec: *prec, ..vec![Item::Token(form.tokens[0])].into() })
            .collect();
        let operator = if choices.iter().all(|choice| choice.prec.is_none()) && self.rng.bool() {
            Item::Group(choices.into_iter().map(|choice| choice.items).collect())
        } else {
            Item::Rule(self.grammar.add_rule(choices))
        };
        with_operands(&first.0, [operator]).into()
    }

    /// Sometimes makes the entry a rule in which an operator's token follows the expression.
    fn ending(&mut self, forms: &[Form]) -> Vec<TokenId> {
        let Some(operator) = self.token_after_operand(forms).filter(|_| chance(30, self.rng)) else {
            return Vec::new();
        };
        let ending = vec![operator, self.grammar.add_token(";")];
        let items: Vec<_> =
            [Item::Rule(EXPRESSION)].into_iter().chain(ending.iter().copied().map(Item::Token)).collect();
        let entry = self.grammar.add_rule(vec![items.into()]);
        self.grammar.rules[EXPRESSION.0].is_entry = false;
        self.grammar.rules[entry.0].is_entry = true;
        ending
    }
}

fn form(has_left_operand: bool, tokens: Vec<TokenId>, has_right_operand: bool) -> Form {
    Form { has_left_operand, tokens, has_right_operand, level: None }
}

fn shape(form: &Form) -> (bool, usize, bool) {
    (form.has_left_operand, form.tokens.len(), form.has_right_operand)
}

fn with_operands(form: &Form, operators: impl IntoIterator<Item = Item>) -> Vec<Item> {
    let operand = |is_present: bool| is_present.then_some(Item::Rule(EXPRESSION));
    let inner = operators.into_iter().enumerate().flat_map(|(index, operator)| [operand(index > 0), Some(operator)]);
    [operand(form.has_left_operand)]
        .into_iter()
        .chain(inner)
        .chain([operand(form.has_right_operand)])
        .flatten()
        .collect()
}
