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
        pub predicate = !yacc "b";
        pub tested = (!"a")* "b";
        pub typed: u8 = "a" { 1 };
        pub braced = { "a" ~ "b" }
        pub atomic = @{ "a" | "b" }
        pub unary = "-" unary %prec NEG | "a";
        pub counted = "a"{2,3} "b";
        fn helper() {}
        const LIMIT: u8 = 1;
        pub tight = "("tight")" | "a";
    }
}

fn main() {
    let _: Result<u8, _> = g::typed("a");
    let _ = (g::braced(""), g::atomic(""), g::tight(""));
}
