//! Finds where sharing starts: at the choices that need a search, and at the calls whose callee cannot tell its own
//! end.

use super::extent::{Caution, CommonCalls, Liberty};
use super::handed_over;
use super::point::{Aim, Scope, Sharer};
use super::unclear::{TokensByRule, Unclear};
use crate::bit_set::BitSet;
use crate::decide::ways::Way;
use crate::decide::{Choice, Origins, Plans};
use crate::form::sets::{Sets, Start};
use crate::form::{Form, NonterminalId, Role, Site, Symbol, Tokens, left_edge};
use crate::ids::{Id, IdVec};
use crate::model::{Grammar, Level, TokenId};
use crate::rewrite::Parses;
use crate::sorted::{SortedMap, SortedSet};

/// A grammar with shared starts. The nonterminals of the plain one keep their ids, and match the same text before any
/// token that they can still be called for.
pub struct Shared<'a> {
    /// The plans of the plain grammar, which it was made from.
    pub unshared: &'a Plans,
    pub form: Form,
    pub origins: Origins,
    pub common_calls: CommonCalls,
    pub hidden_choices: TokensByRule,
    /// Whether it stopped because its budget was spent.
    pub is_cut_short: bool,
}

/// `plans` are those of `plain`.
pub fn share<'a>(
    grammar: &Grammar,
    plain: &Form,
    sets: &Sets,
    plans: &'a Plans,
    parses: Parses,
    caution: &Caution,
    unclear: &Unclear,
) -> Shared<'a> {
    let mut sharer =
        Sharer::new(grammar, plain, sets, parses, caution, unclear, open_ends(plain, sets, plans, caution.liberty));
    for (id, _) in plain.live() {
        open_calls(&mut sharer, id);
        let has_work =
            |choice: &Choice| !choice.clashes.is_empty() || !unclear.among_options.of(plain[id].rule).is_empty();
        if plans.choices[id].as_ref().is_some_and(has_work) {
            share_choice(&mut sharer, plans, id);
        }
    }
    let is_cut_short = !sharer.has_room();
    let Sharer { mut form, origins, common_calls, hidden_choices, kept_points, .. } = sharer;
    form.prune();
    handed_over::drop_options(&mut form, sets);
    inline_lone_options(&mut form, plain.nonterminals.len(), &kept_points);
    form.prune();
    Shared { unshared: plans, form, origins, common_calls, hidden_choices, is_cut_short }
}

/// For each left-recursive rule and its tails, the tokens for which it takes a search to know whether the rule goes on.
///
/// In `s = list "," "x" "!"; list = list "," "x" | "x"` that is so for the comma. An LR parser has no such trouble,
/// since it reads the comma for both alternatives. So the rule is opened up in such a caller. A rule of operators is
/// not: it is nearly always ambiguous, and the levels say who gets the token. A `liberty` lifts that exception, or
/// counts every choice of a rule as one of its tails.
fn open_ends(plain: &Form, sets: &Sets, plans: &Plans, liberty: Liberty) -> IdVec<NonterminalId, Tokens> {
    let mut ends = plain.nonterminals.fill(Tokens::default());
    for (function, _) in plain.live().filter(|(_, nonterminal)| !nonterminal.role.is_continuation()) {
        let region = plain.region(function);
        let tails = Vec::from_iter(
            region.iter().copied().filter(|&id| plain[id].role.is_tail() || liberty == Liberty::OpensAll),
        );
        let mut symbols = region.iter().flat_map(|&id| plain[id].options.iter().flatten());
        let is_operator = |symbol: &Symbol| matches!(symbol, Symbol::Reduce(reduce) if reduce.has_right_operand);
        let is_ambiguous = |id: &NonterminalId| {
            plans.choices[*id].as_ref().is_some_and(|it| !it.settled_by_order.is_empty() || it.is_settled_by_author)
        };
        if tails.is_empty()
            || liberty != Liberty::OpensOperators && symbols.any(is_operator) && tails.iter().any(is_ambiguous)
        {
            continue;
        }
        let mut tokens = Tokens::default();
        for &tail in &tails {
            let clashes = plans.choices[tail].iter().flat_map(|choice| &choice.clashes);
            for clash in clashes.filter(|clash| sets.start[tail].passes.contains(clash.token)) {
                tokens.insert(clash.token);
            }
        }
        for id in tails.into_iter().chain([function]) {
            ends[id].insert_all(&tokens);
        }
    }
    ends
}

