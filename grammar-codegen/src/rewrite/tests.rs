//! This grammar in, that grammar out.

use super::{Request, Rewritten, rewrite};
use crate::form::Form;
use crate::model::Grammar;
use crate::{testing, textbook};

fn run(grammar: &Grammar) -> (Option<Rewritten>, Vec<String>) {
    let entries = grammar.entries.iter().map(|entry| entry.rule).collect();
    let request = Request { entries, elimination: grammar.settings.elimination, order: Vec::new() };
    let mut diagnostics = Vec::new();
    let rewritten = rewrite(grammar, &request, &mut diagnostics);
    (rewritten, diagnostics.iter().map(|diagnostic| diagnostic.mistake.to_string()).collect())
}

#[track_caller]
fn check_step(rules: &str, step: fn(Rewritten) -> Form, expected: &[&str]) {
    let grammar = testing::grammar(rules);
    let form = step(run(&grammar).0.expect("the grammar is small"));
    assert_eq!(textbook::print(&grammar, &form).lines().collect::<Vec<_>>(), expected);
}

#[track_caller]
fn check(rules: &str, expected: &[&str]) {
    check_step(rules, |steps| steps.factored, expected);
}

#[track_caller]
fn check_precedence(rules: &str, expected: &[&str]) {
    check_step(rules, |steps| steps.with_precedence, expected);
}

fn messages(rules: &str) -> Vec<String> {
    run(&testing::grammar(rules)).1
}

/// `r0` to `r29`, each with two alternatives that start with the next.
fn ring(attribute: &str) -> String {
    let rule = |index: usize| format!(r#"r{index} = r{0} "a" | r{0} "b""#, (index + 1) % 30);
    format!(r#"{attribute} pub {} | "n";"#, (0..30).map(rule).collect::<Vec<_>>().join("; "))
}

#[test]
fn direct_recursion_gives_the_textbook_tail() {
    for attribute in ["", "#![elimination(paull)]"] {
        let rules = format!(r#"{attribute} pub E = E "+" T | T; T = "n";"#);
        check(&rules, &["E → T E'", r#"E' → "+" T E' | ε"#, r#"T → "n""#]);
    }
}

#[test]
fn a_grammar_without_left_recursion_stays_as_it_is() {
    check(r#"pub R = "(" R ")" | "n";"#, &[r#"R → "(" R ")" | "n""#]);
}

#[test]
fn mutual_recursion_with_one_loop_gives_one_tail() {
    check(
        r#"pub P = "n" | F | I; F = P "." "n"; I = P "[" P "]";"#,
        &[r#"P → "n" P'"#, r#"P' → "." "n" P' | "[" P "]" P' | ε"#],
    );
}

#[test]
fn each_goal_of_a_group_gets_its_own_tails() {
    check(
        r#"pub A = B "a" | "c"; pub B = A "b" | "d";"#,
        &[
            r#"A → "c" A' | "d" A/B"#,
            r#"A' → "b" A/B | ε"#,
            r#"A/B → "a" A'"#,
            r#"B → "c" B/A | "d" B'"#,
            r#"B/A → "b" B'"#,
            r#"B' → "a" B/A | ε"#,
        ],
    );
}

#[test]
fn paull_substitutes_earlier_rules() {
    check(
        r#"#![elimination(paull)] pub A = B "a" | "c"; B = A "b" | "d";"#,
        &[r#"A → B "a" | "c""#, r#"B → "c" "b" B' | "d" B'"#, r#"B' → "a" "b" B' | ε"#],
    );
}

#[test]
fn many_bases_are_gathered_under_one_name() {
    check(
        r#"pub A = A "x" | "a" | "b" | "c" | "d";"#,
        &["A → A.1 A'", r#"A.1 → "a" | "b" | "c" | "d""#, r#"A' → "x" A' | ε"#],
    );
}

#[test]
fn factoring_keeps_the_order() {
    check(r#"pub S = "a" "x" | "b" | "a" "y" | "a";"#, &[r#"S → "a" S.1 | "b""#, r#"S.1 → "x" | "y" | ε"#]);
}

#[test]
fn hidden_recursion_is_split_by_the_first_symbol_that_reads() {
    check_step(
        r#"pub H = O H "z" | "x"; O = "w" | ();"#,
        |steps| steps.unhidden,
        &[r#"H → O⁺ H "z" | H "z" | "x""#, r#"O⁺ → "w""#, "O⁰ → ε"],
    );
}

#[test]
fn a_nullable_loop_that_hides_nothing_is_not_split() {
    check(r#"pub L = L "x" | ();"#, &["L → L'", r#"L' → "x" L' | ε"#]);
}

#[test]
fn a_level_is_noted_after_the_left_operand() {
    check_precedence(
        r#"left "+"; right NEG; right "^"; pub E = E "+" E | #[prec(NEG)] "-" E | E "^" E | E "!" | "n";"#,
        &[r#"E → E [1] "+" E | "-" E | E [3] "^" E | E "!" | "n""#],
    );
}

#[test]
fn helpers_keep_their_shape() {
    check_precedence(
        r#"left "+"; left "*"; pub E = S | P | "n"; S = E "+" E; P = E "*" E;"#,
        &[r#"E → S | P | "n""#, r#"S → E [1] "+" E"#, r#"P → E [2] "*" E"#],
    );
}

#[test]
fn a_sign_is_split_by_level() {
    check_precedence(
        r#"left "+" "-"; left "*"; pub E = E O E | "n"; O = "+" | "-" | "*";"#,
        &[r#"E → E [1] O.1 E | E [2] O.2 E | "n""#, r#"O.1 → "+" | "-""#, r#"O.2 → "*""#],
    );
}

#[test]
fn a_greedy_rule_gets_its_own_copy_of_an_optional_end() {
    check_precedence(
        r#"pub S = A O; #[greedy] A = "a" O; O = "x" | ();"#,
        &["S → A O", r#"A → "a" O.1"#, r#"O → "x" | ε"#, r#"O.1 → "x" | ε"#],
    );
}

#[test]
fn a_ring_stays_small() {
    let steps = run(&testing::grammar(&ring(""))).0.expect("the ring is rewritten");
    assert!(steps.factored.size() * 10 <= steps.written.size() * 12, "{}", steps.factored.size());
}

#[test]
fn paull_gives_up_on_a_ring_and_recommends_the_default() {
    let found = messages(&ring("#![elimination(paull)]"));
    assert!(matches!(&found[..], [only] if only.contains("left_corner")), "{found:?}");
}
