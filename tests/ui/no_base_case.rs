grammar_runtime::grammar! {
    mod g {
        pub start = list | expr;
        list = list "," "x";
        expr = expr "+" atom | atom;
        atom = "(" expr ")";
    }
}

fn main() {}
