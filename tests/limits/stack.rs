//! Large values do not overflow the stack, and `#[max_stack]` bounds what a parse uses of it.

use std::cell::Cell;
use std::hint::black_box;

use grammar_runtime::{ErrorKind, ParseError, grammar};

use crate::{MILLION, on_small_stack};

/// A value of `8 * WORDS + 8` bytes that counts operators, and is not `Copy`.
#[derive(Debug, PartialEq)]
struct Value<const WORDS: usize> {
    operators: usize,
    padding: [u64; WORDS],
}

type Node = Value<15>;
type Huge = Value<1023>;

thread_local! {
    /// The lowest and the highest address at which a value has been made.
    static EXTENT: Cell<(usize, usize)> = const { Cell::new((usize::MAX, 0)) };
}

#[inline(never)]
fn note_stack() {
    let here = 0_u8;
    let address = black_box(&raw const here).addr();
    let (lowest, highest) = EXTENT.get();
    EXTENT.set((lowest.min(address), highest.max(address)));
}

fn leaf<const WORDS: usize>() -> Value<WORDS> {
    note_stack();
    Value { operators: 0, padding: black_box([0; WORDS]) }
}

fn join<const WORDS: usize>(left: Value<WORDS>, right: Value<WORDS>) -> Value<WORDS> {
    note_stack();
    Value { operators: left.operators + right.operators + 1, ..left }
}

