//! Feeds the Lua and JSON grammars with damaged samples.
//!
//! The run is seeded and short. `GRAMMAR_FUZZ_SECONDS=600 cargo test --test fuzz` goes on with further seeds.

#[path = "../examples/json/syntax.rs"]
mod json_syntax;
#[path = "../examples/lua/syntax.rs"]
mod lua_syntax;
#[path = "fuzz/mutation.rs"]
mod mutation;
#[path = "../examples/json/value.rs"]
mod value;

use grammar_runtime::{ErrorKind, ParseError, Tree};

use json_syntax::json;
use lua_syntax::lua;
use mutation::{Verdict, fuzz};

#[test]
fn lua_gives_a_sound_tree_or_a_sound_error() {
    fuzz(include_str!("fuzz/sample.lua"), |input| match lua::chunk(input) {
        Ok(tree) => {
            check_tree(&tree, input);
            Verdict::Accepted
        }
        Err(error) => {
            check_error(&error, input, |prefix| lua::chunk(prefix).err());
            Verdict::Rejected
        }
    });
}

#[test]
fn json_agrees_with_serde_json() {
    fuzz(include_str!("fuzz/sample.json"), |input| {
        let plain = input.strip_prefix('\u{feff}').unwrap_or(input);
        // Unlike a `serde_json::Value`, this admits huge numbers and lone surrogates, as the RFC does.
        let is_json = serde_json::from_str::<serde::de::IgnoredAny>(plain).is_ok();
        match json::value(input) {
            Ok(value) => {
                assert!(is_json);
                if let Ok(theirs) = serde_json::from_str::<serde_json::Value>(plain) {
                    assert_eq!(serde_json::from_str::<serde_json::Value>(&value.to_string()).unwrap(), theirs);
                }
                Verdict::Accepted
            }
            Err(error) => {
                assert!(!is_json || error.kind() == ErrorKind::TooDeep, "{error}");
                check_error(&error, input, |prefix| json::value(prefix).err());
                Verdict::Rejected
            }
        }
    });
}

/// Children lie in order within their parent, and the leaves alone make the same tree.
fn check_tree(tree: &Tree<'_, lua::Rule>, input: &str) {
    let mut leaves = Vec::new();
    let mut pending = vec![tree.root()];
    while let Some(node) = pending.pop() {
        assert_eq!(node.text(), &input[node.span()]);
        let edges = node.children().flat_map(|child| [child.span().start, child.span().end]);
        assert!([node.span().start].into_iter().chain(edges).chain([node.span().end]).is_sorted());
        leaves.extend(node.rule().is_none().then(|| node.text()));
        pending.extend(node.children().rev());
    }
    assert_eq!(lua::chunk(&leaves.join(" ")).unwrap().to_string(), tree.to_string());
}

fn check_error(error: &ParseError, input: &str, parse: impl Fn(&str) -> Option<ParseError>) {
    let span = error.span();
    assert_eq!(input[span.clone()].is_empty(), error.kind() == ErrorKind::UnexpectedEnd, "{error}");
    let rendered = error.render("input", input);
    assert!(rendered.lines().count() == 4 && rendered.ends_with('^'), "{rendered}");
    assert!(!rendered.contains(|c: char| c.is_control() && c != '\n'), "{rendered:?}");
    if error.kind() == ErrorKind::TooDeep {
        return;
    }
    // All before the error is the start of a sentence, after which the same tokens could come.
    match parse(&input[..span.start]) {
        None => assert!(error.expected().any(|name| name == "end of input"), "{error}"),
        Some(at_end) => {
            assert_eq!(at_end.kind(), ErrorKind::UnexpectedEnd, "{error}");
            assert!(at_end.expected().eq(error.expected()), "{error} against {at_end}");
        }
    }
}
