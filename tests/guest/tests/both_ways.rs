//! The builder's parsers and the macro's give the same answers.

macro_rules! tests {
    ($way:ident) => {
        mod $way {
            use guest_test::$way::{lookahead, supplied, text};
            use guest_test::Token;

            #[test]
            fn values_and_states() {
                let mut names = Vec::new();
                let value = text::parser("ff /* a name */ - 10 - 2 ^ 1 ^ 3", &mut names, 16).unwrap();
                assert_eq!((value.0, names), (-2, vec!["ff"]));
                assert_eq!(text::parser("1 + !", &mut Vec::new(), 10).unwrap_err().span(), 4..5);
            }

            #[test]
            fn rules_named_like_locals() {
                assert_eq!(text::input("[a, b] c", &mut Vec::new(), 10), Ok((vec!["a", "b"], Some("c".to_owned()))));
                assert_eq!(text::pos("<a><b=1> c;d.", &mut Vec::new(), 10), Ok(17));
            }

            #[test]
            fn trees() {
                let tree = text::Ok("1", &mut Vec::new(), 10).unwrap();
                assert_eq!(tree.to_string(), r#"(Ok (type "1"))"#);
                assert_eq!(tree.rule(), Some(text::Rule::Ok));
            }

            #[test]
            fn supplied_tokens() {
                let tokens = [(Token::Word("four"), 0..4), (Token::Plus, 4..5), (Token::Number(Box::new(3)), 5..6)];
                assert_eq!(supplied::sum("four+3", tokens), Ok(7));
            }

            #[test]
            fn lookahead_and_forests() {
                assert_eq!(lookahead::palindrome("abbbba"), Ok(6));
                assert_eq!(lookahead::hidden("oyxx").unwrap().text(), "oyxx");
                assert_eq!(lookahead::pairs("aaaa").unwrap().count(), 5);
            }
        }
    };
}

tests!(built);
tests!(expanded);
