//! `grammar parse --profile`.

use crate::{SUMS, assert_has, run};

const MIRRORS: &str = r#"mod mirrors {
    skip r"\s+";
    pub list = (even | odd) ++ ";";
    even = "a" even "a" | "b" even "b" | ();
    odd = "!" inner;
    inner = "x" inner "x" | "x";
}"#;

#[test]
fn a_grammar_without_searches_has_none() {
    assert_eq!(run(SUMS, "parse --profile", "1 + 2\n").success(), "Tokens read: 3. No choice needed lookahead.\n");
}

#[test]
fn lists_the_dearest_rule_first_with_its_line_and_its_longest_search() {
    let text = run(MIRRORS, "parse --profile --lines", "a a a a\n! x x x x x x x x x x x\nb b b b").success();
    let rows = Vec::from_iter(text.lines().map(|line| Vec::from_iter(line.split_whitespace())));
    assert_eq!(rows[0][..3], ["Tokens", "read:", "20."]);
    assert_eq!(rows[2], ["rule", "line", "searches", "tokens", "longest"]);
    assert_eq!((&rows[3][..3], &rows[4][..3]), (&["inner", "6", "1"][..], &["even", "4", "2"][..]), "{text}");
    assert_eq!(rows[3][3..5], ["9", "9,"], "all but the first two `x`");
    assert_eq!(rows[3][5..8], ["from", "line", "2"]);
}

#[test]
fn counts_bad_input_as_far_as_it_goes() {
    let outcome = run(MIRRORS, "parse --profile --lines", "a a a a\nb b b b\na a a a b");
    assert_eq!(outcome.status, 1);
    assert_has(&outcome.errors, "<stdin>:3:");
    assert_has(&outcome.out, "\neven     4         3 ");
}

#[test]
fn is_only_for_the_preferred_parse() {
    assert_has(&run(SUMS, "parse --profile --all", "").failure(2), "--profile");
}
