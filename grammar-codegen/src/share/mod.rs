//! Puts a choice off for as long as its options start alike, however many rules down.
//!
//! ```text
//! stat   = assign | call              stat   → path stat.1
//! assign = path "=" path              stat.1 → "=" path ⟨assign⟩ ⟨stat⟩ | "(" ")" ⟨call⟩ ⟨stat⟩
//! call   = path "(" ")"
//! ```
//!
//! The options that are still open are *threads*, and a *point* is a list of them in order of preference: a state of a
//! local LR automaton. A point reads what its threads have in common, calls a rule where all of them expect it, and goes
//! back to plain descent as soon as one thread is left. This is generalised left-corner parsing, and it leaves no search
//! in an LR(1) grammar.

mod expand;
mod extent;
mod group;
mod kernel;
mod overrule;
mod point;
mod roots;
mod unclear;
mod weigh;

use self::extent::Caution;
use self::roots::Shared;
use self::unclear::{TokensByRule, Unclear};
use crate::decide::{self, Origins, Plans, Precision, Task};
use crate::form::Form;
use crate::form::sets::Sets;
use crate::model::{Associativity, Grammar};
use crate::rewrite::Parses;

/// How often sharing may be done again, with more caution.
const MAX_ROUNDS: usize = 5;

/// A grammar whose choices all have their plans.
pub struct Planned {
    pub form: Form,
    pub plans: Plans,
}

/// Whether `plain` has a choice that two tokens do not settle.
pub fn is_needed(grammar: &Grammar, plain: &Form) -> bool {
    let origins = &plain.nonterminals.fill(Vec::new());
    let task = Task { grammar, parses: Parses::Preferred, precision: Precision::Merged, origins };
    decide::decide(task, plain, &Sets::new(plain), &mut plain.clone()).has_clash()
}

/// Plans the choices of `plain`, and shares starts wherever a choice would otherwise need a search.
pub fn plan(grammar: &Grammar, plain: &Form, parses: Parses) -> Planned {
    let sets = &Sets::new(plain);
    let decide = |mut form: Form, origins: &Origins, parses, precision| {
        let plans = decide::decide(Task { grammar, parses, precision, origins }, plain, sets, &mut form);
        Planned { form, plans }
    };
    let mut origins = plain.nonterminals.fill(Vec::new());
    // A forest gains nothing from sharing, except that `nonassoc` then meets the same choices as for a tree.
    let has_nonassoc = grammar.levels().any(|level| level.associativity == Associativity::None);
    if parses == Parses::All && !has_nonassoc {
        return decide(plain.clone(), &origins, parses, Precision::Merged);
    }
    let first = decide(plain.clone(), &origins, Parses::Preferred, Precision::Merged);
    let mut unclear = Unclear::default();
    if !unclear.learn(&first, &TokensByRule::default()) && !first.plans.has_clash() {
        return if parses == Parses::All { decide(plain.clone(), &origins, parses, Precision::Merged) } else { first };
    }

    let mut caution = Caution::default();
    let mut round = 1;
    let (form, mut planned) = loop {
        let Shared { form, origins: theirs, common_calls, hidden_choices } =
            roots::share(grammar, plain, sets, &first.plans, parses, &caution, &unclear);
        origins = theirs;
        let planned = decide(form.clone(), &origins, Parses::Preferred, Precision::Merged);
        let is_clearer = unclear.learn(&planned, &hidden_choices);
        if round == MAX_ROUNDS || !(caution.learn(grammar, &planned, &common_calls) || is_clearer) {
            break (form, planned);
        }
        round += 1;
    };
    if parses == Parses::All {
        return decide(form, &origins, parses, Precision::Merged);
    }
    // In a grammar that is ambiguous throughout, sharing only multiplies the states that a search must follow.
    let before = first.plans.clash_count();
    let is_mostly_searched = 3 * before > first.plans.choices.iter().flatten().count();
    if !plain.has_levels
        && unclear.is_empty()
        && !grammar.settings.is_deterministic
        && is_mostly_searched
        && planned.plans.clash_count() > before
    {
        return first;
    }
    if grammar.settings.is_deterministic && planned.plans.has_clash() {
        if !first.plans.has_clash() {
            return first;
        }
        let exact = [(form, origins), (plain.clone(), plain.nonterminals.fill(Vec::new()))];
        let mut exact = exact.into_iter().map(|(form, origins)| decide(form, &origins, parses, Precision::Exact));
        if let Some(exact) = exact.find(|exact| !exact.plans.has_clash()) {
            return exact;
        }
        if overrule::can_overrule(&planned) {
            overrule::overrule(&mut planned);
        }
    }
    planned
}
