//! What a choice gives up to do without a search, in a `#[deterministic]` grammar that would otherwise be refused.
//!
//! ```text
//! left "!";   right "-";   e = "-" t | "n";   t = e "!" | e;
//! ```
//!
//! In `- - n !` the level of `-` asks the inner `t` to finish before the `!`. But in `- - n ! !` that leads to no
//! parse, and only a search can tell. To go on loses no sentence, so the level gives way, as does the order of the
//! alternatives. Failing that, `greed` may decide. Either can change a tree, so the author gets a warning.

use super::order::Candidate;
use super::verdict::{Findings, Situation, reads_before_returning};
use super::{Analysis, Verdict};
use crate::form::{Ending, Symbol};
use crate::model::Item;
use crate::precedence::Claim;
use crate::sorted::sort_by_key;

impl Analysis<'_> {
    /// A verdict among `candidates` that takes no search, if there is one.
    pub fn last_resort(
        &mut self,
        situation: Situation,
        mut candidates: Vec<Candidate>,
        levels_prefer_finishing: bool,
    ) -> Option<Verdict> {
        sort_by_key(&mut candidates, |candidate| candidate.tier);
        let may_give_way = !levels_prefer_finishing || !self.is_plain_duel(situation, &candidates);
        let lossless = may_give_way.then(|| self.without_levels(situation, candidates.clone()));
        lossless.filter(|verdict| !verdict.searches()).or_else(|| self.by_greed(situation, candidates))
    }

    fn without_levels(&mut self, situation: Situation, mut candidates: Vec<Candidate>) -> Verdict {
        let is_absorbing = reads_before_returning(&candidates);
        self.drop_needless(situation, is_absorbing, true, &mut candidates);
        let return_seconds = situation.outside_seconds[usize::from(!is_absorbing)];
        self.narrow(situation, &candidates, return_seconds, false, &mut Findings::default())
    }

    /// Whether an operator competes for the right operand of its own rule, against a declared level. The author can
    /// then see which levels meet, and keep them apart.
    fn is_plain_duel(&self, Situation { choice, outside, .. }: Situation, candidates: &[Candidate]) -> bool {
        let Some(Claim::Finish(level)) = outside.map(|outside| outside.claim) else { return false };
        let (grammar, rule) = (self.grammar, self.grammar.written_rule(self.form[choice].rule));
        let makes_the_claim = |symbol: &Symbol| {
            let Symbol::Reduce(reduce) = symbol else { return false };
            let production = &grammar.productions[reduce.production];
            reduce.ending == Ending::Ranked(level)
                && production.rule == rule
                && production.items.last() == Some(&Item::Rule(rule))
        };
        level.is_declared()
            && candidates.iter().any(|candidate| candidate.operator_levels().next().is_some())
            && self.form.live().flat_map(|(_, nonterminal)| nonterminal.options.iter().flatten()).any(makes_the_claim)
    }
}
