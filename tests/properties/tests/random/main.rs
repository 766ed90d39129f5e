//! Holds the compiled parsers of seeded random grammars against the oracle, under both rewrites, and against the
//! command's interpreter. `tests/interpreted` tries far more grammars, and describes the variables that choose them.
//!
//! A few seeds in a thousand give a grammar that is past the size budget of Paull's rewrite, and so does not compile.

#[path = "../common/mod.rs"]
mod common;
mod compiled;

use grammar_oracle::{Case, Elimination, Family, Selection};

use common::interpreter::Interpreter;
use common::properties::{Trial, Verdict};
use common::{guarded, tokens};
use compiled::Compiled;

common::test_each_family!(check);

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
        let interpreter = Interpreter::new(&case, rule, Elimination::LeftCorner)?;
        let interpreter = interpreter.ok_or("the left-corner rewrite is too large")?;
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
            let names = ["compiled", "interpreted"];
            guarded(|| interpreter.with_entry(|entry| trial.check_agreement(names, [left_corner, entry])))
                .map_err(|fault| describe(Elimination::LeftCorner, fault))?;
            guarded(|| trial.check(paull).and_then(|()| trial.check_rewrites_agree(left_corner, paull)))
                .map_err(|fault| describe(Elimination::Paull, fault))?;
        }
    }
    Ok(())
}
