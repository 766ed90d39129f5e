//! Holds the compiled parsers of seeded random grammars against an oracle, under both rewrites.
//!
//! | variable | chooses | default |
//! |---|---|---|
//! | `PROPERTY_SEED` | the first seed | 0 |
//! | `PROPERTY_GRAMMARS` | how many grammars each family gets, one a seed | see `build.rs` |
//! | `PROPERTY_FAMILY` | one family, such as `operators` | all |

mod compiled;
mod log;
mod properties;

use std::panic::{self, AssertUnwindSafe};

use grammar_oracle::{Case, Elimination, Family, Selection};

use compiled::{Compiled, Entry};
use properties::{Trial, Verdict};

#[test]
fn dense_left_recursion() {
    check(Family::Dense, every_property);
}

#[test]
fn sparse_grammars_with_shared_corners() {
    check(Family::Sparse, every_property);
}

#[test]
fn groups_options_and_repetitions() {
    check(Family::Extended, every_property);
}

#[test]
fn choices_are_made_from_left_to_right() {
    check(Family::Choices, every_property);
}

#[test]
fn operators_group_by_precedence() {
    check(Family::Operators, every_property);
}

#[test]
fn levels_do_not_change_the_language() {
    check(Family::Levels, every_property);
}

#[test]
fn greedy_rules_give_up_parses() {
    check(Family::Greedy, |trial, entry| trial.check(entry));
}

#[test]
#[ignore = "a known limit: between rules that start alike, greed may reach further in one kind of entry"]
fn a_greedy_forest_agrees_with_the_tree() {
    check(Family::Greedy, |trial, entry| trial.check_forest_agrees(entry));
}

#[test]
fn grammars_that_two_tokens_decide() {
    check(Family::Deterministic, every_property);
}

type Property = fn(&Trial, &Entry) -> Verdict;

fn every_property(trial: &Trial, entry: &Entry) -> Verdict {
    trial.check(entry)?;
    trial.check_forest_agrees(entry)
}

fn check(family: Family, property: Property) {
    let grammars = compiled::all().iter().filter(|compiled| compiled.selection.family == family);
    let failures: Vec<_> = grammars.filter_map(|compiled| check_grammar(compiled, property).err()).collect();
    assert!(failures.is_empty(), "{} grammars failed\n\n{}", failures.len(), failures.join("\n\n"));
}

/// Stops at the shortest input that fails.
fn check_grammar(compiled: &Compiled, property: Property) -> Verdict {
    let Selection { family, seed } = compiled.selection;
    let case = Case::new(compiled.selection);
    for (index, rule) in case.entries().enumerate() {
        for text in case.inputs(rule) {
            let trial = Trial::new(&case, rule, &text);
            let (left_corner, paull) = (&compiled.left_corner[index], &compiled.paull[index]);
            let describe = |elimination, fault| {
                format!(
                    "FAILED: {fault}\nentry {rule}, input {:?}\n{}\n\
                     run it alone with PROPERTY_FAMILY={family:?} PROPERTY_SEED={seed} PROPERTY_GRAMMARS=1",
                    text.string,
                    case.source("failing", elimination),
                )
            };
            guarded(|| property(&trial, left_corner)).map_err(|fault| describe(Elimination::LeftCorner, fault))?;
            guarded(|| property(&trial, paull).and_then(|()| trial.check_rewrites_agree(left_corner, paull)))
                .map_err(|fault| describe(Elimination::Paull, fault))?;
        }
    }
    Ok(())
}

/// Turns a panic into a failure, so that it too is shown with its grammar.
fn guarded(check: impl FnOnce() -> Verdict) -> Verdict {
    panic::catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|_| Err("a panic, which is printed above".into()))
}
