//! The examples that take their input as an argument.

use super::command::run;

#[test]
fn calculator_groups_to_the_left() {
    for (input, value) in [("10 - 3 - 2", 5), ("100/10/5", 2), ("2 + 3 * (4 - 1)", 11), ("-3 - -4", 1), ("--2", 2)] {
        assert_eq!(run("calculator", &[input]).output(), format!("{value}\n"), "{input}");
    }
}

#[test]
fn calculator_renders_its_errors() {
    let failed = run("calculator", &["1 + 6 / (2 - 2)"]);
    assert_eq!((failed.code, &*failed.stdout), (Some(1), ""));
    assert_eq!(failed.stderr, "EXPR:1:5: division by zero\n  |\n1 | 1 + 6 / (2 - 2)\n  |     ^^^^^^^^^^^\n");
    run("calculator", &["10 - * 2"]).assert_fails_with("1:6: expected");
    run("calculator", &[""]).assert_fails_with("found end of input");
}

#[test]
fn calculator_reports_every_overflow() {
    let (max, min) = (i64::MAX, format!("(-{} - 1)", i64::MAX));
    for input in [
        format!("{max}0"),
        format!("{max} + 1"),
        format!("{max} * 2"),
        format!("{min} - 1"),
        format!("{min} / -1"),
        format!("-{min}"),
    ] {
        run("calculator", &[input]).assert_fails_with("overflow");
    }
}

#[test]
fn postfix_translates() {
    assert_eq!(run("postfix", &["9 - 5 + 2"]).output(), "9 5 - 2 +\n");
    assert_eq!(run("postfix", &["a * (b + 10) / c"]).output(), "a b 10 + * c /\n");
    let failed = run("postfix", &["9 - 5 +"]);
    failed.assert_fails_with("1:8: expected");
    assert_eq!(failed.stdout, "");
}

#[test]
fn tree_leans_to_the_left() {
    let drawing = r#"expr
├─ expr
│  ├─ expr
│  │  └─ term
│  │     └─ factor
│  │        └─ NUM "1"
│  ├─ "-"
│  └─ term
│     └─ factor
│        └─ NAME "x"
├─ "-"
└─ term
   └─ factor
      └─ NUM "3"
"#;
    assert_eq!(run("tree", &["1 - x - 3"]).output(), drawing);
    run("tree", &["(1"]).assert_fails_with("1:3: expected");
}

#[test]
fn regex_follows_its_levels() {
    for (pattern, tree) in [
        ("ab*|c", r#"(R (R (R "a") (R (R "b") "*")) "|" (R "c"))"#),
        ("abc", r#"(R (R (R "a") (R "b")) (R "c"))"#),
        ("a|b|c", r#"(R (R (R "a") "|" (R "b")) "|" (R "c"))"#),
        (r"(\*é)*", r#"(R (R "(" (R (R "\\*") (R "é")) ")") "*")"#),
    ] {
        assert_eq!(run("regex", &[pattern]).output(), format!("{tree}\n"));
    }
    run("regex", &["a|*"]).assert_fails_with("1:3: expected");
}

#[test]
fn report_gives_ariadne_the_right_place() {
    assert_eq!(run("report", &["1 + (2 + 3)"]).output(), "6\n");
    let failed = run("report", &["1\u{a0}+\u{a0}(2 + )"]);
    failed.assert_fails_with("Error: 1:10: expected");
    failed.assert_fails_with("SUM:1:10");
    assert!(!failed.stderr.contains('\x1b'), "a pipe gets no colour");
    run("report", &["1 +"]).assert_fails_with("found end of input");
    run("report", &[""]).assert_fails_with("found end of input");
}
