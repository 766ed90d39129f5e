fn close(rest: &str) -> usize {
    rest.len()
}

grammar_runtime::grammar! {
    mod g {
        token LONG = "[[" => close;
        pub start = LONG;
    }
}

fn main() {}
