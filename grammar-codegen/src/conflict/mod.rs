//! Describes the choices that need lookahead at run time, in the user's names and with an example.

mod examples;
pub mod shortest;

use std::collections::VecDeque;

use self::examples::Examples;
use crate::bit_set::BitSet;
use crate::decide::ways::{Way, Ways, holders};
use crate::decide::{Choice, Clash, Plans};
use crate::diagnostics::{Cause, Conflict, Diagnostic, Phrase, RewriteMistake};
use crate::form::sets::Sets;
use crate::form::{Form, NonterminalId, Site, Symbol};
use crate::model::{Grammar, ProductionId, RuleKind, TokenId};
use crate::share::Planned;
use crate::sorted::{SortedSet, sort_by_key};

/// A conflict lists at most this many of its options.
const LISTED_OPTIONS: usize = 4;

/// Gives `None`, after errors, if the grammar is `#[deterministic]` and yet needs a search.
pub fn require_determinism(grammar: &Grammar, planned: &Planned, diagnostics: &mut Vec<Diagnostic>) -> Option<()> {
    if !grammar.settings.is_deterministic {
        return Some(());
    }
    warn_of_ended(grammar, planned, |choice| &choice.overruled, RewriteMistake::Overruled, diagnostics);
    warn_of_ended(grammar, planned, |choice| &choice.given_way, RewriteMistake::GivenWay, diagnostics);
    let mut conflicts = conflicts(grammar, &planned.form, &planned.plans);
    // One ambiguity often shows at several choices, which all come to the same two tokens.
    let mut seen = SortedSet::new();
    conflicts.retain(|conflict| seen.insert(conflict.after.clone()));
    conflicts.dedup_by_key(|conflict| conflict.rule);
    let is_deterministic = conflicts.is_empty();
    for conflict in conflicts {
        let rule = &grammar.rules[conflict.rule];
        diagnostics
            .push(Diagnostic::new(rule.span, RewriteMistake::NotDeterministic { rule: rule.name.clone(), conflict }));
    }
    is_deterministic.then_some(())
}

/// Warns with `mistake` of the clashes that `ended` lists for each choice.
fn warn_of_ended(
    grammar: &Grammar,
    Planned { form, plans }: &Planned,
    ended: fn(&Choice) -> &Vec<Clash>,
    mistake: fn(Conflict) -> RewriteMistake,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if plans.choices.iter().flatten().all(|choice| ended(choice).is_empty()) {
        return;
    }
    let mut plans = plans.clone();
    for choice in plans.choices.iter_mut().flatten() {
        choice.clashes = ended(choice).clone();
    }
    let mut seen = SortedSet::new();
    for conflict in conflicts(grammar, form, &plans) {
        if seen.insert(conflict.options.last().map(|phrase| phrase.text.clone())) {
            let rule = conflict.rule;
            diagnostics.push(Diagnostic::new(grammar.rules[rule].span, mistake(conflict)).about_rules(&[rule]));
        }
    }
}

/// One conflict for each choice with a clash, in the order of the rules.
pub fn conflicts(grammar: &Grammar, form: &Form, plans: &Plans) -> Vec<Conflict> {
    if !plans.has_clash() {
        return Vec::new();
    }
    let sets = Sets::new(form);
    let (examples, mut ways) = (Examples::new(grammar, form, &sets), Ways::new(form, &sets));
    let mut conflicts = Vec::new();
    for (id, choice) in plans.choices.entries() {
        if let Some(clash) = choice.as_ref().and_then(|choice| choice.clashes.first()) {
            let ways = Vec::from_iter(clash.options.iter().map(|&option| {
                let site = Site { owner: id, option, index: 0 };
                (site, ways.from(site, clash.token))
            }));
            conflicts.push(describe(grammar, &examples, id, clash, &ways));
        }
    }
    // One choice in the source is often many in the parser: one for each way to get there. The shortest example stays.
    sort_by_key(&mut conflicts, |conflict| (conflict.rule, conflict.before.split(' ').count()));
    let mut seen = SortedSet::new();
    conflicts.retain(|conflict| seen.insert(SortedSet::from_iter(conflict.options.iter().map(|it| it.text.clone()))));
    conflicts
}

/// `options` has the start of each option of the clash, with its ways to the token.
fn describe(
    grammar: &Grammar,
    examples: &Examples,
    id: NonterminalId,
    clash: &Clash,
    options: &[(Site, Vec<Way>)],
) -> Conflict {
    let form = examples.form;
    let returns = options.iter().any(|(_, ways)| ways.iter().all(|way| way.reader.is_none()));
    let finishes = options.iter().any(|(_, ways)| ways.iter().all(|way| way.reduces));
    let (tokens, is_cut) = examples.before(id, returns.then_some(clash.token));
    let spell = |&token: &TokenId| grammar.tokens[token].literal.as_deref().unwrap_or(&grammar.tokens[token].name);
    let after = [Some(clash.token), clash.second].into_iter().flatten().map(|look| form.looks.token(look));
    let after = after.filter(|&token| token != TokenId::end());
    let cause = if clash.is_ranked {
        Cause::Ranked
    } else if returns || finishes {
        Cause::OpenEnd
    } else {
        Cause::SharedStart
    };
    Conflict {
        rule: grammar.written_rule(form[id].rule),
        before: is_cut.then_some("…").into_iter().chain(tokens.iter().map(spell)).collect::<Vec<_>>().join(" "),
        after: after.map(|token| spell(&token)).collect::<Vec<_>>().join(" "),
        options: phrases(grammar, form, options),
        cause,
    }
}

