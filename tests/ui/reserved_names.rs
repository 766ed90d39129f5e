grammar_runtime::grammar! {
    mod g {
        pub start -> u8 = self crate:"x" { 1 };
        self = "y";
    }
}

fn main() {}
