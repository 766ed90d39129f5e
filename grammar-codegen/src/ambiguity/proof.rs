//! What the plans prove about the number of trees.

use crate::decide::{Choice, Verdict};
use crate::share::Planned;

/// How many trees a sentence is known to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// One: at each choice, the next two tokens leave at most one option.
    Unambiguous,
    /// Wherever they leave several, declared levels or `#[greedy]` decide.
    SettledByAuthor,
    /// Some choice goes by a default, by the written order, or by a search that may have several outcomes.
    Unknown,
}

pub fn proof(Planned { form, plans }: &Planned) -> Proof {
    if plans.has_doubt() {
        return Proof::Unknown;
    }
    let is_barred = |verdict: &&Verdict| matches!(verdict, Verdict::Bar { .. } | Verdict::IfBarred { .. });
    let is_settled = |choice: &Choice| choice.is_settled_by_author || choice.verdicts().iter().any(is_barred);
    // Greed has become tests, and leaves no trace in a plan.
    if form.has_greedy || plans.choices.iter().flatten().any(is_settled) {
        return Proof::SettledByAuthor;
    }
    if plans.has_clash() { Proof::Unknown } else { Proof::Unambiguous }
}
