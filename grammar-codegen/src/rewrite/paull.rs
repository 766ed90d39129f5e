//! Paull's algorithm, the textbook's ordered substitution, inside each left-recursive group.
//!
//! The members are taken in order. Where an option starts with an earlier member, that member's options are put in
//! its place. What is left is direct left recursion: `A → A α | β` becomes `A → β A'` and `A' → α A' | ε`.

use std::cmp::Reverse;

use super::{TooLarge, left_corner, left_recursive_groups};
use crate::bit_set::BitSet;
use crate::form::{Form, NonterminalId, Symbol, first_callee, splice};
use crate::model::{RuleId, TokenId};
use crate::sorted::sort_by_key;

/// The rules in `order` come first. The others follow by Moore's heuristic.
pub(super) fn eliminate(form: &mut Form, order: &[RuleId], mut room: usize) -> Result<(), TooLarge> {
    let source = form.clone();
    for mut group in left_recursive_groups(form) {
        if group.len() > 1 {
            sort_by_key(&mut group, |&id| {
                let given = order.iter().position(|&rule| rule == source[id].rule).unwrap_or(order.len());
                (given, Reverse(distinct_left_corners(&source, id)))
            });
        }
        let mut earlier = BitSet::default();
        for &member in &group {
            let options = substitute(form, member, &earlier, &mut room).ok_or_else(|| TooLarge(group.clone()))?;
            if options.iter().any(|option| first_callee(option) == Some(member)) {
                let alternatives = Vec::from_iter(left_corner::alternatives_of((member, options)));
                let tails = left_corner::transform(form, member, &alternatives);
                form[tails[&member]].options.push(Vec::new());
            } else {
                form[member].options = options;
            }
            earlier.insert(member);
        }
    }
    Ok(())
}

/// Counts the symbols that start the options of `id`. Deeper corners are the same for all members of a group.
fn distinct_left_corners(form: &Form, id: NonterminalId) -> usize {
    let (mut tokens, mut callees) = (BitSet::<TokenId>::default(), BitSet::default());
    let is_new = |option: &&Vec<Symbol>| match option[0] {
        Symbol::Token(token) => tokens.insert(token),
        Symbol::Call(callee, _) => callees.insert(callee),
        _ => false,
    };
    form[id].options.iter().filter(is_new).count()
}

/// Takes the options of `member` and gives them back with none that starts with an `earlier` member.
fn substitute(
    form: &mut Form,
    member: NonterminalId,
    earlier: &BitSet<NonterminalId>,
    room: &mut usize,
) -> Option<Vec<Vec<Symbol>>> {
    let mut work = std::mem::take(&mut form[member].options);
    work.reverse();
    let mut done = Vec::new();
    while let Some(option) = work.pop() {
        let Some(corner) = first_callee(&option).filter(|&corner| earlier.contains(corner)) else {
            done.push(option);
            continue;
        };
        for start in form[corner].options.iter().rev() {
            let mut substituted = splice(&option, 0, start);
            if let Symbol::Goto(tail) = substituted[start.len() - 1] {
                substituted[start.len() - 1] = Symbol::call(tail);
            }
            *room = room.checked_sub(substituted.len())?;
            work.push(substituted);
        }
    }
    Some(done)
}