fn open_calls(sharer: &mut Sharer, id: NonterminalId) {
    for (index, option) in sharer.plain[id].options.iter().enumerate() {
        let must_open =
            |at: usize| option[at].callee().is_some_and(|callee| sharer.must_open(callee, &option[at + 1..]));
        let Some(at) = (0..option.len()).find(|&at| must_open(at)) else { continue };
        if let Some(point) =
            sharer.attempt(Scope::of(sharer.plain, sharer.sets, id), vec![option[at..].to_vec()], Aim::Open)
        {
            sharer.form[id].options[index] = [&option[..at], &[Symbol::Goto(point)]].concat();
            if at < left_edge(option, &sharer.sets.nullable).len() {
                keep_place(sharer, point, Site { owner: id, option: index, index: at }, &sharer.plain.all_tokens);
            }
        }
    }
}

/// Keeps `point` from losing the place that the symbols from `site` on had in their choice, for these `tokens`.
///
/// In `"c"? "a" | "a"` both options read an `a` at once. Opened up, the first would seem to end something before it.
fn keep_place(sharer: &mut Sharer, point: NonterminalId, site: Site, tokens: &Tokens) {
    let symbols = site.onward(sharer.plain);
    let mut callees = left_edge(symbols, &sharer.sets.nullable).iter().filter_map(|symbol| symbol.callee());
    if !callees.any(|callee| sharer.can_reduce_first.contains(callee)) {
        return;
    }
    for token in sharer.sets.start_of(sharer.plain, symbols).reads.and(tokens).iter() {
        if sharer.ways.from(site, token).iter().any(|way| way.reader.is_some() && !way.reduces) {
            sharer.form.read_first.get_or_insert_with(point, Tokens::default).insert(token);
            sharer.kept_points.insert(point);
        }
    }
}

/// Hands the tokens on which options of `id` clash to new options, each of which leads to a point.
fn share_choice(sharer: &mut Sharer, plans: &Plans, id: NonterminalId) {
    let mut handed_over = vec![Tokens::default(); sharer.plain[id].options.len()];
    // For each option, the new ones that stand before it.
    let mut added = vec![Vec::new(); handed_over.len()];
    let unclear = sharer.unclear.among_options.of(sharer.plain[id].rule);
    let mut lists = rivals(sharer, plans, id, &unclear);
    for token in unclear.iter().filter(|&token| sharer.sets.start[id].reads.contains(token)) {
        for options in apart_from_operands(sharer, id, token, None) {
            lists.get_or_insert_with(options, Tokens::default).insert(token);
        }
    }
    if sharer.caution.liberty == Liberty::OpensAll {
        lists = as_one(&lists, &sharer.sets.options[id]);
    }
    for (options, tokens) in lists {
        let aim = if tokens.intersects(&unclear) { Aim::Open } else { Aim::Share };
        let test = sharer.form.test(tokens.clone());
        let threads = options.iter().map(|&option| [&[test], &sharer.plain[id].options[option][..]].concat()).collect();
        let Some(point) = sharer.attempt(Scope::of(sharer.plain, sharer.sets, id), threads, aim) else { continue };
        added[options[0]].push(vec![test, Symbol::Goto(point)]);
        for option in options {
            handed_over[option].insert_all(&tokens);
            keep_place(sharer, point, Site { owner: id, option, index: 0 }, &tokens);
        }
    }
    let old = std::mem::take(&mut sharer.form[id].options);
    for (index, (option, added)) in old.into_iter().zip(added).enumerate() {
        sharer.form[id].options.extend(added);
        let start = &sharer.sets.options[id][index];
        if handed_over[index].is_empty() {
            sharer.form[id].options.push(option);
        } else if !start.passes.is_empty() || !start.reads.is_subset_of(&handed_over[index]) {
            let kept = if start.passes.is_empty() { &start.reads } else { &sharer.plain.all_tokens };
            let test = sharer.form.test(kept.without(&handed_over[index]));
            sharer.form[id].options.push([&[test], &option[..]].concat());
        }
    }
}

