grammar_runtime::grammar! {
    mod g {
        token NAME = r"[a-z]+";
        token HEX = r"[a-f]+";
        pub start = NAME HEX;
    }
}

fn main() {}
