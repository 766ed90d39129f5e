grammar_runtime::grammar! {
    mod g {
        pub peg = "a" / "b" / "c";
        pub pest = "a" ~ "b" ~ "c";
        pub bnf ::= "a";
        pub yacc : "a";
        pub quotes = '(' yacc ')';
        pub lalrpop -> u8 = "a" => 1 + 1 | "b" => { 2 };
        pub pattern = r"[a-z]+";
        pub class = ['0'..='9']+;
        pub predicate = !"a" "b";
        pub spaced = "a" _ "b" _ "c";
        pub tight = "("tight")" | "a";
    }
}

fn main() {}
