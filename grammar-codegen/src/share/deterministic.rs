//! What is tried before a `#[deterministic]` grammar is refused, from what costs only code to what gives up the most.

use super::extent::{Caution, Liberty};
use super::roots::{self, Shared};
use super::unclear::Unclear;
use super::{Plain, Planned, Rounds, overrule};
use crate::decide::{Clash, Effort, Precision};
use crate::rewrite::Parses;

/// Sharing is hopeless if it leaves this many times the searches that there were, and [`SPARE_SEARCHES`] more.
const SEARCH_GROWTH: usize = 4;
const SPARE_SEARCHES: usize = 32;

/// Whether sharing has spent its budget and left a search, or multiplied those of the `first` plans.
pub fn is_hopeless(first: &Planned, shared: &Shared, planned: &Planned) -> bool {
    let allowed = if shared.is_cut_short { 0 } else { SPARE_SEARCHES + SEARCH_GROWTH * first.plans.clash_count() };
    planned.plans.clash_count() > allowed
}

/// Has the author warned wherever two trees may compete, since shared starts have ignored their order.
fn owning_up_to_order(mut planned: Planned) -> Planned {
    for choice in planned.plans.choices.iter_mut().flatten() {
        let doubts = choice.doubts.iter().filter_map(|(pair, tokens)| Some((pair.to_vec(), tokens.iter().next()?)));
        let clash = |(options, token)| Clash { token, second: None, options, is_ranked: false, is_about_extent: true };
        choice.given_way.extend(doubts.map(clash));
    }
    planned
}

impl Plain<'_> {
    /// Plans that need no search, or else those of the last of the `rounds`.
    pub(super) fn without_search(&self, first: &Planned, rounds: Rounds) -> Planned {
        let Rounds { shared, planned, settled, is_hopeless } = rounds;
        let shared_anew = |plain: &Plain, liberty| {
            (!is_hopeless).then(|| plain.share(first, Parses::Preferred, Caution::new(liberty)).settled).flatten()
        };
        settled
            .or_else(|| (!is_hopeless).then(|| self.if_settled(Some(&shared), Precision::Exact)).flatten())
            .or_else(|| self.if_settled(None, Precision::Exact))
            .or_else(|| overrule::overruled(&planned))
            .or_else(|| shared_anew(self, Liberty::OpensOperators))
            .or_else(|| shared_anew(&Plain { effort: Effort::LastResort, ..*self }, Liberty::None))
            .or_else(|| Plain { effort: Effort::AnyOrder, ..*self }.in_any_order())
            .unwrap_or(planned)
    }

    fn if_settled(&self, shared: Option<&Shared>, precision: Precision) -> Option<Planned> {
        Some(self.decide(shared, Parses::Preferred, precision)).filter(|planned| !planned.plans.has_clash())
    }

    /// Shares only where this effort leaves a search, and once, with no heed to the order of the alternatives.
    fn in_any_order(&self) -> Option<Planned> {
        let unshared = self.decide(None, Parses::Preferred, Precision::Merged);
        let shared_once = |liberty| {
            let (caution, unclear) = (Caution::new(liberty), Unclear::default());
            let Self { grammar, form, sets, .. } = *self;
            let shared = roots::share(grammar, form, sets, &unshared.plans, Parses::Preferred, &caution, &unclear);
            let shared = Some(&shared).filter(|shared| !shared.is_cut_short)?;
            let strict = self.decide(Some(shared), Parses::Preferred, Precision::Merged);
            self.past_greed(Some(shared), &strict).map(owning_up_to_order)
        };
        let liberties = [Liberty::OpensAll, Liberty::IgnoresOrder];
        self.past_greed(None, &unshared).or_else(|| liberties.into_iter().find_map(shared_once))
    }

    /// The `strict` plans if they need no search, or else those of [`Effort::PastGreed`] if they need none.
    fn past_greed(&self, shared: Option<&Shared>, strict: &Planned) -> Option<Planned> {
        if !strict.plans.has_clash() {
            return Some(strict.clone());
        }
        // A test that the author wrote looks like one of greed, and must not be passed over.
        if !self.form.has_greedy || self.grammar.productions.iter().any(|production| !production.tests.is_empty()) {
            return None;
        }
        let mut lenient = Plain { effort: Effort::PastGreed, ..*self }.if_settled(shared, Precision::Merged)?;
        for (choice, searching) in lenient.plans.choices.iter_mut().flatten().zip(strict.plans.choices.iter().flatten())
        {
            choice.given_way.extend(searching.clashes.iter().cloned());
        }
        Some(lenient)
    }
}
