grammar_runtime::grammar! {
    pub start = "a";
}

fn main() {}
