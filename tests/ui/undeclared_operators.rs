#![deny(deprecated)]

grammar_runtime::grammar! {
    mod g {
        pub infix = infix "+" infix | infix "*" infix | "n";
        pub prefix = "-" prefix | prefix "/" prefix | "n";
    }
}

fn main() {}
