grammar_runtime::grammar! {
    mod g {
        pub binding -> usize = all:(x:"a" | "b")* { all.len() };
        pub action -> u8 = ("a" { 1 } | "b");
    }
}

fn main() {}
