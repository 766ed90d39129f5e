grammar_runtime::grammar! {
    mod g {
        pub twice = "a"+?;
        pub separator = "a" ** ","?;
        pub missing = "a" ++;
    }
}

fn main() {}
