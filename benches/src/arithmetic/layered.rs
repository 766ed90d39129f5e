//! Ours, with a left-recursive rule for each level.

grammar_runtime::grammar! {
    pub mod parser {
        skip r"[ \t\r\n]+";
        token NUM = r"[0-9]+";

        pub sum -> i64
            = l:sum "+" r:product { l.wrapping_add(r) }
            | l:sum "-" r:product { l.wrapping_sub(r) }
            | product;
        product -> i64
            = l:product "*" r:operand { l.wrapping_mul(r) }
            | l:product "/" r:operand { l.checked_div(r).unwrap_or(0) }
            | operand;
        operand -> i64
            = n:NUM { n.parse()? }
            | "-" x:operand { x.wrapping_neg() }
            | "(" sum ")";
    }
}
