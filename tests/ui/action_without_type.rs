grammar_runtime::grammar! {
    mod g {
        token NUM = r"[0-9]+";
        pub sum = l:sum "+" r:NUM { l + r.parse::<i64>()? } | n:NUM { n.parse()? };
    }
}

fn main() {
    assert_eq!(g::sum("1"), Ok(1));
}
