//! Two ways to do without a search, for a `#[deterministic]` grammar that would otherwise be refused.
//!
//! ```text
//! left "!";   right "-";   e = "-" t | "n";   t = e "!" | e;
//! ```
//!
//! In `- - n !` the level of `-` asks the inner `t` to finish before the `!`. But in `- - n ! !` that leads to no parse,
//! and only a search can tell. To go on loses no sentence, so the level gives way, as does the order of the alternatives.
//! And a greedy alternative may go on even though precedence would let an operand end. Either can change a tree, so the
//! author gets a warning.

use super::order::Candidate;
use super::verdict::{Findings, Situation, reads_before_returning};
use super::ways::{Way, holders};
use super::{Analysis, Verdict};
use crate::form::NonterminalId;
use crate::model::Item;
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
        let unranked = if is_ranked && self.ends_with_itself(situation.choice) { Vec::new() } else { candidates };
        [unranked, greedy].into_iter().filter(|candidates| !candidates.is_empty()).find_map(|mut candidates| {
            let is_absorbing = reads_before_returning(&candidates);
            self.drop_needless(situation, is_absorbing, true, &mut candidates);
            let verdict = self.narrow(situation, &candidates, is_absorbing, false, &mut Findings::default());
            (!verdict.searches()).then_some(verdict)
        })
    }

    /// Whether the rule of `choice` is its own right operand. The author can then see which levels meet, and keep them apart.
    fn ends_with_itself(&self, choice: NonterminalId) -> bool {
        let rule = self.grammar.written_rule(self.form[choice].rule);
        let mut productions = self.grammar.rules[rule].productions.iter();
        productions.any(|&it| self.grammar.productions[it].items.last() == Some(&Item::Rule(rule)))
    }

    fn is_greedy(&self, way: &Way) -> bool {
        let Some(reader) = way.reader.filter(|_| way.goes_on()) else { return false };
        let callee = reader.symbol(self.form).callee();
        callee.is_some_and(|callee| self.grammar.rules[self.form[callee].rule].is_greedy)
            || holders(self.form, reader, 1).iter().any(|holder| holder.reduce.is_greedy)
    }
}
