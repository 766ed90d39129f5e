grammar_runtime::grammar! {
    mod g {
        pub action -> i64 = "a" { "one" };
        pub only_item -> i64 = "(" flag ")";
        flag -> bool = "b" { true };
        pub group -> Vec<bool> = (flag | action)*;
        pub unused_group = (flag | action)*;
    }
}

fn main() {}
