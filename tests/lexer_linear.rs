//! Inputs on which longest match backs up again and again, at sizes where quadratic work would never end.

use grammar_runtime::grammar;

const COUNT: usize = 1_000_000;

grammar! {
    mod backing_up {
        skip " ";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        token RUN = r"a*b";
        token TRIPLES = r"(ééé)*c";
        pub count -> usize = n:count item { n + 1 } | { 0 };
        item -> () = "a" | "é" | "/" | "*" | RUN | TRIPLES;
    }
}

#[test]
fn a_token_that_never_ends() {
    assert_eq!(backing_up::count(&"a".repeat(COUNT)), Ok(COUNT));
}

#[test]
fn a_skip_that_never_ends() {
    assert_eq!(backing_up::count(&"/* ".repeat(COUNT / 2)), Ok(COUNT));
}

#[test]
fn scans_that_fail_in_different_states() {
    assert_eq!(backing_up::count(&"é".repeat(COUNT)), Ok(COUNT));
}

#[test]
fn a_failed_scan_does_not_stop_one_that_succeeds() {
    assert_eq!(backing_up::count(&("é".repeat(3002) + "c")), Ok(3));
    assert_eq!(backing_up::count(&format!("/* {0}b {0}", "a".repeat(100))), Ok(103));
}

#[test]
fn an_error_after_all_that_backing_up() {
    assert_eq!(backing_up::count(&("a".repeat(COUNT) + "?")).unwrap_err().span(), COUNT..COUNT + 1);
}

#[test]
fn lookahead_scans_the_same_text_again() {
    grammar! {
        mod undecided {
            token RUN = r"a*b";
            pub count -> usize = n:singles "." { n } | n:doubles "!" { n };
            singles -> usize = n:singles "a" { n + 1 } | RUN { 0 };
            doubles -> usize = n:doubles "a" "a" { n + 1 } | RUN { 0 };
        }
    }
    assert_eq!(undecided::count(&format!("aab{}!", "a".repeat(200_000))), Ok(100_000));
}

#[test]
fn many_comments_and_a_huge_token_need_no_stack() {
    assert_eq!(backing_up::count(&("/**/".repeat(COUNT) + "a")), Ok(1));
    assert_eq!(backing_up::count(&("a".repeat(100 * COUNT) + "b")), Ok(1));
}
