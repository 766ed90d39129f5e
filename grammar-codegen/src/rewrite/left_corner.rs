//! The left-corner transform, inside each group of mutually left-recursive rules (Moore's LC_LR).
//!
//! A *goal* is a member that is used other than as the first symbol of a member. For each goal `A`, the tail `A/X`
//! means that an `X` has been read on the way to an `A`:
//!
//! ```text
//! B → β      β does not start with a member      A   → β A/B
//! B → X γ    X is a member                       A/X → γ A/B
//!                                                A/A → ε
//! ```

use super::{TooLarge, left_recursive_groups};
use crate::bit_set::BitSet;
use crate::form::{Form, NonterminalId, Role, Symbol, first_callee, items, size_of_options};
use crate::sorted::{SortedMap, SortedSet};

/// A rule's options, with the rule.
type Member = (NonterminalId, Vec<Vec<Symbol>>);
/// One option, with its rule.
type Alternative = (NonterminalId, Vec<Symbol>);

/// Gathering costs a name, a call and a goto, so it pays from this many copied symbols on.
const GATHERING_COST: usize = 4;
/// While a group's copies are smaller than this they stay whole, so that its rules' common starts can be factored.
const SMALL_GROUP: usize = 150;

pub(super) fn eliminate(form: &mut Form, room: usize) -> Result<(), TooLarge> {
    let mut uses = form.use_counts();
    let mut growth = 0;
    for group in left_recursive_groups(form) {
        let mut members: Vec<Member> = group.iter().map(|&id| (id, std::mem::take(&mut form[id].options))).collect();
        let inside: BitSet<_> = group.iter().copied().collect();
        let corners = members.iter().flat_map(|(_, options)| options).filter_map(|option| first_callee(option));
        corners.filter(|&corner| inside.contains(corner)).for_each(|corner| uses[corner] -= 1);
        let goals: Vec<_> = group.iter().copied().filter(|&id| uses[id] > 0).collect();

        let expression = expression_among(&members, &goals);
        let size = |members: &[Member]| members.iter().map(|(_, options)| 1 + size_of_options(options)).sum::<usize>();
        if goals.len() > 1 && goals.len() * size(&members) >= SMALL_GROUP {
            members.iter_mut().for_each(|member| gather_for_sharing(form, member, &inside));
        } else if let [member] = &mut members[..] {
            gather_bases(form, member, &inside, |bases| distinct_starts(bases) >= GATHERING_COST);
        }
        growth += (goals.len() - 1) * size(&members);
        if growth > room {
            return Err(TooLarge(group));
        }
        let alternatives = match expression {
            Some(expression) => as_listed_in(expression, members),
            None => members.into_iter().flat_map(alternatives_of).collect(),
        };
        for goal in goals {
            let tails = transform(form, goal, &alternatives);
            form[tails[&goal]].options.push(Vec::new());
            inline_lone_options(form, goal, tails.into_values().collect());
        }
    }
    Ok(())
}

/// The member that the operators of the group build on, if any of them ends with an operand.
///
/// That is one which is an operand on both sides, or else the most frequent left operand. A goal wins a tie.
fn expression_among(members: &[Member], goals: &[NonterminalId]) -> Option<NonterminalId> {
    let (mut right_operands, mut left_counts) = (BitSet::default(), SortedMap::new());
    for option in members.iter().flat_map(|(_, options)| options) {
        if let [.., Symbol::Call(operand, _), Symbol::Reduce(reduce)] = option[..]
            && reduce.has_right_operand
        {
            right_operands.insert(operand);
        }
        if let Some(corner) = first_callee(option).filter(|_| items(option).len() > 1) {
            *left_counts.get_or_insert_with(corner, || 0) += 1;
        }
    }
    let weight = |member: &NonterminalId| {
        let left_count = left_counts.get(member).copied().unwrap_or(0);
        (left_count > 0 && right_operands.contains(*member), left_count, goals.contains(member))
    };
    members.iter().map(|&(member, _)| member).rev().max_by_key(weight).filter(|_| !right_operands.is_empty())
}

/// Puts the options of each helper where `expression` first names it, so that it does not matter where it is defined.
///
/// In `e = call | index | e "+" e` a `call` is the earlier alternative, even if the rule `index` comes first.
fn as_listed_in(expression: NonterminalId, members: Vec<Member>) -> Vec<Alternative> {
    let mut unlisted = SortedMap::from_iter(members);
    let mut take = |rule| alternatives_of((rule, std::mem::take(unlisted.get_or_insert_with(rule, Vec::new)))).rev();
    let (mut listed, mut work) = (Vec::new(), Vec::from_iter(take(expression)));
    while let Some((member, option)) = work.pop() {
        work.extend(first_callee(&option).into_iter().flat_map(&mut take));
        listed.push((member, option));
    }
    listed
}

pub(super) fn alternatives_of((rule, options): Member) -> impl DoubleEndedIterator<Item = Alternative> {
    options.into_iter().map(move |option| (rule, option))
}

