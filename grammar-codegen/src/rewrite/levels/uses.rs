//! Which tokens are operators somewhere in the grammar, and of what kind.

use super::shapes::Shapes;
use crate::bit_set::BitSet;
use crate::form::{NonterminalId, Symbol, Tokens, left_edge};
use crate::model::TokenId;

/// The tokens with which the signs of operators start.
#[derive(Default)]
pub struct Uses {
    pub prefix: Tokens,
    pub infix: Tokens,
    pub postfix: Tokens,
}

impl Uses {
    pub fn new(shapes: &Shapes) -> Self {
        let mut uses = Self::default();
        for (rule, nonterminal) in shapes.form.live() {
            for option in
                nonterminal.options.iter().filter(|_| shapes.contested.contains(rule) || shapes.phrases.contains(rule))
            {
                let (tokens, sign) = match shapes.left_operand(rule, option) {
                    Some(left) if is_infix(shapes, rule, &option[left + 1..]) => (&mut uses.infix, &option[left + 1..]),
                    Some(left) => (&mut uses.postfix, &option[left + 1..]),
                    None if is_prefix(shapes, rule, option) => (&mut uses.prefix, &option[..]),
                    None => continue,
                };
                add_first_tokens(shapes, rule, sign, tokens);
            }
        }
        uses
    }

    pub fn is_operator(&self, token: TokenId) -> bool {
        self.prefix.contains(token) || self.infix.contains(token) || self.postfix.contains(token)
    }
}

/// Whether what follows the left operand of an alternative of `rule` ends with an operand.
pub fn is_infix(shapes: &Shapes, rule: NonterminalId, after_left_operand: &[Symbol]) -> bool {
    shapes.last_rules(after_left_operand).any(|last| shapes.is_operand(rule, last))
        || shapes.can_end_with_itself(rule, after_left_operand)
}

/// Whether `option`, which has no left operand, ends with an operand that can start with a `rule`, as `"-" e` does.
pub fn is_prefix(shapes: &Shapes, rule: NonterminalId, option: &[Symbol]) -> bool {
    let Some(first) = option.iter().position(|symbol| !symbol.is_silent()) else { return false };
    shapes.is_written(rule) && shapes.last_rules(&option[first + 1..]).any(|last| shapes.starts_with.holds(last, rule))
}

fn add_first_tokens(shapes: &Shapes, rule: NonterminalId, sign: &[Symbol], tokens: &mut Tokens) {
    let (mut entered, mut work) = (BitSet::default(), vec![sign]);
    while let Some(symbols) = work.pop() {
        for &symbol in left_edge(symbols, &shapes.nullable) {
            match symbol {
                Symbol::Token(token) => _ = tokens.insert(token),
                Symbol::Call(part, _)
                    if !shapes.is_operand(rule, part) && !shapes.phrases.contains(part) && entered.insert(part) =>
                {
                    work.extend(shapes.form[part].options.iter().map(Vec::as_slice));
                }
                _ => {}
            }
        }
    }
}
