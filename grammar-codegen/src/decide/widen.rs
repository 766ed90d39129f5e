//! Deep left factoring: the left-corner transform, applied to a choice whose options share a corner far down.
//!
//! Lua's `stat = varlist "=" explist | functioncall` starts with a `prefixexp` either way. Widened, the choice reads
//! that first, and decides afterwards what it was the start of.
//!
//! That makes the choices inside the corner before the one around it, which could change the preferred tree. So a
//! widening only stays if it has no two ways to end, and no search is left that bears on how far its symbols reach.

use super::sets::{Sets, Tokens};
use super::{Plan, Plans, planner};
use crate::bit_set::BitSet;
use crate::form::{Floor, Form, NonterminalId, Role, Symbol, first_callee, size_of_options};
use crate::graph;
use crate::ids::{Id, IdVec};
use crate::model::{Grammar, Item, TokenId};
use crate::rewrite::left_corner::{self, Member};
use crate::rewrite::{Parses, factor};
use crate::sorted::{SortedMap, SortedSet, sort_by_key};

/// A widened choice has choices of its own. This many levels of them are widened in turn.
const MAX_ROUNDS: usize = 8;
/// The most symbols that one widening may copy.
const MAX_COPIED: usize = 1000;
/// All widenings together may look at this many symbols, plus [`ROOM_PER_SYMBOL`] for each of the grammar's.
const BASE_ROOM: usize = 400;
const ROOM_PER_SYMBOL: usize = 4;
const MAX_ROOM: usize = 20_000;

pub fn widen(grammar: &Grammar, unhidden: &Form, form: &mut Form, narrow_plans: Plans) -> Plans {
    let narrow = form.clone();
    let room = MAX_ROOM.min(BASE_ROOM + ROOM_PER_SYMBOL * form.size());
    let loop_of = graph::components(&unhidden.graph(|option| &option[..1])).of;
    let mut widener = Widener { unhidden, first: Sets::new(unhidden).first, loop_of, room };
    let (mut plans, mut widened, mut tried) = (narrow_plans.clone(), Vec::new(), BitSet::default());
    for _ in 0..MAX_ROUNDS {
        let before = widened.len();
        for (id, plan) in plans.entries() {
            if let Some(plan) = plan.as_ref().filter(|plan| plan.clash.is_some() && tried.insert(id)) {
                widened.extend(widener.widen(form, id, plan).map(|wide| (id, wide)));
            }
        }
        if widened.len() == before {
            break;
        }
        plans = planner::plan(grammar, &form.pruned(), Parses::Preferred);
    }
    widened.retain(|&(id, _)| id.index() < narrow.nonterminals.len());
    keep_harmless(grammar, &narrow, form, widened, plans).unwrap_or_else(|| {
        *form = narrow;
        narrow_plans
    })
}

/// Takes back the widenings that a search bears on. Gives the plans for the rest, unless none is left.
fn keep_harmless(
    grammar: &Grammar,
    narrow: &Form,
    form: &mut Form,
    mut widened: Vec<(NonterminalId, NonterminalId)>,
    mut plans: Plans,
) -> Option<Plans> {
    let brackets = bracket_pairs(grammar);
    loop {
        let nullable = form.nullable();
        let is_harmful = |&(_, wide): &(_, _)| {
            bears_on_search(form, &plans, &brackets, wide) || has_two_ways_to_end(form, &nullable, wide)
        };
        let (harmful, harmless): (Vec<_>, Vec<_>) = widened.into_iter().partition(is_harmful);
        if harmless.is_empty() {
            return None;
        }
        if harmful.is_empty() {
            form.prune();
            return Some(plans);
        }
        for (id, _) in harmful {
            form[id].options = narrow[id].options.clone();
        }
        (widened, plans) = (harmless, planner::plan(grammar, &form.pruned(), Parses::Preferred));
    }
}

/// Whether one of the choices that came with `wide` has two empty options. Their order is no longer the written one.
fn has_two_ways_to_end(form: &Form, nullable: &BitSet<NonterminalId>, wide: NonterminalId) -> bool {
    let is_empty = |option: &&Vec<Symbol>| option.iter().all(|symbol| symbol.is_nullable(nullable));
    form.region(wide).into_iter().any(|id| id >= wide && form[id].options.iter().filter(is_empty).count() > 1)
}

