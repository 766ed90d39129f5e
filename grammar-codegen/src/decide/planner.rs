//! Makes the plan of each choice from the tokens that its options can start with.

use super::contexts::{Reach, contexts};
use super::second::Seconds;
use super::sets::{Sets, Tokens};
use super::{Clash, Plan, Plans, Verdict};
use crate::bit_set::BitSet;
use crate::form::{Form, NonterminalId, Role, Site, Symbol, left_edge};
use crate::model::{Grammar, RuleKind, TokenId};
use crate::rewrite::Parses;
use crate::sorted::{SortedMap, sort_by_key};

/// Past this size, a choice that needs a search for one token does not get a second token for the others.
const LARGE_GRAMMAR: usize = 10_000;

pub fn plan(grammar: &Grammar, form: &Form, parses: Parses) -> Plans {
    let sets = &Sets::new(form);
    let mut symbols = form.nonterminals.iter().flat_map(|nonterminal| nonterminal.options.iter().flatten());
    let has_greedy = symbols.any(|&symbol| is_greedy_mark(symbol));
    let (is_large, mut seconds) = (form.size() > LARGE_GRAMMAR, Seconds::new(form, sets));
    let plan = |id| {
        let options = &form[id].options;
        let nullable = (0..options.len()).filter(|&option| sets.is_nullable(&options[option])).collect();
        let (seconds, contexts) = (&mut seconds, [None, None]);
        let choice =
            Choice { grammar, form, sets, seconds, parses, has_greedy, is_large, id, nullable, contexts, clash: None };
        (options.len() > 1).then(|| choice.plan())
    };
    form.nonterminals.ids().map(plan).collect()
}

fn is_greedy_mark(symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Reduce(reduce) if reduce.is_greedy)
}

struct Choice<'a, 'b> {
    grammar: &'a Grammar,
    form: &'a Form,
    sets: &'a Sets,
    seconds: &'b mut Seconds<'a>,
    parses: Parses,
    has_greedy: bool,
    is_large: bool,
    id: NonterminalId,
    /// The options that can read nothing.
    nullable: Vec<usize>,
    /// Once they are needed: all contexts, and those inside the rule.
    contexts: [Option<Vec<Site>>; 2],
    clash: Option<Clash>,
}

