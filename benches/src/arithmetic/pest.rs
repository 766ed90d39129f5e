//! pest: a flat rule for the operators, then its `PrattParser` over the pairs.

use pest::Parser as _;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
whole = _{ SOI ~ expr ~ EOI }
expr = { operand ~ ((add | subtract | multiply | divide) ~ operand)* }
operand = _{ negate* ~ (number | "(" ~ expr ~ ")") }
number = @{ ASCII_DIGIT+ }
add = { "+" }
subtract = { "-" }
multiply = { "*" }
divide = { "/" }
negate = { "-" }
WHITESPACE = _{ " " | "\n" | "\t" | "\r" }
"#]
struct Parser;

pub fn parse(input: &str) -> Option<i64> {
    let levels = PrattParser::new()
        .op(Op::infix(Rule::add, Assoc::Left) | Op::infix(Rule::subtract, Assoc::Left))
        .op(Op::infix(Rule::multiply, Assoc::Left) | Op::infix(Rule::divide, Assoc::Left))
        .op(Op::prefix(Rule::negate));
    evaluate(Parser::parse(Rule::whole, input).ok()?.next()?, &levels)
}

fn evaluate(pair: Pair<Rule>, levels: &PrattParser<Rule>) -> Option<i64> {
    if pair.as_rule() == Rule::number {
        return pair.as_str().parse().ok();
    }
    levels
        .map_primary(|operand| evaluate(operand, levels))
        .map_prefix(|_, x| Some(x?.wrapping_neg()))
        .map_infix(|l, operator, r| match operator.as_rule() {
            Rule::add => Some(l?.wrapping_add(r?)),
            Rule::subtract => Some(l?.wrapping_sub(r?)),
            Rule::multiply => Some(l?.wrapping_mul(r?)),
            _ => Some(l?.checked_div(r?).unwrap_or(0)),
        })
        .parse(pair.into_inner())
}
