//! What one choice does with one token, in one context.
//!
//! The candidates are put in order, and those that can never be needed are dropped. If several are left, the token
//! after the next may tell them apart. Failing that, the choice takes a search.

use super::doubts::{self, Pair};
use super::order::{self, Candidate, Tier};
use super::outside::Outside;
use super::referee::Referee;
use super::{Analysis, Clash, Effort, Verdict};
use crate::form::{NonterminalId, Role, Site, Symbol, Tokens};
use crate::model::{Level, TokenId};
use crate::precedence::{self, Duel};
use crate::rewrite::Parses;
use crate::sorted::{SortedMap, SortedSet, sort_by_key};

/// A choice, the next token, and what is known of the callers.
#[derive(Clone, Copy)]
pub struct Situation<'a> {
    pub choice: NonterminalId,
    pub token: TokenId,
    /// The options that can read the token or be empty before it.
    pub options: &'a [usize],
    /// `None` if no caller can read the token.
    pub outside: Option<&'a Outside>,
    /// The tokens that can come after it if a foreign caller reads it, and if any does.
    pub outside_seconds: [&'a Tokens; 2],
    /// The tokens that can follow the choice.
    pub follow: &'a Tokens,
    /// Whether to spend time on the second token and on proofs.
    pub is_thorough: bool,
}

/// What a verdict shows about the grammar.
#[derive(Default)]
pub struct Findings {
    pub clash: Option<Clash>,
    /// The clash that a last resort has ended.
    pub given_way: Option<Clash>,
    /// Whether a level chose among the options.
    pub is_settled_by_author: bool,
    /// Whether an option was dropped that only its place in the order speaks against.
    pub is_settled_by_order: bool,
    /// As for a [`Choice`](super::Choice).
    pub are_options_unclear: bool,
    pub are_callers_unclear: bool,
    pub doubts: Vec<Pair>,
}

