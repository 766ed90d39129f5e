grammar_runtime::grammar! {
    mod g {
        pub direct = direct | "x";

        pub first = second | "x";
        second = third;
        third = "y" | first;

        pub padded = sign padded sign | "x";
        sign = "-"?;

        pub repeated = sign* "x";
    }
}

fn main() {}
