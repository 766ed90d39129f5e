//! Lets greed settle a choice that its tests have left to a search. This is the very last resort of `#[deterministic]`.
//!
//! ```text
//! #[greedy] r = r "b" | "b" "b" "a" | ();
//! ```
//!
//! The tests let `r` start empty before a `b`, or `b` would be no sentence. So only a third token tells `b b a` from
//! `b b`. Here the option that ends the least gets the token, and `b b` is given up.

use super::order::{Candidate, Tier};
use super::verdict::Situation;
use super::ways::holders;
use super::{Analysis, Verdict};
use crate::bit_set::BitSet;
use crate::form::{Role, Site, Symbol, Tokens};
use crate::graph::{self, Graph};
use crate::model::{Grammar, Item, Rule, RuleId, TokenId};
use crate::sorted::SortedMap;

/// What an option ends before it reads the token, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ends {
    Nothing,
    /// A group, a repetition, or an item that stays empty.
    Item,
    /// A written rule, after which a greedy alternative reads the token.
    RuleForGreed,
    /// The same, but it is the rule that makes the choice.
    OwnRuleForGreed,
    Rule,
}

/// The innermost alternative that gets the token. It decides among options that end as much.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reader {
    Greedy,
    Other,
}

/// The rules that are greedy, or that can be the last item of one. To go on with them is to go on with that.
pub fn greedy_ends(grammar: &Grammar) -> BitSet<RuleId> {
    let last_items = |rule: &Rule| {
        let items = rule.productions.iter().filter_map(|&production| grammar.productions[production].items.last());
        items.filter_map(|&item| if let Item::Rule(last) = item { Some(last) } else { None }).collect()
    };
    let ends_with: Graph<RuleId> = grammar.rules.iter().map(last_items).collect();
    graph::reachable(&ends_with, grammar.rules.ids().filter(|&rule| grammar.rules[rule].is_greedy))
}

impl Analysis<'_> {
    /// `None` if no greedy alternative reads the token, or if two tokens leave several options that end as much.
    pub fn by_greed(&mut self, situation: Situation, mut candidates: Vec<Candidate>) -> Option<Verdict> {
        let token = situation.token;
        if !self.form.has_greedy || !candidates.iter().any(|candidate| self.is_greedy(candidate, token)) {
            return None;
        }
        self.drop_needless(situation, false, true, &mut candidates);
        let mut by_ends: SortedMap<(Ends, Reader), Vec<usize>> = SortedMap::new();
        for candidate in candidates.iter().filter(|candidate| candidate.reads()) {
            let rank = (self.ends(situation, candidate), self.reader(candidate));
            by_ends.get_or_insert_with(rank, Vec::new).push(candidate.option);
        }
        let (mut cases, mut taken) = (Vec::new(), Tokens::default());
        for options in by_ends.into_values() {
            let taken_by_better = taken.clone();
            for option in options {
                let seconds = self.seconds_of_option(situation, option).without(&taken_by_better);
                if seconds.intersects(&taken) {
                    return None;
                }
                if taken.insert_all(&seconds) {
                    cases.push((seconds, option));
                }
            }
        }
        Some(match cases[..] {
            [] => Verdict::Fail,
            [(_, only)] => Verdict::Take(only),
            _ => Verdict::Peek { candidates: cases.iter().map(|case| case.1).collect(), cases, is_complete: true },
        })
    }

    fn ends(&self, Situation { choice, token, .. }: Situation, candidate: &Candidate) -> Ends {
        let Self { grammar, form, sets, .. } = *self;
        let before = form[choice].options[candidate.option].iter().take_while(|&&it| !sets.reads(form, it, token));
        let finished = before.clone().filter_map(|&symbol| form.finished_by(symbol));
        let finished = finished.map(|reduce| grammar.productions[reduce.production].rule);
        let written = Vec::from_iter(finished.filter(|&rule| grammar.rules[rule].is_written()));
        if written.is_empty() {
            let ends_item = candidate.tier == Tier::ReducesAndReads || before.clone().any(|it| it.callee().is_some());
            if ends_item { Ends::Item } else { Ends::Nothing }
        } else if !self.is_greedy(candidate, token) {
            Ends::Rule
        } else if written.contains(&form[choice].rule) {
            Ends::OwnRuleForGreed
        } else {
            Ends::RuleForGreed
        }
    }

    fn reader(&self, candidate: &Candidate) -> Reader {
        let mut holders = candidate.ways.iter().filter_map(|way| way.reader).flat_map(|it| holders(self.form, it, 0));
        if holders.any(|holder| holder.reduce.is_greedy(self.grammar)) { Reader::Greedy } else { Reader::Other }
    }

    fn is_greedy(&self, candidate: &Candidate, token: TokenId) -> bool {
        let mut readers = candidate.ways.iter().filter_map(|way| way.reader);
        readers.any(|reader| {
            let owner = &self.form[reader.owner];
            owner.is_greedy || self.greedy_ends.contains(owner.rule) || self.leads_to_greed(reader, token)
        })
    }

    /// Whether what `reader` reads can become a part of a greedy alternative without leaving its function.
    ///
    /// The parts that the rewrite has cut from a rule count as its function, but a later round of a loop does not.
    fn leads_to_greed(&self, reader: Site, token: TokenId) -> bool {
        let Self { grammar, form, sets, .. } = *self;
        let (mut work, mut entered) = (vec![reader.onward(form)], BitSet::default());
        while let Some(symbols) = work.pop() {
            let edge = sets.edge(form, symbols, token).len();
            for (index, &symbol) in symbols.iter().enumerate() {
                let reads = index < edge && sets.reads(form, symbol, token);
                let is_part = |role: Role| match symbol {
                    Symbol::Goto(_) => reads || !role.is_tail(),
                    _ => reads && !matches!(role, Role::Rule | Role::Copy),
                };
                if form.finished_by(symbol).is_some_and(|reduce| reduce.is_greedy(grammar)) {
                    return true;
                }
                if let Some(part) = symbol.target().filter(|&it| is_part(form[it].role) && entered.insert(it)) {
                    work.extend(form[part].options.iter().map(Vec::as_slice));
                }
            }
        }
        false
    }
}
