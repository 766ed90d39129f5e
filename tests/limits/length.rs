//! Length is not depth. A quadratic step would make these tests run for hours.

use std::fmt::{self, Write};

use grammar_runtime::{ErrorKind, Tree, grammar};

use crate::{MILLION, on_small_stack};

grammar! {
    mod chains {
        pub direct -> usize = n:direct "a" { n + 1 } | () { 0 };

        pub mutual -> usize = n:odd "b" { n + 1 } | "a" "b" { 2 };
        odd -> usize = n:mutual "a" { n + 1 };

        pub repeated -> usize = items:"a"* { items.len() };
        pub separated -> usize = items:"a" ++ "b" { items.len() };
        pub right -> usize = "a" n:right { n + 1 } | () { 0 };

        pub hidden -> usize = nothing n:hidden "a" { n + 1 } | "b" { 0 };
        nothing = ();

        pub direct_tree = direct;
        pub right_tree = right;
        pub hidden_tree = hidden;
        pub flat_tree = "a"*;
    }
}

grammar! {
    mod operators {
        left "-"; right "!"; right "^";
        pub e -> i64 = l:e "-" r:e { l - r } | "!" x:e { x + 1 } | l:e "^" r:e { l + r } | "1" { 1 };
    }
}

grammar! {
    mod words {
        skip r"\s+";
        skip r"//[^\n]*";
        skip "/*" => close_comment;
        token WORD = r"[a-z]+";

        pub word -> &'input str = WORD;
    }
}

grammar! {
    mod backing_up {
        token LONG = r"a*b";

        pub count -> usize = n:count ("a" | LONG) { n + 1 } | () { 0 };
    }
}

fn close_comment(_opening: &str, rest: &str) -> Option<usize> {
    Some(rest.find("*/")? + 2)
}

/// Counts lines and keeps nothing.
struct LineCount(usize);

impl Write for LineCount {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += usize::from(text.ends_with('\n'));
        Ok(())
    }
}

fn count_nodes<R>(tree: &Tree<'_, R>) -> usize {
    let mut pending = vec![tree.root()];
    std::iter::from_fn(|| pending.pop().map(|node| pending.extend(node.children()))).count()
}

#[test]
fn left_recursion() {
    on_small_stack(|| {
        assert_eq!(chains::direct(&"a".repeat(MILLION)), Ok(MILLION));
        assert_eq!(chains::mutual(&"ab".repeat(MILLION)), Ok(2 * MILLION));
        assert_eq!(chains::hidden(&format!("b{}", "a".repeat(MILLION))), Ok(MILLION));
    });
}

#[test]
fn repetition_and_right_recursion() {
    on_small_stack(|| {
        assert_eq!(chains::repeated(&"a".repeat(MILLION)), Ok(MILLION));
        assert_eq!(chains::separated(&("ab".repeat(MILLION) + "a")), Ok(MILLION + 1));
        assert_eq!(chains::right(&"a".repeat(MILLION)), Ok(MILLION));
    });
}

#[test]
fn operators_of_every_kind() {
    on_small_stack(|| {
        assert_eq!(operators::e(&("1-".repeat(MILLION) + "1")), Ok(-999_999));
        assert_eq!(operators::e(&("1^".repeat(MILLION) + "1")), Ok(1_000_001));
        assert_eq!(operators::e(&("!".repeat(MILLION) + "1")), Ok(1_000_001));
    });
}

#[test]
fn an_error_at_the_end_of_a_chain() {
    on_small_stack(|| {
        let input = "a".repeat(MILLION) + "b";
        for error in [chains::direct(&input), chains::right(&input)].map(Result::unwrap_err) {
            assert_eq!((error.kind(), error.column()), (ErrorKind::UnexpectedToken, MILLION + 1));
            assert_eq!(error.expected().count(), 2);
        }
    });
}

#[test]
fn a_deep_tree_is_printed_drawn_compared_and_dropped() {
    on_small_stack(|| {
        let input = "a".repeat(MILLION);
        let tree = chains::direct_tree(&input).unwrap();
        let printed = format!("(direct_tree{}){})", " (direct".repeat(MILLION + 1), r#" "a")"#.repeat(MILLION));
        assert!(tree.to_string() == printed);
        assert!(tree == tree.clone());
        let mut lines = LineCount(1);
        write!(lines, "{tree:#}").unwrap();
        assert_eq!(lines.0, 2 * MILLION + 2);
    });
}

#[test]
fn trees_of_every_shape_are_walked() {
    on_small_stack(|| {
        let input = format!("b{}", "a".repeat(MILLION));
        assert_eq!(count_nodes(&chains::right_tree(&input[1..]).unwrap()), 2 * MILLION + 2);
        assert_eq!(count_nodes(&chains::flat_tree(&input[1..]).unwrap()), MILLION + 1);
        assert_eq!(count_nodes(&chains::hidden_tree(&input).unwrap()), 3 * MILLION + 3);
    });
}

#[test]
fn a_million_comments() {
    on_small_stack(|| {
        for comment in ["// a\n", "/**/"] {
            assert_eq!(words::word(&(comment.repeat(MILLION) + "end")), Ok("end"));
        }
    });
}

#[test]
fn a_token_of_100_megabytes() {
    on_small_stack(|| assert_eq!(words::word(&"a".repeat(100 * MILLION)).map(str::len), Ok(100 * MILLION)));
}

#[test]
fn a_lexer_that_backs_up() {
    on_small_stack(|| {
        let input = "a".repeat(MILLION);
        assert_eq!(backing_up::count(&input), Ok(MILLION));
        assert_eq!(backing_up::count(&(input.clone() + "b")), Ok(1));
        assert_eq!(backing_up::count(&(input + "?")).unwrap_err().span().start, MILLION);
    });
}
