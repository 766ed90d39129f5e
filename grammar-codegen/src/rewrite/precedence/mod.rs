//! Turns declared and default precedence into guards and floors: precedence climbing, written as a grammar.
//!
//! A rule `E` is a *family* of operators if one alternative starts with `E` and one ends with it, be it through helper
//! rules. Each operator that follows a left operand gets a guard, and each right operand a floor below which it takes
//! no operator. An operand at the open floor takes them all, and every restricted operand lies at the right end of
//! one. So whatever an operand may not take, an enclosing one does, and the language stays the same.

mod all_parses;
mod finder;
mod ladder;
mod levels;
mod lists;
mod middle;
mod operator;
mod rooted;

use std::iter::successors;

use finder::{Alternatives, Finder};
use ladder::Ladder;
use lists::Copier;
use operator::Operator;

use super::Parses;
use crate::bit_set::BitSet;
use crate::diagnostics::{Diagnostic, RewriteMistake};
use crate::form::{Form, NonterminalId, Symbol};
use crate::graph;
use crate::model::Grammar;
use crate::sorted::{SortedMap, SortedSet};

struct Family {
    id: NonterminalId,
    operators: Vec<Operator>,
    /// The rules such as `sum = e "+" e`, with their own operators. The family has taken those over, but other rules
    /// may still call the helpers.
    helpers: Vec<(NonterminalId, Vec<Operator>)>,
}

pub fn apply(grammar: &Grammar, form: &mut Form, parses: Parses, diagnostics: &mut Vec<Diagnostic>) {
    let source = form.clone();
    let mut finder = Finder::new(grammar, &source);
    let mut families = families(&mut finder);
    if parses == Parses::All {
        return families.iter().for_each(|family| all_parses::restrict(form, family));
    }
    let ladders: Vec<_> = families.iter().map(|family| Ladder::new(&source, family)).collect();
    for (family, ladder) in families.iter_mut().zip(&ladders) {
        warn_of_undeclared(grammar, &source, &family.operators, diagnostics);
        let copier = Copier { finder: &finder, ladder, family: family.id };
        let of_helpers = family.helpers.iter_mut().flat_map(|(_, own)| own);
        family.operators.iter_mut().chain(of_helpers).for_each(|operator| copier.restrict(form, operator));
        form[family.id].options = ladder.options(&family.operators);
    }
    for (family, ladder) in families.iter().zip(&ladders) {
        restrict_inside_helpers(form, &mut finder, family.id, ladder);
    }
    for (family, ladder) in families.iter().zip(&ladders) {
        rooted::restrict_helpers(form, family, ladder);
    }
}

fn families(finder: &mut Finder) -> Vec<Family> {
    let mut found = SortedMap::new();
    for id in finder.candidates() {
        let own = finder.alternatives(id, id);
        let is_open_ended = own.operators.iter().any(Operator::is_open_ended) || finder.has_declared_prefix(id);
        if is_open_ended && own.operators.iter().any(|it| it.left.is_some()) {
            found.insert(id, own);
        }
    }
    // In `e = sum | "n"; sum = e "+" e` both rules recur at both ends, but the operands are those of `e`.
    let is_part_of = |part: NonterminalId, whole: &NonterminalId| {
        found[&part].wider.contains(whole) && found.get(whole).is_some_and(|it| it.helpers.contains(&part))
    };
    let is_part =
        |id: NonterminalId| found[&id].wider.iter().any(|whole| is_part_of(id, whole) && !is_part_of(*whole, &id));
    // With `operand = e` the operators may use both names, and only from `e` are all their right operands in sight.
    let open_ends =
        |id| found.get(&id).map(|own: &Alternatives| own.operators.iter().filter(|it| it.is_open_ended()).count());
    let is_alias = |id| successors(Some(id), |&it| finder.alias_of(it)).any(|meant| open_ends(meant) > open_ends(id));
    let wholes: SortedSet<_> = found.keys().copied().filter(|&id| !is_part(id) && !is_alias(id)).collect();
    let (mut families, mut taken) = (Vec::new(), wholes.clone());
    for (id, Alternatives { operators, helpers, .. }) in found.into_iter().filter(|(id, _)| wholes.contains(id)) {
        let helpers = helpers.into_iter().map(|helper| (helper, finder.alternatives(id, helper).operators));
        // Without a prefix or an infix operator, a helper's last token says where its root is.
        let helpers = helpers.filter(|(helper, own)| own.iter().any(Operator::is_open_ended) && taken.insert(*helper));
        families.push(Family { id, operators, helpers: helpers.collect() });
    }
    families
}

/// Gives a floor to the declared prefix operators in helpers that could not be written out, since they are recursive.
fn restrict_inside_helpers(form: &mut Form, finder: &mut Finder, family: NonterminalId, ladder: &Ladder) {
    let mut restricted = Vec::new();
    for helper in finder.right_helpers(form, family) {
        for (index, option) in form[helper].options.iter().enumerate() {
            let prefix = finder.declared_prefix(option, family);
            restricted
                .extend(prefix.map(|it| (helper, index, ladder.restrict_right(&it))).filter(|it| it.2 != *option));
        }
    }
    if restricted.is_empty() {
        return;
    }
    let exposed = exposed_helpers(&form.pruned(), family);
    for (helper, index, option) in restricted.into_iter().rev() {
        let written = std::mem::replace(&mut form[helper].options[index], option);
        form[helper].options.extend(exposed.contains(helper).then_some(written));
    }
}

/// The nonterminals that can end elsewhere than at the end of a `family`, where no operand takes what they leave.
fn exposed_helpers(form: &Form, family: NonterminalId) -> BitSet<NonterminalId> {
    let (mut ends, mut exposed) = (form.nonterminals.fill(Vec::new()), Vec::new());
    for (id, nonterminal) in form.live() {
        for option in &nonterminal.options {
            let mut items = option.iter().rev().filter(|symbol| !symbol.is_mark()).map(|symbol| symbol.callee());
            ends[id].extend(items.next().flatten().filter(|_| id != family));
            exposed.extend(items.flatten());
        }
    }
    graph::reachable(&ends, exposed)
}

fn warn_of_undeclared(grammar: &Grammar, form: &Form, operators: &[Operator], diagnostics: &mut Vec<Diagnostic>) {
    let mut warned = SortedSet::new();
    for (index, operator) in operators.iter().enumerate().filter(|(_, it)| it.right.is_some() && it.level.is_none()) {
        let is_choice = |sign: &Symbol| sign.callee().is_some_and(|id: NonterminalId| form[id].options.len() > 1);
        let rival = operators.iter().enumerate().find(|&(other, rival)| {
            rival.is_infix()
                && (other != index && rival.sign() != operator.sign() || rival.sign().first().is_some_and(is_choice))
        });
        if let Some((_, rival)) = rival.filter(|_| warned.insert(operator.production(grammar))) {
            let name = |operator: &Operator| match operator.sign().first() {
                Some(&Symbol::Token(token)) => Some(grammar.tokens[token].name.clone()),
                sign => Some(grammar.rules[form[sign?.callee()?].rule].name.clone()),
            };
            let mistake = RewriteMistake::UndeclaredOperator {
                operator: name(operator),
                is_prefix: operator.left.is_none(),
                rival: name(rival),
            };
            diagnostics.push(Diagnostic::new(grammar.productions[operator.production(grammar)].span, mistake));
        }
    }
}
