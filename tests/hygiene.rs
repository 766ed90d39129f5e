//! An expansion fits in wherever it is put. The crate in `guest/` has the cases that need a manifest of their own.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]

use grammar_runtime::grammar;

#[derive(Debug, PartialEq)]
struct Rule(usize);

fn count(text: &str) -> Rule {
    Rule(text.len())
}

mod inner {
    pub const STEP: usize = 10;
}

grammar! {
    mod first {
        use super::inner::STEP;

        pub count -> Rule = text:"abc" { count(text) } | "x" { super::Rule(STEP) };
        pub outline = count;
    }
}

grammar! {
    mod second {
        //! Inner attributes are the module's.
        #![ignore_case]
        use super::*;

        pub(super) count -> Rule = text:"abcd" { self::count(text) };
    }
}

#[test]
fn actions_see_the_enclosing_module_and_no_generated_name() {
    assert_eq!(first::count("abc"), Ok(Rule(3)));
    assert_eq!(first::count("x"), Ok(Rule(10)));
    assert_eq!(first::outline("x").unwrap().rule(), Some(first::Rule::outline));
    assert_eq!(second::count("ABCD"), Ok(Rule(4)));
}

#[test]
fn inside_a_function() {
    grammar! {
        mod local {
            pub length -> Rule = text:"ab" { count(text) };
        }
    }
    assert_eq!(local::length("ab"), Ok(Rule(2)));
}

macro_rules! fold {
    (
        $(#[$attribute:meta])* $visibility:vis $name:ident: $ty:ty, $pattern:literal,
        $($sign:literal |$l:ident, $r:ident| $action:block)* else $scale:expr
    ) => {
        grammar! {
            $(#[$attribute])*
            mod $name {
                token NUM = $pattern;
                state offset: $ty;
                $visibility value -> $ty = $(| $l:value $sign $r:number $action)* | number;
                pub all -> Vec<$ty> = value ** ",";
                number -> $ty = l:NUM { l.parse::<$ty>()? * $scale + offset };
            }
        }
    };
}

fold! {
    #[max_depth(10)] pub(crate) folded: i32, r"[0-9]+",
    "-" |l, r| { l - r } "*" |offset, r| { offset * r } else 1 + 1
}

#[test]
fn inside_a_declarative_macro() {
    assert_eq!(folded::value("5-1*2", 1), Ok((11 - 3) * 5));
    assert_eq!(folded::all("1,2", 0), Ok(vec![2, 4]));
}

mod shadowed {
    #![allow(dead_code, non_camel_case_types, non_upper_case_globals)]

    struct Result;
    struct Option;
    struct Ok;
    struct Some;
    struct None;
    struct Vec;
    struct Box;
    struct str;
    struct usize;
    mod core {}
    mod rt {}
    mod actions {}
    const input: u8 = 0;
    const value: u8 = 0;
    const parser: u8 = 0;

    grammar_runtime::grammar! {
        pub mod g {
            state base: u8;
            token NUM = r"[0-9]";
            pub total -> u8 = all:digit* sign:"!"? at:@ {
                all.iter().sum::<u8>() + u8::from(sign.is_some() && at.start == 0)
            };
            digit -> u8 = n:NUM { n.parse::<u8>()? + base + input };
        }
    }
}

#[test]
fn among_shadowed_names() {
    assert_eq!(shadowed::g::total("12!", 10), Ok(24));
}

grammar! {
    mod locals {
        pub input -> usize = input:pos pos:parser parser:state state:type type:"e" {
            [input, pos, parser, state, r#type].concat().len()
        };
        pos = "a";
        parser = "b";
        state = "c";
        type = "d";
    }
}

#[test]
fn rules_and_bindings_named_like_a_parsers_locals() {
    assert_eq!(locals::input("abcde"), Ok(5));
}

grammar! {
    #[cfg(any())]
    mod configured {
        pub start -> Missing = "a" { missing() };
    }
}

grammar! {
    #[cfg(test)]
    #[allow(unused_variables, dead_code)]
    mod configured {
        pub start -> u8 = unused:"a" { 1 };
        spare = "b";
    }
}

#[test]
fn attributes_pass_through() {
    assert_eq!(configured::start("a"), Ok(1));
}
