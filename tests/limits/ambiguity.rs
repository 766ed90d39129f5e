//! Run-time lookahead stops at its budget.

use allocation_counter::measure;
use grammar_runtime::{ErrorKind, grammar};

use crate::{MILLION, on_small_stack};

/// Palindromes, whose middle cannot be known until the end has been seen.
macro_rules! palindromes {
    ($(#[$($attribute:tt)*])* $name:ident) => {
        grammar! {
            $(#[$($attribute)*])*
            mod $name {
                pub s = "a" s "a" | "b" s "b" | "a" | "b" | ();
            }
        }
    };
}

palindromes!(by_default);
palindromes!(
    #[lookahead_budget(100)]
    frugal
);
palindromes!(
    #[lookahead_budget(1_000_000)]
    #[max_depth(100_000)]
    modest
);

grammar! {
    /// There are many ways to cut the input into pieces, and only the last token tells which rule they belong to.
    #[lookahead_budget(1_000_000)]
    mod pieces {
        left JOIN;

        pub s = many "x" | others "y";
        many = #[prec(JOIN)] many many many | "a";
        others = #[prec(JOIN)] others others others | "a";
    }
}

grammar! {
    /// Each of its choices is settled close by.
    mod local {
        pub count -> usize = n:count (first "x" | second "y") { n + 1 } | () { 0 };
        first = "n" | "(" first ")";
        second = "n" | "(" second ")";
    }
}

#[test]
fn the_attribute_moves_the_budget() {
    on_small_stack(|| {
        let input = "a".repeat(200);
        assert!(by_default::s(&input).is_ok());
        let error = frugal::s(&input).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooAmbiguous);
        assert!(error.to_string().contains("budget of 100 steps"), "{error}");
        assert!(error.to_string().contains("a choice in `s` has been open since 1:"), "{error}");
    });
}

#[test]
fn very_ambiguous_input_stops_in_bounded_memory() {
    on_small_stack(|| {
        let input = "a".repeat(20_000);
        let used = measure(|| assert_eq!(modest::s(&input).unwrap_err().kind(), ErrorKind::TooAmbiguous));
        assert!(used.bytes_max < 100 << 20 && used.bytes_current == 0, "{used:?}");
    });
}

#[test]
fn ambiguous_input_is_cheap_while_the_preferred_reading_holds() {
    on_small_stack(|| assert!(pieces::s(&("a".repeat(20_001) + "y")).is_ok()));
}

#[test]
fn long_input_with_many_easy_choices_is_within_the_budget() {
    on_small_stack(|| assert_eq!(local::count(&"((n))y".repeat(MILLION / 5)), Ok(MILLION / 5)));
}

#[test]
fn shared_starts_do_not_multiply_the_work_where_all_is_ambiguous() {
    grammar! {
        #[allow(ambiguous)]
        #[lookahead_budget(1_000_000)]
        mod g {
            pub s = a b | c d;
            a = b c | c a | "a";
            b = c a | d b | "b";
            c = b a | a d | "a";
            d = a c | b d | "b";
        }
    }
    assert_eq!(g::s(&("abba".repeat(9) + "?")).unwrap_err().kind(), ErrorKind::InvalidToken);
}
