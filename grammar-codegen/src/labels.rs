//! Where a message may say a `#[label]` in place of tokens.
//!
//! The rewritten grammar no longer knows where a written rule starts. So a rule's label applies where every token that
//! starts the rule is expected, and the token before is one that the rule can follow. The second test keeps `a type`
//! out of the message after `let`, even if types and variables both start with a `NAME`.

use crate::bit_set::BitSet;
use crate::graph::{self, Graph};
use crate::ids::{Id, IdVec};
use crate::model::{Grammar, Item, Production, RuleId, RuleKind, TokenId};
use crate::sorted::sort_by_key;

type Tokens = BitSet<TokenId>;

/// The fields of the runtime's `Label`, which says what they mean.
#[allow(missing_docs)]
pub struct Label {
    pub text: String,
    pub first: Vec<u8>,
    pub after: Vec<u8>,
}

/// The labels of a parser that starts at one of `starts`, in the order in which a message tries them.
pub fn labels(grammar: &Grammar, starts: &[RuleId]) -> Vec<Label> {
    let mut found = Vec::new();
    if grammar.rules.iter().any(|rule| rule.label.is_some()) {
        let edges = Edges::of(grammar, starts);
        for (id, rule) in grammar.rules.entries() {
            let Some(text) = &rule.label else { continue };
            found.push((text, edges.first[id].clone(), edges.before[id].clone()));
            found.extend(edges.operands(id).into_iter().map(|(it, after)| (text, edges.first[it].clone(), after)));
        }
    }
    found.retain(|(_, first, after)| count(first) > 0 && count(after) > 0);
    // Of two rules with the same first tokens, the outer one stands in fewer places.
    sort_by_key(&mut found, |(_, first, after)| (usize::MAX - count(first), count(after)));
    for (id, token) in grammar.tokens.entries() {
        found.extend(token.label.as_ref().map(|text| (text, Tokens::from_iter([id]), Tokens::default())));
    }
    found
        .iter()
        .map(|(text, first, after)| Label { text: (*text).clone(), first: bits(first), after: bits(after) })
        .collect()
}

fn count(tokens: &Tokens) -> usize {
    tokens.iter().count()
}

fn bits(tokens: &Tokens) -> Vec<u8> {
    let mut bytes = Vec::new();
    for token in tokens.iter() {
        bytes.resize(token.index() / 8 + 1, 0);
        bytes[token.index() / 8] |= 1 << (token.index() % 8);
    }
    bytes
}

/// The tokens at the edges of each rule.
struct Edges<'a> {
    grammar: &'a Grammar,
    nullable: BitSet<RuleId>,
    first: IdVec<RuleId, Tokens>,
    last: IdVec<RuleId, Tokens>,
    before: IdVec<RuleId, Tokens>,
}

impl<'a> Edges<'a> {
    fn of(grammar: &'a Grammar, starts: &[RuleId]) -> Self {
        let none = grammar.rules.fill(Tokens::default());
        let nullable = BitSet::default();
        let mut edges = Self { grammar, nullable, first: none.clone(), last: none.clone(), before: none };
        for &start in starts {
            edges.before[start].insert(TokenId::end());
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for production in grammar.productions.iter().filter(|production| !production.is_error) {
                has_grown |= edges.learn(production);
            }
        }
        edges
    }

    /// Returns whether any set grew.
    fn learn(&mut self, production: &'a Production) -> bool {
        let (rule, items) = (production.rule, &production.items[..]);
        let (first, is_nullable) = self.edge(items.iter(), &self.first);
        let (last, _) = self.edge(items.iter().rev(), &self.last);
        let mut has_grown = self.first[rule].insert_all(&first) | self.last[rule].insert_all(&last);
        has_grown |= is_nullable && self.nullable.insert(rule);
        for (index, &item) in items.iter().enumerate() {
            let Item::Rule(inner) = item else { continue };
            let (mut before, is_leading) = self.edge(items[..index].iter().rev(), &self.last);
            if is_leading {
                before.insert_all(&self.before[rule]);
            }
            has_grown |= self.before[inner].insert_all(&before);
        }
        has_grown
    }

    /// The tokens that can be met first on the way through `items`, and whether all of those can be empty.
    fn edge(&self, items: impl Iterator<Item = &'a Item>, of_rules: &IdVec<RuleId, Tokens>) -> (Tokens, bool) {
        let mut tokens = Tokens::default();
        for &item in items {
            match item {
                Item::Token(token) => tokens.insert(token),
                Item::Rule(rule) => tokens.insert_all(&of_rules[rule]),
            };
            if !self.is_nullable(item) {
                return (tokens, false);
            }
        }
        (tokens, true)
    }

    fn is_nullable(&self, item: Item) -> bool {
        matches!(item, Item::Rule(rule) if self.nullable.contains(rule))
    }

    /// The lower layers of `top` that are operands in it, each with the operators that it comes after.
    ///
    /// In `expr = expr "+" term | term`, a `term` is an `expr` too, so the label of `expr` fits after `"+"`.
    fn operands(&self, top: RuleId) -> Vec<(RuleId, Tokens)> {
        let grammar = self.grammar;
        let (mut uses, mut can_be): (Graph<RuleId>, Graph<RuleId>) =
            (grammar.rules.fill(Vec::new()), grammar.rules.fill(Vec::new()));
        for production in grammar.productions.iter() {
            let required = production.items.iter().filter(|&&item| !self.is_nullable(item)).count();
            for &item in &production.items {
                let Item::Rule(inner) = item else { continue };
                uses[production.rule].push(inner);
                if required == 1 && !self.is_nullable(item) && grammar.rules[inner].label.is_none() {
                    can_be[production.rule].push(inner);
                }
            }
        }
        let (below, around) = (graph::reachable(&can_be, [top]), graph::reachable(&graph::reversed(&uses), [top]));
        let is_layer = |rule: RuleId| below.contains(rule) && around.contains(rule);

        let mut operators = grammar.rules.fill(Tokens::default());
        for production in grammar.productions.iter() {
            let is_operation = match (grammar.rules[production.rule].kind, production.items.first()) {
                (RuleKind::Written(_), Some(&Item::Rule(left))) => is_layer(production.rule) && is_layer(left),
                (RuleKind::Written(_), _) => is_layer(production.rule),
                (RuleKind::Group { owner } | RuleKind::Repetition { owner }, _) => is_layer(owner),
            };
            if is_operation
                && let [before @ .., Item::Rule(operand)] = &production.items[..]
                && is_layer(*operand)
                && *operand != top
            {
                operators[*operand].insert_all(&self.edge(before.iter().rev(), &self.last).0);
            }
        }
        operators.entries().filter(|(_, tokens)| count(tokens) > 0).map(|(id, tokens)| (id, tokens.clone())).collect()
    }
}
