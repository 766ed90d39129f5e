grammar_runtime::grammar! {
    mod g {
        token NUM = "\d+";
        pub length -> usize = n:NUM { n.len() };
        pub blank = "\s";
    }
}

fn main() {
    assert_eq!(g::length("1"), Ok(1));
}
