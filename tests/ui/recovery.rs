use grammar_runtime::grammar;

grammar! {
    mod misplaced {
        #[label = "a blank"]
        skip r"\s+";
        #[label("a name")]
        token NAME = r"[a-z]+";

        #[recover]
        #[all_parses]
        pub all = item;
        #[recover]
        item = NAME;
    }
}

grammar! {
    mod alternatives {
        #[recover]
        pub list -> u32 = with_token | in_group | twice;
        with_token -> u32 = "a" { 1 } | #[error] ";" { 0 };
        in_group -> u32 = ("b" | #[error] ()) "c" { 1 };
        twice -> u32 = "d" { 1 } | #[error] { 0 } | #[error] { 2 };
    }
}

grammar! {
    mod no_other_base {
        #[recover]
        pub list -> u32 = n:list "a" { n + 1 } | #[error] { 0 };
    }
}

fn main() {}
