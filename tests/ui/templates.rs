grammar_runtime::grammar! {
    mod g {
        pub few = pair<"a">;
        pub none = pair;
        pub plain = few<"a">;
        pair<X, Y> = X Y;

        pub endless = nest<"a">;
        nest<X> = X | nest<("(" X ")")>;

        pub list<X> = X+;
    }
}

fn main() {}
