grammar_runtime::grammar! {
    mod g {
        token TAIL = r"[ab]*a[ab]{30}";
        pub start = TAIL;
    }
}

fn main() {}
