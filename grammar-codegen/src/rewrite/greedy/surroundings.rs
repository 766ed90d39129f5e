//! What becomes of the next token if a rule ends, as far as greed cares.

use super::facts::Facts;
use crate::form::{Ending, NonterminalId, Site, Symbol, Tokens, items};
use crate::model::{Level, TokenId};
use crate::precedence::{self, Claim, Duel};
use crate::sorted::SortedSet;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Surroundings {
    /// The tokens that nothing can read until a written rule has ended. Greed lets a group or a repetition end.
    pub ends_rule_before: Tokens,
    /// The last rule that this one becomes through alternatives such as `stat = call`.
    pub outermost_name: NonterminalId,
    /// The weight of finishing.
    ending: Ending,
    /// The level of an alternative that goes on with these tokens after an operand in its middle.
    middle: Option<(Level, Tokens)>,
    /// The greedy alternatives that could still take the token, on a larger first item. Ending is no loss to them.
    growth: SortedSet<Site>,
}

impl Surroundings {
    pub fn none(facts: &Facts, rule: NonterminalId) -> Self {
        Self {
            ends_rule_before: facts.form.all_tokens.clone(),
            outermost_name: rule,
            ending: Ending::Unranked,
            middle: None,
            growth: SortedSet::new(),
        }
    }

    pub fn with_growth(&self, sites: Vec<Site>) -> Self {
        let mut surroundings = self.clone();
        surroundings.growth.extend(sites);
        surroundings
    }

    /// Those of the items before `site`, if these are the surroundings of the whole alternative.
    pub fn at(&self, facts: &Facts, site: Site) -> Self {
        let (form, start) = (facts.form, facts.start_at(site));
        let Some(Symbol::Reduce(reduce)) = site.onward(form).last() else {
            return Self { ends_rule_before: Tokens::default(), ..Self::none(facts, site.owner) };
        };
        // A rule that stays empty has not begun, so it does not end either.
        let has_begun = form[site.owner].is_greedy || !facts.can_be_empty_before(site);
        let mut ends_rule_before = start.passes.without(&start.reads);
        if !(facts.is_written(site.owner) && has_begun) {
            ends_rule_before = ends_rule_before.and(&self.ends_rule_before);
        }
        let can_end = !start.passes.is_empty();
        let is_middle = items(site.before(form)).len() > 1 && !start.reads.is_empty();
        let inherited = self.middle.clone().filter(|_| can_end && reduce.ending == Ending::Inherited);
        Self {
            ends_rule_before,
            outermost_name: self.outermost_name,
            ending: if can_end { reduce.ending.then(self.ending) } else { Ending::Unranked },
            middle: reduce.middle.filter(|_| is_middle).map(|level| (level, start.reads)).or(inherited),
            growth: if can_end { self.growth.clone() } else { SortedSet::new() },
        }
    }

    /// Those of the `callee` at `call`, if these are the surroundings of the whole alternative.
    pub fn of_callee(&self, facts: &Facts, callee: NonterminalId, call: Site) -> Self {
        let mut inner = self.at(facts, call.next());
        // Such a rule ends itself, whatever comes after it. To forget the rest saves versions.
        if facts.is_written(callee) && !facts.sets.nullable.contains(callee) {
            inner.ends_rule_before = facts.form.all_tokens.clone();
        }
        // What is no operator has a dangling end, which belongs to the nearest alternative.
        let is_operator = |site: &Site| facts.is_recursion(site.previous());
        inner.growth = inner.growth.into_iter().filter(is_operator).collect();
        let loop_tokens = facts.loop_tokens(callee);
        inner.ends_rule_before = inner.ends_rule_before.without(loop_tokens);
        if !loop_tokens.is_empty() || items(&facts.form[call.owner].options[call.option]).len() > 1 {
            inner.outermost_name = callee;
        }
        inner
    }

    /// The tokens that the greedy alternative at `sequel` takes from these surroundings. Precedence comes first.
    pub fn yields_to(&self, facts: &Facts, sequel: Site) -> Tokens {
        if self.growth.contains(&sequel) {
            return Tokens::default();
        }
        let (mut tokens, operator) = (facts.start_at(sequel).reads, facts.operator_at(sequel));
        if operator.is_some_and(|operator| operator.is_juxtaposed) {
            tokens = tokens.without(&facts.operators_after[sequel.owner]);
        }
        if self.middle.is_none() && !self.ending.is_ranked() {
            return tokens;
        }
        let yields = |&token: &TokenId| {
            let level = precedence::level_of_going_on(facts.grammar, facts.form, sequel.owner, token);
            matches!(precedence::weigh(self.claim(token), operator, level), Duel::Undecided | Duel::GoOn)
        };
        tokens.iter().filter(yields).collect()
    }

    /// The tokens with which greedy alternatives build on what ends here.
    pub fn grows_with(&self, facts: &Facts) -> Tokens {
        let mut tokens = Tokens::default();
        for &site in self.growth.iter() {
            tokens.insert_all(&facts.start_at(site).reads);
        }
        tokens
    }

    fn claim(&self, token: TokenId) -> Claim {
        let middle = self.middle.as_ref().filter(|(_, tokens)| tokens.contains(token));
        middle.map_or(Claim::None, |&(level, _)| Claim::Middle(level)).or_tighter(Claim::of(self.ending))
    }
}
