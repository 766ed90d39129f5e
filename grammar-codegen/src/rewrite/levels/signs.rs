//! The *sign* of an operator is what stands before or between its operands: a token, several, a group or a rule.
//!
//! A sign has the level of the choice that matched. So a rule whose choices differ is split into one copy a level:
//!
//! ```text
//! e  = e op e             e    = e op.1 e | e op.2 e
//! op = "+" | "-" | "*"    op.1 = "+" | "-"
//!                         op.2 = "*"
//! ```

use super::shapes::Shapes;
use super::uses::Uses;
use crate::form::{Form, NonterminalId, Role, Symbol, items};
use crate::model::{Level, TokenId};
use crate::sorted::{SortedMap, SortedSet, sort_by_key};

/// A sign is spelt out in at most this many ways, and through at most this many rules.
const MAX_SPELLINGS: usize = 256;
const MAX_RULES: usize = 256;

/// The level that a part of a sign lends to the whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lent {
    Nothing,
    /// That of a token which is a prefix operator elsewhere, as `not` is beside `not in`. A later level replaces it.
    Weak(Level),
    Firm(Level),
}

impl Lent {
    pub fn level(self) -> Option<Level> {
        match self {
            Self::Nothing => None,
            Self::Weak(level) | Self::Firm(level) => Some(level),
        }
    }

    fn then(self, next: Self) -> Self {
        match (self, next) {
            (Self::Nothing, _) | (Self::Weak(_), Self::Firm(_)) => next,
            _ => self,
        }
    }
}

/// Which tokens of a sign can lend their level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Position {
    /// Between two operands, any of them.
    Infix,
    /// In `e "(" "*" ")"`, a later token that is an infix operator elsewhere is only punctuation.
    Postfix,
    /// Only the first.
    Prefix,
    /// Only the last, as the `=>` of `head = "fn" N "=>"`.
    BeforeOperand,
}

/// One way to spell a sign: what it lends, and what is lent by the rule at each index that bears on that.
#[derive(Clone)]
pub struct Spelling {
    pub lent: Lent,
    pub choices: Vec<(usize, Lent)>,
}

/// The signs of the operators of one rule.
pub struct Signs<'a> {
    shapes: &'a Shapes<'a>,
    uses: &'a Uses,
    owner: NonterminalId,
    position: Position,
    /// What the derivations of each rule in a sign can lend.
    lent_by: SortedMap<NonterminalId, SortedSet<Lent>>,
    copies: SortedMap<(NonterminalId, Lent), NonterminalId>,
}

impl<'a> Signs<'a> {
    pub fn new(shapes: &'a Shapes<'a>, uses: &'a Uses, owner: NonterminalId, position: Position) -> Self {
        Self { shapes, uses, owner, position, lent_by: SortedMap::new(), copies: SortedMap::new() }
    }

    /// The spellings of the sign that starts at `option[start]`.
    pub fn spell(&mut self, option: &[Symbol], start: usize) -> Vec<Spelling> {
        loop {
            let before = self.known();
            let spellings = self.spellings(option, start);
            for rule in Vec::from_iter(self.lent_by.keys().copied()) {
                for option in &self.shapes.form[rule].options {
                    let spellings = self.spell_alternative(rule, option);
                    self.lent_by.get_or_insert_with(rule, SortedSet::new).extend(spellings.iter().map(|it| it.lent));
                }
            }
            // Rules can be recursive, so what they lend is a fixed point.
            if self.known() == before {
                return spellings;
            }
        }
    }

    /// The rules that are parts of the signs so far.
    pub fn rules(&self) -> impl Iterator<Item = NonterminalId> {
        self.lent_by.keys().copied()
    }

    fn known(&self) -> usize {
        self.lent_by.values().map(|lent| 1 + lent.len()).sum()
    }

    fn spell_alternative(&mut self, rule: NonterminalId, option: &[Symbol]) -> Vec<Spelling> {
        // In `e = e arg; arg = arg "." N | N` the dot is an operator of `arg`, and says nothing about the application.
        if let Some(left) = self.shapes.left_operand(rule, option) {
            return self.spellings(&option[..=left], 0);
        }
        match super::declared_level(self.shapes.grammar, option) {
            Some(level) => vec![Spelling { lent: Lent::Firm(level), choices: Vec::new() }],
            // As in `"fn" type e`, a rule that comes after other items is no sign.
            None if self.position == Position::BeforeOperand && items(option).len() > 1 => {
                let last = items(option).pop().filter(|last| last.callee().is_none());
                self.spellings(last.as_slice(), 0)
            }
            None => self.spellings(option, 0),
        }
    }

