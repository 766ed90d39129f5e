//! rust-peg with left-recursive rules, which need its cache.

pub fn parse(input: &str) -> Option<i64> {
    parser::whole(input).ok()
}

peg::parser! {
    grammar parser() for str {
        pub rule whole() -> i64 = _ x:sum() { x }

        #[cache_left_rec]
        rule sum() -> i64
            = l:sum() "+" _ r:product() { l.wrapping_add(r) }
            / l:sum() "-" _ r:product() { l.wrapping_sub(r) }
            / product()

        #[cache_left_rec]
        rule product() -> i64
            = l:product() "*" _ r:operand() { l.wrapping_mul(r) }
            / l:product() "/" _ r:operand() { l.checked_div(r).unwrap_or(0) }
            / operand()

        rule operand() -> i64
            = n:$(['0'..='9']+) _ {? n.parse().or(Err("a smaller number")) }
            / "-" _ x:operand() { x.wrapping_neg() }
            / "(" _ x:sum() ")" _ { x }

        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}
