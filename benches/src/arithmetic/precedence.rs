//! Ours, with one ambiguous rule and declared precedence.

grammar_runtime::grammar! {
    pub mod parser {
        skip r"[ \t\r\n]+";
        token NUM = r"[0-9]+";

        left "+" "-";
        left "*" "/";
        right NEG;

        pub expr -> i64
            = l:expr "+" r:expr { l.wrapping_add(r) }
            | l:expr "-" r:expr { l.wrapping_sub(r) }
            | l:expr "*" r:expr { l.wrapping_mul(r) }
            | l:expr "/" r:expr { l.checked_div(r).unwrap_or(0) }
            | #[prec(NEG)] "-" x:expr { x.wrapping_neg() }
            | n:NUM { n.parse()? }
            | "(" expr ")";
    }
}