/// Whether a choice that needs a search can be met from `wide` on, other than between brackets or after it has ended.
fn bears_on_search(form: &Form, plans: &Plans, brackets: &[(TokenId, TokenId)], wide: NonterminalId) -> bool {
    // The tails of the rule around the choice come after it, unless a call leads there anew.
    let is_after = |id: NonterminalId| id < wide && matches!(form[id].role, Role::Tail { .. });
    let (mut seen, mut work) = (SortedSet::new(), vec![(wide, true)]);
    while let Some((id, is_own)) = work.pop() {
        if !seen.insert((id, is_own)) {
            continue;
        }
        if plans[id].as_ref().is_some_and(|plan| plan.clash.is_some()) {
            return true;
        }
        for option in &form[id].options {
            let mut closers = Vec::new();
            for &symbol in option.iter().rev() {
                match symbol {
                    Symbol::Token(token)
                        if closers.last().is_some_and(|&closer| brackets.contains(&(token, closer))) =>
                    {
                        closers.pop();
                    }
                    Symbol::Token(token) if brackets.iter().any(|pair| pair.1 == token) => closers.push(token),
                    Symbol::Call(callee, _) if closers.is_empty() => work.push((callee, false)),
                    Symbol::Goto(next) if !(is_own && is_after(next)) => work.push((next, is_own)),
                    _ => {}
                }
            }
        }
    }
    false
}

/// The pairs of tokens that are balanced in every alternative. The input alone says where such a bracket closes.
fn bracket_pairs(grammar: &Grammar) -> Vec<(TokenId, TokenId)> {
    let mut places = grammar.tokens.fill(Vec::new());
    for (id, production) in grammar.productions.entries() {
        for (index, item) in production.items.iter().enumerate() {
            if let &Item::Token(token) = item {
                places[token].push((id, index));
            }
        }
    }
    let mut by_productions: SortedMap<Vec<_>, Vec<TokenId>> = SortedMap::new();
    for (token, places) in places.entries().filter(|(_, places)| !places.is_empty()) {
        by_productions.get_or_insert_with(places.iter().map(|place| place.0).collect(), Default::default).push(token);
    }
    let mut pairs = Vec::new();
    for mut tokens in by_productions.into_values() {
        sort_by_key(&mut tokens, |&token| places[token][0]);
        if let [open, .., close] = tokens[..] {
            let is_balanced = places[open].iter().zip(&places[close]).all(|(open, close)| open < close);
            pairs.extend(is_balanced.then_some((open, close)));
        }
    }
    pairs
}

struct Widener<'a> {
    unhidden: &'a Form,
    first: IdVec<NonterminalId, Tokens>,
    loop_of: IdVec<NonterminalId, usize>,
    room: usize,
}

