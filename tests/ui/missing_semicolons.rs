grammar_runtime::grammar! {
    mod g {
        token NUM = r"[0-9]+"
        pub sum -> i64 = l:sum "+" r:num { l + r } | num
        num -> i64 = n:NUM { n.parse()? }
        pub outline = sum
    }
}

fn main() {
    assert_eq!(g::sum("1"), Ok(1));
    let _ = (g::outline("1"), g::Rule::num);
}