/// A phrase for each option. Those that would read the same say where they lead, or else become one.
fn phrases(grammar: &Grammar, form: &Form, options: &[(Site, Vec<Way>)]) -> Vec<Phrase> {
    let listed = &options[..options.len().min(LISTED_OPTIONS)];
    let plain = Vec::from_iter(listed.iter().map(|(site, ways)| phrase(grammar, form, *site, ways)));
    let ends = Vec::from_iter(listed.iter().map(|(site, _)| destinations(form, *site)));
    let mut phrases: Vec<Phrase> = Vec::new();
    for (index, mut own) in plain.iter().cloned().enumerate() {
        let twins = Vec::from_iter((0..plain.len()).filter(|&other| other != index && plain[other].text == own.text));
        let is_own = |end: &&ProductionId| twins.iter().all(|&twin| !ends[twin].contains(end));
        if let Some(&end) = ends[index].iter().filter(|_| !twins.is_empty()).find(is_own)
            && Some(end) != own.production
        {
            let rule = &grammar.rules[grammar.productions[end].rule].name;
            own.text += &format!(", on the way to `{rule} = {}`", grammar.items_text(end));
            own.production = Some(end);
        }
        if phrases.iter().all(|known| known.text != own.text) {
            phrases.push(own);
        }
    }
    if options.len() > listed.len() {
        phrases.push(Phrase { text: format!("take one of {} more", options.len() - listed.len()), production: None });
    } else if phrases.len() == 1 {
        phrases.push(Phrase { text: "do so as part of something else".to_owned(), production: None });
    }
    phrases
}

/// The alternatives that the option at `start` can end within its function, the nearest first.
fn destinations(form: &Form, start: Site) -> Vec<ProductionId> {
    let (mut ends, mut entered) = (Vec::new(), BitSet::default());
    let mut work = VecDeque::from([start.onward(form)]);
    while let Some(symbols) = work.pop_front() {
        for &symbol in symbols {
            match symbol {
                Symbol::Reduce(reduce) => ends.push(reduce.production),
                Symbol::Exit(exit) => ends.push(form.exits[exit].reduce.production),
                Symbol::Goto(next) if !form[next].role.is_tail() && entered.insert(next) => {
                    work.extend(form[next].options.iter().map(Vec::as_slice));
                }
                _ => {}
            }
        }
    }
    ends
}

/// Names the option at `start` by the alternative that it ends first, or else by the one that reads the token.
fn phrase(grammar: &Grammar, form: &Form, start: Site, ways: &[Way]) -> Phrase {
    let rule_name = |id: NonterminalId| &grammar.rules[form[id].rule].name;
    let plain = |text: String| Phrase { text, production: None };
    let Some(reader) = ways.iter().find(|way| !way.reduces).and_then(|way| way.reader) else {
        let first = start.onward(form).iter().find(|it| !matches!(it, Symbol::Test(_) | Symbol::Operator(_)));
        return match first {
            Some(&Symbol::Call(callee, _)) if !form[callee].role.is_continuation() => {
                plain(format!("leave `{}` empty", rule_name(callee)))
            }
            _ => match holders(form, start, 0).first().filter(|_| ways.iter().any(|way| way.reduces)) {
                Some(holder) => alternative(grammar, holder.reduce.production, false),
                None => plain(format!("end `{}`", rule_name(start.owner))),
            },
        };
    };
    match (holders(form, reader, 0).first(), reader.symbol(form).target()) {
        (Some(holder), _) => alternative(grammar, holder.reduce.production, true),
        (None, callee) => plain(format!("read `{}`", rule_name(callee.unwrap_or(reader.owner)))),
    }
}

fn alternative(grammar: &Grammar, production: ProductionId, has_read: bool) -> Phrase {
    let (rule, items) = (&grammar.rules[grammar.productions[production].rule], grammar.items_text(production));
    let text = match (rule.kind, has_read) {
        (RuleKind::Written(_), true) => format!("go on with `{} = {items}`", rule.name),
        (RuleKind::Written(_), false) => format!("end `{} = {items}`", rule.name),
        (RuleKind::Group { .. }, true) => format!("read `{items}` in `{}`", rule.name),
        (RuleKind::Repetition { .. }, true) => format!("go on with `{}`", rule.name),
        (_, false) => format!("end `{}`", rule.name),
    };
    Phrase { text, production: Some(production) }
}