impl Analysis<'_> {
    /// `barred` are the `nonassoc` levels that a choice may bar before it returns.
    pub fn verdict(&mut self, situation: Situation, barred: &[Level], findings: &mut Findings) -> Verdict {
        let Situation { choice, token, options, outside, .. } = situation;
        let mut candidates = order::candidates(self.form, &mut self.ways, choice, options, token);
        if outside.is_none() && candidates.iter().any(Candidate::reads) {
            candidates.iter_mut().for_each(Candidate::drop_returning);
            candidates.retain(Candidate::reads);
        }
        let token_level = precedence::level_of_going_on(self.grammar, self.form, choice, token);
        let referee = &Referee { grammar: self.grammar, form: self.form, token_level, outside };
        let Some(level) = forbidden_level(referee, &candidates) else {
            return self.unless_barred(situation, referee, candidates, barred, findings);
        };
        // In `a < b < c` the inner choice may not read the second `<`. Nor may the outer one, so it is barred.
        // This must not ask for a bar itself: a search makes the choice again, and would find the one set here.
        drop_operators(&mut candidates, level);
        if outside.is_none() && !candidates.iter().any(Candidate::reads) {
            return Verdict::Fail;
        }
        Verdict::Bar { level, then: Box::new(self.prefer(situation, referee, candidates, true, findings)) }
    }

    /// An inner choice may have returned only so that something other than an operator of its level reads the token.
    fn unless_barred(
        &mut self,
        situation: Situation,
        referee: &Referee,
        candidates: Vec<Candidate>,
        barred: &[Level],
        findings: &mut Findings,
    ) -> Verdict {
        let is_used = |level: &Level| candidates.iter().any(|it| it.operator_levels().any(|own| own == *level));
        let Some(index) = barred.iter().position(is_used) else {
            return self.prefer(situation, referee, candidates, false, findings);
        };
        let level = barred[index];
        let mut others = candidates.clone();
        drop_operators(&mut others, level);
        Verdict::IfBarred {
            level,
            then: Box::new(self.prefer(situation, referee, others, false, findings)),
            otherwise: Box::new(self.unless_barred(situation, referee, candidates, &barred[index + 1..], findings)),
        }
    }

    fn prefer(
        &mut self,
        situation: Situation,
        referee: &Referee,
        mut candidates: Vec<Candidate>,
        has_lost_reader: bool,
        findings: &mut Findings,
    ) -> Verdict {
        let is_ranked = |one: &Candidate, other: &Candidate| referee.compare(one, other).is_ne();
        let has_say = candidates.iter().any(|one| candidates.iter().any(|other| is_ranked(one, other)));
        findings.is_settled_by_author |= has_say;
        let is_dangling = self.is_dangling(situation, &candidates);
        if has_say {
            candidates = referee.rank(candidates);
        } else if is_dangling {
            sort_by_key(&mut candidates, |candidate| candidate.tier);
        }
        if self.parses == Parses::All {
            return self.narrow(situation, &candidates, situation.outside_seconds[1], has_say, findings);
        }
        findings.are_options_unclear |= referee.are_options_unclear(&candidates);
        findings.are_callers_unclear |= referee.are_callers_unclear(&candidates);
        self.drop_parts_of_earlier(situation, &mut candidates);
        let all = candidates.clone();
        let is_absorbing = !has_lost_reader
            && reads_before_returning(&all)
            && !self.has_thread_that_returns_first(situation, &all)
            && !all.iter().any(|it| referee.prefers_a_return_to(it, &all));
        // A level could still speak for a later option, once the start that it shares has been read.
        let is_order_final = !self.form.has_levels || self.form[situation.choice].role == Role::Shared;
        self.drop_needless(situation, is_absorbing, is_order_final, &mut candidates);
        findings.is_settled_by_order |= candidates.len() < all.len() && !has_say && !is_dangling;
        let [foreign, any] = situation.outside_seconds;
        let is_return_disputed = candidates.len() > 1 && candidates.iter().any(Candidate::returns);
        let return_seconds = match is_absorbing {
            true => foreign.clone(),
            false if has_lost_reader || !is_return_disputed || foreign == any => any.clone(),
            false => self.seconds_left_to_callers(situation, referee, &all),
        };
        let verdict = self.narrow(situation, &candidates, &return_seconds, has_say, findings);

        let way_count = |candidates: &[Candidate]| candidates.iter().map(|it| it.ways.len()).sum::<usize>();
        // The second token may only seem to decide, because the callers that are absorbed do not count.
        let only_seems = is_return_disputed && return_seconds != *any;
        if way_count(&candidates) < way_count(&all) || verdict.searches() || only_seems {
            findings.doubts.extend(doubts::unsettled(self.form, referee, &all));
        }
        if self.effort != Effort::Faithful
            && verdict.searches()
            && let Some(settled) = self.last_resort(situation, all, has_say && !candidates[0].goes_on())
        {
            findings.given_way = findings.clash.take();
            return verdict.instead_of_search(settled, &self.form.all_tokens);
        }
        verdict
    }

    /// Whether a thread of a shared start can finish something, stay empty and return, where a later one reads.
    ///
    /// The written order prefers that return, so the later thread must not take the token over from a caller.
    fn has_thread_that_returns_first(&self, Situation { choice, .. }: Situation, ranked: &[Candidate]) -> bool {
        let mut onward = ranked.iter().skip_while(|it| it.tier != Tier::ReducesAndReads || !it.returns());
        self.form[choice].role == Role::Shared && onward.next().is_some() && onward.any(Candidate::reads)
    }

    /// The second tokens for which a return is needed, where only some of the `ranked` options are preferred to it.
    ///
    /// After `a + b`, a tight postfix `-` takes over what the same operator would read in a caller. A loose infix `-`
    /// does not, and so the return stays for the tokens that start its operand.
    fn seconds_left_to_callers(&mut self, situation: Situation, referee: &Referee, ranked: &[Candidate]) -> Tokens {
        let [foreign, any] = situation.outside_seconds;
        let (mut seconds, mut has_returned) = (foreign.clone(), false);
        for candidate in ranked {
            has_returned |= candidate.returns();
            if has_returned || referee.prefers_a_return_to(candidate, ranked) {
                seconds.insert_all(&self.seconds_of_option(situation, candidate.option).and(any));
            }
        }
        seconds
    }

    /// Whether a shared start can read the token, or leave it to an outer alternative of the same kind.
    ///
    /// An `else` then goes to the nearest `if`, even in `s = long | short; short = "if" s; long = "if" s "else" s`.
    fn is_dangling(&self, Situation { choice, outside, .. }: Situation, candidates: &[Candidate]) -> bool {
        self.form[choice].role == Role::Shared
            && outside.is_some_and(|outside| !outside.is_foreign)
            && candidates.len() == 2
            && candidates.iter().any(Candidate::goes_on)
            && candidates.iter().any(|candidate| candidate.ends_prefix(self.form, choice))
    }

    /// The verdict among `candidates` that are all needed, by the second token where that helps.
    ///
    /// `return_seconds` are the second tokens for which a return is needed.
    pub fn narrow(
        &mut self,
        situation: Situation,
        candidates: &[Candidate],
        return_seconds: &Tokens,
        is_ranked: bool,
        findings: &mut Findings,
    ) -> Verdict {
        match candidates {
            [] => Verdict::Fail,
            [only] => Verdict::Take(only.option),
            _ if self.parses == Parses::All => Verdict::Search(candidates.iter().map(|it| it.option).collect()),
            _ => self.peek(situation, candidates, return_seconds, is_ranked, findings),
        }
    }

    /// An option of a shared start can have all the threads of a later one, which then has no tree of its own.
    fn drop_parts_of_earlier(&self, Situation { choice, .. }: Situation, candidates: &mut Vec<Candidate>) {
        if self.form[choice].role != Role::Shared {
            return;
        }
        let mut earlier = Vec::new();
        candidates.retain(|candidate| {
            let option = &self.form[choice].options[candidate.option];
            let notes = option.iter().take_while(|it| matches!(it, Symbol::Test(_) | Symbol::Operator(_))).count();
            let [Symbol::Goto(point)] = option[notes..] else { return true };
            let own = &self.origins[point];
            let is_new = own.is_empty() || own.iter().any(|symbols| !earlier.contains(&symbols));
            earlier.extend(own);
            is_new
        });
    }

    /// Drops each way that leads to a parse only if a preferred one does.
    pub fn drop_needless(
        &mut self,
        situation: Situation,
        is_absorbing: bool,
        is_order_final: bool,
        candidates: &mut Vec<Candidate>,
    ) {
        let Situation { choice, token, outside, .. } = situation;
        let is_absorbed = is_absorbing && outside.is_some_and(|outside| !outside.is_foreign);
        let is_enclosed = outside.is_some_and(|outside| outside.is_enclosing);
        let has_operand = candidates.iter().any(|candidate| candidate.tier == Tier::StartsOperand);
        let (mut has_returned, mut earlier) = (false, Vec::new());
        for candidate in candidates.iter_mut() {
            if has_returned && is_enclosed {
                candidate.drop_reading();
            }
            if candidate.reads() && situation.is_thorough && (is_order_final || has_operand) {
                let own = self.unshared_option(choice, candidate.option, token);
                if (is_order_final || candidate.tier == Tier::StartsOperand)
                    && !earlier.is_empty()
                    && let Some(own) = &own
                    && !self.hides_return(Site { owner: choice, option: candidate.option, index: 0 }, own, token)
                    && self.prover.includes_from((token, None), &earlier, &[], own)
                {
                    candidate.drop_reading();
                } else {
                    earlier.extend(own.unwrap_or_default());
                }
            }
            if has_returned || is_absorbed {
                candidate.drop_returning();
            }
            has_returned |= candidate.returns();
        }
        candidates.retain(|candidate| !candidate.ways.is_empty());
    }

    /// The tokens that can come after the next, if `option` reads that.
    pub fn seconds_of_option(&mut self, Situation { choice, token, follow, .. }: Situation, option: usize) -> Tokens {
        self.seconds.of(&self.form[choice].options[option], token, follow)
    }

    fn peek(
        &mut self,
        situation: Situation,
        candidates: &[Candidate],
        return_seconds: &Tokens,
        is_ranked: bool,
        findings: &mut Findings,
    ) -> Verdict {
        let token = situation.token;
        let options = Vec::from_iter(candidates.iter().map(|candidate| candidate.option));
        let is_about_extent =
            candidates.iter().filter(|it| matches!(it.tier, Tier::Reads | Tier::StartsOperand)).count() == 1;
        if !situation.is_thorough {
            findings.clash = Some(Clash { token, second: None, options: options.clone(), is_ranked, is_about_extent });
            return Verdict::Search(options);
        }
        let mut seconds = Vec::new();
        for candidate in candidates {
            let mut own = Tokens::default();
            if candidate.reads() {
                own = self.seconds_of_option(situation, candidate.option);
            }
            if candidate.returns() {
                own.insert_all(return_seconds);
            }
            seconds.push(own);
        }
        let (mut seen, mut shared) = (Tokens::default(), Tokens::default());
        for own in &seconds {
            shared.insert_all(&seen.and(own));
            seen.insert_all(own);
        }
        if let Some(second) = shared.iter().next() {
            let takers = options.iter().zip(&seconds).filter(|(_, own)| own.contains(second));
            let options = Vec::from_iter(takers.map(|(&option, _)| option));
            // A level that speaks later must still have both before it.
            let clashing = candidates.iter().filter(|candidate| options.contains(&candidate.option));
            let going_on = clashing.flat_map(|it| &it.ways).filter(|way| way.goes_on());
            findings.are_options_unclear |=
                SortedSet::from_iter(going_on.map(|way| way.operator.and_then(|it| it.level))).len() > 1;
            findings.clash = Some(Clash { token, second: Some(second), options, is_ranked, is_about_extent });
        }
        let cases = options.iter().zip(&seconds).map(|(&option, own)| (option, own.without(&shared)));
        let cases: SortedMap<_, _> = cases.filter(|(_, own)| !own.is_empty()).collect();
        if cases.is_empty() {
            return Verdict::Search(options);
        }
        let cases = cases.into_iter().map(|(option, own)| (own, option)).collect();
        Verdict::Peek { cases, is_complete: shared.is_empty(), candidates: options }
    }
}

