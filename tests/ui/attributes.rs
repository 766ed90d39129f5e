grammar_runtime::grammar! {
    #[ignorecase]
    #[max_depth = 10]
    #[elimination(moore)]
    #[greedy]
    #[greedy]
    mod g {
        #[deterministic]
        pub first = "a";
        #[prec(NEG)]
        pub second = #[greedy] "b";
        pub third = "-" third #[prec(NEG)] | "c";
        #[all_parses]
        pub fourth -> u8 = "d" { 1 };
        #[cfg(test)]
        fifth = "e";
    }
}

fn main() {}
