grammar_runtime::grammar! {
    mod g {
        token NUM = r"[0-9]+";
        token NUM = r"[a-f]+";
        token NAME = r"[g-z]+";
        state depth: u8;
        state depth: u8;
        left "+";
        right "+";
        pub expr = expr "+" NUM;
        pub expr = pair<NUM, NAME>;
        NAME = "?";
        pair<X, X> = X X;
    }
}

fn main() {
    let _ = g::expr("1", 0);
}
