//! `grammar check` and `grammar expand`.

use crate::{SUMS, assert_has, module, run};

#[test]
fn a_good_grammar_is_checked_in_silence() {
    let outcome = run(SUMS, "check", "");
    assert_eq!((outcome.status, outcome.out + &outcome.errors), (0, String::new()));
}

#[test]
fn every_command_reports_all_errors_at_their_places() {
    let grammar = "mod g {\n    pub sum = trem;\n    term = factor;\n}\n";
    for command in ["check", "expand", "explain", "explain --sizes", "parse", "parse --count"] {
        let errors = run(grammar, command, "").failure(1);
        for part in ["g.grammar:2:15", "pub sum = trem;", "did you mean `term`?", "g.grammar:3:12"] {
            assert_has(&errors, part);
        }
    }
}

#[test]
fn warnings_do_not_fail() {
    let outcome = run(&module(r#"pub e = e "+" e | e "*" e | "n"; spare = "s";"#), "check", "");
    assert_has(&outcome.errors, "no declared precedence");
    assert_has(&outcome.errors, "`spare`");
    assert!(outcome.errors.starts_with("warning: "));
    assert_eq!(outcome.success(), "");
}

#[test]
fn what_is_no_grammar_gets_an_error() {
    for text in ["", "\n", "// nothing\n", "mod g {", "mod g { s = \"a; }", "E -> E + T", "pub s = \"a\";", "é€"] {
        for command in ["check", "expand", "explain", "parse"] {
            assert!(run(text, command, "").failure(1).starts_with("error: "), "{command} {text:?}");
        }
    }
    assert_has(&run("mod g {}", "parse", "").failure(1), "error: ");
}

#[test]
fn expand_prints_the_formatted_module() {
    let code = run(&module(r#"pub one -> u8 = "1" { 0+1 };"#), "expand", "").success();
    assert_has(&code, "\nmod g {\n");
    assert_has(&code, "\n    pub fn one<'input>(");
    assert_has(&code, "0 + 1");
}

#[test]
fn expand_points_at_an_action_that_is_not_rust() {
    assert_has(&run("mod g {\npub one -> u8 = \"1\" { 1 + + };\n}", "expand", "").failure(1), "g.grammar:2:");
}
