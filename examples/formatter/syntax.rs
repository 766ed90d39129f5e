//! A small language with comments.

use grammar_runtime::grammar;

grammar! {
    pub mod script {
        #[recover]
        pub file = statement*;

        #[label = "a statement"]
        statement
            = "let" NAME "=" expr ";"
            | "if" expr block ("else" block)?
            | "while" expr block
            | expr ";";
        block = "{" statement* "}";

        #[label = "an expression"]
        #[collapse]
        expr = expr operator expr | expr open:"(" expr ** "," ")" | "(" expr ")" | NAME | NUMBER;
        #[label = "an operator"]
        #[inline]
        operator = "<" | "+" | "-" | "*" | "/";

        left "<";
        left "+" "-";
        left "*" "/";

        skip r"\s+";
        skip COMMENT = r"#[^\r\n]*";
        #[label = "a name"]
        token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
        token NUMBER = r"[0-9]+";
    }
}