    fn spellings(&mut self, option: &[Symbol], start: usize) -> Vec<Spelling> {
        let mut spellings = vec![Spelling { lent: Lent::Nothing, choices: Vec::new() }];
        let mut is_first = true;
        for (index, &symbol) in option.iter().enumerate().skip(start).filter(|(_, symbol)| !symbol.is_silent()) {
            let is_open = |spelling: &Spelling| !matches!(spelling.lent, Lent::Firm(_));
            let is_one_token = matches!(self.position, Position::Prefix | Position::BeforeOperand);
            if !spellings.iter().any(is_open) || is_one_token && !is_first {
                break;
            }
            let choices = match symbol {
                Symbol::Token(token) => vec![self.lent_by_token(token, is_first)],
                Symbol::Call(rule, _) if self.is_part_of_sign(rule, is_first) => {
                    // What lends nothing comes last, so that `"not"?` takes its token before an operand can.
                    let mut lent = self.lent_by.get_or_insert_with(rule, SortedSet::new).to_vec();
                    sort_by_key(&mut lent, |&it| it == Lent::Nothing);
                    lent
                }
                _ => break,
            };
            let mut longer = Vec::new();
            for spelling in spellings {
                if !is_open(&spelling) || longer.len() >= MAX_SPELLINGS {
                    longer.push(spelling);
                    continue;
                }
                for &lent in &choices {
                    let choice = symbol.callee().map(|_| (index, lent));
                    let choices = spelling.choices.iter().copied().chain(choice).collect();
                    longer.push(Spelling { lent: spelling.lent.then(lent), choices });
                }
            }
            spellings = longer;
            is_first &= symbol.is_nullable(&self.shapes.nullable);
        }
        spellings
    }

    fn is_part_of_sign(&self, rule: NonterminalId, is_first: bool) -> bool {
        let is_new = !self.lent_by.contains_key(&rule);
        if self.shapes.is_operand(self.owner, rule)
            || self.shapes.phrases.contains(rule)
            || is_new && self.lent_by.len() == MAX_RULES
        {
            return false;
        }
        // In `stmts = stmts stmt` no level could ever matter, if all such lists stand between brackets.
        if self.position == Position::Postfix && !self.shapes.contested.contains(self.owner) {
            return false;
        }
        // In `e "as" type` the type is no sign. But a rule can be all of one, or lie between two operands.
        is_first || !self.shapes.is_written(rule) || self.position == Position::Infix
    }

    fn lent_by_token(&self, token: TokenId, is_first: bool) -> Lent {
        let Some(level) = self.shapes.grammar.tokens[token].level else { return Lent::Nothing };
        let is_punctuation = self.uses.is_operator(token) && !self.uses.postfix.contains(token);
        match self.position {
            Position::Postfix if !is_first && is_punctuation => Lent::Nothing,
            Position::Infix | Position::Postfix if self.uses.prefix.contains(token) => Lent::Weak(level),
            _ => Lent::Firm(level),
        }
    }

    /// `option` with each rule in its sign narrowed to the choices that `spelling` makes.
    pub fn narrow(&mut self, form: &mut Form, option: &[Symbol], spelling: &Spelling) -> Vec<Symbol> {
        let mut narrowed = option.to_vec();
        for &(index, lent) in &spelling.choices {
            let rule = option[index].callee().expect("a choice is made by a rule");
            narrowed[index] = Symbol::call(self.copy(form, rule, lent));
        }
        narrowed
    }

    /// The derivations of `rule` that lend `lent`.
    fn copy(&mut self, form: &mut Form, rule: NonterminalId, lent: Lent) -> NonterminalId {
        if self.lent_by[&rule].len() == 1 {
            return rule;
        }
        if let Some(&copy) = self.copies.get(&(rule, lent)) {
            return copy;
        }
        let copy = form.derive(rule, Role::Copy, Vec::new());
        self.copies.insert((rule, lent), copy);
        for option in &self.shapes.form[rule].options {
            for spelling in self.spell_alternative(rule, option).iter().filter(|spelling| spelling.lent == lent) {
                let narrowed = self.narrow(form, option, spelling);
                form[copy].options.push(narrowed);
            }
        }
        copy
    }
}
