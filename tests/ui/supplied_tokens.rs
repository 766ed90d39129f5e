enum Token {
    Plus,
}

grammar_runtime::grammar! {
    #[ignore_case]
    mod g {
        tokens Token;
        skip " ";
        token NAME = r"[a-z]+";
        token NUM -> u8 = Token::Number(n);
        token "+" = Token::Plus;
        pub sum = sum ("+" | "-") NUM | NAME;
    }
}

fn main() {}
