grammar_runtime::grammar! {
    mod g {
        token NUM = r"[0-9]+";
        left NEG;
        pub expr -> i64 = l:expr "+" r:tern { l + r } | #[prec(NGE)] "-" term | missing;
        term -> i64 = n:num { n.parse()? };
    }
}

fn main() {
    assert_eq!(g::expr("1"), Ok(1));
}