/// Adds the bases among the `alternatives` of a group to the options of `owner`, and gives the new tail of each member.
pub(super) fn transform(
    form: &mut Form,
    owner: NonterminalId,
    alternatives: &[Alternative],
) -> SortedMap<NonterminalId, NonterminalId> {
    let members = SortedSet::from_iter(alternatives.iter().map(|&(member, _)| member));
    let tail = |&corner: &NonterminalId| (corner, form.derive(owner, Role::Tail { owner, corner }, Vec::new()));
    let tails: SortedMap<_, _> = members.iter().map(tail).collect();
    for (member, option) in alternatives {
        let option = [option, &[Symbol::Goto(tails[member])][..]].concat();
        match first_callee(&option).and_then(|corner| tails.get(&corner)) {
            Some(&tail) => form[tail].options.push(option[1..].to_vec()),
            None => form[owner].options.push(option),
        }
    }
    tails
}

/// A tail with one option is no choice. Writing it out where that copies nothing leaves most groups with one tail.
fn inline_lone_options(form: &mut Form, owner: NonterminalId, tails: Vec<NonterminalId>) {
    let mut gotos: SortedMap<NonterminalId, usize> = SortedMap::new();
    for option in tails.iter().chain([&owner]).flat_map(|&id| &form[id].options) {
        if let Some(&Symbol::Goto(target)) = option.last() {
            *gotos.get_or_insert_with(target, Default::default) += 1;
        }
    }
    let is_lone = |&tail: &NonterminalId| match &form[tail].options[..] {
        [option] => gotos.get(&tail) == Some(&1) || size_of_options(&form[tail].options) <= 1 && option.len() <= 2,
        _ => false,
    };
    let mut lone: SortedMap<_, _> = SortedMap::new();
    for tail in tails.iter().copied().filter(is_lone) {
        lone.insert(tail, form[tail].options[0].clone());
    }
    // A tail that is written out several times must not lead to one that may be written out only once.
    let is_single = |tail: &NonterminalId| gotos.get(tail) == Some(&1);
    let kept: Vec<_> =
        lone.iter().filter(|(tail, _)| !is_single(tail)).filter_map(|(_, option)| option.last()?.target()).collect();
    let lone: SortedMap<_, _> = lone.into_iter().filter(|(tail, _)| !kept.contains(tail)).collect();
    for id in tails.into_iter().chain([owner]).filter(|id| !lone.contains_key(id)) {
        for option in &mut form[id].options {
            while let Some(rest) = option.last().and_then(|last| lone.get(&last.target()?)) {
                option.pop();
                option.extend(rest);
            }
        }
    }
}

fn distinct_starts(options: &[Vec<Symbol>]) -> usize {
    options.iter().map(|option| option[0]).collect::<SortedSet<_>>().len()
}

/// Replaces the member's options that do not start in the group by a call to one new nonterminal, if that `pays`.
fn gather_bases(
    form: &mut Form,
    member: &mut Member,
    inside: &BitSet<NonterminalId>,
    pays: impl Fn(&[Vec<Symbol>]) -> bool,
) {
    let is_base = |option: &Vec<Symbol>| first_callee(option).is_none_or(|corner| !inside.contains(corner));
    let bases: Vec<_> = member.1.iter().filter(|option| is_base(option)).cloned().collect();
    if pays(&bases) {
        member.1.retain(|option| !is_base(option));
        member.1.push(vec![Symbol::call(form.derive(member.0, Role::Bases, bases))]);
    }
}

/// Each goal copies the whole group, so all but the skeleton of a member moves to nonterminals that the goals share.
fn gather_for_sharing(form: &mut Form, member: &mut Member, inside: &BitSet<NonterminalId>) {
    let pays = |options: &[Vec<Symbol>]| size_of_options(options) >= GATHERING_COST;
    gather_bases(form, member, inside, pays);
    let corner_of = |option: &[Symbol]| {
        let is_operator = matches!(option.get(1), Some(Symbol::Operator(_)));
        // A skipped item needs the start of the alternative, and a reduction on its own is a choice to stop.
        let stays = option.iter().any(|symbol| matches!(symbol, Symbol::Skipped { .. }))
            || option[1..].iter().all(|symbol| symbol.is_silent());
        first_callee(option).filter(|&corner| inside.contains(corner) && !is_operator && !stays)
    };
    let mut rests: SortedMap<_, Vec<_>> = SortedMap::new();
    for option in &member.1 {
        if let Some(corner) = corner_of(option) {
            rests.get_or_insert_with(corner, Default::default).push(option[1..].to_vec());
        }
    }
    for (corner, rests) in rests.into_iter().filter(|(_, rests)| pays(rests)) {
        let mut gathered = Some(form.derive(member.0, Role::After { corner }, rests));
        member.1.retain_mut(|option| {
            corner_of(option) != Some(corner)
                || gathered.take().map(|after| *option = vec![Symbol::call(corner), Symbol::call(after)]).is_some()
        });
    }
}
