grammar_runtime::grammar! {
    mod g {
        pub last = "a" last | ;
        pub middle = "a" | | "b";
        pub inside = ("a" | ) "b";
        pub literal = "a" | "";
    }
}

fn main() {}
