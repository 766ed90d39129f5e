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

/// Whether each search would only serve an alternative that is `nonassoc`, and that the levels rank second.
pub fn can_overrule(Planned { form, plans }: &Planned) -> bool {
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

/// Takes the preferred option wherever there would be a search.
pub fn overrule(Planned { form, plans }: &mut Planned) {
    for choice in plans.choices.iter_mut().flatten() {
        choice.overruled = std::mem::take(&mut choice.clashes);
        for plan in &mut choice.plans {
            take_preferred(&mut plan.otherwise, &form.all_tokens);
            for (_, verdict) in &mut plan.cases {
                take_preferred(verdict, &form.all_tokens);
            }
        }
    }
}

fn take_preferred(verdict: &mut Verdict, all_tokens: &Tokens) {
    match verdict {
        Verdict::Search(candidates) => *verdict = Verdict::Take(candidates[0]),
        Verdict::Peek { cases, is_complete: is_complete @ false, candidates } => {
            cases.retain(|(_, option)| *option != candidates[0]);
            let open = cases.iter().fold(all_tokens.clone(), |open, (tokens, _)| open.without(tokens));
            cases.push((open, candidates[0]));
            *is_complete = true;
        }
        Verdict::Bar { then, .. } => take_preferred(then, all_tokens),
        Verdict::IfBarred { then, otherwise, .. } => {
            take_preferred(then, all_tokens);
            take_preferred(otherwise, all_tokens);
        }
        Verdict::Fail | Verdict::Take(_) | Verdict::Peek { .. } => {}
    }
}
