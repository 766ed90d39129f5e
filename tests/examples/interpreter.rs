//! The `interpreter` example.

use super::command::{run, run_on_file};

#[test]
fn runs_its_sample() {
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/interpreter/sample.txt");
    assert_eq!(run("interpreter", &[sample]).output(), "factorials: 6 24 120\n5 is positive\n-5 is negative\n");
}

#[test]
fn runs_programs() {
    for (program, output) in [
        ("print 7 - 2 - 1, 1 + 2 * 3 % 4, -(1 - 3), 1 + 1 == 2;", "4 3 2 true\n"),
        ("let a = [[1, 2,], []]; let b = a[0]; b[1] = 5; print a[0][1], a;", "5 <list of 2>\n"),
        ("fn g(x) { return {y: [x]}; } fn f() { return g; } print f()(3).y[0];", "3\n"),
        ("let x = 1; fn f(x) { x = 2; } print f(0), x;", "nothing 1\n"),
        ("fn down(n) { if n > 0 { return down(n - 1); } return \"done\"; } print down(2000);", "done\n"),
        ("", ""),
    ] {
        assert_eq!(run_on_file("interpreter", program).output(), output, "{program}");
    }
}

#[test]
fn reports_mistakes_at_their_places() {
    for (program, message) in [
        ("f() = 1;", ":1:5: expected"),
        ("print 1 < 2 < 3;", ":1:13: expected"),
        ("let 1 = 2;", r#":1:5: expected NAME, found NUMBER "1""#),
        ("print 1 ? 2;", ":1:9: "),
        ("print 99999999999999999999;", "NumberTooLarge"),
        ("let a = {b: 1};\nprint 1 + a.c;", ":2:11: there is no field `c`"),
        ("print 1 + 4 / 0;", ":1:11: division by zero"),
        ("[1][-1] = 0;", ":1:1: the list has no element -1"),
        ("fn f(a) {} f();", "expected 1, found 0"),
    ] {
        run_on_file("interpreter", program).assert_fails_with(message);
    }
}

#[test]
fn deep_evaluation_is_an_error_and_no_crash() {
    let sum = format!("print 1{};", "+1".repeat(200_000));
    let fields = format!("x{};", ".a".repeat(30_000));
    for program in ["fn f() { return {a: [f()]}; } f();", "fn f() { if true { f(); } } f();", &sum, &fields] {
        run_on_file("interpreter", program).assert_fails_with("levels deep");
    }
}
