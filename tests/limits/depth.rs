//! Nesting is admitted up to the limit, and refused far past it, on every path through a parser.

use std::fmt::Debug;

use grammar_runtime::{ErrorKind, ParseError, grammar};

use crate::{MILLION, on_small_stack};

grammar! {
    mod layered {
        pub tree = sum;
        pub sum -> usize = l:sum "+" r:product { l.max(r) } | product;
        product -> usize = l:product "*" r:unary { l.max(r) } | unary;
        unary -> usize = "-" unary | atom;
        atom -> usize = "n" { 0 } | "(" inner:sum ")" { inner + 1 };
    }
}

/// Forty-eight bytes, with a destructor.
type Wide = (Vec<u8>, [usize; 3]);

grammar! {
    mod like_c {
        pub or -> Wide = l:or "||" r:and { l.max(r) } | and;
        and -> Wide = l:and "&&" r:bit_or { l.max(r) } | bit_or;
        bit_or -> Wide = l:bit_or "|" r:bit_xor { l.max(r) } | bit_xor;
        bit_xor -> Wide = l:bit_xor "^" r:bit_and { l.max(r) } | bit_and;
        bit_and -> Wide = l:bit_and "&" r:equality { l.max(r) } | equality;
        equality -> Wide = l:equality "==" r:order { l.max(r) } | order;
        order -> Wide = l:order "<" r:shift { l.max(r) } | shift;
        shift -> Wide = l:shift "<<" r:sum { l.max(r) } | sum;
        sum -> Wide = l:sum "+" r:product { l.max(r) } | product;
        product -> Wide = l:product "*" r:unary { l.max(r) } | unary;
        unary -> Wide = "-" unary | postfix;
        postfix -> Wide = l:postfix "[" r:or "]" { l.max(r) } | "(" or ")" | "n" { Wide::default() };
    }
}

grammar! {
    mod declared {
        left "+"; left "*"; right "-"; right "^";
        pub e = e "+" e | e "*" e | "-" e | e "^" e | e "[" e ** "," "]" | "(" e ")" | "n";
    }
}

grammar! {
    /// Only the token after the brackets tells `a` from `b`, so lookahead meets the nesting before the parser does.
    mod undecided {
        pub tree = s;
        pub s -> usize = a "x" | b "y";
        a -> usize = "n" { 0 } | "(" inner:a ")" { inner + 1 };
        b -> usize = "n" { 0 } | "(" inner:b ")" { inner + 2 };
    }
}

grammar! {
    mod every {
        #[all_parses]
        pub e = "n" | "(" e ")";
    }
}

grammar! {
    #[max_depth(8)]
    mod shallow {
        pub e = "n" | "(" e ")";
    }
}

grammar! {
    #[max_depth(1000)]
    mod deep {
        pub e = "n" | "(" e ")";
    }
}

fn nested(open: &str, close: &str, depth: usize) -> String {
    format!("{}n{}", open.repeat(depth), close.repeat(depth))
}

fn brackets(depth: usize) -> String {
    nested("(", ")", depth)
}

/// The parser must also have stopped near the limit, and not read on.
#[track_caller]
fn assert_too_deep<T: Debug>(result: Result<T, ParseError>) {
    let error = result.unwrap_err();
    assert!(error.kind() == ErrorKind::TooDeep && error.span().end < 10_000, "{error:?}");
}

#[test]
fn values_and_trees() {
    on_small_stack(|| {
        for open in ["(", "n+n*-("] {
            assert_eq!(layered::sum(&nested(open, ")", 256)), Ok(256));
            assert!(layered::tree(&nested(open, ")", 256)).is_ok());
            assert_too_deep(layered::sum(&nested(open, ")", MILLION)));
            assert_too_deep(layered::tree(&nested(open, ")", MILLION)));
        }
    });
}

#[test]
fn a_dozen_layers_of_wide_values() {
    on_small_stack(|| {
        assert_eq!(like_c::or(&brackets(256)), Ok(Wide::default()));
        assert_too_deep(like_c::or(&brackets(MILLION)));
    });
}

#[test]
fn declared_precedence() {
    on_small_stack(|| {
        for (open, close) in [("(", ")"), ("n[n,", "]"), ("n+n*-n^(", ")")] {
            assert_eq!(declared::e(&nested(open, close, 256)).err(), None, "{open}");
            assert_too_deep(declared::e(&nested(open, close, MILLION)));
        }
    });
}

#[test]
fn run_time_lookahead() {
    on_small_stack(|| {
        assert_eq!(undecided::s(&(brackets(256) + "x")), Ok(256));
        assert_eq!(undecided::s(&(brackets(256) + "y")), Ok(512));
        for input in [brackets(MILLION) + "y", brackets(MILLION) + "?", "(".repeat(MILLION)] {
            assert_too_deep(undecided::s(&input));
            assert_too_deep(undecided::tree(&input));
        }
    });
}

#[test]
fn the_search_for_the_place_of_an_error() {
    on_small_stack(|| {
        let unclosed = "(".repeat(256) + "n";
        for error in [layered::sum(&unclosed).unwrap_err(), undecided::s(&unclosed).unwrap_err()] {
            assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedEnd, 257..257));
        }
        assert_too_deep(layered::sum(&("(".repeat(MILLION) + "?")));
        assert_eq!(layered::sum(&("n)".to_owned() + &"(".repeat(MILLION))).unwrap_err().span(), 1..2);
    });
}

#[test]
fn all_parses() {
    on_small_stack(|| {
        assert_eq!(every::e(&brackets(256)).unwrap().count(), 1);
        assert_too_deep(every::e(&brackets(MILLION)).map(|forest| forest.count()));
    });
}

#[test]
fn brackets_side_by_side_are_not_deep() {
    on_small_stack(|| assert_eq!(layered::sum(&vec![brackets(200); 100].join("+")), Ok(200)));
}

#[test]
fn the_attribute_moves_the_limit() {
    on_small_stack(|| {
        assert!(shallow::e(&brackets(8)).is_ok());
        assert!(shallow::e(&brackets(100)).unwrap_err().to_string().contains("the limit is 8 levels"));
        assert!(deep::e(&brackets(1000)).is_ok());
        assert_too_deep(deep::e(&brackets(MILLION)));
    });
}
