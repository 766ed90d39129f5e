//! This grammar in, those functions out.

use super::Machine;
use super::layout::Call;
use crate::form::Role;
use crate::{pipeline, testing};

/// Checks each function's name, and what is special about it.
#[track_caller]
fn check(rules: &str, expected: &[&str]) {
    let grammar = testing::grammar(rules);
    let program = pipeline::program(&grammar, &mut Vec::new()).expect("the grammar is small");
    let Machine { form, plans, layout, .. } = program.preferred.expect("there is a tree entry");
    let functions = layout.functions.iter().filter(|&(&id, _)| form[id].role != Role::Start).map(|(&id, function)| {
        let traits = [
            (layout.inlined.contains(id), " inlined"),
            (function.has_pending(), " pending"),
            (plans.context_counts[id] > 1, " context"),
            (layout.searching.contains(id), " searching"),
            (function.calls.values().any(|call| matches!(call, Call::Counted(_))), " counts"),
        ];
        let rule = &grammar.rules[form[id].rule].name;
        let name = match form[id].role {
            Role::Rule => rule.clone(),
            Role::Layer(height) => format!("{rule}[{height}]"),
            _ => format!("copy of {rule}"),
        };
        traits.iter().filter(|(holds, _)| *holds).fold(name, |line, (_, word)| line + word)
    });
    assert_eq!(functions.collect::<Vec<_>>(), expected);
}

#[test]
fn only_brackets_make_a_real_call() {
    check(r#"pub E = E "+" T | T; T = T "*" F | F; F = "n" | "(" E ")";"#, &["E", "T inlined", "F inlined counts"]);
}

#[test]
fn declared_levels_become_layers() {
    check(
        r#"left "+"; left "*"; pub E = E "+" E | E "*" E | "(" E ")" | "n";"#,
        &["E", "E[2] inlined counts", "E[1] inlined"],
    );
}

#[test]
fn a_loose_prefix_operator_keeps_precedence_climbing() {
    check(r#"right "not"; left "+"; pub E = E "+" E | "not" E | "n";"#, &["E pending context"]);
}

#[test]
fn the_first_round_of_small_right_recursion_is_peeled_off() {
    check(r#"pub F = "-" F | "n";"#, &["F inlined", "copy of F pending"]);
}

#[test]
fn right_recursion_through_a_group_is_a_loop() {
    check(r#"pub L = "n" ("," L)?;"#, &["L inlined", r#"copy of ("," L)? pending"#]);
}

#[test]
fn only_the_callers_of_a_search_know_of_it() {
    let rules = r#"pub S = C "(" C ")" | "[" A "]"; A = "p" A "p" | "p"; C = "c";"#;
    check(rules, &["S inlined searching", "A context searching counts", "C inlined"]);
}