/// The level of a `nonassoc` operator that one candidate would finish where another goes on with the same level.
fn forbidden_level(referee: &Referee, candidates: &[Candidate]) -> Option<Level> {
    let ways = || candidates.iter().flat_map(|candidate| &candidate.ways);
    for finishing in ways() {
        for going_on in ways().filter(|way| way.operator.is_some()) {
            if let Duel::Forbidden(level) = referee.duel(finishing, going_on) {
                return Some(level);
            }
        }
    }
    None
}

fn drop_operators(candidates: &mut Vec<Candidate>, level: Level) {
    for candidate in candidates.iter_mut() {
        candidate.ways.retain(|way| way.reader.and(way.operator).and_then(|operator| operator.level) != Some(level));
    }
    candidates.retain(|candidate| !candidate.ways.is_empty());
}

/// Whether all the readers that could absorb a caller's reading come before any option that only returns.
pub fn reads_before_returning(candidates: &[Candidate]) -> bool {
    let is_reader = |candidate: &Candidate| candidate.reads() && candidate.tier != Tier::StartsOperand;
    let first_return = candidates.iter().position(|candidate| !is_reader(candidate) && candidate.returns());
    let (before, after) = candidates.split_at(first_return.unwrap_or(candidates.len()));
    before.iter().any(is_reader) && !after.iter().any(is_reader)
}
