//! The Rust inside a grammar means what it would mean outside one.

use std::error::Error;
use std::ops::Range;

use grammar_runtime::{ErrorKind, grammar};

/// The tokens, each with one byte of [`INPUT`].
fn spanned<T, const N: usize>(tokens: [T; N]) -> impl Iterator<Item = (T, Range<usize>)> {
    tokens.into_iter().enumerate().map(|(at, token)| (token, at..at + 1))
}

const INPUT: &str = "abcdefgh";
const DEPTH: i64 = 0;

mod paths {
    const DEPTH: i64 = 1;

    pub mod inner {
        const DEPTH: i64 = 2;
        type Depths = Vec<i64>;

        macro_rules! outer_depth {
            () => {
                super::DEPTH
            };
        }

        grammar_runtime::grammar! {
            pub mod g {
                use super::super::DEPTH as ABOVE;

                pub depths -> super::Depths = "a" {
                    mod local {
                        pub(super) const SEEN: i64 = super::super::DEPTH;
                    }
                    vec![DEPTH, self::DEPTH, super::DEPTH, outer_depth!(), local::SEEN, ABOVE, super::super::super::DEPTH]
                };
            }
        }
    }
}

#[test]
fn super_counts_from_the_grammars_module() {
    assert_eq!(paths::inner::g::depths("a"), Ok(vec![2, 2, 2, 2, 2, 1, 0]));
}

#[test]
fn a_path_that_is_only_quoted_leads_nowhere() {
    grammar! { mod g { pub text -> &str = "a" { stringify!(super::super::x) }; } }
    assert_eq!(g::text("a").unwrap().replace(' ', ""), "super::super::x");
}

macro_rules! with_fragments {
    ($sum:expr, $low:literal, $either:pat, $variant:path, $object:ty, $lifetime:lifetime) => {
        grammar! {
            mod fragments {
                tokens Option<i64>;
                token DOUBLE = Some(n) if *n == $sum * 2;
                token OPPOSITE = $variant(n) if *n == $low.abs();
                token NEGATIVE = Some($low..0);
                token EITHER -> Option<i64> = whole @ $either { whole };
                token SCALED -> i64 = Some(ref mut n) { *n * $sum };

                pub all -> (i64, Option<i64>, i64) = DOUBLE OPPOSITE NEGATIVE either:EITHER scaled:SCALED {
                    (super::DEPTH + $sum * 3, either, scaled)
                };
                pub array -> [&str; $sum * 2] = text:DOUBLE { [text; 4] };
                pub object -> (&$lifetime $object, &$lifetime str) = DOUBLE { (&1, "x") };
                pub pair -> [&str; $sum * 2] = copies<DOUBLE>;
                copies<X> -> [X; $sum * 2] = x:X { [x; 4] };
            }
        }
    };
}

with_fragments!(1 + 1, -7_i64, None | Some(0), Option::<i64>::Some, dyn ToString + Sync, 'static);

#[test]
fn a_fragment_is_one_operand_wherever_it_stands() {
    let tokens = spanned([Some(4), Some(7), Some(-3), Some(0), Some(10)]);
    assert_eq!(fragments::all(INPUT, tokens), Ok((6, Some(0), 20)));
    assert_eq!(fragments::array(INPUT, spanned([Some(4)])), Ok(["a"; 4]));
    assert_eq!(fragments::pair(INPUT, spanned([Some(4)])), Ok(["a"; 4]));
    assert_eq!(fragments::object(INPUT, spanned([Some(4)])).unwrap().0.to_string(), "1");
}

enum Token<'a> {
    Mut,
    Ref,
    Super,
    Borrowed(&'a i64),
    Text(String),
    List([String; 2]),
    Pair(&'a str, i64),
}

macro_rules! T {
    [mut] => { Token::Mut };
    [ref] => { Token::Ref };
    [super] => { Token::Super };
    [text $name:pat] => { Token::Text($name) };
    [&] => { u8 };
    [&&] => { u16 };
    [pair $ty:ty] => { ($ty, $ty) };
}

grammar! {
    mod patterns {
        tokens Token<'input>;
        token "mut" = T![mut];
        token "ref" = T![ref] | T![super];
        token SMALL -> i64 = Token::Borrowed(&n) if *n < 10 { n };
        token LARGE -> i64 = Token::Borrowed(&(n @ 10..)) { n };
        token SHORT -> String = T![text name] if name.len() == 1 { name };
        token NUMERAL -> usize = Token::Text(mut text) if let Ok(0..10) = text.parse::<u8>() { text.pop(); text.len() };
        token LOUD -> String = Token::Text(ref mut text) if text.ends_with('!') { text.push('!'); text.clone() };
        token TEXT -> String = Token::Text(値) if !値.is_empty() { 値 };
        token LAST -> String = Token::List([.., r#final]) { r#final };
        token KEY -> i64 = Token::<'_>::Pair("key", n) | Token::Pair(_, n @ 0) { n };

        pub numbers -> (i64, i64, i64) = "mut" "ref" "ref" SMALL LARGE KEY;
        pub texts -> (String, usize, String, String, String) = SHORT NUMERAL LOUD TEXT LAST;
        pub types -> (T![&], T![&&], T![pair &str], [u8; 6 & 3]) = text:"mut" { (1, 2, (text, text), [0; 2]) };
    }
}

#[test]
fn any_pattern_declares_a_token() {
    let (small, large) = (Token::Borrowed(&9), Token::Borrowed(&10));
    let tokens = spanned([Token::Mut, Token::Ref, Token::Super, small, large, Token::Pair("key", 3)]);
    assert_eq!(patterns::numbers(INPUT, tokens), Ok((9, 10, 3)));

    let text = |text: &str| Token::Text(text.into());
    let tokens = spanned([text("a"), text("007"), text("hi!"), text("hi"), Token::List(["x".into(), "y".into()])]);
    assert_eq!(patterns::texts(INPUT, tokens), Ok(("a".into(), 2, "hi!!".into(), "hi".into(), "y".into())));
}

#[test]
fn only_a_reference_in_a_type_gets_a_lifetime() {
    assert_eq!(patterns::types(INPUT, spanned([Token::Mut])), Ok((1, 2, ("a", "a"), [0; 2])));
}

grammar! {
    mod bytes {
        tokens u8;
        token BYTE -> u8 = byte { byte };
        pub all -> Vec<u8> = BYTE*;
    }
}

#[test]
fn a_lexers_error_is_displayed_and_kept() {
    let cause = "256".parse::<u8>().unwrap_err();
    let error = bytes::all("1 256", [Ok((1, 0..1)), Err((cause.clone(), 2..5))]).unwrap_err();
    assert_eq!(error.to_string(), format!(r#"1:3: invalid token "256": {cause}"#));
    assert_eq!(error.kind(), ErrorKind::InvalidToken);
    assert_eq!(error.source().unwrap().downcast_ref(), Some(&cause));
}

#[test]
fn a_lexers_error_may_borrow_and_be_only_debug() {
    #[derive(Debug)]
    struct Stray<'a>(#[expect(dead_code)] &'a str);

    let input = String::from("?");
    let error = bytes::all(&input, [(Err(Stray(&input)), 0..1)]).unwrap_err();
    assert_eq!(error.to_string(), r#"1:1: invalid token "?": Stray("?")"#);
}
