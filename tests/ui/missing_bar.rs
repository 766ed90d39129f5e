grammar_runtime::grammar! {
    mod g {
        pub bit -> u8 = "0" { 0 } "1" { 1 };
    }
}

fn main() {}
