//! chumsky, with its cheapest error and nothing boxed. A fold for each level is faster here than its Pratt parser.

use chumsky::prelude::*;

pub fn parse(input: &str) -> Option<i64> {
    parser().parse(input).into_output()
}

fn parser<'i>() -> impl Parser<'i, &'i str, i64> {
    let spaces = any().filter(|c| matches!(c, ' ' | '\t' | '\r' | '\n')).repeated();
    let operator = |a, b| any().filter(move |&c| c == a || c == b);
    recursive(|sum| {
        let number = text::digits(10).to_slice().try_map(|n: &str, _| n.parse().map_err(|_| EmptyErr::default()));
        let atom = number.or(sum.delimited_by(just('('), just(')')));
        let signs = just('-').then(spaces).repeated().count();
        let signed = signs.then(atom).map(|(signs, x): (_, i64)| if signs % 2 == 0 { x } else { x.wrapping_neg() });
        let operand = signed.padded_by(spaces);
        let product = operand.clone().foldl(operator('*', '/').then(operand).repeated(), |l, (operator, r)| {
            if operator == '*' { l.wrapping_mul(r) } else { l.checked_div(r).unwrap_or(0) }
        });
        product.clone().foldl(operator('+', '-').then(product).repeated(), |l, (operator, r)| {
            if operator == '+' { l.wrapping_add(r) } else { l.wrapping_sub(r) }
        })
    })
}