impl Widener<'_> {
    /// Gives the nonterminal that makes the choice from now on, if the clashing options share a corner.
    fn widen(&mut self, form: &mut Form, id: NonterminalId, plan: &Plan) -> Option<NonterminalId> {
        let (mut tokens, mut clashing) = (Tokens::default(), SortedSet::new());
        for (token, verdict) in &plan.cases {
            if let Some(candidates) = verdict.searches() {
                tokens.insert(*token);
                clashing.extend(candidates.iter().copied());
            }
        }
        let starts: Vec<_> =
            clashing.into_iter().filter_map(|option: usize| form[id].options[option].first().copied()).collect();
        let members = self.members(&starts, &tokens)?;
        if !self.can_stand_alone(form, &members) {
            return None;
        }

        let wide = form.derive(id, Role::Rest, Vec::new());
        let options = std::mem::replace(&mut form[id].options, vec![vec![Symbol::Goto(wide)]]);
        let tails = left_corner::transform(form, wide, &members, None);
        for option in options {
            match option[..] {
                // The options of a rest join the tail themselves, so that they can be factored with its others.
                [corner @ Symbol::Call(callee, Floor::Open), Symbol::Goto(rest)]
                    if form[rest].role == Role::Rest && tails.contains_key(&callee) =>
                {
                    for option in form[rest].options.clone() {
                        left_corner::place(form, wide, &tails, [&[corner], &option[..]].concat());
                    }
                }
                [Symbol::Call(_, Floor::At(_) | Floor::Same), ..] => form[wide].options.push(option),
                _ => left_corner::place(form, wide, &tails, option),
            }
        }
        left_corner::inline_lone_options(form, wide, tails.values().copied().collect());
        factor(form, tails.into_values().chain([wide]));
        Some(wide)
    }

    /// Whether copies of `members` hold each of their loops whole, and call only rules that elimination has kept.
    fn can_stand_alone(&self, form: &Form, members: &[Member]) -> bool {
        let opened: BitSet<_> = members.iter().map(|member| member.0).collect();
        let is_sound = |member: NonterminalId, option: &[Symbol]| {
            let corner = first_callee(option);
            let is_opened = corner.is_some_and(|corner| opened.contains(corner));
            let mut callees = option.iter().skip(usize::from(is_opened)).filter_map(|symbol| symbol.target());
            (is_opened || corner.is_none_or(|corner| self.loop_of[corner] != self.loop_of[member]))
                && callees.all(|callee| !form[callee].options.is_empty())
        };
        members.iter().all(|(member, options)| options.iter().all(|option| is_sound(*member, option)))
    }

    /// The rule that `symbol` calls, if that can be opened up.
    fn rule_of(&self, symbol: Symbol) -> Option<NonterminalId> {
        let Symbol::Call(callee, Floor::Open) = symbol else { return None };
        let rule = (callee.index() < self.unhidden.nonterminals.len()).then(|| &self.unhidden[callee])?;
        let passes_floor = |option: &Vec<Symbol>| matches!(option[0], Symbol::Call(_, Floor::Same | Floor::At(_)));
        (!rule.options.is_empty() && !rule.options.iter().any(passes_floor)).then_some(callee)
    }

    /// The first symbols of the rule that `symbol` calls.
    fn corners(&self, symbol: Symbol) -> impl Iterator<Item = Symbol> {
        self.rule_of(symbol).into_iter().flat_map(|rule| &self.unhidden[rule].options).map(|option| option[0])
    }

    /// `start` and all the corners under it that can start with one of `tokens`, in the order of the alternatives.
    fn reach(&mut self, start: Symbol, tokens: &Tokens) -> Option<Vec<Symbol>> {
        let (mut order, mut seen, mut work) = (Vec::new(), SortedSet::new(), vec![start]);
        while let Some(symbol) = work.pop() {
            let is_relevant = match symbol {
                Symbol::Token(token) => tokens.contains(token),
                _ => self.rule_of(symbol).map_or(!symbol.is_mark(), |rule| self.first[rule].intersects(tokens)),
            };
            if is_relevant && seen.insert(symbol) {
                order.push(symbol);
                work.extend(self.corners(symbol).collect::<Vec<_>>().into_iter().rev());
                self.room = self.room.checked_sub(usize::from(order.len() % 8 == 0))?;
            }
        }
        Some(order)
    }

    /// The rules to open so that the corners which `starts` share are read once, with their options.
    fn members(&mut self, starts: &[Symbol], tokens: &Tokens) -> Option<Vec<Member>> {
        let (mut order, mut sharers) = (Vec::new(), SortedMap::new());
        for &start in starts {
            for symbol in self.reach(start, tokens)? {
                let count: &mut usize = sharers.get_or_insert_with(symbol, Default::default);
                order.extend((*count == 0).then_some(symbol));
                *count += 1;
            }
        }
        let mut below = SortedMap::new();
        for &symbol in &order {
            let mut reach = self.reach(symbol, tokens)?;
            // Only a left-recursive rule lies below itself.
            if !reach.iter().any(|&inner| self.corners(inner).any(|corner| corner == symbol)) {
                reach.remove(0);
            }
            below.insert(symbol, reach);
        }
        let is_shared = |symbol: &Symbol| sharers.get(symbol).is_some_and(|&count| count > 1);
        let mut open: SortedSet<_> =
            order.iter().copied().filter(|it| !is_shared(it) && below[it].iter().any(is_shared)).collect();
        // A shared rule stays whole, unless it lies above another symbol that the widened choice reads.
        loop {
            let corners = open.iter().flat_map(|&member| self.corners(member)).chain(starts.iter().copied());
            let read: SortedSet<_> = corners.filter(|corner| below.contains_key(corner)).collect();
            let is_above = |rule: &&Symbol| below[rule].iter().any(|inner| inner != *rule && read.contains(inner));
            let more: Vec<_> = read.iter().filter(|rule| !open.contains(rule)).filter(is_above).copied().collect();
            if more.is_empty() {
                break;
            }
            open.extend(more);
        }
        let rules = order.into_iter().filter(|symbol| open.contains(symbol)).filter_map(|symbol| self.rule_of(symbol));
        let members: Vec<Member> = rules.map(|rule| (rule, self.unhidden[rule].options.clone())).collect();
        let size: usize = members.iter().map(|(_, options)| 1 + size_of_options(options)).sum();
        self.room = self.room.checked_sub(size).filter(|_| (1..=MAX_COPIED).contains(&size))?;
        Some(members)
    }
}
