grammar_runtime::grammar! {
    mod g {
        pub broken -> u8 = n:sound $ { n };
        pub sound -> u8 = "a" { "one" };
    }
}

fn main() {
    assert_eq!(g::broken("a"), Ok(1));
}