impl<'a> Choice<'a, '_> {
    fn plan(mut self) -> Plan {
        let mut readers: SortedMap<TokenId, Vec<usize>> = SortedMap::new();
        for (option, symbols) in self.form[self.id].options.iter().enumerate() {
            let mut first = Tokens::default();
            self.sets.add_first(symbols, &mut first);
            first.iter().for_each(|token| readers.get_or_insert_with(token, Default::default).push(option));
        }
        // Options that read nothing have the same future, so only a forest needs more than the first.
        let otherwise = match (&self.nullable[..], self.parses) {
            ([], _) => Verdict::Fail,
            ([_, _, ..], Parses::All) => Verdict::Search(self.nullable.clone()),
            ([first, ..], _) => Verdict::Take(*first),
        };
        let cases = readers.into_iter().map(|(token, readers)| (token, self.verdict(token, readers)));
        let cases = cases.filter(|(_, verdict)| *verdict != otherwise).collect();
        Plan { cases, otherwise, clash: self.clash }
    }

    fn option(&self, option: usize) -> &'a [Symbol] {
        &self.form[self.id].options[option]
    }

    /// `readers` are the options that can start with `token`.
    fn verdict(&mut self, token: TokenId, mut readers: Vec<usize>) -> Verdict {
        // Going on beats stopping.
        sort_by_key(&mut readers, |&option| !self.reads_before(option, token, |_| true));
        let is_greedy = self.has_greedy && self.apply_greedy(token, &mut readers);
        let outside = self.outside_readers(token, is_greedy);
        let mut candidates = readers;
        let mut stops = Vec::new();
        if !outside.is_empty() {
            stops = match self.parses {
                // Greed may keep one nullable option from being empty, and then another must stand in.
                Parses::Preferred if !self.has_greedy => vec![self.first_nullable(&candidates)],
                _ => self.nullable.clone(),
            };
            candidates.extend(stops.iter().filter(|stop| !candidates.contains(stop)).collect::<Vec<_>>());
        }
        if let [only] = candidates[..] {
            return Verdict::Take(only);
        }
        if self.parses == Parses::All || self.is_large && self.clash.is_some() {
            return Verdict::Search(self.with_way_out(candidates));
        }
        let seconds =
            |&option: &usize| self.seconds_of(option, token, if stops.contains(&option) { &outside } else { &[] });
        let seconds: Vec<_> = candidates.iter().map(seconds).collect();
        self.peek(token, candidates, &seconds)
    }

    fn first_nullable(&self, candidates: &[usize]) -> usize {
        candidates.iter().copied().find(|option| self.nullable.contains(option)).unwrap_or(self.nullable[0])
    }

    /// An operator that its guard refuses is left to an enclosing operand, so a search must be able to stop.
    fn with_way_out(&self, mut candidates: Vec<usize>) -> Vec<usize> {
        let is_guarded = |&option: &usize| matches!(self.option(option).first(), Some(Symbol::Guard { .. }));
        if candidates.iter().any(is_guarded) && !candidates.iter().any(|option| self.nullable.contains(option)) {
            candidates.extend(self.nullable.first());
        }
        candidates
    }

    /// The symbols after the choice that could read `token` instead.
    fn outside_readers(&mut self, token: TokenId, stays_in_rule: bool) -> Vec<Site> {
        if self.nullable.is_empty() || !self.sets.follow[self.id].contains(token) {
            return Vec::new();
        }
        let reach = Reach { absorbs: self.parses == Parses::Preferred, stays_in_rule };
        let sites = self.contexts[usize::from(stays_in_rule)]
            .get_or_insert_with(|| contexts(self.grammar, self.form, self.sets, self.id, reach));
        let readers = sites.iter().copied().filter(|site| self.sets.starts_with(site.onward(self.form)[0], token));
        readers.collect()
    }

    /// The tokens that can come after `token` if `option` reads it, or else one of the symbols `outside`.
    fn seconds_of(&mut self, option: usize, token: TokenId, outside: &[Site]) -> Tokens {
        let symbols = self.option(option);
        let mut seconds = self.seconds.after(symbols, symbols.len(), token).followed_by(&self.sets.follow[self.id]);
        for site in outside {
            let after = self.seconds.after(site.onward(self.form), 1, token);
            seconds.insert_all(&after.followed_by(&self.sets.follow[site.owner]));
        }
        seconds
    }

    fn peek(&mut self, token: TokenId, candidates: Vec<usize>, seconds: &[Tokens]) -> Verdict {
        let mut takers: SortedMap<TokenId, Vec<usize>> = SortedMap::new();
        for (&option, seconds) in candidates.iter().zip(seconds) {
            seconds.iter().for_each(|second| takers.get_or_insert_with(second, Default::default).push(option));
        }
        let (cases, clashes): (Vec<_>, Vec<_>) = takers.into_iter().partition(|(_, takers)| takers.len() == 1);
        let (is_complete, candidates) = (clashes.is_empty(), self.with_way_out(candidates));
        if let Some((second, options)) = clashes.into_iter().next() {
            self.clash.get_or_insert(Clash { token, second, options });
        }
        if cases.is_empty() {
            return Verdict::Search(candidates);
        }
        Verdict::Peek {
            cases: cases.into_iter().map(|(second, takers)| (second, takers[0])).collect(),
            is_complete,
            candidates,
        }
    }

    /// Whether `option` can read `token` before it builds an alternative of a rule that `counts`.
    fn reads_before(&self, option: usize, token: TokenId, counts: impl Fn(RuleKind) -> bool) -> bool {
        let symbols = self.option(option);
        let ends_rule = |symbol: &Symbol| match symbol {
            Symbol::Reduce(reduce) => counts(self.grammar.rules[self.grammar.productions[reduce.production].rule].kind),
            _ => false,
        };
        self.sets.can_read(&symbols[..symbols.iter().position(ends_rule).unwrap_or(symbols.len())], token)
    }

    /// If `token` continues a greedy alternative, drops the readers that would end a rule first, and says so.
    fn apply_greedy(&self, token: TokenId, readers: &mut Vec<usize>) -> bool {
        let is_direct = |option| self.reads_before(option, token, |kind| matches!(kind, RuleKind::Written(_)));
        let greedy: Vec<_> = readers.iter().copied().filter(|&option| self.reads_greedily(option, token)).collect();
        if !greedy.is_empty() {
            let any_is_direct = greedy.iter().any(|&option| is_direct(option));
            readers.retain(|&option| is_direct(option) || !any_is_direct && greedy.contains(&option));
        }
        !greedy.is_empty()
    }

    fn reads_greedily(&self, option: usize, token: TokenId) -> bool {
        let (mut work, mut entered) = (vec![self.option(option)], BitSet::default());
        while let Some(symbols) = work.pop() {
            for (index, &symbol) in left_edge(symbols, &self.sets.nullable).iter().enumerate() {
                let is_part = |&id: &NonterminalId| {
                    let role = self.form[id].role;
                    role.is_continuation() || role == Role::Bases || role == Role::NonEmpty && symbols.len() == 1
                };
                match symbol.target().filter(is_part) {
                    _ if !self.sets.starts_with(symbol, token) => {}
                    Some(part) if entered.insert(part) => {
                        work.extend(self.form[part].options.iter().map(Vec::as_slice))
                    }
                    None if self.ends_greedily(&symbols[index..]) => return true,
                    _ => {}
                }
            }
        }
        false
    }

    /// Whether `symbols` lead to the mark of a greedy alternative.
    fn ends_greedily(&self, symbols: &[Symbol]) -> bool {
        let mut work = vec![symbols];
        while let Some(symbols) = work.pop() {
            if symbols.iter().any(|&symbol| is_greedy_mark(symbol)) {
                return true;
            }
            let is_rest = |&id: &NonterminalId| matches!(self.form[id].role, Role::Rest | Role::After { .. });
            let rests = symbols.iter().filter_map(|symbol| symbol.target()).filter(is_rest);
            work.extend(rests.flat_map(|rest| &self.form[rest].options).map(Vec::as_slice));
        }
        false
    }
}
