//! Two ways to do without a search, for a `#[deterministic]` grammar that would otherwise be refused.
//!
//! ```text
//! left "!";   right "-";   e = "-" t | "n";   t = e "!" | e;
//! ```
//!
//! In `- - n !` the level of `-` asks the inner `t` to finish before the `!`. But in `- - n ! !` that leads to no
//! parse, and only a search can tell. To go on loses no sentence, so the level gives way, as does the order of the
//! alternatives. And a greedy alternative may go on even though precedence would let an operand end. Either can change
//! a tree, so the author gets a warning.

use super::order::Candidate;
use super::verdict::{Findings, Situation, reads_before_returning};
use super::ways::{Way, holders};
use super::{Analysis, Verdict};
use crate::model::Item;
use crate::precedence::Claim;
use crate::sorted::sort_by_key;

impl Analysis<'_> {
    /// A verdict among `candidates` that takes no search, if there is one. `is_ranked` says whether levels order them.
    pub fn last_resort(
        &mut self,
        situation: Situation,
        mut candidates: Vec<Candidate>,
        is_ranked: bool,
    ) -> Option<Verdict> {
        sort_by_key(&mut candidates, |candidate| candidate.tier);
        let mut greedy = candidates.clone();
        for candidate in &mut greedy {
            candidate.ways.retain(|way| self.is_greedy(way));
        }
        greedy.retain(|candidate| !candidate.ways.is_empty());
        let unranked = if is_ranked && self.is_plain_duel(situation, &candidates) { Vec::new() } else { candidates };
        [unranked, greedy].into_iter().filter(|candidates| !candidates.is_empty()).find_map(|mut candidates| {
            let is_absorbing = reads_before_returning(&candidates);
            self.drop_needless(situation, is_absorbing, true, &mut candidates);
            let verdict = self.narrow(situation, &candidates, is_absorbing, false, &mut Findings::default());
            (!verdict.searches()).then_some(verdict)
        })
    }

    /// Whether an operator competes for the right operand of its own rule. The author can then see which levels meet,
    /// and keep them apart.
    fn is_plain_duel(&self, Situation { choice, outside, .. }: Situation, candidates: &[Candidate]) -> bool {
        let rule = self.grammar.written_rule(self.form[choice].rule);
        let mut productions = self.grammar.rules[rule].productions.iter();
        productions.any(|&it| self.grammar.productions[it].items.last() == Some(&Item::Rule(rule)))
            && outside.is_some_and(|outside| matches!(outside.claim, Claim::Finish(_)))
            && candidates.iter().any(|candidate| candidate.operator_levels().next().is_some())
    }

    fn is_greedy(&self, way: &Way) -> bool {
        let Some(reader) = way.reader else { return false };
        let callee = reader.symbol(self.form).callee();
        callee.is_some_and(|callee| self.grammar.rules[self.form[callee].rule].is_greedy)
            || holders(self.form, reader, 0).iter().any(|holder| holder.reduce.is_greedy)
    }
}
