//! Holds the compiled parsers of seeded random grammars against an oracle, under both rewrites.
//!
//! | variable | chooses | default |
//! |---|---|---|
//! | `PROPERTY_SEED` | the first seed | 0 |
//! | `PROPERTY_GRAMMARS` | how many grammars each family gets, one a seed | see `build.rs` |
//! | `PROPERTY_FAMILY` | one family, such as `operators` | all |
//!
//! A few seeds in a thousand give a grammar that is past the size budget of Paull's rewrite, and so does not compile.
//! A few greedy ones meet the difference between a tree and a forest that `docs/ambiguity.md` describes.

mod compiled;
mod log;
mod properties;

use std::panic::{self, AssertUnwindSafe};

use grammar_oracle::{Case, Elimination, Family, Selection};

use compiled::Compiled;
use properties::{Trial, Verdict};

#[test]
fn dense_left_recursion() {
    check(Family::Dense);
}

#[test]
fn sparse_grammars_with_shared_corners() {
    check(Family::Sparse);
}

#[test]
fn groups_options_and_repetitions() {
    check(Family::Extended);
}

#[test]
fn choices_are_made_from_left_to_right() {
    check(Family::Choices);
}

#[test]
fn operators_group_by_precedence() {
    check(Family::Operators);
}

#[test]
fn levels_do_not_change_the_language() {
    check(Family::Levels);
}

#[test]
fn greedy_rules_give_up_parses() {
    check(Family::Greedy);
}

#[test]
fn grammars_that_two_tokens_decide() {
    check(Family::Deterministic);
}

fn check(family: Family) {
    let grammars = compiled::all().iter().filter(|compiled| compiled.selection.family == family);
    let failures: Vec<_> = grammars.filter_map(|compiled| check_grammar(compiled).err()).collect();
    assert!(failures.is_empty(), "{} grammars failed\n\n{}", failures.len(), failures.join("\n\n"));
}

/// Stops at the shortest input that fails.
fn check_grammar(compiled: &Compiled) -> Verdict {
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
            guarded(|| trial.check(left_corner)).map_err(|fault| describe(Elimination::LeftCorner, fault))?;
            guarded(|| trial.check(paull).and_then(|()| trial.check_rewrites_agree(left_corner, paull)))
                .map_err(|fault| describe(Elimination::Paull, fault))?;
        }
    }
    Ok(())
}

/// Turns a panic into a failure, so that it too is shown with its grammar.
fn guarded(check: impl FnOnce() -> Verdict) -> Verdict {
    panic::catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|_| Err("a panic, which is printed above".into()))
}