/// The lists of options that a search would have to tell apart, each in order of preference and with its tokens.
fn rivals(sharer: &mut Sharer, plans: &Plans, id: NonterminalId, unclear: &Tokens) -> SortedMap<Vec<usize>, Tokens> {
    let mut searched: SortedMap<TokenId, Vec<usize>> = SortedMap::new();
    for (tokens, verdict) in plans.choices[id].iter().flat_map(|choice| &choice.plans).flat_map(|plan| &plan.cases) {
        for token in tokens.iter().filter(|&token| verdict.searches() && !unclear.contains(token)) {
            let known = searched.get_or_insert_with(token, Vec::new);
            for option in verdict.searched_options() {
                if !known.contains(option) && sharer.sets.options[id][*option].reads.contains(token) {
                    known.push(*option);
                }
            }
        }
    }
    let mut rivals: SortedMap<Vec<usize>, Tokens> = SortedMap::new();
    for (token, options) in searched.into_iter().filter(|(_, options)| options.len() > 1) {
        // Where returning is a third way, operators of different levels stand on different sides of it.
        let is_contested = sharer.sets.start[id].passes.contains(token) && sharer.sets.follow[id].contains(token);
        let mut by_level: SortedMap<Option<Level>, Vec<usize>> = SortedMap::new();
        for option in options {
            let ways =
                if is_contested { sharer.ways.from(Site { owner: id, option, index: 0 }, token) } else { Vec::new() };
            let level = ways.iter().filter(|way| way.goes_on()).find_map(|way| way.operator?.level);
            by_level.get_or_insert_with(level, Vec::new).push(option);
        }
        for options in by_level.into_values().filter(|options| options.len() > 1) {
            for options in apart_from_operands(sharer, id, token, Some(options)) {
                rivals.get_or_insert_with(options, Tokens::default).insert(token);
            }
        }
    }
    rivals
}

/// One list with the options of all `lists`, for all the tokens that they read.
fn as_one(lists: &SortedMap<Vec<usize>, Tokens>, starts: &[Start]) -> SortedMap<Vec<usize>, Tokens> {
    let options = SortedSet::from_iter(lists.iter().flat_map(|(options, _)| options.iter().copied())).into_vec();
    let mut tokens = Tokens::default();
    for &option in &options {
        tokens.insert_all(&starts[option].reads);
    }
    SortedMap::from_iter((!options.is_empty()).then_some((options, tokens)))
}

/// The lists of options to share for `token`, out of the `chosen` or else all. Operands go on their own if it is
/// unclear.
fn apart_from_operands(
    sharer: &mut Sharer,
    id: NonterminalId,
    token: TokenId,
    chosen: Option<Vec<usize>>,
) -> Vec<Vec<usize>> {
    let open = sharer.ordered_options(id, &Tokens::of(token));
    let options = chosen.unwrap_or_else(|| open.iter().map(|it| it.option).collect());
    // A juxtaposed one has a note, by which a point can tell it from the others.
    let mut starts_operand = |&option: &usize| {
        let is_plain = |way: &Way| way.reader.is_some() && way.operator.is_none();
        open.iter().any(|it| it.option == option && it.starts_operand)
            && sharer.ways.from(Site { owner: id, option, index: 0 }, token).iter().all(is_plain)
    };
    let (operands, others): (Vec<_>, Vec<_>) = options.iter().copied().partition(&mut starts_operand);
    if !operands.is_empty() && !others.is_empty() && !sharer.unclear.in_function(sharer.plain[id].rule).contains(token)
    {
        sharer.hidden_choices.add(sharer.plain[id].rule, &Tokens::of(token));
        return vec![options];
    }
    [others, operands].into_iter().filter(|options| options.len() > 1).collect()
}

/// Writes a point with one option out in its user, where that copies nothing.
fn inline_lone_options(form: &mut Form, plain_count: usize, kept: &BitSet<NonterminalId>) {
    let uses = form.use_counts();
    let is_lone = |form: &Form, id: NonterminalId| match &form[id].options[..] {
        [only] if !kept.contains(id) => {
            form[id].role == Role::Shared && (uses[id] == 1 || only.is_empty() || is_goto_plain(only, plain_count))
        }
        _ => false,
    };
    for id in form.nonterminals.ids() {
        if is_lone(form, id) {
            continue;
        }
        for index in 0..form[id].options.len() {
            while let Some(next) = form[id].options[index].last().and_then(|last| last.continuation())
                && is_lone(form, next)
            {
                let rest = form[next].options[0].clone();
                let option = &mut form[id].options[index];
                option.pop();
                let repeats_test = matches!(option.last(), Some(Symbol::Test(_))) && option.last() == rest.first();
                option.extend(&rest[usize::from(repeats_test)..]);
            }
        }
    }
}

fn is_goto_plain(option: &[Symbol], plain_count: usize) -> bool {
    matches!(option, [Symbol::Goto(next)] if next.index() < plain_count)
}
