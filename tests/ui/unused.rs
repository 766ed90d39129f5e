#![deny(dead_code)]

grammar_runtime::grammar! {
    mod g {
        token NUM = r"[0-9]+";
        token NAME = r"[a-z]+";
        token PLUS = "+";
        #[allow(dead_code)]
        token RESERVED = "goto";
        pub sum = sum "+" NUM | NUM;
        orphan = orphan NUM | NUM;
        #[allow(dead_code)]
        spare = NUM;
    }
}

fn main() {}
