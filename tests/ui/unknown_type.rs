grammar_runtime::grammar! {
    mod g {
        pub sum -> Exrp = l:sum "+" r:sum "." { l + r } | "(" sum ")" | "x" { todo!() };
        pub all -> usize = sums:sum ** "," { sums.len() };
    }
}

fn main() {}