macro_rules! operators {
    ($(#[$($attribute:tt)*])* $layered:ident, $declared:ident: $value:ty) => {
        grammar! {
            $(#[$($attribute)*])*
            mod $layered {
                pub e0 -> $value = l:e0 "," r:e1 { join(l, r) } | e1;
                e1 -> $value = l:e2 "=" r:e1 { join(l, r) } | e2;
                e2 -> $value = l:e2 "||" r:e3 { join(l, r) } | e3;
                e3 -> $value = l:e3 "&&" r:e4 { join(l, r) } | e4;
                e4 -> $value = l:e4 "|" r:e5 { join(l, r) } | e5;
                e5 -> $value = l:e5 "^" r:e6 { join(l, r) } | e6;
                e6 -> $value = l:e6 "&" r:e7 { join(l, r) } | e7;
                e7 -> $value = l:e7 "==" r:e8 { join(l, r) } | l:e7 "!=" r:e8 { join(r, l) } | e8;
                e8 -> $value = l:e8 "<" r:e9 { join(l, r) } | l:e8 ">" r:e9 { join(r, l) } | e9;
                e9 -> $value = l:e9 "+" r:e10 { join(l, r) } | l:e9 "-" r:e10 { join(r, l) } | e10;
                e10 -> $value = l:e10 "*" r:atom { join(l, r) } | l:e10 "/" r:atom { "1".parse::<u8>()?; join(l, r) } | atom;
                atom -> $value = "n" { leaf() } | "(" e0 ")";
            }
        }
        grammar! {
            $(#[$($attribute)*])*
            mod $declared {
                left ","; right "="; left "||"; left "&&"; left "|"; left "^"; left "&"; left "==" "!=";
                left "<" ">"; left "+" "-"; left "*" "/"; right "!";
                pub e -> $value
                    = l:e "," r:e { join(l, r) } | l:e "=" r:e { join(l, r) } | l:e "||" r:e { join(l, r) }
                    | l:e "&&" r:e { join(l, r) } | l:e "|" r:e { join(l, r) } | l:e "^" r:e { join(l, r) }
                    | l:e "&" r:e { join(l, r) } | l:e "==" r:e { join(l, r) } | l:e "!=" r:e { join(r, l) }
                    | l:e "<" r:e { join(l, r) } | l:e ">" r:e { join(r, l) } | l:e "+" r:e { join(l, r) }
                    | l:e "-" r:e { join(r, l) } | l:e "*" r:e { join(l, r) } | l:e "/" r:e { join(r, l) }
                    | "!" e | "n" { leaf() } | "(" e ")";
            }
        }
    };
}

const LIMIT: usize = 200_000;

operators!(layered, declared: Node);
operators!(#[max_depth(1_000_000)] #[max_stack(200_000)] small_layered, small_declared: Node);
operators!(#[max_depth(1_000_000)] #[max_stack(200_000)] huge_layered, huge_declared: Huge);

grammar! {
    #[max_depth(1_000_000)]
    #[max_stack(200_000)]
    mod entries {
        pub tree = value;
        #[all_parses]
        pub forest = value;
        #[recover]
        pub mended_tree = value;
        #[recover]
        pub mended -> Node = value;
        value -> Node = "n" { leaf() } | "(" value ")";
    }
}

grammar! {
    #[max_stack(20_000)]
    mod no_room {
        pub value -> Huge = "n" { leaf() };
    }
}

enum Token {
    Open,
    Close,
    Value(Node),
}

grammar! {
    #[max_stack(200_000)]
    mod supplied {
        tokens Token;
        token "(" = Token::Open;
        token ")" = Token::Close;
        token VALUE -> Node = Token::Value(value) { value };
        pub value -> Node = VALUE | "(" l:value r:value? ")" { r.into_iter().fold(l, join) };
    }
}

/// A bracket that is the right operand of eleven operators.
const THROUGH_EVERY_LAYER: &str = "n,n=n||n&&n|n^n&n==n<n+n/(";

fn nested(open: &str, depth: usize) -> String {
    format!("{}n{}", open.repeat(depth), ")".repeat(depth))
}

#[test]
fn twelve_layers_of_128_bytes_fit_256_times() {
    assert_eq!(size_of::<Node>(), 128);
    on_small_stack(|| {
        for parse in [layered::e0, declared::e] {
            for (open, operators) in [("(", 0), (THROUGH_EVERY_LAYER, 11 * 256)] {
                assert_eq!(parse(&nested(open, 256)).unwrap().operators, operators);
                assert_eq!(parse(&nested(open, 10_000)).unwrap_err().kind(), ErrorKind::TooDeep);
            }
        }
    });
}

/// Nests more and more deeply until `parse` refuses. By then it must have used much of the limit, and never more.
fn assert_keeps_to_the_limit<T>(parse: fn(&str) -> Result<T, ParseError>) {
    for open in ["(", THROUGH_EVERY_LAYER] {
        EXTENT.set((usize::MAX, 0));
        note_stack();
        let error = (0..).find_map(|depth| parse(&nested(open, depth)).err()).unwrap();
        assert_eq!(error.kind(), ErrorKind::TooDeep);
        assert!(error.to_string().contains("1000000 levels, or 200000 bytes of stack"), "{error}");
        let (lowest, highest) = EXTENT.get();
        assert!((LIMIT / 2..LIMIT).contains(&(highest - lowest)), "{}", highest - lowest);
    }
}

#[test]
fn max_stack_holds_whatever_the_size_of_the_values() {
    on_small_stack(|| {
        assert_keeps_to_the_limit(small_layered::e0);
        assert_keeps_to_the_limit(small_declared::e);
        assert_keeps_to_the_limit(huge_layered::e0);
        assert_keeps_to_the_limit(huge_declared::e);
    });
}

#[test]
fn values_that_leave_no_room_are_never_made() {
    assert_eq!(no_room::value("n").unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn every_kind_of_entry_keeps_to_max_stack() {
    on_small_stack(|| {
        let (shallow, deep) = (nested("(", 50), nested("(", MILLION / 2));
        assert!(entries::tree(&shallow).is_ok());
        assert_eq!(entries::tree(&deep).unwrap_err().kind(), ErrorKind::TooDeep);
        assert_eq!(entries::forest(&nested("(", 20_000)).unwrap().count(), 1);

        let kinds = |errors: Vec<ParseError>| Vec::from_iter(errors.iter().map(ParseError::kind));
        assert_eq!(entries::mended(&shallow[..shallow.len() - 1]).0, Some(leaf()));
        assert_eq!(kinds(entries::mended(&deep).1), [ErrorKind::TooDeep]);
        assert_eq!(kinds(entries::mended_tree(&deep).1), [ErrorKind::TooDeep]);
        let deep_after_a_mistake = format!("?{}", nested("(", 20_000));
        assert_eq!(kinds(entries::mended_tree(&deep_after_a_mistake).1).last(), Some(&ErrorKind::TooDeep));
    });
}

#[test]
fn large_payloads_reach_their_actions() {
    let tokens = [Token::Open, Token::Value(leaf()), Token::Value(leaf()), Token::Close];
    let spanned = tokens.into_iter().enumerate().map(|(at, token)| (token, at..at + 1));
    assert_eq!(supplied::value("(nn)", spanned).unwrap().operators, 1);
}
