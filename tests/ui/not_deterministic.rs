grammar_runtime::grammar! {
    #[deterministic]
    mod g {
        pub palindrome = "a" palindrome "a" | "b" palindrome "b" | ();
    }
}

fn main() {}
