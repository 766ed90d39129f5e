//! rust-peg with `precedence!`, its fast way to write operators.

pub fn parse(input: &str) -> Option<i64> {
    parser::whole(input).ok()
}

peg::parser! {
    grammar parser() for str {
        pub rule whole() -> i64 = _ x:expr() { x }

        rule expr() -> i64 = precedence! {
            l:(@) "+" _ r:@ { l.wrapping_add(r) }
            l:(@) "-" _ r:@ { l.wrapping_sub(r) }
            --
            l:(@) "*" _ r:@ { l.wrapping_mul(r) }
            l:(@) "/" _ r:@ { l.checked_div(r).unwrap_or(0) }
            --
            "-" _ x:(@) { x.wrapping_neg() }
            n:number() _ { n }
            "(" _ x:expr() ")" _ { x }
        }

        rule number() -> i64 = n:$(['0'..='9']+) {? n.parse().or(Err("a smaller number")) }
        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}
