//! Makes the plan of each choice, for each context of its function.

use super::contexts::{self, Callers, Contexts};
use super::doubts;
use super::outside::{Contest, Outside};
use super::verdict::{Findings, Situation};
use super::{Analysis, Choice, Plan, Precision, Verdict};
use crate::form::{NonterminalId, Tokens};
use crate::model::{Level, TokenId};
use crate::rewrite::Parses;
use crate::sorted::SortedMap;

/// After this many tokens that needed a search in spite of all efforts, a choice gets no more efforts.
const MAX_FAILURES: usize = 24;
/// Where this many tokens have the same options, as keywords do that can be names, the first one stands for all.
const LARGE_CLASS: usize = 16;

pub struct Planner<'a, 'b> {
    pub analysis: &'b mut Analysis<'a>,
    pub contexts: &'b Contexts,
    /// The `nonassoc` levels that some choice bars.
    pub barred: &'b [Level],
}

/// The tokens of each verdict.
type Cases = SortedMap<Verdict, Tokens>;

impl Planner<'_, '_> {
    pub fn plan(&mut self, id: NonterminalId) -> Choice {
        let (form, sets) = (self.analysis.form, self.analysis.sets);
        let starts = &sets.options[id];
        let contested = contexts::contested(self.analysis, id);
        // The tokens that take more thought than to see who reads them.
        let (mut seen, mut disputed) = (Tokens::default(), contested.clone());
        for start in starts {
            disputed.insert_all(&seen.and(&start.reads));
            seen.insert_all(&start.reads);
        }
        if !self.barred.is_empty() && form[id].role.is_continuation() {
            disputed = seen.clone();
        }

        let mut cases = Cases::new();
        for (option, start) in starts.iter().enumerate() {
            add(&mut cases, Verdict::Take(option), &start.reads.without(&disputed));
        }
        let otherwise = self.plan_returns(id, &seen, &mut cases);

        let is_exact = self.analysis.precision == Precision::Exact;
        let by_context = if is_exact { disputed.clone() } else { self.contexts.followed[id].clone() };
        let mut choice = Choice::default();
        doubts::add_empty_pairs(starts, &mut choice.doubts);
        self.plan_everywhere(id, &disputed.without(&by_context), &contested, &mut cases, &mut choice);
        let mut all_cases = vec![cases];
        if !by_context.is_empty() {
            let contexts = self.contexts.units[self.contexts.unit_of[id]].contexts.values();
            all_cases.resize(contexts.len(), all_cases[0].clone());
            for token in by_context.iter() {
                self.plan_by_context(id, token, &mut contexts.iter().zip(&mut all_cases), &mut choice);
            }
        }
        for cases in all_cases {
            let cases = cases.into_iter().filter(|(verdict, _)| *verdict != otherwise);
            let cases = cases.map(|(verdict, tokens)| (tokens, verdict)).collect();
            choice.plans.push(Plan { cases, otherwise: otherwise.clone() });
        }
        choice
    }

    /// Plans for the tokens that no option reads, and gives the verdict for those that are left.
    fn plan_returns(&self, id: NonterminalId, read: &Tokens, cases: &mut Cases) -> Verdict {
        let (form, sets) = (self.analysis.form, self.analysis.sets);
        let starts = &sets.options[id];
        // Options that read nothing have the same future, so only a forest needs more than the first.
        let verdict = |options: Vec<usize>| match (&options[..], self.analysis.parses) {
            ([], _) => Verdict::Fail,
            ([_, _, ..], Parses::All) => Verdict::Search(options),
            ([first, ..], _) => Verdict::Take(*first),
        };
        let is_tested = |passes: &Tokens| !passes.is_empty() && *passes != form.all_tokens;
        let mut tested = Tokens::default();
        for start in starts.iter().filter(|start| is_tested(&start.passes)) {
            tested.insert_all(&start.passes);
        }
        for class in tested.without(read).classes(starts.iter().map(|start| &start.passes)) {
            let options = (0..starts.len()).filter(|&option| starts[option].passes.intersects(&class));
            add(cases, verdict(options.collect()), &class);
        }
        verdict((0..starts.len()).filter(|&option| starts[option].passes == form.all_tokens).collect())
    }

