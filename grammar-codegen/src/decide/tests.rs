//! This grammar in, those choices left for run time.

use super::{Choice, Plans, Verdict};
use crate::conflict::conflicts;
use crate::form::{Form, left_edge};
use crate::model::Grammar;
use crate::rewrite::{Parses, Request, rewrite};
use crate::share::Planned;
use crate::{graph, pipeline, testing, textbook};

fn decide(rules: &str) -> (Grammar, Form, Plans) {
    let grammar = testing::grammar(rules);
    let (entries, parses) = (grammar.entries.iter().map(|entry| entry.rule).collect(), Parses::Preferred);
    let request = Request { entries, elimination: grammar.settings.elimination, order: Vec::new() };
    let rewritten = rewrite(&grammar, &request, &mut Vec::new()).expect("the grammar is small");
    let Planned { form, plans } = pipeline::plan(&grammar, rewritten, parses);
    (grammar, form, plans)
}

/// Checks that the choices need exactly this many tokens, and no search.
#[track_caller]
fn check_settled(rules: &str, tokens: usize) {
    check_conflicts(rules, &[]);
    let (_, _, plans) = decide(rules);
    let mut verdicts = plans.choices.iter().flatten().flat_map(Choice::verdicts);
    assert_eq!(1 + usize::from(verdicts.any(|verdict| matches!(verdict, Verdict::Peek { .. }))), tokens);
}

#[track_caller]
fn check_conflicts(rules: &str, expected: &[&str]) {
    let (grammar, form, plans) = decide(rules);
    assert_eq!(conflicts(&grammar, &form, &plans).iter().map(ToString::to_string).collect::<Vec<_>>(), expected);
}

#[test]
fn one_token_settles_operators_and_a_dangling_else() {
    check_settled(r#"left "+"; right "^"; pub E = E "+" E | E "^" E | "-" E | E "!" | "(" E ")" | "n";"#, 1);
    check_settled(r#"pub S = S S | "a";"#, 1);
    check_settled(r#"pub S = "if" S | "if" S "else" S | "x";"#, 1);
    check_settled(r#"pub S = "if" S ("else" S)? | "x";"#, 1);
    check_settled(r#"left "+"; pub E = "if" E "then" E | "if" E "then" E "else" E | E "+" E | "n";"#, 1);
}

#[test]
fn two_tokens_settle_what_one_cannot() {
    check_settled(r#"left "+"; pub S = E "+" "!"; E = E "+" E | "n";"#, 2);
    check_settled(r#"pub L = "n" ("," "n")* ","?;"#, 2);
}

#[test]
fn two_tokens_need_only_settle_a_choice_for_each_caller() {
    check_settled(r#"#![deterministic] pub S = "a" O "x" "y" | "b" O "y"; O = "x" | ();"#, 2);
    check_settled(r#"#![deterministic] pub S = "a" W "x" "y" | "b" W "y"; W = "w" O; O = "x" | ();"#, 2);
}

#[test]
fn a_shared_corner_is_read_first() {
    let (grammar, form, _) = decide(r#"pub S = A | B; A = C "x"; B = C "y"; C = "(" C ")" | "(" ")";"#);
    let expected = [r#"S → &"(" C S.1"#, r#"S.1 → "x" | "y""#, r#"C → "(" C.1"#, r#"C.1 → C ")" | ")""#];
    assert_eq!(textbook::print(&grammar, &form).lines().collect::<Vec<_>>(), expected);
}

#[test]
fn an_assignment_is_told_from_a_call_after_their_prefix() {
    let rules = r#"pub stat = var "=" prefix | call; prefix = var | call | "(" prefix ")";
        var = "n" | prefix "." "n" | prefix "[" prefix "]"; call = prefix "(" prefix ")";"#;
    check_settled(rules, 1);
}

#[test]
fn lr1_grammars_that_pile_up_complete_rules_need_no_search() {
    for rules in [
        r#"pub r = "b" | q q q "a"; q = r "a" r "b";"#,
        r#"pub r = () | q r | q "b" r; q = "e" | "b" "e" "c";"#,
        r#"pub r = q; q = r r "b" "b" | "b" "b" "c";"#,
    ] {
        check_conflicts(rules, &[]);
    }
}

#[test]
fn a_corner_whose_length_is_open_is_not_read_first() {
    // Read first, `C` would take the `x`, and `c x y` would be a `B`.
    let (grammar, form, _) = decide(r#"pub S = A | B; A = C "x" "y"; B = C "y"; C = "c" | "c" "x";"#);
    assert!(textbook::print(&grammar, &form).starts_with("S → A | B\n"));
}

#[test]
fn two_alternatives_for_one_sentence_are_not_read_together() {
    let (grammar, form, _) = decide(r#"pub S = "b" | T | "b" "b"; T = "b";"#);
    assert!(textbook::print(&grammar, &form).starts_with("S → \"b\" S.1 | T\n"));
}

#[test]
fn an_example_leads_to_where_stopping_is_possible() {
    let (grammar, form, plans) = decide(r#"pub A = sign A "!" | "n"; sign = "-" | ();"#);
    assert_eq!(conflicts(&grammar, &form, &plans)[0].before, "- n");
}

#[test]
fn sharing_brings_no_left_recursion_back() {
    for attribute in ["", "#![elimination(paull)]"] {
        let rules = r#"pub a = "c" "a" | b | "x" | b b; pub b = a "b" | c c b; c = c? "c" | a b | ("(" a ")")* "d";"#;
        let (_, form, _) = decide(&format!("{attribute} {rules}"));
        let nullable = form.nullable();
        let corners = form.graph(|option| left_edge(option, &nullable));
        assert!(corners.ids().all(|id| !graph::reachable(&corners, corners[id].clone()).contains(id)));
    }
}

#[test]
fn greedy_settles_a_choice_between_going_on_and_ending_a_rule() {
    let rules = r#"pub B = B S | S; S = "n" "=" P | "(" P ")" "!"; P = "n" | C;"#;
    check_settled(&format!(r#"{rules} #[greedy] C = P "(" P ")";"#), 1);
    check_conflicts(
        &format!(r#"{rules} C = P "(" P ")";"#),
        &[r#"at the dot in `n = n • ( n` the parser can go on with `C = P "(" P ")"`, or end `P`"#],
    );
}

#[test]
fn greedy_leaves_a_choice_inside_one_alternative_alone() {
    check_settled(r#"#![greedy] pub L = "n" ("," "n")* ","?;"#, 2);
}

#[test]
fn what_no_number_of_tokens_settles_is_searched() {
    check_conflicts(
        r#"pub S = X "1" | Y "2"; X = "(" X ")" | "n"; Y = "(" Y ")" | "n";"#,
        &[r#"at the dot in `( ( • ( (` the parser can go on with `X = "(" X ")"`, or go on with `Y = "(" Y ")"`"#],
    );
}
