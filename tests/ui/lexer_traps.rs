#![deny(deprecated)]

grammar_runtime::grammar! {
    mod blanks {
        skip r"\s+";
        pub lines = "a" ++ "\n";
    }
}

grammar_runtime::grammar! {
    mod comments {
        skip r"#[^\n]*\n";
        skip r"/\*(.|\n)*\*/";
        pub lines = "a" ++ "\n";
    }
}

grammar_runtime::grammar! {
    mod digits {
        token DIGIT = r"[0-9]";
        pub port = "port" DIGIT+;
        pub octet = "1" DIGIT DIGIT | "2" DIGIT DIGIT;
    }
}

fn main() {}
