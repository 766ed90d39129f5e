//! A crate may forbid lints, after which any `allow` of them in an expansion would be an error.

#![deny(warnings)]
#![forbid(unused, unreachable_code)]
#![forbid(dead_code, unused_imports, nonstandard_style, deprecated, rust_2018_idioms)]
#![forbid(unused_variables, unused_mut, unused_parens, unused_braces, unused_must_use, unreachable_patterns)]
#![forbid(unreachable_pub, single_use_lifetimes, unused_lifetimes, unsafe_code, missing_docs)]

use grammar_runtime::grammar;

fn only_an_unused_entry_calls_this() -> u8 {
    0
}

fn no_entry_runs_this() -> u8 {
    0
}

fn line_end(_: &str, rest: &str) -> Option<usize> {
    rest.find('\n')
}

grammar! {
    mod text {
        state scale: i64;
        state log: &mut Vec<i64>;
        skip " ";
        skip "#" => line_end;
        token NUM = r"[0-9]+";
        left "+";
        right "^";

        pub sum -> i64
            = l:sum "+" r:sum { log.push(l); l + r }
            | l:sum "^" r:sum { l.pow(r.try_into()?) }
            | n:NUM { n.parse::<i64>()? * scale }
            | "log" { "log".len().try_into()? }
            | "%" { i64::try_from(log.len()).unwrap_or(0) }
            | "$" { unimplemented!("{log:?}") }
            | "!" { return Err("no value".into()) };
        pub spare -> u8 = "?" { only_an_unused_entry_calls_this() };
        pub outline = sum typed;
        typed -> u8 = "." { no_entry_runs_this() };
        #[all_parses]
        pub pairs = pairs pairs | "a";
    }
}

/// Large enough to be boxed.
type Wide = [u64; 16];

grammar! {
    #[max_stack(1_000_000)]
    mod boxed {
        state log: &mut Vec<&'static str>;

        pub wide -> Wide = "(" wide ")" | key { [0; 16] } | "?" _unit:() { unimplemented!() };
        key -> () = "n" { log.push("key") };
    }
}

enum Token {
    Plus,
    Number(u8),
}

grammar! {
    mod supplied {
        tokens Token;
        token "+" = Token::Plus;
        token ZERO -> () = Token::Number(n) if *n == 0 {};
        token NUM -> u8 = Token::Number(n) { n };

        pub all -> Vec<u8> = NUM ++ "+";
        pub spare = ZERO;
    }
}

#[test]
fn grammars_compile_and_parse() {
    assert_eq!(text::sum("1 + 2", 10, &mut Vec::new()), Ok(30));
    assert_eq!(boxed::wide("(n)", &mut Vec::new()), Ok([0; 16]));
    let tokens = [(Token::Number(1), 0..1), (Token::Plus, 1..2), (Token::Number(2), 2..3)];
    assert_eq!(supplied::all("1+2", tokens), Ok(vec![1, 2]));
}