    /// Plans for `tokens`, whose verdicts are the same in every context.
    fn plan_everywhere(
        &mut self,
        id: NonterminalId,
        tokens: &Tokens,
        contested: &Tokens,
        cases: &mut Cases,
        choice: &mut Choice,
    ) {
        let (form, sets) = (self.analysis.form, self.analysis.sets);
        let (unknown, mut failures) = (Outside::unknown(), 0);
        let sets_of_options = sets.options[id].iter().flat_map(|start| [&start.reads, &start.passes]);
        for class in tokens.classes(sets_of_options.chain([contested])) {
            let mut members = class.iter().peekable();
            let Some(&first) = members.peek() else { continue };
            let options = sets.options_for(id, first);
            let mut has_failed = false;
            for token in members {
                let situation = Situation {
                    choice: id,
                    token,
                    options: &options,
                    outside: contested.contains(token).then_some(&unknown),
                    outside_seconds: [&form.all_tokens; 2],
                    follow: &sets.follow[id],
                    is_thorough: !has_failed
                        && (failures < MAX_FAILURES || self.analysis.grammar.settings.is_deterministic),
                };
                let verdict = self.verdict(situation, choice);
                if verdict.searches() {
                    failures += usize::from(!has_failed);
                    has_failed = has_failed || class.len() >= LARGE_CLASS;
                }
                add(cases, verdict, &Tokens::of(token));
            }
        }
    }

    fn plan_by_context(
        &mut self,
        id: NonterminalId,
        token: TokenId,
        contexts: &mut dyn Iterator<Item = (&Callers, &mut Cases)>,
        choice: &mut Choice,
    ) {
        let sets = self.analysis.sets;
        let (options, contest) = (sets.options_for(id, token), self.contexts.contest(id, token));
        let is_exact = self.analysis.precision == Precision::Exact;
        let (none, mut known) = (Tokens::default(), SortedMap::new());
        let seconds = contest.map(|contest| &self.contexts.seconds[contest]);
        let merged =
            seconds.map_or_else(Tokens::default, |it| it.foreign(self.analysis, Contest { choice: id, token }));
        let all = seconds.map_or(&none, |it| &it.all);
        // What was proved of the unshared grammar holds for each thread of a shared start. That matters because the
        // prover cannot see past the exit of a kernel.
        let proved = self.analysis.unshared.and_then(|plans| plans.foreign_seconds(id, token));
        let may_be_foreign = proved.is_none_or(|seconds| !seconds.is_empty());
        let mut needed = Tokens::default();
        for (callers, cases) in contexts {
            let outside = contest.and_then(|contest| callers.outside(contest));
            let verdict = known.get_or_insert_with((outside, &callers.follow), || {
                let outside = outside.map(|it| Outside { is_foreign: it.is_foreign && may_be_foreign, ..it.clone() });
                let found = outside.as_ref().filter(|_| is_exact).map_or(&merged, |outside| &outside.seconds);
                let foreign = proved.map_or_else(|| found.clone(), |proved| found.and(proved));
                if outside.as_ref().is_some_and(|outside| outside.is_foreign) {
                    needed.insert_all(&foreign);
                }
                let situation = Situation {
                    choice: id,
                    token,
                    options: &options,
                    outside: outside.as_ref(),
                    outside_seconds: [&foreign, all],
                    follow: if is_exact { &callers.follow } else { &sets.follow[id] },
                    is_thorough: true,
                };
                self.verdict(situation, choice)
            });
            add(cases, verdict.clone(), &Tokens::of(token));
        }
        if contest.is_some() {
            choice.foreign_seconds.insert(token, needed);
        }
    }

    fn verdict(&mut self, situation: Situation, choice: &mut Choice) -> Verdict {
        let mut findings = Findings::default();
        let verdict = self.analysis.verdict(situation, self.barred, &mut findings);
        choice.is_settled_by_author |= findings.is_settled_by_author;
        for (holds, tokens) in [
            (findings.is_settled_by_order, &mut choice.settled_by_order),
            (findings.are_options_unclear, &mut choice.unclear_options),
            (findings.are_callers_unclear, &mut choice.unclear_callers),
        ] {
            if holds {
                tokens.insert(situation.token);
            }
        }
        for pair in findings.doubts {
            choice.doubts.get_or_insert_with(pair, Tokens::default).insert(situation.token);
        }
        choice.clashes.extend(findings.clash);
        choice.given_way.extend(findings.given_way);
        verdict
    }
}

fn add(cases: &mut Cases, verdict: Verdict, tokens: &Tokens) {
    if !tokens.is_empty() {
        cases.get_or_insert_with(verdict, Tokens::default).insert_all(tokens);
    }
}
