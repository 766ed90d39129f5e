grammar_runtime::grammar! {
    mod g {
        tokn NAME = r"[a-z]+";
        token NUM -> i64 = r"[0-9]+";
        token "+" = "+";
        pub token DOT = ".";
        state out: &mut impl std::fmt::Write;
        pub start -> Vec<u8 = NAME NUM DOT;
    }
}

fn main() {}
