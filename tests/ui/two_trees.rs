#![deny(deprecated)]

grammar_runtime::grammar! {
    mod g {
        skip " ";
        token NAME = r"[a-z]+";
        left "+";
        left ".";

        pub statement = declaration | product ";";
        declaration = NAME "*" NAME ";";
        product = product "*" NAME | NAME;

        pub twice = "x" | "x" | "y";
        pub halves = "a"* "a"*;
        pub lambda = "fn" NAME "." lambda | lambda "+" lambda | lambda "." NAME | NAME;
        pub conditional = conditional "?" conditional ":" conditional | NAME;

        pub text = line*;
        line = NAME+ "!"?;

        pub block = (NAME | call | "(" NAME ")")*;
        call = NAME "(" NAME ")";

        pub guarded = &"y" "x" | "y";

        #[allow(ambiguous)]
        pub meant = "x" | "x";
    }
}

fn main() {}
