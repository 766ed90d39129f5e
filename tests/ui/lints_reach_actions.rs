#![deny(unused_variables)]

grammar_runtime::grammar! {
    mod g {
        pub first -> u8 = unused:"a" { 1 };
        #[allow(unused_variables)]
        pub second -> u8 = unused:"a" { 1 };
    }
}

fn main() {}
