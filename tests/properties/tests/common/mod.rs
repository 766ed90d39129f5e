//! What the tests of compiled and of interpreted parsers share.

pub mod entry;
pub mod interpreter;
#[allow(dead_code, reason = "an interpreted parser runs no actions")]
pub mod log;
#[allow(dead_code, reason = "each test compares parsers in its own way")]
pub mod properties;

// These two are the interpreter of `grammar parse`. It expects to find `tokens` at the root of the crate.
#[allow(dead_code, reason = "the command also recovers from errors")]
#[path = "../../../../grammar-cli/src/parser.rs"]
mod parser;
#[allow(dead_code, reason = "the command also recovers from errors")]
#[path = "../../../../grammar-cli/src/tokens.rs"]
pub mod tokens;

use std::panic::{self, AssertUnwindSafe};

use properties::Verdict;

/// Turns a panic into a failure, so that it too is shown with its grammar.
pub fn guarded<T>(check: impl FnOnce() -> Verdict<T>) -> Verdict<T> {
    panic::catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|payload| {
        let message = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        Err(format!("a panic: {}", message.unwrap_or_default()))
    })
}

/// Defines a test for each family, which calls `$check` with it.
macro_rules! test_each_family {
    ($check:ident) => {
        $crate::common::test_each_family! { $check:
            dense_left_recursion = Dense,
            sparse_grammars_with_shared_corners = Sparse,
            groups_options_and_repetitions = Extended,
            choices_are_made_from_left_to_right = Choices,
            operators_group_by_precedence = Operators,
            levels_do_not_change_the_language = Levels,
            greedy_rules_give_up_parses = Greedy,
            grammars_that_two_tokens_decide = Deterministic,
            levels_reach_across_rules = Spread,
            empty_operands_lose_no_sentence = Hollow,
            any_grammar_can_have_levels = AnyLevels,
            greed_does_not_depend_on_shared_starts = GreedyStarts,
            lr1_grammars_are_deterministic = Lr1
        }
    };
    ($check:ident: $($name:ident = $family:ident),*) => {
        $(
            #[test]
            fn $name() {
                $check(grammar_oracle::Family::$family);
            }
        )*
    };
}
pub(crate) use test_each_family;
