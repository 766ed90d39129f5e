grammar_runtime::grammar! {
    mod g {
        token BLANK = r" *";
        pub first = first | BLANK;
        pub second = thrid;
        third = "a" / "b";
    }
}

fn main() {}
