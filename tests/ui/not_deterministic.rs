grammar_runtime::grammar! {
    #[deterministic]
    mod g {
        pub palindrome = "a" palindrome "a" | "b" palindrome "b" | ();
    }
}

grammar_runtime::grammar! {
    #[deterministic]
    #[deny(ambiguous)]
    mod level_gives_way {
        left "!";
        right "-";
        pub e = "-" t | "n";
        t = e "!" | e;
    }
}

fn main() {}
