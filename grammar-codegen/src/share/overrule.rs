//! Under `#[deterministic]`, lets a `nonassoc` level have the last word where nothing else avoids a search.
//!
//! ```text
//! nonassoc "_Atomic"; left "(";        specifier = "_Atomic" | "_Atomic" "(" type ")"
//! ```
//!
//! C says that the keyword always takes a `(` that follows it. Yet its rules also derive `_Atomic (int, int)`, which
//! only a search could find. `nonassoc` is the one kind of level that may reject a sentence, and the author gets a
//! warning.

use super::Planned;
use crate::decide::ways::{Way, Ways};
use crate::decide::{Clash, Verdict};
use crate::form::sets::Sets;
use crate::form::{Ending, NonterminalId, Site, Tokens};
use crate::model::Associativity;

/// The plans with the preferred option wherever there would be a search, if `nonassoc` allows that.
pub fn overruled(planned: &Planned) -> Option<Planned> {
    let Planned { form, mut plans } = can_overrule(planned).then(|| planned.clone())?;
    for choice in plans.choices.iter_mut().flatten() {
        choice.overruled = std::mem::take(&mut choice.clashes);
        for plan in &mut choice.plans {
            take_preferred(&mut plan.otherwise, &form.all_tokens);
            for (_, verdict) in &mut plan.cases {
                take_preferred(verdict, &form.all_tokens);
            }
        }
    }
    Some(Planned { form, plans })
}

/// Whether each search would only serve an alternative that is `nonassoc`, and that the levels rank second.
fn can_overrule(Planned { form, plans }: &Planned) -> bool {
    let sets = Sets::new(form);
    let mut ways = Ways::new(form, &sets);
    let is_nonassoc = |way: &Way| matches!(way.ending, Ending::Ranked(it) if it.associativity == Associativity::None);
    let mut has_only_nonassoc_losers = |owner: NonterminalId, clash: &Clash| {
        let mut losers = clash.options[1..].iter().map(|&option| Site { owner, option, index: 0 });
        clash.is_ranked && losers.all(|loser| ways.from(loser, clash.token).iter().all(is_nonassoc))
    };
    plans.choices.entries().all(|(id, choice)| {
        choice.iter().flat_map(|choice| &choice.clashes).all(|clash| has_only_nonassoc_losers(id, clash))
    })
}

fn take_preferred(verdict: &mut Verdict, all_tokens: &Tokens) {
    match verdict {
        Verdict::Search(candidates) | Verdict::Peek { is_complete: false, candidates, .. } => {
            let preferred = Verdict::Take(candidates[0]);
            *verdict = verdict.clone().instead_of_search(preferred, all_tokens);
        }
        Verdict::Bar { then, .. } => take_preferred(then, all_tokens),
        Verdict::IfBarred { then, otherwise, .. } => {
            take_preferred(then, all_tokens);
            take_preferred(otherwise, all_tokens);
        }
        Verdict::Fail | Verdict::Take(_) | Verdict::Peek { .. } => {}
    }
}
