//! The tokens for which plans have shown that the levels cannot order the options as they are. See `weigh`.

use super::Planned;
use super::weigh::{Weight, weights};
use crate::form::sets::{Sets, Start};
use crate::form::{Form, NonterminalId, Tokens};
use crate::ids::IdVec;
use crate::model::RuleId;
use crate::sorted::SortedMap;

/// Some tokens for each rule.
#[derive(Default)]
pub struct TokensByRule(SortedMap<RuleId, Tokens>);

impl TokensByRule {
    pub fn of(&self, rule: RuleId) -> Tokens {
        self.0.get(&rule).cloned().unwrap_or_default()
    }

    /// Returns whether any is new.
    pub fn add(&mut self, rule: RuleId, tokens: &Tokens) -> bool {
        !tokens.is_empty() && self.0.get_or_insert_with(rule, Tokens::default).insert_all(tokens)
    }
}

#[derive(Default)]
pub struct Unclear {
    /// By the rule of the choice: those that its options leave unclear, and those that its callers do.
    pub among_options: TokensByRule,
    among_callers: TokensByRule,
    /// Those that a shared start must not read for all its threads at once.
    among_threads: TokensByRule,
}

impl Unclear {
    /// Returns whether the plans show anything new.
    ///
    /// `hidden` are the tokens that were read at once for threads among which rule 1 would choose. That is harmless
    /// where they leave only one tree, and an LR(1) grammar needs it.
    pub fn learn(&mut self, Planned { form, plans }: &Planned, hidden: &TokensByRule) -> bool {
        let mut is_new = false;
        for (id, choice) in plans.choices.entries() {
            let (Some(choice), rule) = (choice, form[id].rule) else { continue };
            is_new |= self.among_options.add(rule, &choice.unclear_options);
            is_new |= self.among_callers.add(rule, &choice.unclear_callers);
            if !choice.doubts.is_empty() || choice.is_settled_by_author {
                is_new |= self.among_threads.add(rule, &hidden.of(rule));
            }
        }
        is_new
    }

    /// Those for which threads are grouped by weight in the function of `rule`. Any rule may be one of the callers.
    pub fn in_function(&self, rule: RuleId) -> Tokens {
        let mut all = self.among_options.of(rule);
        all.insert_all(&self.among_threads.of(rule));
        for tokens in self.among_callers.0.values() {
            all.insert_all(tokens);
        }
        all
    }

    /// For each nonterminal, the tokens for which a choice at its end must see what comes after its call.
    pub fn ends(&self, plain: &Form, sets: &Sets) -> IdVec<NonterminalId, Tokens> {
        let mut ends = plain.nonterminals.fill(Tokens::default());
        let contested = |(id, start): (NonterminalId, &Start)| {
            (id, self.among_callers.of(plain[id].rule).and(&start.reads).and(&start.passes))
        };
        let mut work = Vec::from_iter(sets.start.entries().map(contested));
        while let Some((id, tokens)) = work.pop() {
            if ends[id].insert_all(&tokens) {
                for site in &sets.uses[id] {
                    let found = weights([plain; 2], sets, site.next().onward(plain), &tokens);
                    work.extend(found.get(&Weight::Returns).map(|returning| (site.owner, returning.clone())));
                }
            }
        }
        ends
    }
}
